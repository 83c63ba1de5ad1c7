//! What a case's run really does: the equations and branches that it applies, and the size of its numbers.

use std::collections::BTreeSet;

use anyhow::Result;
use denote_dialect::Dialect;
use denote_kernel::{Applied, Context, Effect, Ending, Flow, Input, Observer, Outcome, Site, Value, with_deep_stack};

use crate::case::{Case, in_words};

const MAX_WRITTEN: usize = 1000;

#[derive(Default)]
pub struct Observation {
    /// Each rule's id with the branch taken. The plain one is `ok`.
    pub branches: BTreeSet<(&'static str, &'static str)>,
    /// The equations that `check` warns about.
    pub warned: BTreeSet<&'static str>,
    /// The equations for a bare name or constant.
    pub leaves: BTreeSet<&'static str>,
    /// The length of the longest integer.
    pub bits: usize,
    /// The first numbers that were written, in order.
    pub written: Vec<String>,
    pub lenient: bool,
}

impl Observation {
    pub fn applies(&self, id: &str) -> bool {
        self.branches.iter().any(|(applied, _)| *applied == id)
    }

    /// A definition tells no observer, so only the numbers in the text and in the result are known.
    fn judge_from_outside(&mut self, text: &str, ending: &Ending) {
        let values = ending.store.iter().filter_map(|(_, value)| value.as_deref());
        let numerals =
            [text, &ending.output].into_iter().chain(values).flat_map(|text| text.split(|c: char| !c.is_ascii_digit()));
        let bits = |digits: &str| {
            digits.parse::<u128>().map_or(if digits.is_empty() { 0 } else { digits.len() * 10 / 3 }, |n| {
                (128 - n.leading_zeros()) as usize
            })
        };
        self.bits = numerals.map(bits).max().unwrap_or_default();
        let lines = ending.output.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        self.written = lines.filter(|line| line.parse::<i128>().is_ok()).take(MAX_WRITTEN).map(str::to_owned).collect();
    }

    fn saw(&mut self, value: Option<&Value>) {
        if let Some(Value::Int(n)) = value {
            self.bits = self.bits.max(n.bits());
        }
    }
}

impl Observer for Observation {
    fn wants(&self, _: &Site) -> bool {
        true
    }

    fn leave(&mut self, site: &Site, applied: Applied) -> Flow {
        self.branches.insert((site.rule.id, applied.clause.unwrap_or("ok")));
        match &applied.effect {
            Some(Effect::Assigned(value)) => self.saw(Some(value)),
            Some(Effect::Wrote(n)) if self.written.len() < MAX_WRITTEN => self.written.push(n.to_string()),
            _ => {}
        }
        Flow::Continue
    }

    fn evaluated(&mut self, site: &Site, clause: Option<&'static str>, value: Option<Value>) {
        self.branches.insert((site.rule.id, clause.unwrap_or("ok")));
        self.leaves.extend((site.span == site.focus).then_some(site.rule.id));
        self.saw(value.as_ref());
    }
}

/// The observation, and how the observed run ended.
pub fn observe(case: &Case, dialect: &dyn Dialect) -> Result<(Observation, Outcome)> {
    let (entry, settings) = (&case.entry, case.entry.settings());
    with_deep_stack(|| {
        let (mut seen, text) = (Observation::default(), denote_syntax::normalise(&entry.program));
        let program = match dialect.parse(&text, &settings) {
            Ok(program) => program,
            Err(rejection) => return Ok((seen, rejection.outcome)),
        };
        seen.lenient = !program.leniencies().is_empty();
        seen.warned = program.check().iter().filter_map(|warning| Some(warning.rule?.id)).collect();
        let context = Context::new(&text, &settings, Input::text(&entry.input), None).observed_by(&mut seen);
        let ending = program.run(context).map_err(in_words)?;
        if seen.branches.is_empty() {
            seen.judge_from_outside(&text, &ending);
        }
        Ok((seen, ending.outcome))
    })?
}
