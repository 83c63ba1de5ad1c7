//! Data and their bodies, which know nothing of a state. Like the applicative layer, they are our reconstruction.

mod body;
mod datum;
mod number;
mod quick;
mod sequence;

pub use body::{Bodies, Body, Shape};
pub use datum::{Collection, Datum, Items};
pub use number::{Number, PLACES, on_small};
pub use quick::Quick;
