//! The kernel on its own, with no dialect.

mod denotations;
mod driver;
mod integers;
mod notation;
mod observer;
mod streams;

use std::rc::Rc;

use denote_kernel::{
    Builder, Command, Context, Ending, Expr, Input, Int, Kind, Machine, Name, Observer, Place, Rule, Settings, Site,
    Span,
};

const TEXT: &str = "x y while";
const X: Name = Name { id: 0, span: Span::new(0, 1) };
const Y: Name = Name { id: 1, span: Span::new(2, 3) };

static NUMBER: Rule = Rule::new("number", Kind::Expression, "");
static STATEMENT: Rule = Rule::new("statement", Kind::Statement, "");
static LOOP: Rule = Rule::new("loop", Kind::Loop, "");

fn loop_site() -> Site {
    LOOP.over(Span::new(4, 9))
}

fn constant(n: i64) -> Expr {
    Expr::constant(&Int::from(n))
}

fn variable(name: Name) -> Expr {
    Expr::variable(Place::Global(name.id), NUMBER.over(name.span))
}

fn big(digits: usize) -> Int {
    Int::from_digits(&"9".repeat(digits), digits).unwrap()
}

/// Runs what `denote` builds, on a store of `x` and `y`.
fn run(
    settings: &Settings,
    input: &str,
    observer: Option<&mut dyn Observer>,
    denote: impl FnOnce(&Builder) -> Command,
) -> Ending {
    let names: [Rc<str>; 2] = ["x".into(), "y".into()];
    let mut context = Context::new(TEXT, settings, Input::text(input), None);
    if let Some(observer) = observer {
        context = context.observed_by(observer);
    }
    let command = denote(&Builder::new(&context));
    let mut machine = Machine::new(context, &names);
    let result = command(&mut machine);
    let store = machine.final_store(&result, [("x", 0), ("y", 1)].into_iter());
    machine.context.end(result, store).unwrap()
}

fn kind(ending: &Ending) -> &str {
    ending.problem.as_ref().map_or("", |problem| &problem.kind)
}
