//! The operators of the common tree, and how tightly a book binds each.

use denote_kernel::Relation;

/// The level of a name, a number or a parenthesis.
pub const ATOM: u8 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Not,
    Compare(Relation),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
}

#[derive(Clone, Copy)]
pub struct Spelling {
    pub text: &'static str,
    /// Higher binds tighter.
    pub level: u8,
    /// The loosest operand that needs no parentheses, on each side.
    pub left: u8,
    pub right: u8,
}

impl Operator {
    /// The precedence of school arithmetic and Pascal's signs, from which each book departs a little.
    pub fn usual(self) -> Spelling {
        let (text, level, left, right) = match self {
            Operator::Or => ("or", 1, 1, 2),
            Operator::And => ("and", 2, 2, 3),
            Operator::Not => ("not ", 3, 3, 3),
            Operator::Compare(relation) => {
                let text = match relation {
                    Relation::Less => "<",
                    Relation::LessOrEqual => "<=",
                    Relation::Equal => "=",
                    Relation::NotEqual => "<>",
                    Relation::Greater => ">",
                    Relation::GreaterOrEqual => ">=",
                };
                (text, 4, 5, 5)
            }
            Operator::Add => ("+", 5, 5, 6),
            Operator::Subtract => ("-", 5, 5, 6),
            Operator::Multiply => ("*", 6, 6, 7),
            Operator::Divide => ("/", 6, 6, 7),
            Operator::Remainder => ("mod", 6, 6, 7),
            Operator::Negate => ("-", 7, 7, 7),
        };
        Spelling { text, level, left, right }
    }

    pub fn gives_truth(self) -> bool {
        self.takes_truth() || matches!(self, Operator::Compare(_))
    }

    pub fn takes_truth(self) -> bool {
        matches!(self, Operator::Or | Operator::And | Operator::Not)
    }
}
