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
mod semantics;
mod show;
mod state;
mod transition;
mod view;
mod vocabulary;

/// The equations, readings and errors of `books/lingua1.den`.
mod rules {
    include!(concat!(env!("OUT_DIR"), "/rules.rs"));
}

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

use denote_dialect::common::{self, Inexpressible};
use denote_dialect::{Book, BuiltIn, Dialect, Program, Written};
use denote_kernel::{Context, Diagnostic, Ending, Failure, Settings};
use denote_syntax::{Parsed, Rejection};

pub struct Lingua1;

struct Tree(Parsed<ast::Program>);

impl Dialect for Lingua1 {
    fn book(&self) -> &'static Book {
        &book::BOOK
    }

    fn parse(&self, text: &str, settings: &Settings) -> Result<Box<dyn Program>, Rejection> {
        let parser = grammar::ProgramParser::new();
        let parsed =
            denote_syntax::parse(text, &vocabulary::VOCABULARY, settings, |tree, tokens| parser.parse(tree, tokens))?;
        Ok(Box::new(Tree(parsed)))
    }

    fn print(&self, program: &common::Program, input: &BuiltIn) -> Result<Written, Inexpressible> {
        print::print(program, input)
    }
}

impl Program for Tree {
    fn run<'a>(&'a self, context: Context<'a>) -> Result<Ending, Failure> {
        let text = context.text;
        view::run(context, &self.0).map(|ending| self.0.annotate(ending, text))
    }

    fn leniencies(&self) -> &[Diagnostic] {
        &self.0.leniencies
    }

    fn check(&self) -> Vec<Diagnostic> {
        [check::check(&self.0), self.0.warnings.clone()].concat()
    }

    fn to_common(&self) -> Result<common::Program, Inexpressible> {
        lift::lift(&self.0)
    }
}
