//! One row: runs the loop from one start state, and counts how often its equation is unfolded.

use denote_kernel::{Applied, Effect, Flow, Inspect, Int, Kind, Observer, Outcome, Point, Site, Variables};

use super::{Answer, Refusal, Row, Runner};

/// How many values and approximants of a lazy answer are kept.
const KEPT: usize = 100;

struct Unfolding<'u> {
    site: Site,
    start: &'u [(&'u str, i64)],
    /// The pending calls at the loop. With more, it is another activation of it.
    activation: Option<usize>,
    count: u64,
    answer: Option<Answer>,
    written: usize,
    /// The variables and the error, if any, with which the loop ended by its own equation.
    result: Option<(Variables, Option<String>)>,
    refused: Option<String>,
}

impl Unfolding<'_> {
    fn is_the_loop(&self, point: &Point, state: &dyn Inspect) -> bool {
        point.site.rule.kind == Kind::Loop && self.activation.is_none_or(|calls| calls == state.pending_calls())
    }
}

impl Observer for Unfolding<'_> {
    fn wants(&self, site: &Site) -> bool {
        match site.rule.kind {
            Kind::Loop => site.span == self.site.span,
            kind => kind == Kind::Statement && self.answer.is_some(),
        }
    }

    fn enter(&mut self, point: &Point, state: &mut dyn Inspect) -> Flow {
        if !self.is_the_loop(point, state) {
            return Flow::Continue;
        }
        if self.activation.replace(state.pending_calls()).is_none() {
            let assign = |&(name, n): &(&str, i64)| {
                state.assign(name, Int::from(n)).map_err(|why| format!("cannot vary `{name}`: {why}"))
            };
            self.refused = self.start.iter().try_for_each(assign).err();
        }
        // Φᵏ(⊥) is the answer up to the point at which it would unfold for the k+1st time.
        if let Some(answer) = self.answer.as_mut().filter(|answer| answer.lengths.len() <= KEPT) {
            answer.lengths.push(self.written);
        }
        self.count += 1;
        if self.refused.is_some() { Flow::Stop } else { Flow::Continue }
    }

    fn leave(&mut self, point: &Point, applied: Applied, state: &dyn Inspect) -> Flow {
        if let (Some(answer), Some(_), Some(Effect::Wrote(n))) =
            (&mut self.answer, self.activation, applied.effects.first())
        {
            self.written += 1;
            answer.values.extend((self.written <= KEPT).then(|| n.brief()));
        }
        if !self.is_the_loop(point, state) || applied.clause == Some("true") {
            return Flow::Continue;
        }
        self.result = state.variables().ok().map(|variables| (variables, state.error().map(str::to_owned)));
        Flow::Stop
    }
}

pub(super) fn row(
    runner: &mut Runner,
    site: Site,
    start: Vec<(&str, i64)>,
    depth: Option<u64>,
    steps: u64,
) -> Result<Row, Refusal> {
    let book = runner.source.dialect.book();
    let answer = book.keeps.output_of_any_run.then(Answer::default);
    let mut unfolding =
        Unfolding { site, start: &start, activation: None, count: 0, answer, written: 0, result: None, refused: None };
    let ending = runner.run(&mut unfolding, steps)?;
    let Unfolding { count, mut answer, written, result, refused, .. } = unfolding;
    refused.map_or(Ok(()), |why| Err(Refusal::Usage(why)))?;

    let fault = ending.problem.filter(|_| ending.outcome == Outcome::Error).map(|problem| problem.kind);
    let defined = match (result, fault) {
        (Some((store, error)), fault) => Some((count, store, error.or(fault))),
        (None, Some(in_body)) => {
            Some((count + u64::from(book.notation.error_unfolds_again), ending.store, Some(in_body)))
        }
        (None, None) => None,
    };
    if let Some(answer) = &mut answer {
        answer.infinite = ending.infinite;
        answer.lengths.extend((count <= KEPT as u64).then_some(written));
        answer.lengths.truncate(depth.map_or(usize::MAX, |depth| (depth as usize).saturating_add(1)));
    }
    let start = start.into_iter().map(|(name, n)| (name.to_owned(), n.to_string())).collect();
    Ok(match defined.filter(|(k, ..)| depth.is_none_or(|depth| *k <= depth)) {
        Some((k, store, error)) => {
            let outcome = if error.is_some() { Outcome::Error } else { Outcome::Finished };
            Row { start, defined_at: Some(k), outcome: outcome.name(), store, error, answer }
        }
        None => {
            let outcome = if ending.outcome == Outcome::Diverges { Outcome::Diverges } else { Outcome::Limit };
            Row { start, defined_at: None, outcome: outcome.name(), store: Vec::new(), error: None, answer }
        }
    })
}
