//! Writes a phrase on one line: as the program has it, or by its production if an equation made it.

use std::rc::Rc;

use denote_kernel::Span;
use denote_kernel::notation::clip;

use super::{Naming, Printer, Text};
use crate::value::{Node, Value};

/// The characters of a phrase that is only there to be glanced at.
const GLANCE: usize = 60;

/// Whether a space sets these two apart, in a phrase that has no text of its own.
fn is_spaced(left: &str, right: &str) -> bool {
    !(left.is_empty()
        || right.is_empty()
        || left.ends_with(['(', '[', '.', '¬'])
        || right.starts_with([')', ']', ',', ';', '.']))
}

impl Printer<'_, '_> {
    pub fn phrase(&self, phrase: &Rc<Node>, naming: &mut dyn Naming) -> String {
        let text = naming.phrase(self, phrase).unwrap_or_else(|| self.text_of(phrase, naming));
        if text.is_empty() {
            "ε".to_owned()
        } else if self.exact {
            text
        } else {
            clip(&text, GLANCE)
        }
    }

    /// The tokens in `span`, with one space wherever the program has a gap or a comment.
    fn put_tokens(&self, text: &mut String, span: Span, after: &mut Option<u32>) {
        let (tokens, source) = (self.machine.program.tokens(), self.machine.context.text);
        let first = tokens.partition_point(|token| token.start < span.start);
        for token in tokens[first..].iter().take_while(|token| token.end <= span.end) {
            if !self.exact && text.len() > 4 * GLANCE {
                return;
            }
            if after.replace(token.end).is_some_and(|end| end < token.start) {
                text.push(' ');
            }
            let written = token.of(source);
            if written.len() <= GLANCE && !written.bytes().any(|byte| byte.is_ascii_control()) {
                *text += written;
            } else {
                let shown = if self.exact { written.to_owned() } else { clip(written, GLANCE + 1) };
                *text += &shown.replace('\n', "\\n").replace('\t', "\\t");
            }
        }
    }

    /// The phrase itself, whether it has a name or not. Its parts may have.
    pub fn text_of(&self, phrase: &Rc<Node>, naming: &mut dyn Naming) -> String {
        if phrase.built {
            return self.deeper(|| Text::atom(self.by_production(phrase, naming))).text;
        }
        let (mut text, mut after, mut at) = (String::new(), None, phrase.span.start);
        let looks_inside = naming.looks_inside();
        for part in phrase.phrases().filter(|part| looks_inside && part.span.start < part.span.end) {
            self.put_tokens(&mut text, Span::new(at, part.span.start), &mut after);
            text.extend(after.replace(part.span.end).filter(|&end| end < part.span.start).map(|_| ' '));
            match naming.phrase(self, part) {
                Some(name) => text += &name,
                // What sugar made of it may not fit here, but its text does.
                None if part.built => self.put_tokens(&mut text, part.span, &mut None),
                None => text += &self.deeper(|| Text::atom(self.text_of(part, naming))).text,
            }
            at = part.span.end;
        }
        self.put_tokens(&mut text, Span::new(at, phrase.span.end), &mut after);
        text
    }

    fn by_production(&self, phrase: &Node, naming: &mut dyn Naming) -> String {
        let grammar = self.machine.program.grammar();
        let Some(production) = grammar.production(phrase.kind) else {
            return match phrase.parts.first() {
                Some(Value::Name(name)) => self.name(*name),
                lexeme => self.spelled_out(lexeme.unwrap_or(&Value::Unset), naming).text,
            };
        };
        let (mut text, mut parts) = (String::new(), phrase.phrases());
        for (index, (written, category)) in production.written.iter().enumerate() {
            let piece = match category.and_then(|_| parts.next()) {
                None => written.clone(),
                Some(part) => {
                    let inner = naming.phrase(self, part).unwrap_or_else(|| self.text_of(part, naming));
                    // At either end, or beside an operator, a part with open ends could be cut apart.
                    let beside = |at: Option<usize>| at.and_then(|at| production.written.get(at));
                    let is_fenced = [index.checked_sub(1), Some(index + 1)].into_iter().all(|at| {
                        beside(at).is_some_and(|(sign, category)| {
                            category.is_none() && sign.starts_with(|c: char| c.is_alphabetic() || "()[]{}".contains(c))
                        })
                    });
                    let is_open = grammar.production(part.kind).is_some_and(|own| {
                        own.is_open() && own.parts().any(|(_, of)| grammar.categories[of].token.is_none())
                    });
                    let is_assigned = index > 0
                        && index + 1 == production.written.len()
                        && grammar
                            .production(part.kind)
                            .is_some_and(|own| grammar.sort(own.category) != grammar.sort(production.category))
                        && production.written[index - 1].1.is_none();
                    match grammar.brackets(part.kind).filter(|_| {
                        is_open
                            && !is_fenced
                            && !is_assigned
                            && inner.contains(' ')
                            && !self.machine.program.definition.is_plain_statement(part)
                    }) {
                        Some((open, close)) => format!("{open}{inner}{close}"),
                        None => inner,
                    }
                }
            };
            text.extend(is_spaced(&text, &piece).then_some(' '));
            text += &piece;
        }
        text
    }
}
