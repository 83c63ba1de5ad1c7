//! What all of Denote's dialects share: `stores`, `streams` and the fixed-point `driver`.
//!
//! `run` holds the limits and outcomes that all three answer to, and `message` what they need to report one.
//! The kernel knows no dialect, opens no file and prints nothing.
//! This crate is internal; the stable interface is the `denote` crate.

mod driver;
mod message;
mod run;
mod stores;
mod streams;

pub use driver::watch::{Comparison, LoopState, Watch};
pub use driver::{Inspect, fix, repeated_state};
pub use message::diagnostic::{Diagnostic, Severity};
pub use message::invisible::describe_invisible;
pub use message::notation;
pub use message::rule::{Kind, Reading, Rule, Site};
pub use message::span::{Name, Phrase, Span};
pub use run::context::Context;
pub use run::ending::{Comparable, Ending, Variables};
pub use run::halt::{Failure, Fault, Halt, Outcome, Stop};
pub use run::limits::{Limit, Limits, MAX_DIGITS};
pub use run::memory::Charge;
pub use run::observe::{Applied, Effect, Flow, Host, Observer, Value, applying};
pub use run::room::{MAX_TEXT, Room};
pub use run::settings::Settings;
pub use run::stack::with_deep_stack;
pub use stores::builder::Builder;
pub use stores::command::{Block, Command, command, update};
pub use stores::expr::{Code, Expr, Relation};
pub use stores::int::{Arithmetic, ArithmeticError, Int};
pub use stores::machine::Machine;
pub use stores::store::{Place, Store, StoreSnapshot};
pub use streams::input::{Input, InputForm, TextSource, is_minus};
pub use streams::output::Output;
