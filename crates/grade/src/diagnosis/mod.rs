//! From wrong answers to findings.
//!
//! Each step takes the failures that it can account for, and leaves the rest to the next: the usual
//! mistakes, then forms that the parser cannot read, and last what can only be observed.

mod forms;
mod mistakes;
mod mutants;
mod observed;
mod shrink;

use anyhow::Result;

pub use self::mutants::Mutants;
use crate::exam::Exam;
use crate::finding::Finding;
use crate::habits::{Answer, Interpreter};
use crate::question::Question;
use crate::sitting::Trial;

struct Inquiry<'i, 'm> {
    exam: &'i Exam<'i>,
    interpreter: &'i Interpreter,
    trials: &'i [Trial],
    mutants: &'i mut Mutants<'m>,
    /// The mistakes that are confirmed, in the course's order.
    model: Vec<usize>,
    /// The failures that no finding has yet. Those with one right answer come first, shortest first.
    open: Vec<usize>,
}

pub fn diagnose(
    exam: &Exam,
    interpreter: &Interpreter,
    trials: &[Trial],
    mutants: &mut Mutants,
) -> Result<Vec<Finding>> {
    let mut open: Vec<_> = (0..trials.len()).filter(|&index| !trials[index].right && trials[index].was_run()).collect();
    open.sort_by_key(|&index| {
        let question = &exam.items[index].question;
        (question.acceptable.len(), question.program().len())
    });
    let mut inquiry = Inquiry { exam, interpreter, trials, mutants, model: Vec::new(), open };
    let mut findings = Vec::from_iter(inquiry.errors_in_words());
    findings.extend(inquiry.usual_mistakes()?);
    findings.extend(inquiry.unreadable_forms()?);
    findings.extend(inquiry.observations()?);
    Ok(findings)
}

impl<'i> Inquiry<'i, '_> {
    fn question(&self, index: usize) -> &'i Question {
        &self.exam.items[index].question
    }

    fn errors_in_words(&self) -> Option<Finding> {
        let in_words =
            (0..self.trials.len()).filter(|&index| self.trials[index].right && self.trials[index].answer.only_in_words);
        let index = in_words.min_by_key(|&index| self.question(index).program().len())?;
        let says = "It tells of an error in words, and still exits with status 0.".to_owned();
        Some(Finding::habit("error-status", says, self.question(index), &self.trials[index].answer))
    }

    /// Takes the open failures that `belongs` to a finding.
    fn close(&mut self, belongs: impl Fn(usize) -> bool) -> Vec<usize> {
        self.open.extract_if(.., |index| belongs(*index)).collect()
    }

    /// Whether the book, with the mistakes confirmed so far, gives this answer to a new question.
    fn accounts_for(&mut self, question: &Question, answer: &Answer) -> Result<bool> {
        let results = self.mutants.results(&self.model, question)?;
        Ok(self.interpreter.is_right(answer, question)
            || results.iter().any(|result| self.interpreter.gives(answer, result, question)))
    }

    /// `finding`, with the first of its `failures` as the evidence.
    fn shown_by(&self, finding: Finding, failures: &[usize]) -> Finding {
        let (question, answer) = (self.question(failures[0]), &self.trials[failures[0]].answer);
        Finding { failures: failures.len(), ..finding.showing(question, answer, Some(self.interpreter)) }
    }
}
