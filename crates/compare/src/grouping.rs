//! Shows how a book groups a phrase, so that no knowledge of precedence is needed to read it.

use denote_dialect::{Mark, Written};
use denote_kernel::Span;
use denote_syntax::one_line;

use crate::parting::PHRASE;

/// How many levels of operands are shown. Those below are `(…)`.
const MAX_DEPTH: usize = 8;

/// The operation `whole` of the user's `text`, with parentheses around every operation inside it.
pub fn grouped(text: &str, whole: Mark, version: &Written) -> String {
    let marks = version.marks.expressions.iter().map(|(_, mark)| mark);
    let is_operation = |mark: &Mark| mark.focus != mark.span && mark.focus.of(text) != "(";
    let operations: Vec<_> = marks.filter(|mark| covers(whole.span, mark.span) && is_operation(mark)).collect();
    let to_depth = |depth| operation(text, whole, &operations, depth);
    (1..=MAX_DEPTH).rev().map(to_depth).find(|shown| shown.chars().count() <= 2 * PHRASE).unwrap_or_else(|| to_depth(0))
}

fn operation(text: &str, whole: Mark, operations: &[Mark], depth: usize) -> String {
    let [left, right] = operand_spans(whole.span, whole.focus).map(|span| operand(text, span, operations, depth));
    format!("{left} {} {right}", whole.focus.of(text)).trim_start().to_owned()
}

fn operand(text: &str, within: Span, operations: &[Mark], depth: usize) -> String {
    let inside: Vec<_> = operations.iter().copied().filter(|mark| covers(within, mark.span)).collect();
    match inside.iter().max_by_key(|mark| mark.span.range().len()) {
        None => one_line(within.of(text), PHRASE / 2),
        Some(top) if inside.iter().all(|mark| mark.span == top.span) => {
            format!("({})", one_line(top.span.of(text), PHRASE / 2))
        }
        Some(_) if depth == 0 => "(…)".to_owned(),
        Some(&top) => format!("({})", operation(text, top, &inside, depth - 1)),
    }
}

/// What stands on each side of the operator at `focus`.
pub fn operand_spans(whole: Span, focus: Span) -> [Span; 2] {
    [Span::new(whole.start, focus.start), Span::new(focus.end, whole.end)]
}

pub fn covers(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
