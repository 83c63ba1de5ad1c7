//! Puts an edit into words.

use denote_kernel::Span;
use denote_kernel::notation::clip;

use super::{Edit, trial};
use crate::one_line;

/// How many lines of an edited program are shown, and how many characters on either side of the edit.
const SHOWN_LINES: usize = 12;
const SHOWN_AROUND: usize = 60;

/// The lines that `edits` change, as they would then be.
pub fn suggestion(program: &str, edits: &[Edit], error: Span) -> String {
    let changed = edits[0].0.to(edits[edits.len() - 1].0);
    let (before, after) = (&program[..changed.start as usize], &program[changed.end as usize..]);
    let reach = |characters: &mut dyn Iterator<Item = char>| {
        let line: Vec<_> = characters.take(SHOWN_AROUND + 1).take_while(|&character| character != '\n').collect();
        let length: usize = line.iter().map(|character| character.len_utf8()).sum();
        (length as u32, if line.len() > SHOWN_AROUND { "…" } else { "" })
    };
    let ((back, cut_before), (on, cut_after)) = (reach(&mut before.chars().rev()), reach(&mut after.chars()));
    let text = trial::edited(program, Span::new(changed.start - back, changed.end + on), edits);
    let text = [cut_before, &text, cut_after].concat();
    let mut lines: Vec<_> =
        text.lines().filter(|line| !line.trim().is_empty()).map(|line| clip(line.trim_end(), 300)).collect();
    if lines.len() > SHOWN_LINES {
        lines.splice(SHOWN_LINES / 2..lines.len() - SHOWN_LINES / 2, ["…".to_owned()]);
    }
    let line = line_at(program, changed.start);
    let place = if line == line_at(program, error.start) { String::new() } else { format!("at line {line}, ") };
    match &lines[..] {
        [] => format!("{place}delete `{}`", one_line(changed.of(program), SHOWN_AROUND)),
        [line] => format!("{place}try `{}`", line.trim()),
        _ => format!("{place}try\n{}", lines.join("\n")),
    }
}

pub fn line_at(program: &str, offset: u32) -> usize {
    1 + program[..offset as usize].matches('\n').count()
}
