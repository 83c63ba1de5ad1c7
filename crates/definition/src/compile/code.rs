//! The equations with every name resolved. This is what the machine runs, and what a derivation prints.

use denote_kernel::{Arithmetic, Relation, Span};
use fixedbitset::FixedBitSet;

use super::builtin::Builtin;
use crate::notation::ast::{Choice, Style};

/// An index into [`Code::terms`].
pub type Id = u32;
/// All variables of an equation, its λs' too, have a place in one frame. The first holds the current phrase.
pub type Slot = u8;
pub type Slots = u128;

#[derive(Default)]
pub struct Code {
    pub terms: Vec<Term>,
    pub literals: Vec<Literal>,
    pub functions: Vec<Function>,
    pub equations: Vec<Equation>,
    pub lambdas: Vec<Lambda>,
    /// The names of the constants.
    pub constants: Vec<String>,
    /// The kinds of phrase whose equation is recursive.
    pub loops: FixedBitSet,
    pub habits: Habits,
}

/// Which of the notation's spellings the book uses.
#[derive(Default)]
pub struct Habits {
    pub empty: Option<&'static str>,
    pub short_truths: bool,
    pub dots: bool,
}

pub const MAX_DIRECT_ARGUMENTS: usize = 3;

pub struct Term {
    pub op: Op,
    /// It may be possible to evaluate it with no call.
    pub quick: bool,
    /// Its calls are of functions that neither loop nor run statements, so it can do without frames.
    pub direct: bool,
    pub free: Slots,
    pub span: Span,
    pub equation: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Op {
    Literal(u32),
    Slot(Slot),
    /// What the token in this slot denotes.
    Lexeme(Slot),
    /// The phrase in this slot, as a loop's body.
    Body(Slot),
    /// A `where` binding, or a term that occurs twice. It is evaluated when it is first needed, and kept.
    Shared(Slot, Id),
    Make(Operator, Box<[Id]>),
    If([Id; 3], Choice),
    Let(Box<Pattern>, Id, Id),
    Lambda(u32),
    Tag(&'static str, Id),
    /// The strict error, with its kind.
    Raise(Option<&'static str>),
    /// A word that the book lists as an error.
    ErrorWord(&'static str),
    Bottom,
    NoClause,
}

/// What is done with operands once they have been evaluated, from left to right.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Operator {
    Call(u32),
    Apply,
    Builtin(Builtin),
    Tuple {
        round: bool,
    },
    /// Keys and values in turn.
    Table,
    /// `by_cases` is `λx. if x = key then value else f x`.
    Update {
        by_cases: bool,
    },
    Constantly,
    Arithmetic(Arithmetic),
    Compare(Relation),
    Negate,
    Not,
    Concatenate,
    Select,
    /// One of a tuple that must have this length.
    Component(usize, usize),
    IsError,
    Is(String, Vec<Test>),
    Compose,
    Phrase(usize),
}

/// A test of a value's outermost form.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Test {
    Integer,
    Truth,
    Word,
    Character,
    Location,
    Identifier,
    Error,
    Sequence,
    Tuple(usize),
    Function,
    Constant(u32),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Pattern {
    Any,
    Bind(Slot),
    Literal(u32),
    Error,
    Tuple(Vec<Pattern>, bool),
    Phrase(usize, Vec<Pattern>),
    /// A metavariable, with its category.
    Metavariable(Slot, usize),
}

#[derive(Clone, PartialEq)]
pub enum Literal {
    /// A numeral or a quotation, by the kind of its token.
    Token(usize, String),
    Word(String),
    Characters(String),
    Truth(bool),
    Constant(u32),
    Empty,
    Builtin(Builtin),
    Location(u32),
    Identifier(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Callee {
    Equations(u32),
    Lambda(u32),
    Builtin(Builtin),
    /// It holds g and f, for g ∘ f.
    Compose,
    /// It holds the functional.
    Fix,
}

#[derive(Default)]
pub struct Function {
    pub name: String,
    /// If its first parameter is always a tuple, that tuple's length. Its parts are then passed one by one.
    pub width: usize,
    /// How many arguments, counted in that way, it waits for before an equation is applied.
    pub needs: usize,
    /// The most that its signature allows, if that is known.
    pub allows: Option<usize>,
    /// How its equations write each application.
    pub styles: Vec<Style>,
    /// The most specific first.
    pub equations: Vec<u32>,
    /// For a semantic function, the equations that may apply to each kind of phrase.
    pub by_kind: Vec<Vec<u32>>,
    /// The sorts of phrase that it gives a meaning to.
    pub sorts: Vec<usize>,
    pub is_semantic: bool,
    pub is_statement: bool,
    pub span: Span,
}

pub struct Equation {
    pub function: u32,
    /// An index into the book's rules.
    pub rule: usize,
    pub parameters: Vec<Pattern>,
    pub body: Id,
    /// The name of each slot. That of a repeated term is empty.
    pub slots: Vec<String>,
    pub terms: std::ops::Range<Id>,
    /// It applies only under this reading, and never under those.
    pub only_with: Option<String>,
    pub not_with: Vec<String>,
    /// To apply it is to unfold a loop once.
    pub unfolds: bool,
    pub takes_error: bool,
    pub span: Span,
}

pub struct Lambda {
    pub equation: u32,
    pub parameters: Vec<Pattern>,
    pub body: Id,
    pub captured: Vec<Slot>,
    /// The `where` binding that it is.
    pub name: Option<String>,
    pub unfolds: bool,
}

impl Function {
    pub fn called(name: String, span: Span) -> Function {
        Function { name, span, width: 1, ..Function::default() }
    }
}

impl Pattern {
    pub fn each<'p>(&'p self, visit: &mut impl FnMut(&'p Pattern)) {
        visit(self);
        if let Pattern::Tuple(parts, _) | Pattern::Phrase(_, parts) = self {
            parts.iter().for_each(|part| part.each(visit));
        }
    }

    pub fn binds(&self) -> Slots {
        let mut slots = 0;
        self.each(&mut |part| {
            if let Pattern::Bind(slot) | Pattern::Metavariable(slot, _) = part {
                slots |= 1 << slot;
            }
        });
        slots
    }
}

impl Code {
    #[inline(always)]
    pub fn term(&self, id: Id) -> &Term {
        &self.terms[id as usize]
    }

    pub fn function(&self, name: &str) -> Option<u32> {
        self.functions.iter().position(|function| function.name == name).map(|index| index as u32)
    }

    /// The terms directly inside a term.
    pub fn parts(&self, id: Id) -> Vec<Id> {
        match &self.term(id).op {
            Op::Shared(_, term) | Op::Tag(_, term) => vec![*term],
            Op::Make(_, operands) => operands.to_vec(),
            Op::If(parts, _) => parts.to_vec(),
            Op::Let(_, value, body) => vec![*value, *body],
            Op::Lambda(lambda) => vec![self.lambdas[*lambda as usize].body],
            _ => Vec::new(),
        }
    }

    /// Whether `to` stands inside `from`. It looks inside a λ only if `through_lambdas`.
    pub fn reaches(&self, from: Id, to: Id, through_lambdas: bool) -> bool {
        self.reaches_by(from, to, |id| through_lambdas || !matches!(self.term(id).op, Op::Lambda(_)))
    }

    pub fn reaches_by(&self, from: Id, to: Id, passes: impl Fn(Id) -> bool) -> bool {
        let (mut pending, mut seen) = (self.parts(from), std::collections::HashSet::new());
        while let Some(id) = pending.pop() {
            if id == to {
                return true;
            }
            if seen.insert(id) && passes(id) {
                pending.extend(self.parts(id));
            }
        }
        false
    }

    /// The functions that an equation names.
    pub fn calls(&self, equation: &Equation) -> impl Iterator<Item = u32> {
        let called =
            |id| if let Op::Make(Operator::Call(function), _) = self.term(id).op { Some(function) } else { None };
        equation.terms.clone().filter_map(called)
    }
}
