//! Reads the entries of a definition.

pub mod ast;
mod layout;
pub mod lexer;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar
);

use denote_books::Entry;
use denote_kernel::notation::clip;
use denote_kernel::{Diagnostic, Span};
use lalrpop_util::ParseError;

use self::ast::{Binding, Domain, Named, Productions, Term};
use self::lexer::{Mode, Placed, Token};
use crate::{Checked, mistake};

type Tokens = Vec<(u32, Token, u32)>;
type Stuck = ParseError<u32, Token, Box<Diagnostic>>;

pub fn equations(entry: &Entry) -> Checked<Vec<Binding>> {
    parse(entry, Mode::Terms, "an equation", |tokens| grammar::EntryParser::new().parse(tokens))
}

pub fn term(entry: &Entry) -> Checked<Term> {
    parse(entry, Mode::Terms, "a term", |tokens| grammar::TermParser::new().parse(tokens))
}

pub fn productions(entry: &Entry) -> Checked<Vec<Productions>> {
    parse(entry, Mode::Declarations, "a production", |tokens| grammar::SyntaxParser::new().parse(tokens))
}

pub fn domain_equation(entry: &Entry) -> Checked<(Named, Domain)> {
    parse(entry, Mode::Declarations, "a domain", |tokens| grammar::DomainEquationParser::new().parse(tokens))
}

pub fn signature(entry: &Entry) -> Checked<(Vec<Named>, Domain)> {
    parse(entry, Mode::Declarations, "a signature", |tokens| grammar::SignatureParser::new().parse(tokens))
}

/// For entries that are only a list of names or of quoted signs.
pub fn items(entry: &Entry) -> Checked<Vec<Placed>> {
    let mut placed = lexer::tokens(entry.body, entry.column, Mode::Declarations)?;
    placed.retain(|placed| placed.token != Token::Sign(","));
    Ok(placed)
}

fn parse<T>(entry: &Entry, mode: Mode, what: &str, parser: impl FnOnce(Tokens) -> Result<T, Stuck>) -> Checked<T> {
    let placed = lexer::tokens(entry.body, entry.column, mode)?;
    let end = placed.last().map_or(entry.body.start as u32, |last| last.span.end);
    let (span, expected) = match parser(layout::lay_out(&placed)) {
        Ok(parsed) => return Ok(parsed),
        Err(ParseError::User { error }) => return Err(error.into()),
        Err(ParseError::UnrecognizedToken { token: (start, _, end), expected }) => (Span::new(start, end), expected),
        Err(ParseError::UnrecognizedEof { expected, .. }) => (Span::new(end, end), expected),
        Err(ParseError::ExtraToken { .. } | ParseError::InvalidToken { .. }) => (Span::new(end, end), Vec::new()),
    };
    let written = &entry.body.text[span.start as usize - entry.body.start..span.end as usize - entry.body.start];
    let found = if written.is_empty() { "the end of the line".to_owned() } else { format!("`{}`", clip(written, 40)) };
    let expected: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
    let wanted =
        ["then", "else", "otherwise", "in", ")", "⟩", "]", "}", "::="].into_iter().find(|sign| expected.contains(sign));
    let message = match wanted {
        _ if mode == Mode::Terms
            && expected.contains(&"NAME")
            && !expected.contains(&"↓")
            && !expected.contains(&".") =>
        {
            format!("expected a term, found {found}")
        }
        Some(sign) => format!("expected `{sign}`, found {found}"),
        None if expected.contains(&"=") && !expected.contains(&"+") => format!("expected `=`, found {found}"),
        None if expected.contains(&".") && !expected.contains(&"↓") => {
            format!("expected `.` after λ's parameters, found {found}")
        }
        None => format!("{what} cannot go on with {found}"),
    };
    let help = match written {
        "λ" | "\\" | "if" | "let" => "as an operand or an argument, a λ, an `if` or a `let` needs parentheses",
        "[" | "]" | "(" | "{" | ";" | "+" if what == "a production" => {
            "a sign of the language stands in \"quotes\"; write an optional or a repeated part as further productions"
        }
        _ if mode == Mode::Declarations && what == "a signature" => "an equation needs a label and a `=`",
        _ => "",
    };
    Err(mistake(span, message).helps((!help.is_empty()).then(|| help.to_owned())).into())
}
