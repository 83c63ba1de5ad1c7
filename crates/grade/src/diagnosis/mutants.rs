//! The book with some of the usual mistakes, and what it makes of a program.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::Result;
use denote_dialect::Dialect;

use crate::course::Mistake;
use crate::exam::Exam;
use crate::question::{Expected, Question, results};

/// How many results are remembered.
const MAX_REMEMBERED: usize = 200_000;

/// The whole class shares it, since students share their mistakes.
pub struct Mutants<'m> {
    exam: &'m Exam<'m>,
    books: HashMap<Vec<usize>, &'static dyn Dialect>,
    remembered: HashMap<(Vec<usize>, usize), Rc<[Expected]>>,
}

impl<'m> Mutants<'m> {
    pub fn new(exam: &'m Exam) -> Mutants<'m> {
        Mutants { exam, books: HashMap::new(), remembered: HashMap::new() }
    }

    /// They are changes to one book, and say nothing of a book that extends it.
    pub fn mistakes(&self) -> &'m [Mistake] {
        if self.exam.course.lang == self.exam.book().name { &self.exam.course.mistakes } else { &[] }
    }

    fn book(&mut self, mistakes: &[usize]) -> Result<&'static dyn Dialect> {
        self.books.get(mistakes).copied().ok_or_else(|| anyhow::anyhow!("no such book"))
    }

    /// What the book with these mistakes gives, under each reading.
    pub fn results(&mut self, mistakes: &[usize], question: &Question) -> Result<Rc<[Expected]>> {
        if mistakes.is_empty() {
            return Ok(question.acceptable.clone().into());
        }
        // A mistake may make a loop endless, or its numbers huge.
        let mut settings = question.case.entry.settings();
        (settings.limits.steps, settings.limits.digits) = (Some(300 + 4 * question.steps), 1000 + question.seen.bits);
        Ok(results(&question.case, self.book(mistakes)?, &settings)?.into())
    }

    /// The same for an item of the exam.
    pub fn of_item(&mut self, mistakes: &[usize], index: usize) -> Result<Rc<[Expected]>> {
        let key = (mistakes.to_vec(), index);
        if let Some(known) = self.remembered.get(&key) {
            return Ok(known.clone());
        }
        let results = self.results(mistakes, &self.exam.items[index].question)?;
        if self.remembered.len() >= MAX_REMEMBERED {
            self.remembered.clear();
        }
        self.remembered.insert(key, results.clone());
        Ok(results)
    }
}
