//! A submission's score, and all that a report says of it.

use std::time::Duration;

use anyhow::Result;
use serde::Serialize;

use crate::course::Construct;
use crate::diagnosis::{Mutants, diagnose};
use crate::exam::Exam;
use crate::finding::{Finding, contrast};
use crate::habits::Answer;
use crate::running::Response;
use crate::sitting::Sitting;

pub struct Grade {
    pub name: String,
    pub ran: bool,
    /// From 0 to 1.
    pub score: f64,
    pub findings: Vec<Finding>,
    pub constructs: Vec<Tally>,
    pub marks: Vec<Mark>,
}

#[derive(Serialize)]
pub struct Tally {
    pub name: String,
    /// Its share of a full score.
    pub weight: f64,
    pub passed: usize,
    pub cases: usize,
}

/// The verdict on one item that counts.
pub struct Mark {
    pub item: usize,
    pub passed: bool,
    pub expected: String,
    pub actual: String,
    pub time: Duration,
}

impl Tally {
    pub fn share(&self) -> f64 {
        self.passed as f64 / self.cases as f64
    }
}

pub fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4
}

impl Grade {
    pub fn new(name: String, exam: &Exam, sitting: Sitting, mutants: &mut Mutants) -> Result<Grade> {
        let counting = exam.items.iter().enumerate().filter(|(_, item)| item.construct.is_some());
        let marks: Vec<_> = counting.map(|(index, _)| Mark::new(exam, index, &sitting)).collect();
        let (ran, findings) = match sitting {
            Sitting::NothingRan(finding) => (false, vec![*finding]),
            Sitting::Ran { interpreter, mut habits, trials } => {
                habits.extend(diagnose(exam, &interpreter, &trials, mutants)?);
                (true, habits)
            }
        };
        let total: f64 = exam.constructs.iter().map(|construct| construct.weight).sum();
        let tally = |(index, construct): (usize, &Construct)| {
            let own = || marks.iter().filter(|mark| exam.items[mark.item].construct == Some(index));
            let (passed, cases) = (own().filter(|mark| mark.passed).count(), own().count());
            Tally { name: construct.name.clone(), weight: construct.weight / total, passed, cases }
        };
        let constructs: Vec<_> = exam.constructs.iter().enumerate().map(tally).collect();
        let earned: f64 = constructs.iter().map(|tally| tally.weight * tally.share()).sum();
        let mut grade = Grade { name, ran, score: 0.0, findings, constructs, marks };
        grade.score = rounded((earned - grade.habits() as f64 * exam.options.habit_cost).clamp(0.0, 1.0));
        Ok(grade)
    }

    pub fn habits(&self) -> usize {
        self.findings.iter().filter(|finding| finding.is_habit).count()
    }

    pub fn passed(&self) -> usize {
        self.marks.iter().filter(|mark| mark.passed).count()
    }

    pub fn failed(&self) -> usize {
        self.marks.len() - self.passed()
    }

    pub fn is_faultless(&self) -> bool {
        self.findings.is_empty() && self.failed() == 0
    }
}

impl Mark {
    fn new(exam: &Exam, item: usize, sitting: &Sitting) -> Mark {
        let question = &exam.items[item].question;
        let Sitting::Ran { interpreter, trials, .. } = sitting else {
            let (expected, actual) = contrast(question, &Answer::plain(&Response::not_run("nothing ran")), None);
            return Mark { item, passed: false, expected, actual, time: Duration::ZERO };
        };
        let trial = &trials[item];
        let (expected, mut actual) = contrast(question, &trial.answer, Some(interpreter));
        let unearned = exam.items[item]
            .nearest
            .filter(|&nearest| trial.right && !trial.answer.finished() && !trials[nearest].right);
        if let Some(nearest) = unearned {
            let program = exam.items[nearest].question.program();
            actual += &format!(", which earns nothing, since it also fails the correct program {program:?}");
        }
        Mark { item, passed: trial.right && unearned.is_none(), expected, actual, time: trial.answer.time }
    }
}
