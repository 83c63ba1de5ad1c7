//! The output stream: passed on to a sink as it grows, or held whole.

use std::io::Write;

use crate::notation::{SHOWN_ITEMS, clip};
use crate::{Failure, Halt, Int, Limit};

const CHUNK: usize = 32 << 10;
/// Bytes kept after a flush, for showing the stream's end in a state.
const TAIL: usize = 512;

pub struct Output<'a> {
    sink: Option<&'a mut dyn Write>,
    text: String,
    /// How much of `text` the sink already has.
    flushed: usize,
    /// How much has been dropped from the front of `text`.
    dropped: u64,
    max_held: usize,
}

impl<'a> Output<'a> {
    pub(crate) fn new(sink: Option<&'a mut dyn Write>, max_held: usize) -> Output<'a> {
        Output { sink, text: String::new(), flushed: 0, dropped: 0, max_held }
    }

    pub fn write(&mut self, text: &str) -> Result<(), Halt> {
        self.append(text, "")
    }

    /// Writes `n` in decimal, then `ending`.
    pub fn write_integer(&mut self, n: &Int, ending: &str) -> Result<(), Halt> {
        match n.small() {
            Some(small) => self.append(itoa::Buffer::new().format(small), ending),
            None => self.append(&n.to_string(), ending),
        }
    }

    fn append(&mut self, text: &str, ending: &str) -> Result<(), Halt> {
        if self.sink.is_none() && self.text.len() + text.len() + ending.len() > self.max_held {
            return Err(Limit::Output(self.max_held).into());
        }
        self.text.push_str(text);
        self.text.push_str(ending);
        if self.text.len() >= CHUNK { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Halt> {
        let Some(sink) = &mut self.sink else { return Ok(()) };
        let fresh = &self.text.as_bytes()[self.flushed..];
        if fresh.is_empty() {
            return Ok(());
        }
        let written = sink.write_all(fresh).and_then(|()| sink.flush());
        let cut = tail_start(&self.text, TAIL);
        self.text.drain(..cut);
        self.dropped += cut as u64;
        self.flushed = self.text.len();
        Ok(written.map_err(Failure::Write)?)
    }

    /// How many bytes have been written.
    pub fn position(&self) -> u64 {
        self.dropped + self.text.len() as u64
    }

    /// Everything written, unless it went to a sink.
    pub fn held(&self) -> Option<&str> {
        self.sink.is_none().then_some(&self.text)
    }

    /// The last few lines, after `…` if there were more.
    pub fn last_lines(&self) -> Vec<String> {
        let start = tail_start(&self.text, TAIL);
        let mut lines: Vec<&str> = self.text[start..].lines().collect();
        let cut = self.dropped > 0 || start > 0;
        let skip = lines.len().saturating_sub(SHOWN_ITEMS).max(usize::from(cut));
        if skip > 0 {
            lines.splice(..skip.min(lines.len()), ["…"]);
        }
        lines.into_iter().map(|line| clip(line, 61)).collect()
    }

    /// The last few characters, after `…` if there were more.
    pub fn last_characters(&self) -> String {
        let start = tail_start(&self.text, 40);
        format!("{}{}", if start > 0 { "…" } else { "" }, &self.text[start..])
    }

    pub(crate) fn into_held(self) -> String {
        if self.sink.is_none() { self.text } else { String::new() }
    }
}

fn tail_start(text: &str, bytes: usize) -> usize {
    (text.len().saturating_sub(bytes)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}
