//! Styles and columns for text that people read. The command line strips the styles where they are unwanted.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub const BOLD: &str = "\x1b[1m";
pub const DIM: &str = "\x1b[2m";
pub const RED: &str = "\x1b[31m";
pub const GREEN: &str = "\x1b[32m";
pub const CYAN: &str = "\x1b[36m";
pub const PLAIN: &str = "\x1b[0m";

pub fn width(text: &str) -> usize {
    text.width()
}

/// `text` with spaces up to `columns`.
pub fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// At most `columns` of `text`, with `…` in place of the rest.
pub fn fit(text: &str, columns: usize) -> String {
    let mut used = 0;
    let mut within = |limit: usize| {
        used = 0;
        let fits = |character: &char| {
            used += character.width().unwrap_or(1);
            used <= limit
        };
        text.chars().take_while(fits).collect::<String>()
    };
    let whole = within(columns);
    if whole.len() == text.len() { whole } else { within(columns.saturating_sub(1)) + "…" }
}

/// Users' values must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// `text` on lines of at most `columns`, with no line end after the last.
pub fn wrapped(text: &str, first_indent: &str, indent: &str, columns: usize) -> String {
    let options = textwrap::Options::new(columns).initial_indent(first_indent).subsequent_indent(indent);
    textwrap::fill(&printable(text), options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}
