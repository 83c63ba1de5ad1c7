//! Shows the equations at work: a run's steps, its derivation, and a loop's Kleene approximants.
//!
//! All three watch the evaluator of a book's definition. Call them inside [`denote_kernel::with_deep_stack`].
//! This crate is internal; the stable interface is the `denote` crate.

mod board;
pub mod chain;
pub mod fixpoint;
pub mod latex;
mod nesting;
mod subject;
pub mod terminal;
pub mod trace;

pub use board::Named;
pub use subject::{Given, Subject};
