//! Evaluates terms, by value and from left to right.
//!
//! What remains to be done is a list of frames on the heap, and a call in tail position leaves none. So loops and
//! continuations take no stack, and at any call the whole machine can be written as one term.

mod apply;
mod builtins;
mod collect;
mod direct;
mod ending;
mod evaluate;
mod operate;
mod state;
mod streams;
mod watch;

use std::rc::Rc;

use denote_kernel::{Charge, Context, Fault, Halt, Limit, Site};
use denote_syntax::one_line;

pub use self::apply::Call;
pub(crate) use self::state::mark_outermost;
use self::streams::Streams;
use self::watch::Watches;
use crate::Program;
use crate::compile::code::{Code, Id, Literal};
use crate::compile::setup::{Output, Setup};
use crate::value::{Cause, Node, Value};

/// The kind of a run that stops because the equations do not fit together.
pub const MISMATCH: &str = "mismatch";

/// How many applications pass between two looks at the limits.
const INTERVAL: u64 = 4096;

/// Is told what the machine does. Returning an error stops the run.
#[allow(unused_variables)]
pub trait Watcher {
    /// It ignores everything, so the machine may take short cuts.
    const IS_BLIND: bool = false;

    /// An equation is about to be applied to the machine's arguments.
    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        Ok(())
    }

    /// The loop or the procedure at `phrase` unfolds once more, on the machine's arguments.
    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>) -> Result<(), Halt> {
        Ok(())
    }

    /// A function that is a value, such as a continuation, is about to be applied.
    fn applying(&mut self, machine: &Machine, function: &Value, arguments: &[Value]) -> Result<(), Halt> {
        Ok(())
    }

    /// `value` goes to the innermost frame, or is the result.
    fn returned(&mut self, machine: &Machine, value: &Value) -> Result<(), Halt> {
        Ok(())
    }

    fn tagged(&mut self, tag: &'static str) {}

    /// A lazy answer has one more value.
    fn answered(&mut self, value: &Value) {}
}

pub struct Unwatched;

impl Watcher for Unwatched {
    const IS_BLIND: bool = true;
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Waiting {
    /// For this operand of the term.
    Operand(u32),
    /// For the test of an `if`, the value of a `let`, or a shared term.
    Part,
    /// For a function, to apply to the values after the frame's first.
    Function,
    /// For an argument to the frame's second value.
    Argument,
}

#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub waiting: Waiting,
    pub term: Id,
    /// Its values: the variables of its equation, and then the operands that it has.
    pub base: u32,
    pub top: u32,
}

enum Next {
    Evaluate(Id),
    Give(Value),
    /// The arguments are the values from this index on.
    Apply(Value, u32),
}

