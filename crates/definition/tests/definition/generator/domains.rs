//! Random domains.

use std::fmt;
use std::mem::discriminant;

use super::Generator;

#[derive(Clone, PartialEq)]
pub enum Domain {
    Number,
    Truth,
    Word,
    Identifier,
    Tuple(Vec<Domain>),
    Sequence(Box<Domain>),
    Set(Box<Domain>),
    Function(Box<Domain>, Box<Domain>),
    Lifted(Box<Domain>),
    /// An index into the generator's sums.
    Sum(usize),
}

#[derive(Clone)]
pub enum Summand {
    Constant(String),
    Named(String, Domain),
    Constructor(String, Domain),
}

#[derive(Clone)]
pub struct Sum {
    /// The first does not lead back to the sum, so every sum has a finite member.
    pub summands: Vec<Summand>,
    pub is_recursive: bool,
    /// An earlier sum whose summands it has too.
    pub includes: Option<usize>,
}

impl Domain {
    pub fn to(&self, result: &Domain) -> Domain {
        Domain::Function(Box::new(self.clone()), Box::new(result.clone()))
    }

    pub fn is_key(&self) -> bool {
        matches!(self, Domain::Number | Domain::Word | Domain::Identifier)
    }

    /// Whether no term could be taken for a member of both.
    pub fn is_apart_from(&self, other: &Domain) -> bool {
        let is_list = |own: &Domain| matches!(own, Domain::Tuple(_) | Domain::Sequence(_));
        let has_many_forms = |own: &Domain| matches!(own, Domain::Sum(_) | Domain::Lifted(_));
        let is_alike = discriminant(self) == discriminant(other) || (is_list(self) && is_list(other));
        !(is_alike || has_many_forms(self) || has_many_forms(other))
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Domain::Number => write!(f, "Z"),
            Domain::Truth => write!(f, "T"),
            Domain::Word => write!(f, "Word"),
            Domain::Identifier => write!(f, "Var"),
            Domain::Tuple(parts) => write!(f, "({})", Vec::from_iter(parts.iter().map(Domain::to_string)).join(" × ")),
            Domain::Sequence(item) => write!(f, "({item}*)"),
            Domain::Set(member) => write!(f, "𝒫({member})"),
            Domain::Function(from, to) => write!(f, "({from} → {to})"),
            Domain::Lifted(inner) => write!(f, "({inner}⊥)"),
            Domain::Sum(index) => write!(f, "D{index}"),
        }
    }
}

impl Summand {
    pub fn inside(&self) -> Option<&Domain> {
        match self {
            Summand::Constant(_) => None,
            Summand::Named(_, inside) | Summand::Constructor(_, inside) => Some(inside),
        }
    }
}

impl Sum {
    /// Whether the summand can be injected and projected without being named.
    pub fn is_implicit(&self, at: usize) -> bool {
        let Summand::Named(_, own) = &self.summands[at] else { return false };
        let mut others = self.summands.iter().enumerate().filter(|(index, _)| *index != at);
        !matches!(own, Domain::Sum(_) | Domain::Lifted(_))
            && others.all(|(_, other)| other.inside().is_none_or(|other| own.is_apart_from(other)))
    }

    pub fn equations(&self, index: usize) -> String {
        let mut names = String::new();
        let summands = self.summands.iter().map(|summand| match summand {
            Summand::Constant(name) => format!("{{{name}}}"),
            Summand::Constructor(name, inside) => format!("{name}({inside})"),
            Summand::Named(name, inside) => {
                if name.starts_with(&format!("A{index}")) {
                    names += &format!("  {name} = {inside}\n");
                }
                name.clone()
            }
        });
        let summands = Vec::from_iter(summands).join(" + ");
        format!("  D{index} = {summands}\n{names}")
    }
}

