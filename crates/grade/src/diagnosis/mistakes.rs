//! Which of the usual mistakes an interpreter has.
//!
//! One is confirmed only if the book with it, and with those confirmed before,
//! - gives some wrong answer that they alone do not,
//! - spoils no answer that they alone get, and
//! - gives what the interpreter then gives for a further program, which is written to show it.

use std::collections::HashSet;

use anyhow::Result;
use denote_kernel::Outcome;

use super::Inquiry;
use super::observed::Trait;
use crate::course::{ids, program_case};
use crate::finding::{Finding, Kind};
use crate::question::Question;
use crate::running::Ended;

/// How many programs are looked at to tell whether a mistake is there.
const MAX_CHECKED: usize = 400;
const MAX_SUSPECTS: usize = 60;

fn with(model: &[usize], mistake: usize) -> Vec<usize> {
    let mut model = [model, &[mistake]].concat();
    model.sort_unstable();
    model
}

impl Inquiry<'_, '_> {
    /// Whether the book with the mistakes of `model` gives the interpreter's answer.
    fn reproduces(&mut self, model: &[usize], index: usize) -> Result<bool> {
        let (results, trial) = (self.mutants.of_item(model, index)?, &self.trials[index]);
        // A replaced equation loses its alternative readings, and those stay right where the mistake makes no difference.
        let is_unchanged = results[0] == self.question(index).acceptable[0];
        Ok((is_unchanged && trial.right)
            || results.iter().any(|result| self.interpreter.gives(&trial.answer, result, self.question(index))))
    }

    fn reproduced(&mut self, model: &[usize], among: &[usize]) -> Result<Vec<usize>> {
        among
            .iter()
            .filter_map(|&index| self.reproduces(model, index).map(|it| it.then_some(index)).transpose())
            .collect()
    }

    pub(super) fn usual_mistakes(&mut self) -> Result<Vec<Finding>> {
        let (mut findings, mut left) = (Vec::new(), Vec::from_iter(0..self.mutants.mistakes().len()));
        'another: while !self.open.is_empty() {
            let suspects = Vec::from_iter(self.open.iter().copied().take(MAX_SUSPECTS));
            let mut ranked = Vec::new();
            for &mistake in &left {
                if self.mutants.clashes(mistake, &self.model)? {
                    continue;
                }
                // Each mistake has a case to itself, so few pairs of mistakes need to be loaded.
                let gain = self.reproduced(&[mistake], &suspects)?.len();
                if gain > 0 || self.may_be_masked(mistake, &suspects)? {
                    ranked.push((std::cmp::Reverse(gain), mistake));
                }
            }
            ranked.sort_unstable();
            for (_, mistake) in ranked {
                if let Some(finding) = self.confirm(mistake, &suspects)? {
                    findings.push(finding);
                    left.retain(|&other| other != mistake);
                    continue 'another;
                }
            }
            break;
        }
        self.add_variations(&mut findings);
        Ok(findings)
    }

    /// Whether it and a confirmed mistake both change the result of one of the `suspects`.
    fn may_be_masked(&mut self, mistake: usize, suspects: &[usize]) -> Result<bool> {
        for &index in suspects {
            let right = &self.question(index).acceptable[0];
            if self.mutants.of_item(&self.model, index)?[0] != *right
                && self.mutants.of_item(&[mistake], index)?[0] != *right
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn confirm(&mut self, number: usize, suspects: &[usize]) -> Result<Option<Finding>> {
        let (mistake, before, after) =
            (&self.mutants.mistakes()[number], self.model.clone(), with(&self.model, number));
        let gained = self.reproduced(&after, suspects)?;
        if gained.is_empty() {
            return Ok(None);
        }
        for index in (0..self.trials.len().min(MAX_CHECKED)).filter(|&index| self.trials[index].was_run()) {
            if self.reproduces(&before, index)? && !self.reproduces(&after, index)? {
                return Ok(None);
            }
        }
        let rules = ids(self.exam.book(), &mistake.rules);
        // One error is much like another, so errors prove little where the same equations fail for other reasons.
        let ends_alike = |index: &usize| !self.trials[*index].answer.finished();
        let is_near = |index: &&usize| rules.iter().any(|rule| self.question(**index).seen.applies(rule));
        if gained.iter().all(ends_alike) {
            let near = (0..self.trials.len())
                .filter(|index| is_near(&index) && !gained.contains(index) && self.question(*index).finishes());
            let (failing, passing): (Vec<_>, Vec<_>) = near.partition(ends_alike);
            if failing.len() > passing.len() {
                return Ok(None);
            }
        }
        let witness = Question::new(
            program_case(self.exam.book().name, &mistake.name, &mistake.witness, &mistake.input),
            self.exam.dialect,
        )?;
        let (answer, results) = (self.interpreter.ask(&witness)?, self.mutants.results(&after, &witness)?);
        if !results.iter().any(|result| self.interpreter.gives(&answer, result, &witness)) {
            return Ok(None);
        }

        let explained = HashSet::<usize>::from_iter(self.reproduced(&after, &self.open.clone())?);
        let mut failures = self.close(|index| explained.contains(&index));
        failures.sort_by_key(|index| self.question(*index).acceptable.len() > 1 || !self.question(*index).finishes());
        self.model = after;
        let finding =
            Finding { rules, confirmed: true, ..Finding::new(Kind::Equation, &mistake.name, mistake.says.clone()) };
        let finding = self.shown_by(finding, &failures);
        self.shrunk_to_mistake(finding, failures[0], &before).map(Some)
    }

    /// Narrow integers do all sorts of things with a numeral that does not fit, and a fraction can be written in many
    /// ways. Such failures go with their mistake, and the finding says that they are not reproduced.
    fn add_variations(&mut self, findings: &mut [Finding]) {
        for finding in findings {
            let Some(mistake) = self.mutants.mistakes().iter().find(|mistake| mistake.name == finding.name) else {
                continue;
            };
            let uses = finding.rules.iter().filter(|_| mistake.varies).map(|rule| Trait::Uses(rule));
            let (traits, exam, trials) =
                (Vec::from_iter(uses.chain(mistake.bits.map(|bits| Trait::Wider(bits - 1)))), self.exam, self.trials);
            let more = self.close(|index| {
                let question = &exam.items[index].question;
                let is_apart =
                    question.outcome == Outcome::Rejected || matches!(trials[index].answer.ended, Ended::Crashed(_));
                !is_apart && traits.iter().any(|it| it.holds_of(question))
            });
            if !more.is_empty() {
                finding.failures += more.len();
                finding.says += &format!(
                    " The count includes {} of the same kind, whose answers the mistake does not give exactly.",
                    more.len()
                );
            }
        }
    }
}
