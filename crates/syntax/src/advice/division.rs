//! `//` divides in Python, and starts a comment here.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::{Diagnostic, Span};

use super::trial::edited;
use super::words::{Kind, Words};
use super::{Parser, Proposal, Scene};
use crate::Vocabulary;
use crate::tree::MAX_LENIENCIES;

const DIVIDES: &str = "this book divides with `/`";
const CANNOT_DIVIDE: &str = "this book has no division; subtract in a loop";
/// How many bytes may be parsed again to confirm warnings. Past that, the comment's own shape decides.
const BUDGET: usize = 1 << 20;

/// The expression that the comment starts with, if it has only known names and code could go on after it.
fn divisor<'t>(comment: &'t str, vocabulary: &'static Vocabulary, is_known: impl Fn(&str) -> bool) -> Option<&'t str> {
    let words = Words::of(&comment[2..], vocabulary);
    let end = words.expression(0)?;
    let is_code =
        |at: usize| !words.is_a(at, Kind::Text) && (!words.is_a(at, Kind::Name) || is_known(words.written(at)));
    let goes_on = words.is(end, &["", ";", ")", "]", "then", "else", "do", "loop"]) || words.closer(end).is_some();
    (goes_on && (0..end).all(is_code)).then(|| words.span(0..end).of(words.text))
}

/// For the `comments` of a program that is accepted.
pub fn warnings(
    text: &str,
    vocabulary: &'static Vocabulary,
    comments: &[Span],
    names: &[Rc<str>],
    parser: Parser,
) -> Vec<Diagnostic> {
    let names = LazyCell::new(|| names.iter().map(|name| &**name).collect::<HashSet<_>>());
    let mut budget = BUDGET;
    let warning = |&comment: &Span| {
        let divisor = divisor(comment.of(text), vocabulary, |name| names.contains(name))?;
        let whole = Span::new(0, text.len() as u32);
        let fits = |sign: &str| parser(&edited(text, whole, &[(comment, format!("{sign} {divisor}"))])).is_none();
        budget = budget.saturating_sub(2 * text.len());
        let help = match budget {
            0 => None,
            _ if fits("/") => Some(DIVIDES),
            _ if fits("*") => Some(CANNOT_DIVIDE),
            _ => return None,
        };
        let warning = Diagnostic::warning("not-a-division", "`//` starts a comment here, and does not divide");
        Some(warning.at(comment).label("all of this is ignored").helps(help.map(str::to_owned)))
    };
    comments.iter().filter_map(warning).take(MAX_LENIENCIES).collect()
}

/// For a program that the parser refuses, perhaps because the comment took the rest of a line.
pub(super) fn proposals(scene: &Scene) -> Vec<Proposal> {
    let words = &scene.words;
    let names = LazyCell::new(|| (0..words.all.len()).map(|at| words.written(at)).collect::<HashSet<_>>());
    let reads_as_code = |comment: &&Span| {
        words.at(comment.start) <= scene.stuck
            && divisor(comment.of(words.text), words.vocabulary, |name| names.contains(name)).is_some()
    };
    let Some(&comment) = words.maybe_divisions.iter().rfind(reads_as_code) else { return Vec::new() };
    let (slashes, end) = (Span::new(comment.start, comment.start + 2), Span::new(comment.end, comment.end));
    let mut all = Vec::new();
    for (sign, help) in [("/", DIVIDES), ("*", CANNOT_DIVIDE)] {
        for ending in ["", ";"] {
            let edits = vec![(slashes, sign.to_owned()), (end, ending.to_owned())];
            let says =
                format!("`//` on line {} starts a comment, and {help}", scene.line_of(words.at(comment.start) - 1));
            all.push(Proposal { shown: sign == "/", ..Proposal::new(edits, says) });
        }
    }
    all
}
