//! Tries a proposal on the parser.

use denote_kernel::{Outcome, Span};

use super::words::RELATIONS;
use super::{Edit, Scene};

/// How much further the parser gets.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Counted from the word where it had stopped.
    pub words: usize,
    /// It finishes the statement, so the edit did more than move the error along.
    pub firm: bool,
}

impl Progress {
    pub const TO_THE_END: Progress = Progress { words: usize::MAX, firm: true };
}

/// The part `within` of `text`, with `edits` made. They are in order, and do not overlap.
pub fn edited(text: &str, within: Span, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::new(), within.start);
    for (span, replacement) in edits {
        result.extend([Span::new(done, span.start).of(text), replacement]);
        done = span.end;
    }
    result + Span::new(done, within.end).of(text)
}

/// Drops edits that change nothing, and adds a space where two words would run together.
pub fn tidy(text: &str, edits: &mut Vec<Edit>) {
    edits.retain(|(span, replacement)| span.of(text) != replacement);
    let in_word = |character: char| character.is_alphanumeric() || character == '_';
    let is_alone = edits.len() == 1;
    for (span, replacement) in edits {
        let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
        if replacement.is_empty() && before.ends_with(' ') && after.starts_with(' ') && is_alone {
            span.end += 1;
            continue;
        }
        let joins_digits = before.ends_with(char::is_numeric) && after.starts_with(char::is_numeric);
        let next = if replacement.is_empty() && !joins_digits { after } else { replacement.as_str() };
        if before.ends_with(|last| in_word(last) || last == ')') && next.starts_with(in_word) {
            replacement.insert(0, ' ');
        }
        if replacement.ends_with(in_word) && after.starts_with(in_word) {
            replacement.push(' ');
        }
    }
}

pub fn attempt(scene: &Scene, edits: &[Edit]) -> Option<Progress> {
    let (words, stuck) = (&scene.words, scene.stuck);
    let text = edited(words.text, Span::new(0, words.text.len() as u32), edits);
    let Some(stop) = (scene.parser)(&text) else { return Some(Progress::TO_THE_END) };
    if stop.rejection.outcome == Outcome::Limit {
        return None;
    }
    // A grammar's action may refuse the new text only after the parser has read on.
    if stop.stuck.is_none() {
        before_edits(scene, edits, &text, stop.rejection.diagnostic.span?.start)?;
    }
    let next = words.at(before_edits(scene, edits, &text, stop.rejection.reached)?);
    let survives =
        |&at: &usize| !edits.iter().any(|(span, _)| span.range().contains(&(words.all[at].span.start as usize)));
    let only_deletes = edits.iter().all(|(_, replacement)| replacement.trim().is_empty());
    if next <= stuck || (only_deletes && !(stuck..next).any(|at| survives(&at))) {
        return None;
    }
    let could_end = stop.stuck.is_some_and(|stuck| stuck.expects(";"));
    // Stopping at once, on a sign that nothing starts with, shows that the edit was beside the point.
    let follows_edit = edits.iter().any(|(span, _)| span.end == words.gap_before(next).end);
    if follows_edit
        && !could_end
        && (words.is(next, RELATIONS) || words.is(next, &[";", ",", ":=", "*", "/", ")", "]"]))
    {
        return None;
    }
    let passes_semicolon = (stuck + usize::from(only_deletes)..next).any(|at| words.is(at, &[";"]) && next > stuck + 1);
    let reaches_end = (could_end && (next > stuck + 1 || words.starts_line(next)))
        || (stuck + 3..=next).any(|at| words.starts_line(at));
    let firm = passes_semicolon || (reaches_end && !only_deletes);
    Some(Progress { words: next - stuck, firm })
}

/// Where `offset` in the edited text stood before. `None` if it is in text that an edit wrote.
fn before_edits(scene: &Scene, edits: &[Edit], edited: &str, offset: u32) -> Option<u32> {
    let (mut old, mut new) = (0, 0);
    for (index, (span, replacement)) in edits.iter().enumerate() {
        let start = new + (span.start - old);
        if offset < start {
            break;
        }
        (old, new) = (span.end, start + replacement.len() as u32);
        if offset < new {
            // Another mistake at the end of a block shows only at the closing word that we wrote.
            let at_first_word = Span::new(start, offset).of(edited).trim().is_empty();
            return (at_first_word && index > 0 && scene.words.at(span.start) > scene.stuck + 2).then_some(span.start);
        }
    }
    Some(old + (offset - new))
}
