//! What a case's run really does: the equations and branches that it applies, and the size of its numbers.

use std::collections::BTreeSet;

use anyhow::Result;
use denote_dialect::Dialect;
use denote_kernel::{
    Applied, Context, Effect, Flow, Input, Inspect, Observer, Outcome, Point, Site, Value, with_deep_stack,
};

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

    fn leave(&mut self, point: &Point, applied: Applied, _: &dyn Inspect) -> Flow {
        self.branches.insert((point.site.rule.id, applied.clause.unwrap_or("ok")));
        for effect in &applied.effects {
            match effect {
                Effect::Assigned(_, value) => self.saw(Some(value)),
                Effect::Wrote(n) if self.written.len() < MAX_WRITTEN => self.written.push(n.to_string()),
                _ => {}
            }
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
        let outcome = program.run(context).map_err(in_words)?.outcome;
        Ok((seen, outcome))
    })?
}
