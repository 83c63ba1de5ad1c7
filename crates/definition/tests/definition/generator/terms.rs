//! The forms of term that can have any domain. Every term is one name or stands in brackets.

use super::Generator;
use super::domains::{Domain, Summand};

/// An equation may have 128 variables. Past this many, its terms are as small as they can be.
const MANY_NAMES: usize = 30;

/// Where a term stands.
#[derive(Clone, Copy)]
pub struct Place {
    /// How many more levels may be below it.
    pub depth: usize,
    /// Whether a signature says what is due. Only then can an injection be left out.
    pub is_due: bool,
}

impl Place {
    pub fn inner(self) -> Place {
        Place { depth: self.depth.saturating_sub(1), ..self }
    }

    pub fn inferred(self) -> Place {
        Place { is_due: false, ..self.inner() }
    }

    pub fn due(self) -> Place {
        Place { is_due: true, ..self.inner() }
    }
}

impl Generator<'_> {
    pub(super) fn term(&mut self, domain: &Domain, mut place: Place) -> String {
        if self.until_splice == Some(0) {
            self.until_splice = Some(20 + self.below(400));
            let known = Vec::from_iter(self.scope.iter().map(|known| known.domain.clone()));
            let other = self.pick_any(&known).filter(|_| self.one_in(2)).unwrap_or_else(|| self.domain(1));
            self.is_well_formed &= other == *domain;
            return self.term(&other, place);
        }
        self.until_splice = self.until_splice.map(|count| count - 1);
        if self.names > MANY_NAMES {
            place.depth = 0;
        }
        let made = match self.below(if place.depth == 0 { 3 } else { 7 }) {
            0 => None,
            1..=3 => self.use_of_known(domain, place),
            _ => self.compound(domain, place),
        };
        made.unwrap_or_else(|| self.value(domain, place))
    }

    fn compound(&mut self, domain: &Domain, place: Place) -> Option<String> {
        Some(match self.below(19) {
            0 | 1 => self.conditional(domain, place),
            2..=4 => self.cases(domain, place),
            5 | 6 => self.local(domain, place),
            7 => self.local_function(domain, place),
            8 => {
                let from = self.domain(1);
                let argument = self.term(&from, place.due());
                let lambda = self.pick(&["λ", "λ̲"]);
                self.scoped(|this| {
                    let name = this.bind(&from);
                    format!("(({lambda}{name} ∈ {from}. {}) {argument})", this.term(domain, place.inferred()))
                })
            }
            9 => self.countdown(domain, place),
            10 => {
                let (own, other) = (self.term(domain, place.inferred()), self.domain(1));
                let other = self.term(&other, place.inferred());
                match self.below(5) {
                    0 => format!("(id {own})"),
                    1 => format!("(first({own}, {other}))"),
                    2 => format!("(constantly {own} {other})"),
                    3 => format!("(({other}, {own})↓2)"),
                    _ => format!("(twice id {own})"),
                }
            }
            11 => return self.test_of_parts(domain, place),
            12 if self.one_in(8) => "⊥".to_owned(),
            13 | 14 if self.is_partial => return self.partial(domain, place),
            15..=17 if place.is_due => {
                let narrower = self.narrower(domain);
                let term = self.term(&narrower, place.inner());
                self.stated(&term, &narrower)
            }
            18 => return self.recursive_value(domain, place),
            _ => return None,
        })
    }

    fn conditional(&mut self, domain: &Domain, place: Place) -> String {
        let test = self.term(&Domain::Truth, place.due());
        let [yes, no] = [(); 2].map(|()| self.term(domain, place.inner()));
        match self.below(5) {
            0 => format!("(if {test} then {yes} else {no})"),
            1 => format!("({test} → {yes}, {no})"),
            2 => format!("({test} → {yes} [] {no})"),
            3 => format!("({yes} if {test}; otherwise {no})"),
            _ => format!("({test} → {yes}; true → {no})"),
        }
    }

    /// A pattern that every member of the domain fits. It binds its names.
    pub(super) fn pattern(&mut self, domain: &Domain) -> String {
        match domain {
            Domain::Tuple(parts) if self.one_in(2) => {
                format!("({})", Vec::from_iter(parts.iter().map(|part| self.pattern(part))).join(", "))
            }
            _ => self.bind(domain),
        }
    }

    /// `prefix` is how a pattern names a summand: `is` in `cases`, and `in` elsewhere.
    pub(super) fn summand_pattern(&mut self, summand: &Summand, prefix: &str) -> String {
        match summand {
            Summand::Constant(name) => name.clone(),
            Summand::Named(name, inside) => format!("{prefix}{name}({})", self.pattern(inside)),
            Summand::Constructor(name, inside) => format!("{name}({})", self.pattern(inside)),
        }
    }

    /// A term of some sum, and that sum's summands.
    pub(super) fn tested(&mut self, place: Place) -> (String, Vec<Summand>) {
        let index = self.below(self.sums.len());
        let (sum, place) = (Domain::Sum(index), place.inferred());
        let tested = self.use_of_known(&sum, place).unwrap_or_else(|| self.term(&sum, place));
        (tested, self.sums[index].summands.clone())
    }

    fn cases(&mut self, domain: &Domain, place: Place) -> String {
        let (tested, mut summands) = self.tested(place);
        let first = self.below(summands.len());
        summands.rotate_left(first);
        let is_short = self.one_in(4);
        summands.truncate(summands.len() - usize::from(is_short));
        let mut arms = Vec::from_iter(summands.iter().map(|summand| {
            self.scoped(|this| {
                format!("{} → {}", this.summand_pattern(summand, "is"), this.term(domain, place.inner()))
            })
        }));
        if is_short && !self.is_partial {
            arms.push(format!("_ → {}", self.term(domain, place.inner())));
        }
        format!("(cases {tested} of {} end)", arms.join(" [] "))
    }

    fn test_of_parts(&mut self, domain: &Domain, place: Place) -> Option<String> {
        let (tested, summands) = self.tested(place);
        let summand = summands.iter().find(|summand| matches!(summand, Summand::Constructor(..)))?;
        let (pattern, yes) =
            self.scoped(|this| (this.summand_pattern(summand, "in"), this.term(domain, place.inner())));
        Some(format!("(({tested} = {pattern}) → {yes}, {})", self.term(domain, place.inner())))
    }

    fn local(&mut self, domain: &Domain, place: Place) -> String {
        let own = self.domain(1);
        let value = self.term(&own, place.inferred());
        let (pattern, body) = self.scoped(|this| (this.pattern(&own), this.term(domain, place.inner())));
        match self.below(3) {
            0 => format!("(let {pattern} = {value} in {body})"),
            1 => format!("(let {pattern} = {value}; {body})"),
            _ => format!("({body} where {pattern} = {value})"),
        }
    }

    fn local_function(&mut self, domain: &Domain, place: Place) -> String {
        let from = self.domain(1);
        let (parameter, result) = self.scoped(|this| (this.pattern(&from), this.term(domain, place.inferred())));
        self.scoped(|this| {
            let (argument, name) = (this.term(&from, place.inferred()), this.bind(&from.to(domain)));
            let body = if this.one_in(2) { this.term(domain, place.inner()) } else { format!("{name} {argument}") };
            format!("({body} where {name} {parameter} = {result})")
        })
    }

    /// A recursion that ends, since one that does not takes long to reach the limit.
    fn countdown(&mut self, domain: &Domain, place: Place) -> String {
        let function = self.new_name();
        let (count, body) = self.scoped(|this| {
            let count = this.bind(&Domain::Number);
            let base = this.term(domain, place.inferred());
            let (rest, step) = (this.bind(domain), this.term(domain, place.inferred()));
            let body = format!("if {count} ≤ 0 then {base} else (let {rest} = {function} ({count} − 1) in {step})");
            (count, body)
        });
        match self.pick(&["FIX", "fix", "Y", "where"]) {
            "where" => format!("({function} 2 where {function} {count} = {body})"),
            fix => format!("({fix} (λ{function}. λ{count}. {body}) 2)"),
        }
    }

    /// A value that may be defined by itself. Only a domain with a ⊥ has one.
    fn recursive_value(&mut self, domain: &Domain, place: Place) -> Option<String> {
        matches!(domain, Domain::Lifted(_)).then(|| {
            self.scoped(|this| {
                format!("(FIX (λ{} ∈ {domain}. {}))", this.bind(domain), this.term(domain, place.inferred()))
            })
        })
    }

    /// The term, with its domain stated.
    pub(super) fn stated(&mut self, term: &str, domain: &Domain) -> String {
        let index = self.identities.iter().position(|known| known == domain).unwrap_or_else(|| {
            self.identities.push(domain.clone());
            self.identities.len() - 1
        });
        format!("(as{index} {term})")
    }
}
