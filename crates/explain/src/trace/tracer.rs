//! Turns what the machine does into steps. A step ends where the next statement starts, or where its own is over.

use std::io;
use std::rc::Rc;

use denote_definition::{Machine, Node, Printer, Value, Watcher};
use denote_kernel::{Halt, Kind, Stop};
use denote_syntax::Lines;

use super::expressions::Expressions;
use super::folding::Folder;
use super::{Moment, Options, States, Step};
use crate::nesting::{Nesting, Underway, context_of, environment_at};

/// A step that has begun.
struct Open {
    statement: Underway,
    /// How many statements are under way, up to this one.
    within: usize,
    before: Moment,
    /// It is what an equation does after a statement inside it, such as the test of a `repeat`.
    is_rest: bool,
    tag: Option<&'static str>,
    expressions: Expressions,
    answered: Vec<Value>,
}

/// How a step came to its end.
enum End {
    /// Another statement starts inside it.
    GoesOn,
    Over,
    /// With the branch that gave the error.
    Fails(&'static str),
}

pub struct Tracer<'t> {
    lines: &'t Lines<'t>,
    options: Options,
    states: States<'t>,
    folder: Folder<'t>,
    nesting: Nesting,
    now: Moment,
    open: Option<Open>,
    visits: u64,
}

impl<'t> Tracer<'t> {
    pub fn new(lines: &'t Lines<'t>, options: Options, states: States<'t>, folder: Folder<'t>) -> Tracer<'t> {
        Tracer {
            lines,
            options,
            states,
            folder,
            nesting: Nesting::default(),
            now: Moment::default(),
            open: None,
            visits: 0,
        }
    }

    pub fn finish(mut self, machine: &Machine, result: &Result<Value, Halt>) -> io::Result<()> {
        match result.as_ref().map_err(|halt| &*halt.0) {
            Err(Stop::Error(fault)) => self.close(machine, End::Fails(fault.clause)),
            Err(_) if self.open.as_ref().is_some_and(|open| open.statement.rule.kind == Kind::Loop) => {
                self.close(machine, End::GoesOn)
            }
            _ => {}
        }
        self.folder.unfold(None);
        self.folder.result
    }

    fn begin(&mut self, is_rest: bool) {
        let is_own = |statement: &Underway| !is_rest || statement.rule.kind != Kind::Sequence;
        self.open = self.nesting.underway.last().filter(|statement| is_own(statement)).map(|statement| Open {
            statement: statement.clone(),
            within: self.nesting.underway.len(),
            before: self.now.clone(),
            is_rest,
            tag: None,
            expressions: Expressions::default(),
            answered: Vec::new(),
        });
    }

    fn current(&mut self) -> Option<&mut Open> {
        if self.open.is_none() {
            self.begin(true);
        }
        self.open.as_mut()
    }

    fn is_revealed(&mut self, open: &Open) -> bool {
        let Some((start, visit)) = self.options.reveal else { return false };
        let here = matches!(open.statement.rule.kind, Kind::Statement | Kind::Choice | Kind::Loop)
            && !open.is_rest
            && self.lines.characters(open.statement.phrase.span.start) == start;
        self.visits += u64::from(here);
        here && self.visits == visit + 1
    }

    fn close(&mut self, machine: &Machine, end: End) {
        let Some(open) = self.open.take().filter(|open| open.statement.is_shown) else { return };
        let (revealed, lines) = (self.is_revealed(&open), self.lines);
        let Open { statement, within, before, is_rest, tag, expressions, answered } = open;
        let range = || lines.character_range(statement.phrase.span);
        match end {
            _ if statement.rule.kind != Kind::Loop || is_rest => {}
            End::GoesOn => self.folder.turn(within, statement.turns, statement.depth, range),
            _ => self.unfold_below(machine, within - 1),
        }
        let [was, is] =
            [&before, &self.now].map(|moment| moment.state.as_ref().and_then(|state| machine.error_in(state)));
        let failed = matches!(end, End::Fails(_))
            || is.is_some_and(|is| was.is_none_or(|was| !std::ptr::eq(was, is)) && before.state.is_some());
        let (states, now) = (&mut self.states, &self.now);
        self.folder.step(failed, revealed, || {
            let tests = matches!(statement.rule.kind, Kind::Choice | Kind::Loop)
                || statement.phrase.phrases().any(|part| machine.definition().is_statement(part));
            let truth = expressions.truth.filter(|_| tests).map(|truth| if truth { "true" } else { "false" });
            let (expressions, expressions_left_out) = expressions.shown(machine, states, lines);
            // The bare keyword stands for the clauses after a statement inside, if they evaluate nothing.
            let is_bare = is_rest && tag.is_some() && expressions.is_empty();
            let span = if is_bare { statement.phrase.focus } else { statement.phrase.span };
            let (line, column) = lines.position(span.start);
            Step {
                depth: statement.depth,
                rule: statement.rule.id,
                phrase: if is_bare {
                    span.of(lines.text).to_owned()
                } else {
                    Printer::new(machine, false).phrase(&statement.phrase, &mut ())
                },
                line,
                column,
                range: lines.character_range(span),
                clause: if let End::Fails(clause) = end { Some(clause) } else { tag.or(truth) },
                failed,
                structural: statement.rule.kind == Kind::Sequence,
                changes: states.changes(machine, &statement.phrase, [&before, now], &answered),
                state: states.shown(machine, now),
                expressions,
                expressions_left_out,
                revealed,
            }
        });
    }

    fn unfold_below(&mut self, machine: &Machine, underway: usize) {
        if self.folder.is_over(underway) {
            self.folder.unfold(Some(self.states.shown(machine, &self.now)));
        }
    }

    /// The statements after the first `underway` are over, and `value` is what they came to.
    fn leave(&mut self, machine: &Machine, underway: usize, value: &Value) -> Result<(), Halt> {
        if underway == self.nesting.underway.len() {
            return Ok(());
        }
        if machine.store_of(value).is_some() && !matches!(value, Value::Function(_)) {
            self.now.state = Some(value.clone());
        }
        let end = match (value, &self.open) {
            (Value::Error(cause), Some(open)) => {
                End::Fails(if cause.span == open.statement.phrase.span { cause.kind } else { "error" })
            }
            _ => End::Over,
        };
        self.close(machine, end);
        self.nesting.underway.truncate(underway);
        self.unfold_below(machine, underway);
        self.go_on()
    }

    fn go_on(&self) -> Result<(), Halt> {
        if self.folder.result.is_ok() { Ok(()) } else { Err(Halt::new(Stop::Cut)) }
    }

    fn take_state(&mut self, machine: &Machine) {
        self.now.state = machine.latest_state().cloned();
    }
}

