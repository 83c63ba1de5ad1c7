//! Runs a program, and shows its answer in the paper's terms.

use denote_kernel::{Builder, Context, Ending, Failure, Machine, Outcome};
use denote_syntax::Parsed;

use crate::ast::Statement;
use crate::configuration::Configuration;
use crate::semantics;
use crate::state::Now;
use crate::trampoline::bounce;
use crate::valuation::Denotation;

/// How many values of an infinite answer are shown.
const SHOWN_VALUES: usize = 8;

pub fn run<'a>(context: Context<'a>, program: &'a Parsed<Statement>) -> Result<Ending, Failure> {
    let Denotation { start, continuations, environments } = semantics::program(Builder::new(&context), program);
    let now = Now::new(Machine::new(context, &[]), environments, continuations.phrases, &program.names);
    let mut configuration = Configuration::new(now);
    let result = bounce(&start, &continuations.table, &mut configuration);
    let result = configuration.conclude(result);
    let Configuration { now, outermost, infinite, .. } = configuration;
    let store = now.machine.final_store(&result, now.locations(outermost));
    let output = &now.machine.context.output;
    let streamed = output.held().is_none().then(|| output.last_lines().join("\n"));
    let mut ending = now.machine.context.end(result, store)?;
    let values = streamed.as_ref().unwrap_or(&ending.output).lines();
    ending.infinite = infinite;
    ending.meaning = match ending.outcome {
        Outcome::Finished => Some(answer(values, "empty")),
        Outcome::Error => Some(answer(values, "error")),
        Outcome::Diverges => Some(answer(values, "⊥")),
        _ => infinite.then(|| answer(values.take(SHOWN_VALUES), "…")),
    };
    if ending.wrote && matches!(ending.outcome, Outcome::Error | Outcome::Diverges) {
        ending.edit_problem(|problem| problem.note("the output already written stays in the answer"));
    }
    if infinite && ending.limit != Some(denote_kernel::Limit::InfiniteAnswer) {
        ending.edit_problem(|problem| {
            problem.note("the answer is infinite: the state came back with more output written")
        });
    }
    Ok(ending)
}

/// answer = empty + (value × answer)
fn answer<'v>(values: impl Iterator<Item = &'v str>, last: &str) -> String {
    let mut text = String::new();
    let count = values.map(|value| text.extend(["(", value, ", "])).count();
    text + last + &")".repeat(count)
}
