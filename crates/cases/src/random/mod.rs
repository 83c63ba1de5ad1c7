//! Random programs, from the templates in `conformance/random/`.
//!
//! A template names other nonterminals as `{Name}`. `{#}` is a counter that no enclosing loop uses.
//! Each nonterminal's first template is its simplest, and repeating one makes it likelier.

mod shrink;

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::case::{Case, Entry};
use crate::files::FILES;

/// How many choices are made at random, and how deep, before only the simplest are taken.
const CHOICES: usize = 150;
const DEPTH: usize = 16;
const MAX_STEPS: u64 = 500;

enum Piece {
    Text(String),
    Counter,
    Nonterminal(usize),
}

pub struct Grammar {
    lang: String,
    names: Vec<String>,
    templates: Vec<Vec<Vec<Piece>>>,
}

#[derive(Clone)]
pub struct Derivation {
    nonterminal: usize,
    template: usize,
    parts: Vec<Derivation>,
}

/// Between a program and its input in a derivation's text.
const THEN_INPUT: &str = "\0";

impl Grammar {
    /// The templates for the book of this name.
    pub fn load(lang: &str) -> Result<Grammar> {
        let file = FILES.iter().find(|(folder, stem, _)| (*folder, *stem) == ("random", lang));
        let (.., text) = file.with_context(|| format!("there are no random programs for {lang}"))?;
        let mut table: BTreeMap<String, Vec<String>> = toml::from_str(text)?;
        let input = if table.contains_key("Input") { "{Input}" } else { "" };
        table.insert("Case".to_owned(), vec![format!("{{Program}}{THEN_INPUT}{input}")]);
        let names: Vec<String> = table.keys().cloned().collect();
        let piece = |(index, text): (usize, &str)| match text {
            _ if index % 2 == 0 => Ok(Piece::Text(text.to_owned())),
            "#" => Ok(Piece::Counter),
            _ => names
                .iter()
                .position(|name| name == text)
                .map(Piece::Nonterminal)
                .with_context(|| format!("no templates for `{text}`")),
        };
        let parse = |template: &String| template.split(['{', '}']).enumerate().map(piece).collect();
        let templates = table.values().map(|templates| templates.iter().map(parse).collect()).collect::<Result<_>>()?;
        Ok(Grammar { lang: lang.to_owned(), names, templates })
    }

    fn holes(&self, nonterminal: usize, template: usize) -> impl Iterator<Item = usize> {
        self.templates[nonterminal][template]
            .iter()
            .filter_map(|piece| if let Piece::Nonterminal(hole) = piece { Some(*hole) } else { None })
    }

    fn derive(&self, nonterminal: usize, depth: usize, choose: &mut dyn FnMut(usize, usize) -> usize) -> Derivation {
        let template = choose(self.templates[nonterminal].len(), depth);
        Derivation {
            nonterminal,
            template,
            parts: self.holes(nonterminal, template).map(|hole| self.derive(hole, depth + 1, choose)).collect(),
        }
    }

    /// A program with its input.
    pub fn generate(&self, rng: &mut Rng) -> Derivation {
        let mut parts = [self.generate_from("Program", rng), self.generate_from("Input", rng)].into_iter();
        let case = self.names.iter().position(|name| name == "Case").unwrap_or_default();
        Derivation {
            nonterminal: case,
            template: 0,
            parts: self.holes(case, 0).filter_map(|_| parts.next()?).collect(),
        }
    }

    /// A phrase of the named nonterminal, if the grammar has it.
    pub fn generate_from(&self, name: &str, rng: &mut Rng) -> Option<Derivation> {
        let mut left = rng.usize(CHOICES / 5..CHOICES);
        let mut choose = |count: usize, depth: usize| {
            left = left.saturating_sub(1);
            if left == 0 || depth > DEPTH { 0 } else { rng.usize(..count) }
        };
        Some(self.derive(self.names.iter().position(|known| known == name)?, 0, &mut choose))
    }

    /// The phrase, as it stands inside so many loops.
    pub fn text(&self, derivation: &Derivation, loops: usize) -> String {
        let template = &self.templates[derivation.nonterminal][derivation.template];
        let (loops, mut parts) = (
            loops + usize::from(template.iter().any(|piece| matches!(piece, Piece::Counter))),
            derivation.parts.iter(),
        );
        let text = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Counter => format!("k{loops}"),
            Piece::Nonterminal(_) => parts.next().map(|part| self.text(part, loops)).unwrap_or_default(),
        };
        template.iter().map(text).collect()
    }

    /// A case with no expectation yet.
    pub fn case(&self, derivation: &Derivation, name: String) -> Case {
        let text = self.text(derivation, 0);
        let (program, input) = text.split_once(THEN_INPUT).unwrap_or((&text, ""));
        let (program, input) = (program.to_owned(), input.trim_end().to_owned());
        Case {
            lang: self.lang.clone(),
            id: format!("{}/random/{name}", self.lang),
            entry: Entry { name, program, input, max_steps: Some(MAX_STEPS), ..Entry::default() },
        }
    }
}
