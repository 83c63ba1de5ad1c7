//! Takes a chain of comparisons such as `0 < x < 3` apart, whole, so that it keeps its meaning where it stands.

use std::ops::Range;

use super::pattern::{LONGEST_STATEMENT, edits};
use super::words::{AND, NOT, OR, RELATIONS, Words};
use super::{Proposal, Scene};

/// A rewrite can name nine parts.
const MOST_LINKS: usize = 4;

/// `link` writes one comparison of `$1`, `$2` and `$3`, and `joiner` stands between two.
pub fn proposal(scene: &Scene, link: &str, joiner: &str, says: &str) -> Option<Proposal> {
    let words = &scene.words;
    let is_stuck_in = |parts: &Vec<Range<usize>>| parts.iter().skip(3).step_by(2).any(|sign| sign.start == scene.stuck);
    let parts = (scene.stuck.saturating_sub(LONGEST_STATEMENT)..scene.stuck)
        .filter(|&start| !(words.starts_statement(start) && words.is(start + 1, &[words.vocabulary.forms.assign])))
        .filter_map(|start| parts_from(words, start))
        .find(is_stuck_in)?;
    let (start, end, links) = (parts[0].start, parts[parts.len() - 1].end, parts.len() / 2);
    let shown = links <= MOST_LINKS;
    let numbered = |index: usize| -> String {
        let shifted = |character: char| character.to_digit(10).map(|digit| (digit as usize + 2 * index).to_string());
        link.chars().map(|character| shifted(character).unwrap_or_else(|| character.to_string())).collect()
    };
    let mut rewrite = numbered(0);
    for index in (1..links).filter(|_| shown) {
        // In getprint, `and` does not chain either.
        let (open, close) = if index > 1 { ("(", ")") } else { ("", "") };
        rewrite = format!("{open}{rewrite}{close} {joiner} {}", numbered(index));
    }
    // A connective beside the chain is meant for all of it.
    let connectives = [NOT, AND, OR].concat();
    if words.follows(start, &connectives) || words.is(end, &connectives) {
        rewrite = format!("({rewrite})");
    }
    Some(Proposal { shown, ..Proposal::new(edits(words, &rewrite, words.span(start..end), &parts), says) })
}

/// The sums and, between them, the signs.
fn parts_from(words: &Words, start: usize) -> Option<Vec<Range<usize>>> {
    let (mut parts, mut at) = (Vec::new(), start);
    loop {
        let end = words.sum(at)?;
        parts.push(at..end);
        if !words.is(end, RELATIONS) {
            return Some(parts);
        }
        if parts.len() > LONGEST_STATEMENT {
            return None;
        }
        parts.push(end..end + 1);
        at = end + 1;
    }
}
