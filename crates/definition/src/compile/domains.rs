//! Domains and signatures. They declare constants, count arguments and answer `x : D`. They are not types.

use std::collections::HashMap;

use denote_books::{Entry, Section};
use denote_kernel::Span;

use super::code::Test;
use crate::grammar::Grammar;
use crate::notation::ast::{Domain, canonical};
use crate::{Checked, notation};

/// How many names of domains one question follows, since their equations may be recursive.
const PATIENCE: usize = 64;

#[derive(Default)]
pub struct Domains {
    named: HashMap<String, Domain>,
    signatures: HashMap<String, (Domain, Span)>,
    pub constants: Vec<String>,
}

/// What a signature says of a function's arguments.
pub struct Signature {
    pub span: Span,
    /// The length of the first argument, if it is written as a product.
    pub width: Option<usize>,
    pub sorts: Vec<usize>,
    /// The arrows that are written out, and those of a domain of denotations that is its result.
    pub arrows: usize,
    /// With every domain unfolded. `None` if the result may still be a function.
    pub most: Option<usize>,
}

fn basic(name: &str) -> Option<Test> {
    Some(match name {
        "Z" | "ℤ" | "Int" | "Integer" => Test::Integer,
        "T" | "Bool" | "Boolean" => Test::Truth,
        "Word" => Test::Word,
        "Char" => Test::Character,
        "Location" => Test::Location,
        "Error" => Test::Error,
        _ => return None,
    })
}

impl Domains {
    pub fn declare(entries: &[Entry]) -> Checked<Domains> {
        let mut domains = Domains { constants: vec!["?".to_owned()], ..Domains::default() };
        for entry in entries {
            if entry.section == Section::Domains {
                let (name, domain) = notation::domain_equation(entry)?;
                domains.take_constants(&domain);
                domains.named.insert(canonical(&name.text), domain);
            } else if entry.section == Section::Signatures {
                let (names, domain) = notation::signature(entry)?;
                domains.take_constants(&domain);
                domains.signatures.extend(
                    names.iter().map(|name| (canonical(&name.text), (domain.clone(), crate::span(entry.body)))),
                );
            }
        }
        Ok(domains)
    }

    fn take_constants(&mut self, domain: &Domain) {
        match domain {
            Domain::Constants(names) => {
                for name in names.iter().map(|name| canonical(&name.text)) {
                    if !self.constants.contains(&name) && !["true", "false", "tt", "ff"].contains(&&*name) {
                        self.constants.push(name);
                    }
                }
            }
            Domain::Function(parts) => [&parts.0, &parts.1].into_iter().for_each(|part| self.take_constants(part)),
            Domain::Sum(parts) | Domain::Product(parts) => parts.iter().for_each(|part| self.take_constants(part)),
            Domain::Named(_) | Domain::Sequences => {}
        }
    }

    pub fn signed(&self) -> impl Iterator<Item = (&str, Span)> {
        self.signatures.iter().map(|(name, (_, span))| (&**name, *span))
    }

    fn unfolded<'d>(&'d self, domain: &'d Domain) -> &'d Domain {
        let next = |domain: &&'d Domain| {
            if let Domain::Named(name) = domain { self.named.get(&canonical(&name.text)) } else { None }
        };
        std::iter::successors(Some(domain), next).take(PATIENCE).last().unwrap_or(domain)
    }

    pub fn signature(&self, function: &str, grammar: &Grammar) -> Option<Signature> {
        let (whole, span) = self.signatures.get(function)?;
        let name = |domain: &Domain| if let Domain::Named(name) = domain { Some(name.text.clone()) } else { None };
        let category = |domain: &Domain| grammar.category(&name(domain)?);
        let (mut parameters, mut result) = (Vec::new(), whole);
        while let Domain::Function(parts) = result {
            parameters.push(&parts.0);
            result = &parts.1;
        }
        // A state may be a function too, but no one means it as one more argument.
        let is_state = parameters.iter().any(|parameter| name(parameter).is_some() && name(parameter) == name(result));
        let is_table = |from: &Domain| {
            category(from).is_some()
                || matches!(self.unfolded(from), Domain::Named(name) if basic(&name.text).is_some())
        };
        let denotes = !is_state && matches!(self.unfolded(result), Domain::Function(parts) if !is_table(&parts.0));
        let mut most = parameters.len();
        while let Domain::Function(parts) = self.unfolded(result)
            && most < PATIENCE
        {
            (most, result) = (most + 1, &parts.1);
        }
        let is_data =
            self.tests(result, grammar, &mut { PATIENCE }).is_some_and(|tests| !tests.contains(&Test::Function));
        let (width, first) = match parameters.first() {
            Some(Domain::Product(parts)) => (Some(parts.len()), parts.first()),
            other => (None, other.copied()),
        };
        let syntactic = first
            .map_or(&[][..], |first| if let Domain::Sum(parts) = first { parts } else { std::slice::from_ref(first) });
        Some(Signature {
            span: *span,
            width,
            sorts: syntactic.iter().filter_map(category).map(|category| grammar.sort(category)).collect(),
            arrows: parameters.len() + usize::from(denotes),
            most: is_data.then_some(most),
        })
    }

    /// The outermost forms that a member of the domain can have, if they are known.
    pub fn tests(&self, domain: &Domain, grammar: &Grammar, patience: &mut usize) -> Option<Vec<Test>> {
        Some(match domain {
            Domain::Named(name) => match self.named.get(&canonical(&name.text)) {
                Some(named) => {
                    *patience = patience.checked_sub(1)?;
                    self.tests(named, grammar, patience)?
                }
                None => {
                    let token = grammar.category(&name.text).and_then(|category| grammar.categories[category].token);
                    vec![basic(&name.text).or((token == Some(crate::grammar::IDENTIFIER)).then_some(Test::Identifier))?]
                }
            },
            Domain::Function(_) => vec![Test::Function],
            Domain::Sum(parts) => {
                parts.iter().map(|part| self.tests(part, grammar, patience)).collect::<Option<Vec<_>>>()?.concat()
            }
            Domain::Product(parts) => vec![Test::Tuple(parts.len())],
            Domain::Sequences => vec![Test::Sequence],
            Domain::Constants(names) => {
                let constant = |name: String| self.constants.iter().position(|known| *known == name);
                names
                    .iter()
                    .map(|name| {
                        constant(canonical(&name.text)).map_or(Test::Truth, |index| Test::Constant(index as u32))
                    })
                    .collect()
            }
        })
    }
}
