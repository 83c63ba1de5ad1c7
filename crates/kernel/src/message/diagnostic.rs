//! A message about a place in a program, before it is laid out.

use crate::{Rule, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable word for scripts, such as `syntax` or `undefined-variable`.
    pub kind: String,
    pub message: String,
    pub span: Option<Span>,
    /// What stands beside the caret.
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub rule: Option<&'static Rule>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    /// The change to the program that the advice proposes: places in the order of the text, each with its new text.
    pub edits: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(kind: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            kind: kind.to_owned(),
            message: message.into(),
            span: None,
            label: String::new(),
            related: Vec::new(),
            rule: None,
            notes: Vec::new(),
            helps: Vec::new(),
            edits: Vec::new(),
        }
    }

    pub fn warning(kind: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(kind, message) }
    }

    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic { span: Some(span), ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    pub fn by(self, rule: &'static Rule) -> Diagnostic {
        Diagnostic { rule: Some(rule), ..self }
    }

    pub fn also(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        self.helps([help.into()])
    }

    pub fn helps(mut self, helps: impl IntoIterator<Item = String>) -> Diagnostic {
        self.helps.extend(helps);
        self
    }
}
