//! What a run tells an observer. Comparison, coverage and grading are observers.
//!
//! Statements are reported flat: an equation is left before the statements inside it are entered.
//! That is how a continuation semantics proceeds, and it lets a tail call stay one.

use std::fmt;

use crate::{Context, Halt, Int, Site, Stop};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Int(Int),
    Truth(bool),
    /// Any other value, already written out.
    Other(String),
}

impl Value {
    /// A truth value as 1 or 0, and any other as it is.
    pub fn as_number(&self) -> Value {
        match self {
            Value::Truth(truth) => Value::Int(Int::from(i64::from(*truth))),
            other => other.clone(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(n) => f.write_str(&n.brief()),
            Value::Truth(truth) => truth.fmt(f),
            Value::Other(text) => f.write_str(text),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Effect {
    Assigned(Value),
    Wrote(Int),
}

/// What one application of a statement's equation did.
#[derive(Debug, Default)]
pub struct Applied {
    pub clause: Option<&'static str>,
    pub effect: Option<Effect>,
    /// The equation gave an error.
    pub failed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Stop,
}

pub trait Observer {
    /// Asked once for each site, before the run. A site that is not wanted costs nothing.
    fn wants(&self, site: &Site) -> bool;

    /// The equation of the statement at `site` has been applied.
    fn leave(&mut self, site: &Site, applied: Applied) -> Flow;

    /// `value` is `None` if the expression has none.
    fn evaluated(&mut self, _site: &Site, _clause: Option<&'static str>, _value: Option<Value>) {}
}

/// A dialect's state, which carries the run's context.
pub trait Host<'a> {
    fn context(&mut self) -> &mut Context<'a>;
}

/// Applies `equation` as the one at `site`, and reports it.
pub fn applying<'a, S: Host<'a>, T>(
    state: &mut S,
    site: &Site,
    equation: impl FnOnce(&mut S) -> Result<T, Halt>,
) -> Result<T, Halt> {
    state.context().applied = Applied::default();
    state.context().recording = true;
    let result = equation(state);
    let context = state.context();
    context.recording = false;
    let mut applied = std::mem::take(&mut context.applied);
    if let Err(halt) = &result {
        let Some(clause) = halt.clause_at(site) else { return result };
        applied = Applied { clause: Some(clause), failed: true, ..applied };
    }
    match context.observer.as_mut().map(|observer| observer.leave(site, applied)) {
        Some(Flow::Stop) => result.and(Err(Halt::new(Stop::Cut))),
        _ => result,
    }
}
