//! What all of Denote's dialects share: integers, stores, streams and the fixed-point driver.
//!
//! The kernel knows no dialect, opens no file and prints nothing.
//! This crate is internal; the stable interface is the `denote` crate.

mod builder;
mod command;
mod context;
mod diagnostic;
mod driver;
mod ending;
mod expr;
mod halt;
mod input;
mod int;
mod invisible;
mod limits;
mod machine;
mod memory;
pub mod notation;
mod observe;
mod output;
mod rule;
mod settings;
mod span;
mod specialise;
mod stack;
mod store;

pub use builder::Builder;
pub use command::{Block, Command, command, update};
pub use context::Context;
pub use diagnostic::{Diagnostic, Severity};
pub use driver::{Comparison, Inspect, LoopState, Watch, fix, repeated_state};
pub use ending::{Ending, Variables};
pub use expr::{Code, Expr, Relation};
pub use halt::{Failure, Fault, Halt, Outcome, Stop};
pub use input::{Input, InputForm, TextSource, is_minus};
pub use int::{Arithmetic, ArithmeticError, Int};
pub use invisible::describe_invisible;
pub use limits::{Limit, Limits, MAX_DIGITS, MAX_NESTING, MAX_TEXT, MAX_TOTAL_NESTING};
pub use machine::Machine;
pub use memory::Charge;
pub use observe::{Applied, Effect, Flow, Host, Observer, Value, applying};
pub use output::Output;
pub use rule::{Kind, Reading, Rule, Site};
pub use settings::Settings;
pub use span::{Name, Phrase, Span};
pub use stack::with_deep_stack;
pub use store::{Place, Store, StoreSnapshot};
