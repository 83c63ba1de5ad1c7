//! Runs a program, and shows its states and its answer in the paper's terms.

use std::rc::Rc;

use denote_kernel::notation::{SHOWN_ENTRIES, mapping, one_line};
use denote_kernel::{Builder, Context, Ending, Failure, InputForm, Machine, Outcome, StateForm};
use denote_syntax::Parsed;

use crate::ast::Statement;
use crate::continuation::Cont;
use crate::environment::{Binding, Env, Sort};
use crate::semantics;
use crate::trampoline::{Configuration, Now};

/// How many phrases of a continuation, and values of an infinite answer, are shown.
const SHOWN_PHRASES: usize = 2;
const SHOWN_VALUES: usize = 8;

static FORM: StateForm = StateForm { store: "s", input: "", streams: InputForm::None, empty: "" };

pub fn run<'a>(context: Context<'a>, program: &'a Parsed<Statement>) -> Result<Ending, Failure> {
    let denotation = Rc::new(semantics::program(Builder::new(&context), program));
    let mut configuration = Configuration::new(Machine::new(context, &[], &FORM), denotation, &program.names);
    let result = configuration.run();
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

impl<'a> Now<'a> {
    fn location(&self, binding: &Binding, e: Env) -> usize {
        self.machine.store.locate(binding.place(e))
    }

    /// The variables that `e` can see, in the order of their declaration.
    fn locations(&self, e: Env) -> impl Iterator<Item = (&'a str, usize)> + use<'a> {
        let variables = self.denotation.environments().visible_in(e).filter(|binding| binding.sort == Sort::Location);
        let found: Vec<_> =
            variables.map(|binding| (&*self.names[binding.name.index()], self.location(binding, e))).collect();
        found.into_iter().rev()
    }

    /// The first few phrases that remain to be run.
    fn continuation(&self) -> String {
        let mut callers = self.pending.iter().rev().map(|pending| Cont(pending.c as usize));
        let (mut c, mut parts) = (self.c, Vec::new());
        while c != Cont::FINISH && parts.len() < SHOWN_PHRASES {
            if c == Cont::RETURN {
                c = callers.next().unwrap_or(Cont::FINISH);
                continue;
            }
            let (phrase, then) = self.denotation.continuations.phrases[c.0];
            parts.push(format!("⟦{}⟧", one_line(phrase.of(self.machine.context.text), 18)));
            c = then;
        }
        parts.push(if c == Cont::FINISH { "finish" } else { "…" }.to_owned());
        parts.join(" ▸ ")
    }

    /// The environment, the continuation and the store, abridged.
    pub fn notation(&self) -> String {
        let denoted = |binding: &Binding| match binding.sort {
            Sort::Location => format!("ℓ{}", self.location(binding, self.e) + 1),
            Sort::Prok(_) => "prok".to_owned(),
        };
        let visible = self.denotation.environments().visible_in(self.e).take(SHOWN_ENTRIES + 1);
        let mut e: Vec<_> =
            visible.map(|binding| (self.names[binding.name.index()].to_string(), denoted(binding))).collect();
        let more = e.len() > SHOWN_ENTRIES;
        e.truncate(SHOWN_ENTRIES);
        let e = mapping(e.iter().rev(), more);

        let held =
            |l: usize| (format!("ℓ{}", l + 1), self.machine.store.get(l).map_or("undefined".to_owned(), |n| n.brief()));
        let store: Vec<_> = (self.live().saturating_sub(SHOWN_ENTRIES)..self.live()).map(held).collect();
        format!("{e} ({}) {}", self.continuation(), mapping(&store, self.live() > SHOWN_ENTRIES))
    }
}
