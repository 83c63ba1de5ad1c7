//! The infix operators that a book declares, each with the operator of the notation that it groups like.

use denote_books::{Entry, Section};

use super::lexer::Token;
use crate::{Checked, forever, mistake, span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Like {
    Relation,
    Composition,
    Sum,
    Product,
}

#[derive(Default)]
pub struct Operators(Vec<(&'static str, Like)>);

/// A sign made only of these could change how the notation's own are read.
const TAKEN: &str = "()[]{}⟦⟧⟨⟩,.;:=≠<≤>≥+−-×*/∘•©↓→↦λ\\|#'\"∪⋃∈∉¬∧∨⊥⊤?!";

impl Operators {
    /// Each entry is such as `plus ⊕ like +`.
    pub fn declare(entries: &[Entry]) -> Checked<Operators> {
        let mut operators = Vec::new();
        for entry in entries.iter().filter(|entry| entry.section == Section::Operators) {
            let words: Vec<_> = entry.body.words().collect();
            let wrong = || {
                mistake(span(entry.body), "write this as `plus ⊕ like +`")
                    .note("an operator groups like `×`, `+`, `∘` or `=`")
            };
            let [own @ .., like, model] = &words[..] else { return Err(wrong().into()) };
            let like = match (like.text, model.text) {
                ("like", "=") => Like::Relation,
                ("like", "∘" | "<<") => Like::Composition,
                ("like", "+") => Like::Sum,
                ("like", "×" | "*") => Like::Product,
                _ => return Err(wrong().into()),
            };
            for word in own {
                let text = word.text.strip_suffix(',').unwrap_or(word.text);
                let is_name = text.starts_with(char::is_alphabetic) && super::lexer::name_length(text) == text.len();
                let is_sign = !text.contains(char::is_alphanumeric) && text.chars().any(|own| !TAKEN.contains(own));
                let is_taken = super::lexer::KEYWORDS.contains(&text) || super::lexer::has_sign_at(text, text.len());
                if !(is_name || is_sign) || is_taken {
                    let help = "choose a name, or a sign that the notation does not have, such as ⊕ or &";
                    return Err(mistake(span(*word), format!("`{text}` cannot be an operator")).help(help).into());
                }
                operators.push((forever::text(text), like));
            }
        }
        Ok(Operators(operators))
    }

    pub fn called(&self, name: &str) -> Option<Token> {
        self.0.iter().rfind(|(own, _)| *own == name).map(|&(own, like)| Token::Own(own, like))
    }

    /// The longest one that is no name and that `text` starts with.
    pub fn sign_at(&self, text: &str) -> Option<&'static str> {
        let signs = self.0.iter().map(|(own, _)| *own).filter(|own| !own.starts_with(char::is_alphabetic));
        signs.filter(|own| text.starts_with(own)).max_by_key(|own| own.len())
    }
}
