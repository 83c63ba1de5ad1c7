//! Allison's continuation language.
//!
//! This crate is internal; the stable interface is the `denote` crate.

mod ast;
mod book;
mod check;
mod configuration;
mod continuation;
mod environment;
mod flags;
mod lift;
mod print;
mod run;
mod semantics;
mod state;
mod trampoline;
mod valuation;
mod vocabulary;

denote_dialect::dialect!(Allison);
