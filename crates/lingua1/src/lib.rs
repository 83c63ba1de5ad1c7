//! Blikle's Lingua-1. Its applicative layer, in `data` and `applicative`, is our reconstruction.
//!
//! This crate is internal; the stable interface is the `denote` crate.

mod actions;
mod applicative;
mod ast;
mod book;
mod check;
mod data;
mod explain;
mod lift;
mod print;
mod recurrence;
mod run;
mod semantics;
mod show;
mod state;
mod transition;
mod vocabulary;

denote_dialect::dialect!(Lingua1);
