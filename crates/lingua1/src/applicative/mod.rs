//! Data, bodies, types, yokes and expressions.
//!
//! The slides inherit all this from Lingua-A and do not define it. It is our reconstruction in
//! Blikle's style, and has not been checked against his book.

mod body;
mod constructor;
mod datum;
mod denotation;
mod edit;
mod expression;
mod items;
mod number;
mod operation;
mod sequence;
mod show;
mod types;
mod yoke;

pub use body::{Bodies, Body};
pub use datum::Datum;
pub use denotation::{Ded, Quick, Scope};
pub use expression::data_expression;
pub use number::PLACES;
pub use types::{Constant, Denotation, Type, body_expression, type_expression};
pub use yoke::{Yoke, yoke_expression};
