//! Runs a program, and gives its meaning in the book's terms.

use denote_dialect::{Meanings, StateForm, run_on_streams};
use denote_kernel::{Context, Ending, Failure, InputForm};
use denote_syntax::Parsed;

use crate::ast::Program;
use crate::semantics;

pub fn run<'a>(context: Context<'a>, program: &'a Parsed<Program>) -> Result<Ending, Failure> {
    run_on_streams(context, &program.names, &MEANINGS, |b| semantics::program(b, &program.tree))
}

static MEANINGS: Meanings = Meanings {
    state: StateForm { store: "mem", input: "i", streams: InputForm::Integers, empty: "ε" },
    finished: |s, _| MEANINGS.state.written(s),
    error: "error",
    error_discards_output: "out(error) = error",
};
