//! Writes a domain in the book's own names.

use denote_kernel::{Diagnostic, Span};

use super::declare::BASICS;
use super::{Dom, Domains, Node};

/// How many parts of a domain a message shows.
const SHOWN_PARTS: usize = 24;

/// How tightly a domain holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Function,
    Sum,
    Product,
    Atom,
}

impl Domains {
    /// A mistake about these domains, with the equation of each as a note.
    pub fn misfit(&self, span: Span, message: String, domains: &[Dom]) -> Diagnostic {
        let mut notes = Vec::from_iter(domains.iter().filter_map(|&own| self.equation_of(own)));
        notes.dedup();
        notes.into_iter().fold(crate::misfit(span, message), Diagnostic::note)
    }

    pub fn show(&self, domain: Dom) -> String {
        self.write(domain, Level::Function, &mut { SHOWN_PARTS })
    }

    pub(super) fn show_whole(&self, domain: Dom) -> String {
        self.write(domain, Level::Function, &mut { usize::MAX })
    }

    /// `State = Var → Z`, if it is a name of the book's for more than a basic domain.
    fn equation_of(&self, domain: Dom) -> Option<String> {
        let Node::Named(name) = self.nodes[self.resolved(domain) as usize] else { return None };
        let name = &self.names[name as usize];
        let is_worth_saying = !matches!(self.nodes[name.body as usize], Node::Basic(_) | Node::Phrase(_));
        is_worth_saying.then(|| format!("{} = {}", name.text, self.show(name.body)))
    }

    fn write(&self, domain: Dom, within: Level, room: &mut usize) -> String {
        let Some(left) = room.checked_sub(1) else { return "…".to_owned() };
        *room = left;
        let mut list = |parts: &[Dom], level: Level, between: &str| {
            let mut written: Vec<String> = parts.iter().map(|&part| self.write(part, level, room)).collect();
            written.dedup_by(|next, last| next == last && (between == " + " || next == "…"));
            written.join(between)
        };
        let (level, text) = match &self.nodes[self.resolved(domain) as usize] {
            Node::Unknown | Node::Everywhere | Node::Open { .. } => (Level::Atom, "?".to_owned()),
            Node::Basic(basic) => (Level::Atom, BASICS[*basic as usize].1[0].to_owned()),
            Node::Constant(constant) => (Level::Atom, format!("{{{}}}", self.constants[*constant as usize])),
            Node::Phrase(category) => (Level::Atom, category.map_or("Phrase", |own| &self.categories[own]).to_owned()),
            Node::Named(name) => (Level::Atom, self.names[*name as usize].text.clone()),
            Node::Lifted(inner) => (Level::Atom, list(&[*inner], Level::Atom, "") + "⊥"),
            Node::Sequence(inner) => (Level::Atom, list(&[*inner], Level::Atom, "") + "*"),
            Node::Set(inner) => (Level::Atom, format!("𝒫({})", list(&[*inner], Level::Function, ""))),
            Node::Product(parts) if parts.is_empty() => (Level::Atom, "Unit".to_owned()),
            Node::Product(parts) => (Level::Product, list(parts, Level::Atom, " × ")),
            Node::Sum(parts) => {
                let parts = Vec::from_iter(parts.iter().copied().filter(|&part| *self.node(part) != Node::Everywhere));
                (if parts.len() == 1 { Level::Product } else { Level::Sum }, list(&parts, Level::Sum, " + "))
            }
            Node::Function(from, to) => {
                (Level::Function, format!("{} → {}", list(&[*from], Level::Sum, ""), list(&[*to], Level::Function, "")))
            }
            Node::Tagged(tag, inner) => match &self.summands[*tag as usize] {
                own if own.is_constructor => {
                    (Level::Atom, format!("{}({})", own.name, list(&[*inner], Level::Function, "")))
                }
                _ => (Level::Atom, list(&[*inner], within, "")),
            },
        };
        if level < within { format!("({text})") } else { text }
    }
}
