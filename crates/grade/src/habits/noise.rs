//! Debugging lines and prompts: what an interpreter prints in the midst of its answer.

use std::collections::BTreeSet;

use crate::tokens::{common_end, common_start, is_word_character};

/// The variables into which the probes read.
const NAMES: [&str; 2] = ["qz", "wy"];

/// How debugging lines are told from the answer. A line is foreign from the first marker on, or from
/// the first character that no number and no part of the right answer has.
#[derive(Clone, Copy, PartialEq)]
pub enum Noise {
    None,
    /// An answer with no line end may stand before one.
    ToTheLineEnd,
    WholeLines,
    /// All up to the last foreign line, as with a list of tokens.
    Preamble,
}

impl Noise {
    pub const ALL: [Noise; 4] = [Noise::None, Noise::ToTheLineEnd, Noise::WholeLines, Noise::Preamble];

    pub fn remove(self, text: &str, markers: &BTreeSet<String>, right: &str) -> String {
        if self == Noise::None {
            return text.to_owned();
        }
        let (own, mut kept): (BTreeSet<_>, _) =
            (right.chars().chain("0123456789-. \n".chars()).collect(), String::new());
        let markers: Vec<_> = markers.iter().filter(|marker| !right.contains(*marker)).collect();
        for line in text.split_inclusive('\n') {
            let foreign = line.find(|c| !own.contains(&c));
            match (markers.iter().filter_map(|marker| line.find(*marker)).chain(foreign).min(), self) {
                (None, _) => kept += line,
                (Some(at), Noise::ToTheLineEnd) if !line[..at].trim().is_empty() || right.contains(' ') => {
                    kept += &line[..at]
                }
                (_, Noise::Preamble) => kept.clear(),
                _ => {}
            }
        }
        kept
    }
}

/// How a line of noise begins, after any answer that stands before it.
pub fn marker(line: &str) -> Option<&str> {
    let word = line.trim_start_matches(|c: char| c.is_ascii_digit()).split_whitespace().next()?;
    word.split(|c: char| c.is_ascii_digit()).next().filter(|word| word.len() > 1)
}

/// What it prints for each read: the text before the variable's name, and after it if it has one.
#[derive(Clone, PartialEq)]
pub struct Prompt(String, Option<String>);

impl Prompt {
    /// From what it prints for a probe that reads twice, and for one that gives the same without reading.
    pub fn between(reading: &str, plain: &str) -> Option<Prompt> {
        let start = common_start(reading, plain);
        let end = common_end(&reading[start..], &plain[start..]);
        Prompt::repeated_in(&reading[start..reading.len() - end]).filter(|_| start + end == plain.len())
    }

    /// From the prompts of two reads.
    pub fn repeated_in(both: &str) -> Option<Prompt> {
        let alike = both.replace(NAMES[1], NAMES[0]);
        let halves = alike.split_at_checked(alike.len() / 2).filter(|(first, second)| first == second);
        let once = halves.map_or(&*alike, |(first, _)| first);
        let (before, after) = once.split_once(NAMES[0]).map_or((once, None), |(before, after)| (before, Some(after)));
        let is_distinct = once.contains(|c: char| !c.is_whitespace() && !c.is_ascii_digit());
        (is_distinct && once != NAMES[0]).then(|| Prompt(before.to_owned(), after.map(str::to_owned)))
    }

    pub fn remove(&self, text: &str) -> String {
        let Prompt(before, Some(after)) = self else { return text.replace(&self.0, "") };
        let (mut kept, mut rest) = (String::new(), text);
        while let Some(first) = rest.chars().next() {
            let name = rest.strip_prefix(before).filter(|name| name.starts_with(char::is_alphabetic));
            match name.and_then(|name| name.trim_start_matches(is_word_character).strip_prefix(after)) {
                Some(later) => rest = later,
                None => {
                    kept.push(first);
                    rest = &rest[first.len_utf8()..];
                }
            }
        }
        kept
    }

    pub fn example(&self) -> String {
        self.1.as_ref().map_or(self.0.clone(), |after| format!("{}x{after}", self.0))
    }
}
