//! A program that a definition's grammar has read.

use std::cell::RefCell;
use std::rc::Rc;

use denote_dialect::common::{self, Inexpressible};
use denote_kernel::{Context, Diagnostic, Ending, Failure, Halt, Input, Outcome, Settings, Severity, Span, Stop};
use denote_syntax::{Parsed, Rejection};

use crate::Definition;
use crate::grammar::Grammar;
use crate::machine::{Machine, Paths, Unwatched, mark_outermost};
use crate::value::{Node, Value};

pub struct Program {
    pub definition: Definition,
    pub(crate) parsed: Parsed<(Rc<Node>, Vec<Span>)>,
    pub(crate) paths: RefCell<Rc<Paths>>,
}

impl Program {
    pub fn root(&self) -> &Rc<Node> {
        &self.parsed.tree.0
    }

    pub fn tokens(&self) -> &[Span] {
        &self.parsed.tree.1
    }

    pub fn names(&self) -> &[Rc<str>] {
        &self.parsed.names
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.definition.0.grammar
    }

    /// What `refuse` or `lenient` in the `run` section finds: a sequence of phrases, each with a word about it.
    fn complaints(&self, function: Option<u32>, text: &str, settings: &Settings) -> Result<Vec<Diagnostic>, Halt> {
        let Some(function) = function else { return Ok(Vec::new()) };
        let mut machine = Machine::new(self, Context::new(text, settings, Input::text(""), None));
        // No step is taken here, so this only bounds the work by the size of the program.
        machine.context.allow_steps(1);
        let call = machine.call_of(function, [Value::Phrase(self.root().clone()), Value::Input(0)]);
        let complaint = |found: &Value| {
            let span = found.item(0).and_then(Value::phrase).map_or(self.root().span, |phrase| phrase.span);
            let message =
                if let Some(Value::Word(word)) = found.item(1) { &*word.text } else { "the book does not allow this" };
            Diagnostic::warning("leniency", message).at(span)
        };
        let found = machine.start(call, &mut Unwatched)?;
        Ok(machine.whole("a static rule", &found)?.items().take(denote_dialect::MAX_WARNINGS).map(complaint).collect())
    }
}

impl Definition {
    /// The one statement of a phrase that is all of the program. Where declarations are statements too, a block's
    /// variables are no part of the result, so only the program itself is looked into.
    fn statement_in_block<'n>(&self, block: &'n Node, root: &Node) -> Option<&'n Rc<Node>> {
        let mut statements = block.phrases().filter(|part| self.is_statement(part));
        let only = statements.next().filter(|_| statements.next().is_none() && !self.is_recursive(block));
        if self.0.setup.environment.is_some() {
            only.filter(|_| std::ptr::eq(block, root) && block.parts.len() == 1)
        } else {
            only
        }
    }

    /// Like [`denote_dialect::Dialect::parse`], for those who need more than to run it.
    pub fn read(&self, text: &str, settings: &Settings) -> Result<Program, Rejection> {
        // Its phrases take several times the memory of a dialect's.
        let room = denote_kernel::Room::of_process();
        if room.is_capped && text.len() > room.text / 4 {
            let message = format!(
                "the text is past a definition's size limit of {} KiB under this cap on memory",
                room.text >> 12
            );
            return Err(Rejection { outcome: Outcome::Limit, ..Diagnostic::error("size-limit", message).into() });
        }
        let (grammar, setup) = (&self.0.grammar, &self.0.setup);
        let parsed = grammar.parse(setup.program, text, settings)?;
        let mut program = Program { definition: self.clone(), parsed, paths: RefCell::default() };
        mark_outermost(
            program.root(),
            |node| self.is_sequence(node),
            |block| self.statement_in_block(block, program.root()),
        );
        let stopped = |halt: Halt| match *halt.0 {
            Stop::Limit(limit, span) => Rejection::limit(limit, span.unwrap_or_default()),
            Stop::Error(fault) => Rejection { outcome: Outcome::Error, ..fault.diagnostic.into() },
            _ => Diagnostic::error("syntax", "the book's check of this program gives no result").into(),
        };
        let refused = program.complaints(setup.refuse, text, settings).map_err(stopped)?;
        let lenient = program.complaints(setup.lenient, text, settings).map_err(stopped)?;
        if let Some(first) = refused.first().or(lenient.first().filter(|_| settings.strict)) {
            return Err(Diagnostic { severity: Severity::Error, kind: "syntax".to_owned(), ..first.clone() }.into());
        }
        program.parsed.leniencies.extend(lenient);
        Ok(program)
    }
}

impl denote_dialect::Program for Program {
    fn run<'a>(&'a self, context: Context<'a>) -> Result<Ending, Failure> {
        let (text, mut machine) = (context.text, Machine::new(self, context));
        let result = machine.run_streaming();
        machine.conclude(result).map(|ending| self.parsed.annotate(ending, text))
    }

    fn leniencies(&self) -> &[Diagnostic] {
        &self.parsed.leniencies
    }

    fn check(&self) -> Vec<Diagnostic> {
        self.parsed.warnings.clone()
    }

    fn to_common(&self) -> Result<common::Program, Inexpressible> {
        Err(Inexpressible { construct: "a program of a definition file".to_owned(), span: self.root().focus })
    }
}
