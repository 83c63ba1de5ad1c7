//! Programs in the language of the generated books.

use super::Generator;

impl Generator<'_> {
    /// It ends with the statements that put every kind of expression's value in the state, where it is shown.
    pub(super) fn program(&mut self) -> String {
        format!("({}; (y := (z + {}); do {}))", self.statement(3), self.below(4), self.expression(1))
    }

    fn statement(&mut self, depth: usize) -> String {
        let expression = self.expression(2);
        match self.below(if depth == 0 { 2 } else { 6 }) {
            0 => format!("{} := {expression}", self.pick(&["y", "z"])),
            1 => format!("do {expression}"),
            2 => format!("if {expression} then {} else {}", self.statement(depth - 1), self.statement(depth - 1)),
            3 => format!("while {expression} do {}", self.statement(depth - 1)),
            _ => format!("({}; {})", self.statement(depth - 1), self.statement(depth - 1)),
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 2 } else { 3 }) {
            0 => self.below(4).to_string(),
            1 => self.pick(&["y", "z"]).to_owned(),
            _ => format!("({} + {})", self.expression(depth - 1), self.expression(depth - 1)),
        }
    }
}
