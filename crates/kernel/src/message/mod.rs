//! What the kernel's messages are made of: places in a text, equations, and words.

pub mod diagnostic;
pub mod invisible;
pub mod notation;
pub mod rule;
pub mod span;
