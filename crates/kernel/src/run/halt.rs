//! The ways in which a run ends early.

use std::io;

use crate::{Diagnostic, Limit, Site, Span};

/// An error that the equations give as the program's meaning.
#[derive(Clone, Debug)]
pub struct Fault {
    pub site: Site,
    /// The branch of the equation that gave it.
    pub clause: &'static str,
    pub diagnostic: Diagnostic,
}

impl Fault {
    pub fn new(kind: &'static str, site: Site, message: impl Into<String>) -> Fault {
        let diagnostic = Diagnostic::error(kind, message).at(site.focus).by(site.rule);
        Fault { site, clause: kind, diagnostic }
    }

    pub fn with(self, edit: impl FnOnce(Diagnostic) -> Diagnostic) -> Fault {
        Fault { diagnostic: edit(self.diagnostic), ..self }
    }
}

/// A failure of the tool or its surroundings, which says nothing about the program.
#[derive(Debug)]
pub enum Failure {
    BadInput { line: usize, column: usize, cause: String },
    Read(io::Error),
    Write(io::Error),
}

#[derive(Debug)]
pub enum Stop {
    Error(Fault),
    Diverges(Diagnostic),
    Limit(Limit, Option<Span>),
    Failure(Failure),
    /// The observer has seen enough.
    Cut,
}

/// A boxed [`Stop`], so that a statement's result fits in a register.
#[derive(Debug)]
pub struct Halt(pub Box<Stop>);

impl Halt {
    #[cold]
    pub fn new(stop: Stop) -> Halt {
        Halt(Box::new(stop))
    }

    #[cold]
    pub fn limit(limit: Limit, span: Span) -> Halt {
        Halt::new(Stop::Limit(limit, Some(span)))
    }

    /// The branch of the equation at `site` by which this halt leaves it, if it is an error.
    pub fn clause_at(&self, site: &Site) -> Option<&'static str> {
        let Stop::Error(fault) = &*self.0 else { return None };
        let here = fault.site.span == site.span && fault.site.rule.id == site.rule.id;
        Some(if here { fault.clause } else { "error" })
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::new(Stop::Error(fault))
    }
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Halt {
        Halt::new(Stop::Failure(failure))
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::new(Stop::Limit(limit, None))
    }
}

/// How an attempt to run a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// A proper result.
    Finished,
    /// The program's meaning is an error.
    Error,
    /// The text is not a program of the dialect.
    Rejected,
    /// Proved ⊥: a loop came back to an earlier state.
    Diverges,
    /// A limit was reached, and the meaning is unknown.
    Limit,
}

impl Outcome {
    /// The word that JSON and conformance cases use.
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Finished => "finished",
            Outcome::Error => "error",
            Outcome::Rejected => "rejected",
            Outcome::Diverges => "diverges",
            Outcome::Limit => "limit",
        }
    }

    /// The exit code of `denote run`.
    pub fn exit_code(self) -> u8 {
        match self {
            Outcome::Finished => 0,
            Outcome::Error => 1,
            Outcome::Rejected => 3,
            Outcome::Diverges => 4,
            Outcome::Limit => 5,
        }
    }
}
