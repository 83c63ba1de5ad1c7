//! Comparing an output with the book's, where the spacing may differ.

use std::collections::BTreeSet;
use std::ops::Range;

fn splits(numbers: &[Range<usize>], at: usize) -> bool {
    numbers.get(numbers.partition_point(|number| number.end <= at)).is_some_and(|number| number.start < at)
}

/// Where `text` parts from `output`, if each `own` between two items may be written `theirs`.
/// Where `own` is empty, `theirs` may stand anywhere but inside one of the `numbers`.
pub fn difference(
    text: &str,
    output: &str,
    (own, theirs): (&str, &str),
    numbers: &[Range<usize>],
) -> Option<(usize, usize)> {
    if text == output && (own == theirs || own.is_empty()) {
        return None;
    }
    // Pairs of a place in `output` and a place in `text` up to which the two agree.
    let (mut open, mut furthest) = (BTreeSet::from([(0, 0)]), (0, 0));
    while let Some((at, here)) = open.pop_first() {
        let (wanted, found) = (&output[at..], &text[here..]);
        if wanted.is_empty() && found.is_empty() {
            return None;
        }
        furthest = (here, at);
        if own != theirs && wanted.starts_with(own) && found.starts_with(theirs) && !splits(numbers, at) {
            open.insert((at + own.len(), here + theirs.len()));
        }
        if let Some(next) = wanted.chars().next().filter(|&next| found.starts_with(next)) {
            open.insert((at + next.len_utf8(), here + next.len_utf8()));
        }
    }
    Some(furthest)
}

/// The same apart from white space, with no number split and no two joined.
pub fn alike_but_for_spaces(text: &str, output: &str, numbers: &[Range<usize>]) -> bool {
    fn visible(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
        let after_a_space = |at: usize| text[..at].ends_with(char::is_whitespace);
        text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(move |(at, c)| (at, c, after_a_space(at)))
    }
    let (mut found, mut previous) = (visible(text), ' ');
    let agrees = visible(output).all(|(at, wanted, set_apart)| {
        let between_digits = std::mem::replace(&mut previous, wanted).is_ascii_digit() && wanted.is_ascii_digit();
        found.next().is_some_and(|(_, character, spaced)| {
            character == wanted && if spaced { !splits(numbers, at) } else { !(set_apart && between_digits) }
        })
    });
    agrees && found.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_neither_splits_a_number_nor_joins_two() {
        let (twelve, one_two) = (&[Range { start: 0, end: 2 }], &[0..1, 1..2]);
        assert!(alike_but_for_spaces("1\n2\n", "12", one_two) && alike_but_for_spaces(" 12\n", "12", twelve));
        assert!(!alike_but_for_spaces("1\n2\n", "12", twelve) && !alike_but_for_spaces("12", "1\n2\n", &[0..1, 2..3]));
        assert!(!alike_but_for_spaces("123", "12", twelve) && !alike_but_for_spaces("1", "12", twelve));
        assert_eq!(difference("1\n2", "12", ("", "\n"), one_two), None);
        assert_eq!(difference("1\n2", "12", ("", "\n"), twelve), Some((1, 1)));
        assert_eq!(difference("1, 2, 4", "1\n2\n3", ("\n", ", "), &[]), Some((6, 4)));
    }
}
