//! The classroom page, its server, and the same page as one file: a site, or a handout.
//!
//! It has no semantics: whoever starts the server answers the page's questions.
//! This crate is internal; the stable interface is the `denote` crate.

mod document;
mod hosts;
mod server;

pub use document::{export, site};
pub use hosts::AllowedHost;
pub use server::{serve, serve_to};
