//! Ghezzi and Jazayeri's read/write language.
//!
//! This crate is internal; the stable interface is the `denote` crate.

mod ast;
mod book;
mod check;
mod lift;
mod print;
mod run;
mod semantics;
mod vocabulary;

denote_dialect::dialect!(Ghezzi);