pub struct Machine<'a> {
    pub context: Context<'a>,
    pub(crate) program: &'a Program,
    pub(crate) code: &'a Code,
    setup: &'a Setup,
    pub(crate) names: Vec<Rc<str>>,
    pub(crate) literals: Vec<Value>,
    /// Whether each equation applies under the readings that are selected.
    pub(crate) active: Vec<bool>,
    pub(crate) frames: Vec<Frame>,
    pub(crate) values: Vec<Value>,
    base: usize,
    /// The call that is being made. Its first argument is the phrase at which it is made.
    pub(crate) call: Call,
    /// The term that was last worked on, for messages.
    at: Id,
    /// An error that a test has just found. An `error` with no kind of its own passes it on.
    tested: Option<Rc<Cause>>,
    pub(crate) streams: Streams,
    pub(crate) states: state::States,
    watches: Watches,
    /// Work done, the count at which to look at the limits next, and the most that the step limit allows.
    work: u64,
    alarm: u64,
    budget: u64,
    is_answering: bool,
    has_identifiers: bool,
    /// How much deeper a direct evaluation may go.
    direct_depth: u32,
    stacks: Charge,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, context: Context<'a>) -> Machine<'a> {
        let (loaded, settings) = (&*program.definition.0, context.settings);
        let mut names = program.parsed.names.clone();
        let mut literal = |literal: &Literal| match literal {
            Literal::Token(kind, text) => loaded.grammar.literal(*kind, text, usize::MAX >> 9).unwrap_or_default(),
            Literal::Word(text) => Value::word(text),
            Literal::Characters(text) => Value::characters(text),
            Literal::Truth(truth) => Value::Truth(*truth),
            Literal::Constant(constant) => Value::Constant(*constant),
            Literal::Empty => Value::tuple([], false),
            Literal::Builtin(builtin) => {
                Value::function(crate::compile::code::Callee::Builtin(*builtin), [Value::Unset])
            }
            Literal::Location(location) => Value::Location(*location),
            Literal::Identifier(name) => {
                Value::Name(names.iter().position(|known| **known == **name).unwrap_or_else(|| {
                    names.push(name.as_str().into());
                    names.len() - 1
                }) as u32)
            }
        };
        let applies = |equation: &crate::compile::code::Equation| {
            equation.only_with.iter().all(|reading| settings.reads(reading))
                && !equation.not_with.iter().any(|reading| settings.reads(reading))
        };
        Machine {
            context,
            program,
            code: &loaded.code,
            setup: &loaded.setup,
            literals: loaded.code.literals.iter().map(&mut literal).collect(),
            names,
            active: loaded.code.equations.iter().map(applies).collect(),
            frames: Vec::new(),
            values: Vec::new(),
            base: 0,
            call: Call::default(),
            at: 0,
            tested: None,
            streams: Streams::default(),
            states: state::States::default(),
            watches: Watches::default(),
            work: 0,
            alarm: 0,
            budget: 0,
            is_answering: false,
            direct_depth: 0,
            has_identifiers: loaded
                .grammar
                .categories
                .iter()
                .any(|category| category.token == Some(crate::grammar::IDENTIFIER)),
            stacks: Charge::default(),
        }
    }

    /// Evaluates the program's meaning. Of a lazy answer it gives what follows the values.
    pub fn run(&mut self, watcher: &mut impl Watcher) -> Result<Value, Halt> {
        let call = self.call_of(self.setup.meaning, [Value::Phrase(self.program.root().clone()), Value::Input(0)]);
        self.resume(call, watcher)
    }

    /// Makes a call with nothing waiting for its result, as the rest of a run.
    pub fn resume(&mut self, call: Call, watcher: &mut impl Watcher) -> Result<Value, Halt> {
        self.is_answering = self.setup.output == Output::Answer;
        if self.states.is_started {
            (self.streams.written, self.streams.answer) = (0, Vec::new());
        }
        let mut result = self.start(call, watcher)?;
        while let (true, Some(2), Some(first), Some(rest)) =
            (self.is_answering, result.length(), result.item(0), result.item(1))
        {
            self.answer(first, watcher)?;
            result = rest.clone();
        }
        self.note_state(&result);
        Ok(result)
    }

    /// A call on the side, which writes nothing and takes none of the run's steps.
    pub(crate) fn ask(&mut self, function: &Value, argument: Value) -> Result<Value, Halt> {
        self.ask_within(u64::MAX, function, argument)
    }

    pub(crate) fn ask_within(&mut self, work: u64, function: &Value, argument: Value) -> Result<Value, Halt> {
        let aside = (std::mem::take(&mut self.states), std::mem::take(&mut self.is_answering));
        self.states.is_started = true;
        self.prepare();
        self.budget = self.budget.min(work);
        self.values.push(argument);
        let result = self.drive(Next::Apply(function.clone(), 0), &mut Unwatched);
        (self.states, self.is_answering) = aside;
        result
    }

    pub(crate) fn start(&mut self, call: Call, watcher: &mut impl Watcher) -> Result<Value, Halt> {
        self.prepare();
        self.call = call;
        let first = self.enter(watcher)?;
        self.drive(first, watcher)
    }

    fn prepare(&mut self) {
        self.frames.clear();
        self.values.clear();
        (self.base, self.work, self.alarm, self.watches) = (0, 0, INTERVAL, Watches::default());
        // A recursion that enters no loop body takes no step, so the step limit bounds the applications too.
        let a_step = 2000 + 200 * self.program.tokens().len() as u64;
        self.budget = self.context.step_limit().saturating_add(1).saturating_mul(a_step).saturating_add(2_000_000);
    }

    /// Counts work, and now and then looks at the limits and passes the output on.
    #[inline(always)]
    fn spend(&mut self, work: usize) -> Result<(), Halt> {
        self.work += work as u64;
        if self.work < self.alarm { Ok(()) } else { self.look_around() }
    }

    #[cold]
    fn look_around(&mut self) -> Result<(), Halt> {
        self.alarm = self.work + INTERVAL;
        let (span, calls) = (
            self.watches.innermost().unwrap_or_else(|| self.site_of(self.at)).focus,
            self.context.settings.limits.calls,
        );
        if self.work > self.budget {
            return Err(Halt::limit(Limit::Steps(self.context.step_limit()), span));
        }
        if self.frames.len() > calls {
            return Err(Halt::limit(Limit::Calls(calls), span));
        }
        self.stacks.set(size_of_val(&*self.frames) + size_of_val(&*self.values) + size_of_val(&*self.streams.input));
        self.pass_output_on()?;
        self.context.look_around(span)
    }

    fn cause(&self, id: Id, kind: &'static str) -> Cause {
        let phrase = self.values.get(self.base).and_then(Value::phrase).unwrap_or(self.program.root());
        Cause { kind, equation: self.code.term(id).equation, span: phrase.span, focus: phrase.focus }
    }

    fn site_of(&self, id: Id) -> Site {
        self.site(&self.cause(id, ""))
    }

    fn site(&self, cause: &Cause) -> Site {
        Site { rule: self.program.definition.rule_of(cause.equation), span: cause.span, focus: cause.focus }
    }

    fn mismatch(&self, message: String) -> Halt {
        self.mismatch_at(self.at, message)
    }

    #[cold]
    fn mismatch_at(&self, id: Id, message: String) -> Halt {
        let (files, span, site) = (&self.program.definition.0.files, self.code.term(id).span, self.site_of(id));
        let place =
            format!("the definition is at fault, in `{}` at {}", one_line(files.text(span), 60), files.place(span));
        let suspect = self.states.spoiled_after.and_then(|kind| self.program.definition.rule_for(kind));
        let before = suspect
            .map(|rule| format!("a statement was given something that is no state, just after one by {}", rule.id));
        Fault::new(MISMATCH, site, message)
            .with(|d| d.at(site.span).label("while this phrase was given its meaning").note(place))
            .with(|d| before.into_iter().fold(d, denote_kernel::Diagnostic::note))
            .into()
    }
}
