//! What a run tells an observer. Traces, approximants, comparison and coverage are all observers.
//!
//! Statements are reported flat: an equation is left before the statements inside it are entered.
//! That is how a continuation semantics proceeds, and it lets a tail call stay one.

use std::fmt;
use std::rc::Rc;

use crate::{Context, Halt, Int, Site, Span, Stop};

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
    Assigned(Rc<str>, Value),
    Wrote(Int),
    /// Any other change, in words.
    Other(String),
}

/// A statement's site, with its position in the derivation.
#[derive(Clone, Debug)]
pub struct Point {
    pub site: Site,
    pub depth: usize,
    /// The first few phrases that remain to be applied after this one, innermost first.
    pub then: Vec<Span>,
}

/// What one application of a statement's equation did.
#[derive(Debug, Default)]
pub struct Applied {
    pub clause: Option<&'static str>,
    pub effects: Vec<Effect>,
    /// The equation gave an error.
    pub failed: bool,
}

/// A state, abridged for showing.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The whole state in the book's own form.
    pub notation: String,
    /// The book's name for the store.
    pub store_name: &'static str,
    pub store: Vec<(String, String)>,
    /// The other components, under the book's names.
    pub parts: Vec<(&'static str, String)>,
}

/// Names with their exact values, written out. `None` is no value.
pub type Variables = Vec<(String, Option<String>)>;

pub trait Inspect {
    fn state(&self) -> State;
    /// The parts of the state that a proof of divergence compares. The output is never among them.
    fn recurring(&self) -> String {
        self.state().notation
    }

    /// Every variable in scope, with its exact value.
    fn variables(&self) -> Result<Variables, Halt>;
    /// Gives a variable a value from outside the program, or says why it cannot have it.
    fn assign(&mut self, name: &str, value: Int) -> Result<(), String>;
    /// The error that the state itself carries, in a book where it can.
    fn error(&self) -> Option<&str> {
        None
    }

    fn pending_calls(&self) -> usize {
        0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Stop,
}

pub trait Observer {
    /// Asked once for each site, before the run. A site that is not wanted costs nothing.
    fn wants(&self, site: &Site) -> bool;

    fn enter(&mut self, _point: &Point, _state: &mut dyn Inspect) -> Flow {
        Flow::Continue
    }

    fn leave(&mut self, point: &Point, applied: Applied, state: &dyn Inspect) -> Flow;

    fn evaluating(&mut self, _site: &Site) {}

    /// `value` is `None` if the expression has none.
    fn evaluated(&mut self, _site: &Site, _clause: Option<&'static str>, _value: Option<Value>) {}
}

/// A dialect's state, which carries the run's context.
pub trait Host<'a>: Inspect {
    fn context(&mut self) -> &mut Context<'a>;
}

/// Applies `equation` as the one at `point`, and reports it.
pub fn applying<'a, S: Host<'a>, T>(
    state: &mut S,
    point: &Point,
    equation: impl FnOnce(&mut S) -> Result<T, Halt>,
) -> Result<T, Halt> {
    state.context().applied = Applied::default();
    report(state, |observer, state| observer.enter(point, state))?;
    state.context().recording = true;
    let result = equation(state);
    state.context().recording = false;
    let mut applied = std::mem::take(&mut state.context().applied);
    if let Err(halt) = &result {
        let Some(clause) = halt.clause_at(&point.site) else { return result };
        applied = Applied { clause: Some(clause), failed: true, ..applied };
    }
    let reported = report(state, |observer, state| observer.leave(point, applied, state));
    result.and_then(|value| reported.map(|()| value))
}

fn report<'a, S: Host<'a>>(state: &mut S, tell: impl FnOnce(&mut dyn Observer, &mut S) -> Flow) -> Result<(), Halt> {
    let Some(observer) = state.context().observer.take() else { return Ok(()) };
    let flow = tell(observer, state);
    state.context().observer = Some(observer);
    match flow {
        Flow::Continue => Ok(()),
        Flow::Stop => Err(Halt::new(Stop::Cut)),
    }
}
