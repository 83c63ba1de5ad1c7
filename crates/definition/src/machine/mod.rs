//! Evaluates terms, by value and from left to right.
//!
//! What remains to be done is a list of frames on the heap, and a call in tail position leaves none. So loops and
//! continuations take no stack, and at any call the whole machine can be written as one term.

mod apply;
mod builtins;
mod collect;
mod ending;
mod operate;
mod state;
mod streams;
mod watch;

use std::rc::Rc;

use denote_kernel::{Charge, Context, Fault, Halt, Limit, Site, Stop};
use denote_syntax::one_line;

pub use self::apply::Call;
pub(crate) use self::state::mark_outermost;
use self::streams::Streams;
use self::watch::Watches;
use crate::Program;
use crate::compile::code::{Code, Id, Literal, Op, Operator, Pattern};
use crate::compile::setup::{Output, Setup};
use crate::value::{Cause, Node, Value};

/// The kind of a run that stops because the equations do not fit together.
pub const MISMATCH: &str = "mismatch";

/// How many applications pass between two looks at the limits.
const INTERVAL: u64 = 4096;

/// Is told what the machine does. Returning an error stops the run.
#[allow(unused_variables)]
pub trait Watcher {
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

impl Watcher for Unwatched {}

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

    fn drive(&mut self, mut next: Next, watcher: &mut impl Watcher) -> Result<Value, Halt> {
        loop {
            next = match next {
                Next::Evaluate(id) => self.evaluate(id, watcher)?,
                Next::Apply(function, from) => self.apply(function, from as usize, watcher)?,
                Next::Give(value) => {
                    if self.frames.len() < self.states.whole_below {
                        self.states.whole_below = 0;
                        self.note_state(&value);
                    }
                    watcher.returned(self, &value)?;
                    let Some(frame) = self.frames.pop() else { return Ok(value) };
                    self.watches.returned_to(self.frames.len());
                    self.values.truncate(frame.top as usize);
                    self.base = frame.base as usize;
                    self.go_on(frame, value, watcher)?
                }
            };
        }
    }

    #[inline(always)]
    fn wait(&mut self, waiting: Waiting, term: Id) {
        self.frames.push(Frame { waiting, term, base: self.base as u32, top: self.values.len() as u32 });
    }

    #[inline(always)]
    fn slot(&self, slot: u8) -> &Value {
        &self.values[self.base + usize::from(slot)]
    }

    /// The value of a term that needs no call.
    #[inline(always)]
    fn quick(&mut self, id: Id) -> Result<Option<Value>, Halt> {
        let term = self.code.term(id);
        match term.op {
            Op::Slot(slot) => Ok(Some(self.slot(slot).clone())),
            Op::Literal(literal) => Ok(Some(self.literals[literal as usize].clone())),
            Op::Shared(slot, _) if !matches!(self.slot(slot), Value::Unset) => Ok(Some(self.slot(slot).clone())),
            _ if term.quick => self.compute(id),
            _ => Ok(None),
        }
    }

    fn compute(&mut self, id: Id) -> Result<Option<Value>, Halt> {
        let code = self.code;
        Ok(Some(match &code.term(id).op {
            Op::Lexeme(slot) => {
                self.slot(*slot).phrase().and_then(|token| token.parts.first()).cloned().unwrap_or_default()
            }
            Op::Body(slot) => self.slot(*slot).phrase().cloned().map_or(Value::Unset, Value::Body),
            Op::Shared(slot, term) => {
                let Some(value) = self.quick(*term)? else { return Ok(None) };
                self.values[self.base + usize::from(*slot)] = value.clone();
                value
            }
            Op::Make(Operator::Apply, operands) => {
                let Some(Value::Map(table)) = self.quick(operands[0])? else { return Ok(None) };
                return Ok(self
                    .quick(operands[1])?
                    .and_then(|key| if key.is_error() { Some(key) } else { table.get(&key).cloned() }));
            }
            Op::Make(operator, operands) => {
                let from = self.values.len();
                for (index, &operand) in operands.iter().enumerate() {
                    match self.quick(operand)? {
                        Some(value) if !value.is_error() || index + 1 == operands.len() => self.values.push(value),
                        error_or_none => {
                            self.values.truncate(from);
                            return Ok(error_or_none);
                        }
                    }
                }
                self.at = id;
                let value = self.operate(operator, from)?;
                self.values.truncate(from);
                value
            }
            Op::Lambda(lambda) => {
                let captured = std::iter::once(&0).chain(&code.lambdas[*lambda as usize].captured);
                Value::function(
                    crate::compile::code::Callee::Lambda(*lambda),
                    captured.map(|&slot| self.slot(slot).clone()),
                )
            }
            Op::Raise(None) if self.tested.is_some() => self.tested.clone().map_or(Value::Unset, Value::Error),
            Op::Raise(kind) => Value::Error(Rc::new(self.cause(id, kind.unwrap_or("error")))),
            Op::ErrorWord(word) => Value::word_with((*word).to_owned(), Some(self.cause(id, word))),
            Op::Bottom => {
                let proof = Fault::new("bottom", self.site_of(id), "the equation gives ⊥ here").diagnostic;
                return Err(Halt::new(Stop::Diverges(proof)));
            }
            Op::NoClause => return Err(self.mismatch_at(id, "no clause applies".to_owned())),
            _ => return Ok(None),
        }))
    }

