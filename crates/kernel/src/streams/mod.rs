//! The input stream and the output stream.

pub mod input;
pub mod output;
