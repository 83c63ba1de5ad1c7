//! The files of a definition. Spans count bytes over all of them, so a span tells its file.

use std::fmt;

use denote_books::Piece;
use denote_dialect::Problem;
use denote_kernel::{Diagnostic, Span};
use denote_syntax::{Lines, render};

pub struct File {
    /// What messages call it.
    pub name: String,
    pub text: String,
    start: usize,
}

#[derive(Default)]
pub struct Files(Vec<File>);

/// A diagnostic about one file of a definition.
#[derive(Debug)]
pub struct Located {
    pub file: String,
    pub text: String,
    pub diagnostic: Box<Diagnostic>,
}

impl File {
    pub fn piece(&self) -> Piece<'_> {
        Piece { text: &self.text, start: self.start }
    }

    fn local(&self, span: Span) -> Option<Span> {
        let within = self.start <= span.start as usize && span.end as usize <= self.start + self.text.len();
        within.then(|| Span::new(span.start - self.start as u32, span.end - self.start as u32))
    }
}

impl Files {
    pub fn add(&mut self, name: String, text: String) {
        // The gap keeps the end of one file apart from the start of the next.
        let start = self.0.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.0.push(File { name, text, start });
    }

    /// The book's own file, and then those that it extends.
    pub fn all(&self) -> &[File] {
        &self.0
    }

    fn find(&self, span: Span) -> (&File, Span) {
        self.0.iter().find_map(|file| Some((file, file.local(span)?))).unwrap_or((&self.0[0], Span::default()))
    }

    pub fn piece(&self, span: Span) -> Piece<'_> {
        let (file, local) = self.find(span);
        Piece { text: local.of(&file.text), start: span.start as usize }
    }

    pub fn text(&self, span: Span) -> &str {
        self.piece(span).text
    }

    /// `file:line:column`
    pub fn place(&self, span: Span) -> String {
        let (file, local) = self.find(span);
        let (line, column) = Lines::new(&file.text).position(local.start);
        format!("{}:{line}:{column}", file.name)
    }

    pub fn locate(&self, mut diagnostic: Diagnostic) -> Located {
        let (file, local) = self.find(diagnostic.span.unwrap_or_default());
        for (span, label) in std::mem::take(&mut diagnostic.related) {
            diagnostic = match file.local(span) {
                Some(local) => diagnostic.also(local, label),
                None => diagnostic.note(format!("{}: {label}", self.place(span))),
            };
        }
        Located { file: file.name.clone(), text: file.text.clone(), diagnostic: Box::new(diagnostic.at(local)) }
    }
}

impl Located {
    /// With ANSI styles.
    pub fn render(&self) -> String {
        render(&self.diagnostic, &self.file, &Lines::new(&self.text))
    }

    pub fn problem(&self) -> Problem {
        Problem::new(&self.diagnostic, &Lines::new(&self.text))
    }
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Problem { line, column, message, .. } = self.problem();
        write!(f, "{}:{line}:{column}: {message}", self.file)
    }
}

impl std::error::Error for Located {}
