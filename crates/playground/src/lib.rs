//! The classroom page, its server, and the same page as a file to hand out.
//!
//! It has no semantics: whoever starts the server answers the page's questions.
//! This crate is internal; the stable interface is the `denote` crate.

mod document;
mod server;

pub use document::export;
pub use server::serve;
