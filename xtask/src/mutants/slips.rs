//! The slips that a student makes in an equation. They are made with no regard to its domains.

use std::collections::BTreeSet;
use std::ops::Range;

use denote_books::Piece;

use super::edits::{Edit, Equation};

#[derive(Clone, Copy)]
pub enum Kind {
    Dropped,
    Added,
    Swapped,
    OtherFunction,
    OtherName,
}

/// What each [`Kind`] is called.
pub const KINDS: [&str; 5] =
    ["last argument dropped", "argument added", "arguments swapped", "other semantic function", "other parameter"];
const KEYWORDS: [&str; 14] =
    ["if", "then", "else", "otherwise", "where", "let", "in", "and", "or", "not", "mod", "cases", "of", "end"];
/// Each slip costs a load, and a long book has thousands.
const SAMPLE: usize = 60;

pub struct Slip {
    pub kind: Kind,
    pub edit: Edit,
}

/// The same few on every run, or all of them with `SLIPS=all`.
pub fn sample(mut slips: Vec<Slip>) -> Vec<Slip> {
    if !std::env::var("SLIPS").is_ok_and(|wanted| wanted == "all") {
        fastrand::Rng::with_seed(1).shuffle(&mut slips);
        slips.truncate(SAMPLE);
    }
    slips
}

pub fn all(equations: &[Equation], text: &str) -> Vec<Slip> {
    let takes_phrase = |equation: &&Equation| {
        let mut after_name = equation.left.iter().skip(1).skip_while(|token| [".", "("].contains(&token.text));
        is_name(equation.left[0].text) && after_name.next().is_some_and(|token| opens_phrase(token, text))
    };
    let functions = equations.iter().filter(takes_phrase).map(|equation| equation.left[0].text).collect();
    let slips_in = |equation: &Equation| {
        let mut finder = Finder { text, functions: &functions, parameters: BTreeSet::new(), slips: Vec::new() };
        finder.note_parameters(equation.left.get(1..).unwrap_or_default());
        finder.terms(&equation.right);
        finder.slips
    };
    equations.iter().flat_map(slips_in).collect()
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic) && !token.starts_with('λ') && !KEYWORDS.contains(&token)
}

fn opens_phrase(token: &Piece, text: &str) -> bool {
    token.text == "⟦" || text[token.start..].starts_with("[[")
}

/// Single tokens, and brackets with all that is in them.
fn groups<'a, 't>(tokens: &'a [Piece<'t>]) -> Vec<&'a [Piece<'t>]> {
    let mut depth = 0;
    let is_closed = |token: &Piece| {
        depth += i32::from(["(", "[", "{", "⟨", "<|", "⟦"].contains(&token.text));
        depth -= i32::from([")", "]", "}", "⟩", "|>", "⟧"].contains(&token.text));
        depth <= 0
    };
    tokens.split_inclusive(is_closed).collect()
}

fn extent(tokens: &[Piece]) -> Range<usize> {
    tokens[0].start..tokens[tokens.len() - 1].range().end
}

/// A function or an argument.
struct Operand {
    range: Range<usize>,
    /// The parts between its commas, if it is in round brackets.
    parts: Vec<Range<usize>>,
}

struct Finder<'a> {
    text: &'a str,
    functions: &'a BTreeSet<&'a str>,
    parameters: BTreeSet<&'a str>,
    slips: Vec<Slip>,
}

impl<'a> Finder<'a> {
    fn note_parameters(&mut self, left: &[Piece<'a>]) {
        for group in groups(left) {
            match group {
                [name] if is_name(name.text) => _ = self.parameters.insert(name.text),
                [open, inside @ .., _] if !opens_phrase(open, self.text) => self.note_parameters(inside),
                _ => {}
            }
        }
    }

    fn slip(&mut self, kind: Kind, range: Range<usize>, new: &str) {
        if self.text[range.clone()] != *new {
            self.slips.push(Slip { kind, edit: Edit { range, new: new.to_owned() } });
        }
    }

    fn terms(&mut self, tokens: &[Piece]) {
        let (mut operands, mut end_of_pattern) = (Vec::<Operand>::new(), None);
        for group in groups(tokens) {
            let (first, range) = (group[0].text, extent(group));
            if let Some(end) = end_of_pattern {
                end_of_pattern = (first != end).then_some(end);
                continue;
            }
            let is_phrase = opens_phrase(&group[0], self.text);
            match group {
                [name] => self.rename(name),
                [_, inside @ .., _] if !is_phrase => self.terms(inside),
                _ => {}
            }
            let gap = operands.last().map(|last| &self.text[last.range.end..range.start]);
            let is_operand = is_phrase
                || (group.len() > 1 && first != "[")
                || is_name(first)
                || first.starts_with(|own: char| own.is_ascii_digit() || "'\"".contains(own));
            match operands.last_mut() {
                Some(updated) if first == "[" && !is_phrase && gap == Some("") => {
                    *updated = Operand { range: updated.range.start..range.end, parts: Vec::new() }
                }
                _ if first == "." => {}
                _ => {
                    // The end of a line may end a clause.
                    if !is_operand || gap.is_some_and(|gap| gap.contains('\n')) {
                        self.application(&std::mem::take(&mut operands));
                    }
                    operands.extend(is_operand.then(|| Operand { range, parts: parts(group) }));
                }
            }
            end_of_pattern = match first {
                "let" | "where" => Some("="),
                _ => first.starts_with(['λ', '\\']).then_some("."),
            };
        }
        self.application(&operands);
    }

    fn rename(&mut self, name: &Piece) {
        for (kind, names) in [(Kind::OtherFunction, self.functions.clone()), (Kind::OtherName, self.parameters.clone())]
        {
            if names.contains(name.text) {
                names.iter().for_each(|other| self.slip(kind, name.range(), other));
            }
        }
    }

    /// In `f(a, b)` the arguments are `a` and `b`.
    fn application(&mut self, operands: &[Operand]) {
        let [.., before, last] = operands else { return };
        let (text, curried) = (self.text, Vec::from_iter(operands[1..].iter().map(|own| own.range.clone())));
        let (kept, end, separator) = match &last.parts[..] {
            [.., before, last] => (before.end, last.end, ", "),
            _ if text[..last.range.start].ends_with('.') => (before.range.end, last.range.end, "."),
            _ => (before.range.end, last.range.end, " "),
        };
        self.slip(Kind::Dropped, kept..end, "");
        let extra = self.parameters.last().copied().unwrap_or("0");
        self.slip(Kind::Added, end..end, &format!("{separator}{extra}"));
        let lists = std::iter::once(&curried).chain(operands[1..].iter().map(|own| &own.parts));
        for pair in lists.flat_map(|arguments| arguments.windows(2)) {
            let [a, between, b] = [pair[0].clone(), pair[0].end..pair[1].start, pair[1].clone()].map(|at| &text[at]);
            // A name must not run into the function's.
            let space = if text[..pair[0].start].ends_with([' ', '.', '(']) { "" } else { " " };
            if a != b {
                self.slip(Kind::Swapped, pair[0].start..pair[1].end, &format!("{space}{b}{between}{a}"));
            }
        }
    }
}

fn parts(group: &[Piece]) -> Vec<Range<usize>> {
    let inside = match group {
        [open, inside @ .., _] if open.text == "(" => groups(inside),
        _ => return Vec::new(),
    };
    let parts = inside.split(|own| own[0].text == ",");
    parts.filter_map(|part| Some(extent(part.first()?).start..extent(part.last()?).end)).collect()
}
