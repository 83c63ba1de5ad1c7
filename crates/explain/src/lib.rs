//! Shows the equations at work: a run's derivation, and a loop's Kleene approximants.
//!
//! Both only observe the one semantics that `run` executes. Call them inside
//! [`denote_kernel::with_deep_stack`]. This crate is internal; the stable interface is the `denote` crate.

pub mod fixpoint;
pub mod latex;
pub mod terminal;
pub mod trace;