    #[inline(always)]
    fn evaluate(&mut self, id: Id, watcher: &mut impl Watcher) -> Result<Next, Halt> {
        let part = match self.code.term(id).op {
            Op::Make(..) => return self.operands(id, 0, watcher),
            Op::If([part, ..], _) | Op::Let(_, part, _) => part,
            Op::Tag(tag, inner) => {
                watcher.tagged(tag);
                return Ok(Next::Evaluate(inner));
            }
            Op::Shared(slot, part) if matches!(self.slot(slot), Value::Unset) => {
                // In tail position nothing could use it again, and a tail call must stay one.
                if self.frames.last().is_some_and(|frame| frame.base as usize == self.base && frame.top > frame.base) {
                    self.wait(Waiting::Part, id);
                }
                return Ok(Next::Evaluate(part));
            }
            _ => return Ok(Next::Give(self.quick(id)?.unwrap_or_default())),
        };
        match self.quick(part)? {
            Some(value) => self.with_part(id, value),
            None => {
                self.wait(Waiting::Part, id);
                Ok(Next::Evaluate(part))
            }
        }
    }

    #[inline(always)]
    fn with_part(&mut self, id: Id, value: Value) -> Result<Next, Halt> {
        let code = self.code;
        Ok(match (&code.term(id).op, value) {
            (Op::If([_, yes, no], _), Value::Truth(truth)) => Next::Evaluate(if truth { *yes } else { *no }),
            (Op::Shared(slot, _), value) => {
                self.values[self.base + usize::from(*slot)] = value.clone();
                Next::Give(value)
            }
            (Op::Let(pattern, _, body), value) if self.bind(pattern, &value) => Next::Evaluate(*body),
            (_, error @ Value::Error(_)) => Next::Give(error),
            (Op::If([test, ..], _), other) => {
                return Err(
                    self.mismatch_at(*test, format!("the test gives {}, and not a truth value", self.describe(&other)))
                );
            }
            (_, other) => {
                return Err(
                    self.mismatch_at(id, format!("{} does not fit the left side of this `let`", self.describe(&other)))
                );
            }
        })
    }

    #[inline(always)]
    fn go_on(&mut self, frame: Frame, value: Value, watcher: &mut impl Watcher) -> Result<Next, Halt> {
        self.at = frame.term;
        match frame.waiting {
            Waiting::Part => self.with_part(frame.term, value),
            Waiting::Function => Ok(Next::Apply(value, frame.base + 1)),
            Waiting::Argument => {
                let function = std::mem::replace(&mut self.values[self.base + 1], value);
                Ok(Next::Apply(function, frame.base + 1))
            }
            Waiting::Operand(index) => {
                self.values.push(value);
                self.operands(frame.term, index as usize + 1, watcher)
            }
        }
    }

    /// Evaluates the operands from `index` on, and applies the operator. An error before the last one is the result.
    #[inline(always)]
    fn operands(&mut self, id: Id, mut index: usize, watcher: &mut impl Watcher) -> Result<Next, Halt> {
        let code = self.code;
        let Op::Make(operator, operands) = &code.term(id).op else { return Ok(Next::Evaluate(id)) };
        while let Some(&operand) = operands.get(index) {
            if let Some(before) = self.values.last().filter(|before| index > 0 && before.is_error()) {
                return Ok(Next::Give(before.clone()));
            }
            if self.is_answering
                && index == 1
                && operands.len() == 2
                && self.frames.is_empty()
                && matches!(operator, Operator::Tuple { .. })
            {
                let first = self.values.pop().unwrap_or_default();
                return self.answer(&first, watcher).map(|()| Next::Evaluate(operand));
            }
            match self.quick(operand)? {
                Some(value) => self.values.push(value),
                None => {
                    self.wait(Waiting::Operand(index as u32), id);
                    return Ok(Next::Evaluate(operand));
                }
            }
            index += 1;
        }
        self.at = id;
        let from = self.values.len() - operands.len();
        match operator {
            Operator::Call(function) => self.call_with(*function, from, watcher),
            Operator::Apply => {
                let function = std::mem::take(&mut self.values[from]);
                self.apply(function, from + 1, watcher)
            }
            _ => self.operate(operator, from).map(Next::Give),
        }
    }

    /// Gives the pattern's variables their values in the current frame, if the value fits.
    #[inline(always)]
    fn bind(&mut self, pattern: &Pattern, value: &Value) -> bool {
        let slot = match pattern {
            Pattern::Bind(slot) => slot,
            Pattern::Metavariable(slot, category) => {
                if !value.phrase().is_some_and(|node| self.program.grammar().categories[*category].kinds[node.kind]) {
                    return false;
                }
                slot
            }
            _ => return self.take_apart(pattern, value),
        };
        self.values[self.base + usize::from(*slot)] = value.clone();
        true
    }

    fn take_apart(&mut self, pattern: &Pattern, value: &Value) -> bool {
        match (pattern, value) {
            (Pattern::Phrase(kind, parts), Value::Phrase(node) | Value::Body(node)) => {
                *kind == node.kind && parts.iter().zip(&node.parts).all(|(part, value)| self.bind(part, value))
            }
            (Pattern::Tuple(parts, _), Value::Tuple(tuple)) => {
                parts.len() == tuple.items.len()
                    && parts.iter().zip(&tuple.items).all(|(part, value)| self.bind(part, value))
            }
            (Pattern::Tuple(parts, _), Value::Sequence(_)) => {
                self.streams.look_at(value);
                value.length() == Some(parts.len())
                    && parts.iter().zip(value.items()).all(|(part, value)| self.bind(part, value))
            }
            (Pattern::Literal(literal), _) => {
                self.equal(&self.literals[*literal as usize].clone(), value).unwrap_or(false)
            }
            (Pattern::Error, Value::Error(cause)) => {
                self.tested = Some(cause.clone());
                true
            }
            _ => *pattern == Pattern::Any,
        }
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
