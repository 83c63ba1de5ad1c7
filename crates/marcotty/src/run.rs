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
    state: StateForm { store: "store", input: "file₁", streams: InputForm::Integers, empty: "nil" },
    finished: |conf, _| MEANINGS.state.written(conf),
    error: "⊤",
    error_discards_output: "the meaning is ⊤ alone",
};
