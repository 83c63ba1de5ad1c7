//! What the grammar leaves to its actions: the order of a program's parts, names of functions, and numbers.

use denote_kernel::notation::clip;
use denote_kernel::{Name, Phrase, Span};
use denote_syntax::{Built, Nests, Tree, did_you_mean};

use crate::ast::{Dec, Exp, Expression, Form, Ins, Instruction, Program};
use crate::data::PLACES;

/// An item of a sequence, before the sequence is sorted.
pub type Part = Phrase<Item>;

pub enum Item {
    Dec(Dec),
    Ins(Ins),
    Program(Program),
}

impl From<Dec> for Item {
    fn from(dec: Dec) -> Item {
        Item::Dec(dec)
    }
}

impl From<Ins> for Item {
    fn from(ins: Ins) -> Item {
        Item::Ins(ins)
    }
}

const DECLARATIONS_FIRST: &str = "declarations come first, and only at the top of the program";

fn sorted(tree: &Tree, parts: Vec<Part>) -> Built<Program> {
    let (mut program, alone) = (Program::default(), parts.len() == 1);
    for Phrase { kind, span, focus } in parts {
        match kind {
            Item::Dec(kind) if program.instructions.is_empty() => {
                program.declarations.push(Phrase { kind, span, focus })
            }
            Item::Ins(kind) => program.instructions.push(Phrase { kind, span, focus }),
            Item::Program(whole) if alone => return Ok(whole),
            Item::Dec(_) => return tree.refuse(focus, "a declaration follows an instruction", DECLARATIONS_FIRST),
            Item::Program(_) => {
                let help = "only the whole program may be `(declarations ; instructions)`";
                return tree.refuse(focus, "these parentheses hold both declarations and instructions", help);
            }
        }
    }
    Ok(program)
}

pub fn program(tree: &Tree, parts: Vec<Part>) -> Built<Program> {
    let whole = Phrase::extent(&parts).unwrap_or_default();
    let program = sorted(tree, parts)?;
    if program.declarations.is_empty() {
        tree.lenient(Span::new(whole.start, whole.start), "a program starts with a declaration, if only `skip-d`");
    }
    if program.instructions.is_empty() {
        tree.lenient(Span::new(whole.end, whole.end), "a program ends with an instruction, if only `skip-i`");
    }
    Ok(program)
}

pub fn group(tree: &Tree, opening: Span, parts: Vec<Part>) -> Built<Item> {
    if parts.len() == 1 {
        return tree.refuse(
            opening,
            "these parentheses hold no sequence",
            "the book has parentheses only around `… ; …`",
        );
    }
    let program = sorted(tree, parts)?;
    Ok(match (program.declarations.is_empty(), program.instructions.is_empty()) {
        (true, _) => Ins::Sequence(program.instructions).into(),
        (_, true) => Dec::Sequence(program.declarations).into(),
        _ => Item::Program(program),
    })
}

pub fn instructions(tree: &Tree, parts: Vec<Part>) -> Built<Vec<Instruction>> {
    let program = sorted(tree, parts)?;
    match program.declarations.first() {
        Some(declaration) => {
            tree.refuse(declaration.focus, "a declaration stands inside an instruction", DECLARATIONS_FIRST)
        }
        None => Ok(program.instructions),
    }
}

pub fn form(tree: &Tree, focus: Span, end: u32, form: Form, operands: Vec<Expression>) -> Built<Expression> {
    tree.phrase(Nests::Brackets, focus, end, Exp::Form(Box::new(form), operands.into()))
}

/// `D.[D]` or `D.(ide)`.
pub fn selection(tree: &Tree, dot: Span, end: u32, form: Form, operands: Vec<Expression>) -> Built<Expression> {
    let span = Span::new(operands.first().map_or(dot.start, |subject| subject.span.start), end);
    tree.piece(
        Nests::Operator,
        span.start,
        end,
        Phrase { kind: Exp::Form(Box::new(form), operands.into()), span, focus: dot },
    )
}

pub fn function(tree: &Tree, name: Name) -> Built<Form> {
    const FUNCTIONS: [&str; 6] = ["top", "pop", "size", "sum", "max", "increasing"];
    Ok(match &*tree.spelling(name) {
        "top" => Form::Top,
        "pop" => Form::Pop,
        "size" => Form::Size,
        "sum" => Form::Sum,
        "max" => Form::Max,
        "increasing" => Form::Increasing,
        other => {
            let help =
                did_you_mean(other, FUNCTIONS).unwrap_or_else(|| format!("the functions are {}", FUNCTIONS.join(", ")));
            return tree.refuse(name.span, format!("`{}` is not a function", clip(other, 40)), help);
        }
    })
}

pub fn name_in_yoke(tree: &Tree, name: Name) -> Built<Expression> {
    let value = tree.leaf(name.span, Exp::Value);
    match &*tree.spelling(name) {
        "value" => Ok(value),
        "top" => form(tree, name.span, name.span.end, Form::Top, vec![value]),
        other => tree.refuse(
            name.span,
            format!("a yoke names no variable, but here is `{}`", clip(other, 40)),
            "the datum under test is `value`",
        ),
    }
}

pub fn number(tree: &Tree, span: Span) -> Built<Expression> {
    let text = span.of(tree.text);
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    if places.len() > PLACES {
        return tree.refuse(
            span,
            format!("this number has more than {PLACES} decimal places"),
            format!("round it to {PLACES}"),
        );
    }
    let digits = if places.is_empty() {
        tree.integer(span)?
    } else {
        tree.digits(&[whole, places].concat(), places.len(), span)?
    };
    Ok(tree.leaf(span, Exp::Number(digits, places.len() as u32)))
}
