//! For experiments on a changed book: which of its equations a run applies, and the book with some changes undone.

use std::path::Path;

use denote_books::{Entry, Outline, Section};
use denote_kernel::{Context, Halt, Rule, Span};

use crate::machine::{Machine, Watcher};
use crate::{Definition, Program, load};

/// An equation that another book lacks, or has in other words.
#[derive(Clone, Copy)]
pub struct Change {
    pub label: &'static str,
    pub rule: &'static Rule,
    pub replaces: Option<&'static Rule>,
}

/// A phrase at which an equation is applied.
#[derive(Clone, Copy, Default)]
pub struct Application {
    pub span: Span,
    pub focus: Span,
}

fn label(rule: &'static Rule) -> &'static str {
    rule.id.rsplit('.').next().unwrap_or(rule.id)
}

impl Definition {
    /// What messages call its file.
    pub fn file(&self) -> &str {
        &self.0.files.all()[0].name
    }

    /// The names of the books that it extends, the nearest first.
    pub fn ancestors(&self) -> impl Iterator<Item = &str> {
        self.0.files.all()[1..].iter().filter_map(|file| Some(Outline::parse(file.piece()).ok()?.name.text))
    }

    fn equations(&self) -> Vec<Entry<'_>> {
        let entries = load::entries(&self.0.files).map(|(.., entries)| entries).unwrap_or_default();
        entries.into_iter().filter(|entry| entry.section == Section::Equations).collect()
    }

    pub fn changes_from(&self, base: &Definition) -> Vec<Change> {
        let (own, others) = (self.equations(), base.equations());
        let words = |entries: &[Entry<'_>], label: &str| -> Vec<String> {
            let called = entries.iter().filter(|entry| entry.is_called(label));
            called.flat_map(|entry| entry.body.words()).map(|word| word.text.to_owned()).collect()
        };
        let changed = self.0.book.rules.iter().filter(|rule| words(&own, label(rule)) != words(&others, label(rule)));
        let namesake = |rule| base.0.book.rules.iter().copied().find(|other| label(other) == label(rule));
        changed.map(|&rule| Change { label: label(rule), rule, replaces: namesake(rule) }).collect()
    }

    /// This book, with the equations of `base` under these labels, or none if it has none. `None` if that does not load.
    pub fn reverted(&self, labels: &[&str], base: &Definition) -> Option<Definition> {
        let is_chosen = |entry: &Entry| labels.iter().any(|label| entry.is_called(label));
        let mut texts = Vec::new();
        for file in self.0.files.all() {
            let (piece, mut text) = (file.piece(), file.text.to_string());
            let entries = Outline::parse(piece).ok()?.entries;
            for entry in entries.iter().rev().filter(|entry| entry.section == Section::Equations && is_chosen(entry)) {
                let start = entry.label.unwrap_or(entry.body).start;
                text.replace_range(start - piece.start..entry.body.range().end - piece.start, "");
            }
            texts.push((Path::new(&file.name), text));
        }
        let mut own = texts[0].1.clone();
        for entry in base.equations().iter().filter(|entry| is_chosen(entry)) {
            let marks = entry.alternative.map(|name| format!(" [with {}]", name.text)).unwrap_or_default();
            // A body's lines keep their columns, which have a meaning.
            own += &format!("\nequations\n {}{marks}:\n{}{}", entry.name, " ".repeat(entry.column), entry.body.text);
        }
        let read = |path: &Path| texts.iter().find(|(name, _)| *name == path).map(|(_, text)| text.clone());
        Definition::load(self.file(), &own, &|path| read(path).ok_or_else(String::new)).ok()
    }
}

/// The first application of each equation.
struct Firsts(Vec<(u32, Application)>, Vec<bool>);

impl Watcher for Firsts {
    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        if !std::mem::replace(&mut self.1[equation as usize], true) {
            // The first argument is the phrase at which the call is made, and the second may be the one that it is about.
            let phrase = machine.call.arguments.iter().take(2).rev().find_map(|argument| argument.phrase());
            let application = phrase.map(|phrase| Application { span: phrase.span, focus: phrase.focus });
            self.0.push((equation, application.unwrap_or_default()));
        }
        Ok(())
    }
}

impl Program {
    /// The rules that a run applies, in the order in which it first applies an equation of each, and where.
    pub fn applied<'a>(&'a self, context: Context<'a>) -> Vec<(&'static Rule, Application)> {
        let mut firsts = Firsts(Vec::new(), vec![false; self.definition.0.code.equations.len()]);
        // How the run ends makes no difference to what it has applied.
        drop(Machine::new(self, context).run(&mut firsts));
        firsts.0.into_iter().map(|(equation, application)| (self.definition.rule_of(equation), application)).collect()
    }
}
