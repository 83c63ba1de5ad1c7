//! Rewrites a program for other books, runs it under each, and explains where the runs part.
//!
//! It knows the books only through their trait. Call it inside [`denote_kernel::with_deep_stack`].
//! This crate is internal; the stable interface is the `denote` crate.

mod compare;
mod fit;
mod input;
mod lower;
mod parting;
mod record;
mod regroup;
mod report;
mod search;
mod side;
mod translate;

pub use compare::compare;
pub use report::{BookResult, Comparison, Difference, Finding, Search};
pub use search::search;
pub use translate::{Fidelity, Refusal, Translation, translate};
