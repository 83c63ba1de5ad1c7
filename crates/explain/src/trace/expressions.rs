//! The expressions that one step evaluates, each with its value.

use std::rc::Rc;

use denote_definition::{Ended, Entry, Machine, Node, Printer, Showing, Value};
use denote_kernel::Rule;
use denote_syntax::Lines;

use super::{Evaluation, States};

const MAX_EXPRESSIONS: usize = 200;

struct Record {
    rule: &'static Rule,
    function: String,
    phrase: Rc<Node>,
    depth: usize,
    value: Option<Value>,
}

/// An expression whose value is not known yet.
struct Pending {
    phrase: Rc<Node>,
    serial: u64,
    /// Where its record goes, and what its depth is.
    index: usize,
    depth: usize,
    /// An auxiliary equation only hands its phrase on. The record is for the equation that takes it.
    is_auxiliary: bool,
}

#[derive(Default)]
pub struct Expressions {
    records: Vec<Option<Record>>,
    pending: Vec<Pending>,
    kept: usize,
    left_out: u64,
    /// The value of the latest whole expression, if that is a truth value.
    pub truth: Option<bool>,
}

impl Expressions {
    pub fn entered(&mut self, machine: &Machine, entry: &Entry, keeps: bool) {
        let handed = self.pending.pop_if(|last| last.is_auxiliary && last.serial >= machine.stands_in_for());
        let depth = self.pending.last().map_or(0, |last| last.depth + usize::from(!last.is_auxiliary));
        let mut pending = handed.unwrap_or_else(|| {
            self.records.extend((keeps && self.kept < MAX_EXPRESSIONS).then_some(None));
            let index = if keeps && self.kept < MAX_EXPRESSIONS { self.records.len() - 1 } else { usize::MAX };
            Pending { phrase: entry.phrase.clone(), serial: machine.serial(), index, depth, is_auxiliary: true }
        });
        if entry.rule.is_expression() {
            pending.is_auxiliary = false;
            // What was evaluated before this equation took the phrase is part of it.
            self.records
                .iter_mut()
                .skip(pending.index.saturating_add(1))
                .flatten()
                .for_each(|earlier| earlier.depth += 1);
            match self.records.get_mut(pending.index) {
                Some(record) => {
                    let (function, phrase) = (entry.function.to_owned(), pending.phrase.clone());
                    *record = Some(Record { rule: entry.rule, function, phrase, depth: pending.depth, value: None });
                    self.kept += 1;
                }
                None => self.left_out += u64::from(keeps),
            }
        }
        self.pending.push(pending);
    }

    pub fn ended(&mut self, ended: &Ended) {
        while let Some(pending) = self.pending.pop_if(|last| last.serial >= ended.from) {
            if let Some(Some(record)) = self.records.get_mut(pending.index) {
                record.value = ended.value.cloned();
            }
            self.truth = if let Some(Value::Truth(truth)) = ended.value { Some(*truth) } else { None };
        }
    }

    /// The evaluations, and how many more there were. Unless the step `has_failed`, one with no value is still under way.
    pub fn shown(
        self,
        machine: &Machine,
        states: &mut States,
        lines: &Lines,
        has_failed: bool,
    ) -> (Vec<Evaluation>, u64) {
        let is_proper =
            |value: &&Value| !value.is_error() && !matches!(value, Value::Word(word) if word.cause.is_some());
        let evaluation = |record: Record| Evaluation {
            depth: record.depth,
            rule: record.rule.id,
            phrase: Printer::new(machine, false).phrase(&record.phrase, &mut ()),
            range: lines.character_range(record.phrase.span),
            value: record
                .value
                .as_ref()
                .filter(is_proper)
                .map(|value| states.aside.shown(value, Showing::ResultOf(&record.function), Some(machine)))
                .or_else(|| (record.value.is_none() && !has_failed).then(|| "…".to_owned())),
        };
        (self.records.into_iter().flatten().map(evaluation).collect(), self.left_out)
    }
}
