//! What an interpreter prints around its answer.
//!
//! Each way of reading the probes' output is tried, and the simplest that gives most right answers is kept.

use std::collections::BTreeSet;
use std::ops::Range;

use denote_kernel::notation::clip;

use super::matching;
use super::noise::{Noise, Prompt, marker};
use crate::tokens::{common_end, common_start};

/// How a book with no output shows a variable's value.
const BINDS: &str = " = ";

/// What a probe printed, and what the book prints.
#[derive(Clone, Copy)]
pub struct Sample<'s> {
    pub printed: &'s str,
    pub right: &'s str,
}

pub struct Samples<'s> {
    pub one: Sample<'s>,
    pub two: Sample<'s>,
    /// The items in the book's output for `two`: numbers, or variables with their values.
    pub items: [&'s str; 2],
    pub reads: Option<Sample<'s>>,
    pub all: Vec<Sample<'s>>,
}

#[derive(Clone)]
pub struct Frame {
    prompt: Option<Prompt>,
    /// What stands before an item on its line, if that must go before debugging lines can be told apart.
    label: String,
    noise: Noise,
    markers: BTreeSet<String>,
    /// How it writes [`BINDS`].
    binds: String,
    head: String,
    /// What follows each item in the book, and what stands between two here.
    own: String,
    between: String,
    tail: String,
}

/// A habit's name, and what to say of it.
pub struct Habit(pub &'static str, pub String);

fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let after_code =
        |piece: &str| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest).to_owned();
    first.to_owned() + &pieces.map(after_code).collect::<String>()
}

fn line_before<'t>(text: &'t str, item: &str) -> &'t str {
    text.rsplit_once(item).and_then(|(before, _)| before.rsplit('\n').next()).unwrap_or_default()
}

impl Frame {
    /// The frame of an interpreter that prints just what the book does, with `own` after each item.
    pub fn plain(own: &str) -> Frame {
        let (label, markers, head) = Default::default();
        let (own, between, tail) = (own.to_owned(), own.to_owned(), own.to_owned());
        Frame { prompt: None, label, noise: Noise::None, markers, binds: BINDS.to_owned(), head, own, between, tail }
    }

    pub fn learn(samples: &Samples) -> Frame {
        let Samples { one, two, items: [first, second], .. } = *samples;
        let own = two.right.split_once(first).and_then(|(_, rest)| rest.split_once(second)).map_or("", |(own, _)| own);
        let (mut best, printed) = (Frame::plain(own), without_colours(one.printed));
        let written_as = |(name, value)| Some(line_before(&printed, value).rsplit_once(name)?.1.to_owned());
        let binds =
            first.split_once(BINDS).and_then(written_as).filter(|binds| !binds.is_empty()).unwrap_or(BINDS.to_owned());
        let label = line_before(&printed, &first.replace(BINDS, &binds));
        let prompts = samples.reads.map_or([None, None], |reads| {
            let reading = without_colours(reads.printed);
            let on_its_line = line_before(&reading, first);
            let on_its_line =
                on_its_line.strip_suffix(label).or(on_its_line.strip_prefix(label)).unwrap_or(on_its_line);
            [Prompt::between(&reading, &printed), Prompt::repeated_in(on_its_line)]
        });
        let explained = |frame: &Frame| samples.all.iter().filter(|sample| frame.explains(**sample)).count();
        let mut most = explained(&best);
        for (noise, label) in Noise::ALL.into_iter().flat_map(|noise| [(noise, ""), (noise, label)]) {
            for prompt in [None].into_iter().chain(prompts.iter().flatten().cloned().map(Some)) {
                let mut frame =
                    Frame { prompt, noise, label: label.to_owned(), binds: binds.clone(), ..Frame::plain(own) };
                let lines = samples
                    .all
                    .iter()
                    .map(|sample| frame.without_prompts(sample.printed))
                    .collect::<Vec<_>>()
                    .join("\n");
                frame.markers = lines.lines().filter_map(marker).take(2000).map(str::to_owned).collect();
                if let Some(frame) = frame.fitted(two, [first, second]).filter(|frame| explained(frame) > most) {
                    (most, best) = (explained(&frame), frame);
                }
            }
        }
        best
    }

    /// With the head, the tail and what stands between two items taken from `two`.
    fn fitted(self, two: Sample, [first, second]: [&str; 2]) -> Option<Frame> {
        let text = self.without_noise(two.printed, two.right);
        let (head, rest) = text.split_once(first)?;
        let (between, tail) = rest.split_once(second)?;
        Some(Frame { head: head.to_owned(), between: between.to_owned(), tail: tail.to_owned(), ..self })
    }

    pub fn explains(&self, sample: Sample) -> bool {
        self.difference(&self.answer_in(sample.printed, sample.right), sample.right, &[]).is_none()
    }

    fn without_prompts(&self, printed: &str) -> String {
        let mut text = without_colours(printed);
        text = self.prompt.as_ref().map(|prompt| prompt.remove(&text)).unwrap_or(text);
        text = if self.label.is_empty() { text } else { text.replace(&self.label, "") };
        if self.binds == BINDS { text } else { text.replace(&self.binds, BINDS) }
    }

