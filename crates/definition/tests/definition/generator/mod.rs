//! Makes definitions of format 2 that are well formed by construction, and programs for them.
//!
//! Each term is made for a domain. The fuzz target `generated` shares this module, so it needs nothing but `std`.

mod books;
mod domains;
mod programs;
mod terms;
mod uses;
mod values;

use self::domains::{Domain, Sum};

/// Gives a number below its argument. It may give 0 for ever, as a fuzzer does when its bytes run out.
pub type Choices<'a> = &'a mut dyn FnMut(usize) -> usize;

pub struct Sample {
    pub definition: String,
    pub programs: Vec<String>,
    /// Whether no term was made for another domain than the one that is due.
    pub is_well_formed: bool,
    /// Whether it has no projection and no partial operation either, which the checker cannot always show.
    pub is_total: bool,
}

/// With `splices`, a term or two of most definitions are made for the wrong domain.
pub fn sample(choices: Choices, splices: bool) -> Sample {
    let mut generator = Generator {
        choices,
        sums: Vec::new(),
        scope: Vec::new(),
        identities: Vec::new(),
        names: 0,
        is_partial: false,
        until_splice: None,
        is_well_formed: true,
    };
    generator.is_partial = generator.one_in(4);
    generator.until_splice = splices.then(|| generator.below(60));
    let definition = generator.book();
    let programs = (0..3).map(|_| generator.program()).collect();
    let Generator { is_well_formed, is_partial, .. } = generator;
    Sample { definition, programs, is_well_formed, is_total: is_well_formed && !is_partial }
}

/// A term that can be used as it stands: a variable, a function's name, or the meaning of a part of the phrase.
#[derive(Clone)]
struct Known {
    text: String,
    domain: Domain,
    /// Whether its domain is written down, so that the checker knows what is due of its arguments.
    is_declared: bool,
}

struct Generator<'a> {
    choices: Choices<'a>,
    sums: Vec<Sum>,
    scope: Vec<Known>,
    /// The domains of the identity functions `as0`, `as1`, …, which say what is due where nothing else does.
    identities: Vec<Domain>,
    /// How many variables this equation has.
    names: usize,
    /// Whether projections and partial operations may be written. One is enough to make a book unsafe.
    is_partial: bool,
    /// How many terms come before the next that is made for the wrong domain.
    until_splice: Option<usize>,
    is_well_formed: bool,
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        (self.choices)(bound)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn pick_any<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| self.pick(options))
    }

    fn know(&mut self, text: &str, domain: &Domain, is_declared: bool) {
        self.scope.push(Known { text: text.to_owned(), domain: domain.clone(), is_declared });
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn bind(&mut self, domain: &Domain) -> String {
        let name = self.new_name();
        self.know(&name, domain, false);
        name
    }

    /// What `make` binds is out of scope afterwards.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }
}
