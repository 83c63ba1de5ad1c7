//! Lays a diagnostic out: the line, a caret, the equation and the hints.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use denote_kernel::notation::clip;
use denote_kernel::{Diagnostic, Severity, Span};

use crate::Lines;

/// A longer line is shown only around the caret.
const LONG_LINE: usize = 400;
const AROUND: usize = 50;

/// The result has ANSI styles, for the caller to strip where they are unwanted.
pub fn render(diagnostic: &Diagnostic, path: &str, lines: &Lines) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group =
        Group::with_title(level.primary_title(&diagnostic.message).id(clip(&printable(&diagnostic.kind), 80)));
    if let Some(span) = diagnostic.span {
        group = with_source(group, diagnostic, span, path, lines);
    }
    if let Some(rule) = diagnostic.rule {
        let equation = format!("by {}\n{}", rule.caption(), rule.text);
        group = group.element(Level::NOTE.with_name("equation").message(equation));
    }
    group = group.elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))));
    group = group.elements(diagnostic.helps.iter().map(|help| Level::HELP.message(printable(help))));
    Renderer::styled().render(&[group]) + "\n"
}

/// Notes quote users' values, which must not drive the terminal.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

fn with_source<'a>(
    group: Group<'a>,
    diagnostic: &'a Diagnostic,
    span: Span,
    path: &'a str,
    lines: &Lines<'a>,
) -> Group<'a> {
    let primary = (AnnotationKind::Primary, span, &diagnostic.label);
    let related = diagnostic.related.iter().map(|(span, label)| (AnnotationKind::Context, *span, label));
    let marks: Vec<_> = std::iter::once(primary).chain(related).collect();
    let line_of = |span: Span| lines.range(lines.line(span.start));
    let excerpt = |shown: Range<usize>, marks: &[(AnnotationKind, Span, &'a String)]| {
        let annotations = marks.iter().map(|&(kind, span, label)| {
            let end = (span.end as usize).min(line_of(span).end).min(shown.end);
            kind.span(span.start as usize - shown.start..end - shown.start).label((!label.is_empty()).then_some(label))
        });
        Snippet::source(&lines.text[shown.clone()]).line_start(lines.line(shown.start as u32)).annotations(annotations)
    };

    let start = marks.iter().map(|mark| line_of(mark.1).start).min().unwrap_or_default();
    let end = marks.iter().map(|mark| line_of(mark.1).end).max().unwrap_or_default();
    if end - start < 100 * LONG_LINE && marks.iter().all(|mark| line_of(mark.1).len() <= LONG_LINE) {
        return group.element(excerpt(start..end, &marks).path(path));
    }
    let (line, column) = lines.position(span.start);
    let windows = marks.iter().map(|mark| {
        let (whole, at) = (line_of(mark.1), mark.1.start as usize);
        let before: usize = lines.text[whole.start..at].chars().rev().take(AROUND).map(char::len_utf8).sum();
        let after: usize = lines.text[at..whole.end].chars().take(AROUND).map(char::len_utf8).sum();
        excerpt(at - before..at + after, std::slice::from_ref(mark))
    });
    group.element(Origin::path(path).line(line).char_column(column)).elements(windows)
}