    fn without_noise(&self, printed: &str, right: &str) -> String {
        self.noise.remove(&self.without_prompts(printed), &self.markers, right)
    }

    /// What is left of `printed` without the frame. It ends as the book's output would.
    pub fn answer_in(&self, printed: &str, right: &str) -> String {
        let text = self.without_noise(printed, right);
        // With no item, a label is missing from the head, or a line end from the tail.
        let (banner, footer) = (self.banner(), self.footer());
        if text.strip_prefix(banner) == Some(footer) || text.strip_prefix(&self.head) == Some(&self.tail) {
            return String::new();
        }
        let text = text.strip_prefix(&self.head).or(text.strip_prefix(banner)).unwrap_or(&text);
        match text.strip_suffix(&self.tail) {
            Some(items) if !text.is_empty() => items.to_owned() + &self.own,
            _ => text.strip_suffix(footer).unwrap_or(text).to_owned(),
        }
    }

    pub fn difference(&self, answer: &str, output: &str, numbers: &[Range<usize>]) -> Option<(usize, usize)> {
        let differs = |output| matching::difference(answer, output, (&self.own, &self.between), numbers);
        // A program may print the very text of a prompt.
        let as_cleaned = self.prompt.as_ref().map(|prompt| prompt.remove(output));
        differs(output).filter(|_| as_cleaned.is_none_or(|output| output != answer))
    }

    /// The head, without what stands before every item.
    fn banner(&self) -> &str {
        let before_each = &self.between[common_start(&self.between, &self.tail)..];
        self.head.strip_suffix(before_each).filter(|_| common_end(&self.head, before_each) > 0).unwrap_or(&self.head)
    }

    /// The tail, without what follows every item.
    fn footer(&self) -> &str {
        &self.tail[common_start(&self.tail, &self.between)..]
    }

    pub fn is_noisy(&self) -> bool {
        self.noise != Noise::None
    }

    /// `asks_for_file` makes one line at the start part of another habit.
    pub fn habits(&self, samples: &Samples, asks_for_file: bool, ignore_whitespace: bool) -> Vec<Habit> {
        let quoted = |text: &str| format!("{:?}", clip(text, 70));
        let differs = |a: &str, b: &str| {
            a != b && !(ignore_whitespace && a.trim() == b.trim() && (b.is_empty() || !a.is_empty()))
        };
        let mut habits = Vec::new();
        let mut note = |applies: bool, name, says: String| habits.extend(applies.then_some(Habit(name, says)));

        let labels_each = !self.label.is_empty() && samples.two.printed.matches(&self.label).count() > 1;
        let banner = if self.is_noisy() { self.opening_lines(samples) } else { self.banner().to_owned() };
        let banner = banner + if labels_each { "" } else { &self.label };
        let is_the_question = asks_for_file && banner.trim().lines().count() <= 1;
        // Which of its lines asks for the file is not known, so none is quoted.
        let what = if asks_for_file { "more than a line that asks for the file".to_owned() } else { quoted(&banner) };
        note(differs(&banner, "") && !is_the_question, "banner", format!("It prints {what} before the answer."));
        let prompt = self.prompt.as_ref().map(Prompt::example);
        note(
            prompt.is_some(),
            "prompt",
            format!("It prints the prompt {} when it reads.", quoted(&prompt.unwrap_or_default())),
        );
        note(
            self.is_noisy(),
            "debugging",
            "It prints lines that are no part of the answer, such as for debugging.".to_owned(),
        );
        note(samples.one.printed.contains("\x1b["), "colour", "It prints a terminal's control codes.".to_owned());
        note(
            differs(&self.binds, BINDS),
            "binding",
            format!("It writes {} between a name and its value, not {BINDS:?}.", quoted(&self.binds)),
        );

        let between = self.between.clone() + if labels_each { &self.label } else { "" };
        let (name, says) = match (&*self.own, &*between) {
            ("", "\n") => {
                ("line-end", "It ends the line after each value that it prints. The book adds nothing.".to_owned())
            }
            (own, between) => {
                ("separator", format!("It prints {} between two values, where the book has {own:?}.", quoted(between)))
            }
        };
        note(differs(&between, &self.own), name, says);
        let footer = if between == self.own {
            self.tail.strip_prefix(&self.own)
        } else {
            Some(self.footer().trim_start_matches(&self.own))
        };
        match footer {
            Some(footer) => {
                note(differs(footer, ""), "footer", format!("It prints {} after the answer.", quoted(footer)))
            }
            None => note(
                !ignore_whitespace || !self.tail.is_empty(),
                "footer",
                format!("It ends the answer with {}, not {:?}.", quoted(&self.tail), self.own),
            ),
        }
        habits
    }

    /// The lines with which every probe begins, unless they begin like later debugging lines.
    fn opening_lines(&self, samples: &Samples) -> String {
        let first = samples.one.printed;
        let shared = samples.all.iter().map(|sample| common_start(first, sample.printed)).min().unwrap_or_default();
        let lines = || first[..shared].split_inclusive('\n').filter(|line| line.ends_with('\n'));
        let opening: usize = lines().map(str::len).sum();
        let recurs = |start: &str| samples.all.iter().any(|sample| sample.printed[opening..].contains(start));
        lines().take_while(|line| !marker(line).is_some_and(recurs)).collect()
    }
}
