//! Runs a program, and gives its meaning in the book's terms.

use denote_dialect::{Meanings, StateForm, mapping, quoted, run_on_streams};
use denote_kernel::{Context, Ending, Failure, InputForm, Machine, Variables};
use denote_syntax::Parsed;

use crate::ast::Program;
use crate::{check, semantics};

pub fn run<'a>(context: Context<'a>, program: &'a Parsed<Program>) -> Result<Ending, Failure> {
    let mut ending = run_on_streams(context, &program.names, &MEANINGS, |b| semantics::program(b, &program.tree))?;
    ending.edit_problem(|problem| check::with_grouping_hint(problem, &program.tree));
    Ok(ending)
}

static MEANINGS: Meanings = Meanings {
    state: StateForm { store: "θ", input: "i", streams: InputForm::Characters, empty: "ε" },
    finished: final_state,
    error: "no meaning",
    error_discards_output: "the handout gives this run no meaning",
};

/// The meaning is the whole final state (θ, i, p).
fn final_state(state: &Machine, store: &Variables) -> String {
    let theta: Vec<_> = store.iter().filter_map(|(name, value)| Some((name.clone(), value.clone()?))).collect();
    let unread = match state.context.input.unread(usize::MAX) {
        rest if rest.is_empty() => "ε".to_owned(),
        rest if rest == "…" => rest,
        rest => quoted(&rest),
    };
    format!("({}, {unread}, {})", mapping(&theta, false), MEANINGS.state.written(state))
}
