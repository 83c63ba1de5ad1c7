//! Expressions for data, yokes, bodies and types.
//!
//! The slides inherit all this from Lingua-A and do not define it. It is our reconstruction in
//! Blikle's style, and has not been checked against his book.

mod constructor;
mod denotation;
mod edit;
mod expression;
mod operation;
mod types;
mod yoke;

pub use denotation::Ded;
pub use expression::{data_expression, yoke_expression};
pub use types::{Denotation, body_expression, type_expression};
