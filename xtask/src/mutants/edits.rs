//! The small changes that are made to the text of a definition's equations.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Result, anyhow};
use denote_books::{Entry, Outline, Piece, Section, continues_name, quoted_length};

/// Each sign or name, and what takes its place.
const SWAPS: &str = "+ −, − +, - +, × +, * +, / ×, mod /, = ≠, ≠ =, < ≤, ≤ <, > ≥, ≥ >, <= <, >= >, /= =, and or, or and, \
    ∘ •, • ∘, << >>, >> <<, true false, false true, tt ff, ff tt, hd tl, tl hd, head tail, tail head, \
    floor-div floor-mod, floor-mod floor-div";
/// It fits the domain of any right side, and has no value.
const NOTHING: &str = "id(?)";

pub struct Equation<'t> {
    /// The id of its rule.
    pub id: String,
    pub function: String,
    /// The first takes its whole right side away.
    pub edits: Vec<Edit>,
    /// The tokens of its two sides.
    pub left: Vec<Piece<'t>>,
    pub right: Vec<Piece<'t>>,
}

pub struct Edit {
    pub range: Range<usize>,
    pub new: String,
}

impl Equation<'_> {
    /// The right side is never reached, but is still there for what is derived from it, such as the state.
    pub fn bypass(&self, text: &str) -> Edit {
        let range = self.edits[0].range.clone();
        Edit { new: format!("if true then {NOTHING} else ({})", &text[range.clone()]), range }
    }
}

impl Edit {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.range.start], &self.new, &text[self.range.end..]].concat()
    }

    /// Its line with the change in it, as in `s = a «+ ⇒ −» b`.
    pub fn show(&self, text: &str) -> String {
        let (before, after) = (&text[..self.range.start], &text[self.range.end..]);
        let line = [before.rsplit('\n').next(), after.split('\n').next()].map(Option::unwrap_or_default);
        let marked = format!("{}«{} ⇒ {}»{}", line[0], &text[self.range.clone()], self.new, line[1]);
        marked.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// The equations in the file itself, and not those of a book that it extends.
pub fn equations(text: &str) -> Result<Vec<Equation<'_>>> {
    let outline = Outline::parse(Piece { text, start: 0 }).map_err(|mistake| anyhow!(mistake.message))?;
    let entries = outline.entries.iter().filter(|entry| entry.section == Section::Equations);
    Ok(entries.flat_map(|entry| equations_in(entry, text)).collect())
}

fn equations_in<'t>(entry: &Entry<'t>, text: &str) -> Vec<Equation<'t>> {
    let id = format!("{}.{}", entry.book, entry.name);
    let starts_equation = |token: &Piece| {
        let before = text[..token.start].rsplit('\n').next().unwrap_or_default();
        before.trim().is_empty() && before.chars().count() == entry.column
    };
    let equation = |tokens: &[Piece<'t>]| {
        let sign = tokens.iter().position(|token| token.text == "=")?;
        let (left, right) = (&tokens[..sign], &tokens[sign + 1..]);
        let whole = Edit { range: right.first()?.start..right.last()?.range().end, new: NOTHING.to_owned() };
        let names: BTreeSet<&str> = tokens.iter().map(|token| token.text).collect();
        let small = (0..right.len()).flat_map(|at| {
            let new = replacements(right[at].text, &names).into_iter().filter(move |_| !is_last_guard(&right[at..]));
            new.map(move |new| Edit { range: right[at].range(), new })
        });
        let edits = std::iter::once(whole).chain(small).collect();
        let function = tokens[0].text.to_owned();
        Some(Equation { id: id.clone(), function, edits, left: left.to_vec(), right: right.to_vec() })
    };
    tokens(entry.body).chunk_by(|_, next| !starts_equation(next)).filter_map(equation).collect()
}

/// Blikle's `true →` only says "otherwise".
fn is_last_guard(from: &[Piece]) -> bool {
    matches!(from, [first, second, ..] if (first.text, second.text) == ("true", "→"))
}

/// What `s′`, `S₁` and `ind-2` are variants of.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|last: char| last.is_numeric() || "′'-".contains(last))
}

/// `names` are the tokens of the whole equation.
fn replacements(token: &str, names: &BTreeSet<&str>) -> Vec<String> {
    let swap = SWAPS.split(", ").filter_map(|pair| pair.split_once(' ')).find(|(old, _)| *old == token);
    match (swap, token.parse::<u64>()) {
        (Some((_, new)), _) => vec![new.to_owned()],
        (_, Ok(number)) => vec![(number ^ 1).to_string()],
        _ if ["¬", "not"].contains(&token) => vec![String::new()],
        _ if token.starts_with('\'') => vec![token.replacen('\'', "'other-", 1)],
        _ if token.starts_with(char::is_alphabetic) => {
            let others = names.iter().filter(|other| **other != token && stem(other) == stem(token));
            others.map(|other| (*other).to_owned()).collect()
        }
        _ => Vec::new(),
    }
}

/// Names, numbers, quotations and signs. Of a phrase it gives only the ends and the numbered names, since its signs are the language's.
fn tokens(body: Piece) -> Vec<Piece> {
    let (mut found, mut rest, mut phrase_end) = (Vec::new(), body.text, 0);
    while let Some(first) = rest.chars().next() {
        let at = body.part(rest).start;
        let name = |from: usize| {
            let joins =
                |at: usize| rest[at..].strip_prefix('-').is_some_and(|on| on.starts_with(char::is_alphanumeric));
            let end = rest.char_indices().skip(from).find(|&(at, own)| !continues_name(own) && !joins(at));
            end.map_or(rest.len(), |(at, _)| at)
        };
        let (length, is_kept) = match quoted_length(rest).flatten().filter(|_| at >= phrase_end) {
            Some(length) if matches!(first, '⟦' | '[') => {
                phrase_end = at + length;
                (first.len_utf8(), true)
            }
            Some(length) => (length, true),
            None if at < phrase_end && continues_name(first) => (name(0), stem(&rest[..name(0)]).len() < name(0)),
            None if at < phrase_end => (first.len_utf8(), at + first.len_utf8() == phrase_end),
            None if rest.starts_with("--") => (rest.find('\n').unwrap_or(rest.len()), false),
            None if first == '#' => (name(1), false),
            None if continues_name(first) => (name(0), true),
            None => {
                let long = ["|->", "->", "<=", ">=", "/=", "<<", ">>", "<|", "|>", "<~", "++"];
                let sign = long.iter().find(|sign| rest.starts_with(**sign));
                (sign.map_or(first.len_utf8(), |sign| sign.len()), !first.is_whitespace())
            }
        };
        found.extend(is_kept.then(|| body.part(&rest[..length])));
        rest = &rest[length..];
    }
    found
}
