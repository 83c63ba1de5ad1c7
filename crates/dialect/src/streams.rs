//! Running a program whose state is a store, an input stream and an output stream.

use std::rc::Rc;

use denote_kernel::{Block, Builder, Context, Ending, Failure, Machine, Outcome, Stop, Variables};
use denote_syntax::did_you_mean;

use crate::StateForm;

/// How a book writes the meanings of its programs.
pub struct Meanings {
    pub state: StateForm,
    pub finished: fn(&Machine, &Variables) -> String,
    pub error: &'static str,
    /// Why output that was written before an error is not in the meaning.
    pub error_discards_output: &'static str,
}

/// Applies what `denote` builds to the initial state.
pub fn run_on_streams<'a>(
    context: Context<'a>,
    names: &'a [Rc<str>],
    meanings: &'static Meanings,
    denote: impl FnOnce(&Builder) -> Block,
) -> Result<Ending, Failure> {
    let denotation = denote(&Builder::new(&context));
    let mut machine = Machine::new(context, names).worded_by(|machine| meanings.state.recurring(machine));
    machine.context.settings.start_values(names).for_each(|(location, value)| machine.store.set(location, value));
    let mut result = denotation.apply(&mut machine);
    if let Err(halt) = &mut result
        && let Stop::Error(fault) = &mut *halt.0
        && fault.clause == "undefined-variable"
    {
        let name = fault.site.focus.of(machine.context.text);
        fault.diagnostic.helps.extend(did_you_mean(name, machine.defined_names()));
    }
    let store = machine.final_store(&result, names.iter().map(|name| &**name).zip(0..));
    let summarised = store.as_ref().ok().filter(|_| result.is_ok() && machine.context.summarise);
    let finished = summarised.map(|store| (meanings.finished)(&machine, store));
    let mut ending = machine.context.end(result, store)?;
    let discarded = match ending.outcome {
        Outcome::Finished => {
            ending.meaning = finished;
            None
        }
        Outcome::Error => {
            ending.meaning = Some(meanings.error.to_owned());
            Some(meanings.error_discards_output)
        }
        Outcome::Diverges => {
            ending.meaning = Some("⊥".to_owned());
            Some("the meaning is ⊥ alone")
        }
        _ => None,
    };
    if let Some(reason) = discarded.filter(|_| ending.wrote) {
        ending.edit_problem(|problem| problem.note(format!("the book discards the output already written: {reason}")));
    }
    Ok(ending)
}