impl Watcher for Tracer<'_> {
    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        let Some(entry) = machine.entry(equation) else { return Ok(()) };
        // The state of a program's own equation is not known until its first statement.
        let has_state = machine.latest_state().is_some();
        if (entry.is_statement || entry.stands_for_statement) && has_state {
            self.take_state(machine);
            if entry.is_statement {
                self.now.context = context_of(machine).to_vec();
            }
            self.close(machine, End::GoesOn);
        }
        if self.nesting.entered(machine, &entry) {
            self.close(machine, End::GoesOn);
            self.begin(false);
        } else if entry.is_semantic && !entry.is_statement && has_state {
            let keeps = self.options.expressions;
            self.current().into_iter().for_each(|open| open.expressions.entered(machine, &entry, keeps));
        }
        self.go_on()
    }

    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>) -> Result<(), Halt> {
        if self.nesting.unfolding(machine, phrase) {
            self.take_state(machine);
            self.close(machine, End::GoesOn);
            self.begin(false);
        }
        Ok(())
    }

    fn applying(&mut self, machine: &Machine, function: &Value, arguments: &[Value]) -> Result<(), Halt> {
        self.open.iter_mut().for_each(|open| open.expressions.applying(function, arguments));
        let underway = self.nesting.after_applying(machine, function, arguments);
        let Some(last) = arguments.last().filter(|_| underway < self.nesting.underway.len()) else { return Ok(()) };
        // A declaration's continuation takes the new environment too, before the state.
        let given: Vec<&Value> = if machine.store_of(last).is_none() && last.length().is_some() {
            last.items().collect()
        } else {
            arguments.iter().collect()
        };
        let at = environment_at(machine, &self.now.context);
        if let ([environment, _], Some(at)) = (&given[..], at) {
            self.now.context[at] = (*environment).clone();
        }
        self.leave(machine, underway, given.last().copied().unwrap_or(last))
    }

    fn returned(&mut self, machine: &Machine, value: &Value) -> Result<(), Halt> {
        self.open.iter_mut().for_each(|open| open.expressions.returned(machine, value));
        self.leave(machine, self.nesting.after_return(machine), value)
    }

    fn tagged(&mut self, tag: &'static str) {
        self.current().into_iter().for_each(|open| open.tag = Some(tag));
    }

    fn answered(&mut self, value: &Value) {
        self.states.answered(value);
        self.open.iter_mut().for_each(|open| open.answered.push(value.clone()));
    }
}
