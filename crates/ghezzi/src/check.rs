//! Likely mistakes.

use denote_kernel::Diagnostic;
use denote_syntax::Parsed;

use crate::ast::Statement;
use crate::lift::lift;

pub fn check(program: &Parsed<Vec<Statement>>) -> Vec<Diagnostic> {
    denote_dialect::possibly_unset(&lift(program))
}