impl Generator<'_> {
    pub(super) fn domain(&mut self, depth: usize) -> Domain {
        match self.below(if depth == 0 { 6 } else { 13 }) {
            2 => Domain::Truth,
            3 if self.one_in(2) => Domain::Word,
            3..=5 if !self.sums.is_empty() => Domain::Sum(self.below(self.sums.len())),
            6 | 7 => Domain::Tuple((0..2 + self.below(2)).map(|_| self.domain(depth - 1)).collect()),
            8 => Domain::Sequence(Box::new(self.domain(depth - 1))),
            9 => Domain::Set(Box::new(self.comparable_domain(depth - 1))),
            10 => self.pick(&[Domain::Number, Domain::Identifier, Domain::Word]).to(&self.domain(depth - 1)),
            11 => self.domain(depth - 1).to(&self.domain(depth - 1)),
            12 => match self.domain(depth - 1) {
                lifted @ Domain::Lifted(_) => lifted,
                inner => Domain::Lifted(Box::new(inner)),
            },
            _ => Domain::Number,
        }
    }

    /// A domain whose terms are injected where this one is due.
    pub(super) fn narrower(&mut self, domain: &Domain) -> Domain {
        match domain {
            Domain::Tuple(parts) => Domain::Tuple(parts.iter().map(|part| self.narrower(part)).collect()),
            Domain::Function(from, to) => match &**from {
                Domain::Lifted(_) => from.to(&self.narrower(to)),
                _ if from.is_key() || self.one_in(2) => from.to(&self.narrower(to)),
                _ => Domain::Lifted(from.clone()).to(&self.narrower(to)),
            },
            Domain::Lifted(inner) => self.narrower(inner),
            Domain::Sum(index) => {
                let sum = &self.sums[*index];
                let implicit = (0..sum.summands.len()).filter(|&at| sum.is_implicit(at));
                let insides = implicit.filter_map(|at| sum.summands[at].inside().cloned());
                let options = Vec::from_iter(insides.chain(sum.includes.map(Domain::Sum)));
                self.pick_any(&options).unwrap_or_else(|| domain.clone())
            }
            _ => domain.clone(),
        }
    }

    pub(super) fn comparable_domain(&mut self, depth: usize) -> Domain {
        Some(self.domain(depth)).filter(|domain| self.is_comparable(domain)).unwrap_or(Domain::Number)
    }

    /// Whether its members are finite and hold no function.
    pub(super) fn is_comparable(&self, domain: &Domain) -> bool {
        match domain {
            Domain::Function(..) | Domain::Lifted(_) => false,
            Domain::Tuple(parts) => parts.iter().all(|part| self.is_comparable(part)),
            Domain::Sequence(item) | Domain::Set(item) => self.is_comparable(item),
            Domain::Sum(index) => {
                let Sum { summands, is_recursive, .. } = &self.sums[*index];
                !is_recursive && summands.iter().filter_map(Summand::inside).all(|inside| self.is_comparable(inside))
            }
            _ => true,
        }
    }

    pub(super) fn declare_sum(&mut self) {
        let (index, is_recursive) = (self.sums.len(), self.one_in(3));
        let (itself, count) = (Domain::Sum(index), 2 + self.below(2));
        let summands = (0..count).map(|at| {
            let (leads_back, mut inside) = (is_recursive && at == count - 1, self.domain(1));
            if leads_back {
                inside = match self.below(5) {
                    0 | 1 => Domain::Tuple(vec![inside, itself.clone()]),
                    2 => Domain::Sequence(Box::new(itself.clone())),
                    3 => inside.to(&itself),
                    _ => itself.to(&itself),
                };
            }
            match self.below(5) {
                4 if !leads_back => Summand::Constant(format!("c{index}{at}")),
                2 | 3 => Summand::Constructor(format!("k{index}{at}"), inside),
                _ => Summand::Named(format!("A{index}{at}"), inside),
            }
        });
        let mut summands = Vec::from_iter(summands);
        let includes = index.checked_sub(1).filter(|_| self.one_in(3));
        if let Some(earlier) = includes {
            summands.splice(1..1, self.sums[earlier].summands.clone());
        }
        self.sums.push(Sum { summands, is_recursive, includes });
    }
}
