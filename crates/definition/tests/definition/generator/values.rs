//! The forms of term that build a member of one kind of domain.

use super::Generator;
use super::domains::{Domain, Summand};
use super::terms::Place;

impl Generator<'_> {
    pub(super) fn value(&mut self, domain: &Domain, place: Place) -> String {
        match domain {
            Domain::Number => self.number(place),
            Domain::Truth => self.truth(place),
            Domain::Word if place.depth > 0 && self.one_in(3) => self.infix(domain, &["©"], place.inferred()),
            Domain::Word => self.pick(&["'one'", "'two'"]).to_owned(),
            Domain::Identifier => self.pick(&["(⟦y⟧)", "(⟦z⟧)"]).to_owned(),
            Domain::Tuple(parts) => {
                let parts = Vec::from_iter(parts.iter().map(|part| self.term(part, place.inner()))).join(", ");
                if self.one_in(4) { format!("⟨{parts}⟩") } else { format!("({parts})") }
            }
            Domain::Sequence(item) => self.sequence(domain, item, place),
            Domain::Set(member) => self.set(domain, member, place),
            Domain::Function(from, to) => self.function(from, to, place),
            Domain::Lifted(_) if self.one_in(12) => "⊥".to_owned(),
            Domain::Lifted(inner) => self.term(inner, place),
            Domain::Sum(index) => self.injection(*index, place),
        }
    }

    /// One of the first `count` forms. At the last level it is the first, which has no term inside.
    fn form(&mut self, count: usize, place: Place) -> usize {
        if place.depth == 0 { 0 } else { self.below(count) }
    }

    fn infix(&mut self, operands: &Domain, signs: &[&str], place: Place) -> String {
        format!("({} {} {})", self.term(operands, place), self.pick(signs), self.term(operands, place))
    }

    fn any_sequence(&mut self, place: Place) -> String {
        let item = self.domain(0);
        self.term(&Domain::Sequence(Box::new(item)), place.inferred())
    }

    fn number(&mut self, place: Place) -> String {
        match self.form(8, place) {
            1..=3 => self.infix(&Domain::Number, &["+", "−", "×", "plus"], place.due()),
            4 => format!("({} {} 2)", self.term(&Domain::Number, place.due()), self.pick(&["/", "mod"])),
            5 => format!("(−{})", self.term(&Domain::Number, place.due())),
            6 => format!("(length {})", self.any_sequence(place)),
            7 => format!("(floor-div({}, 3))", self.term(&Domain::Number, place.due())),
            _ => self.below(4).to_string(),
        }
    }

    fn truth(&mut self, place: Place) -> String {
        match self.form(8, place) {
            1 => self.infix(&Domain::Number, &["<", "≤", ">", "≥"], place.due()),
            2 => self.infix(&Domain::Truth, &["and", "or"], place.due()),
            3 => format!("(¬{})", self.term(&Domain::Truth, place.due())),
            4 => {
                let compared = self.comparable_domain(1);
                self.infix(&compared, &["=", "≠"], place.inferred())
            }
            5 => format!("(null {})", self.any_sequence(place)),
            6 => {
                let member = self.comparable_domain(1);
                let candidate = self.term(&member, place.inferred());
                let set = self.term(&Domain::Set(Box::new(member)), place.inferred());
                format!("({candidate} {} {set})", self.pick(&["∈", "∉"]))
            }
            7 => self.test_of_summand(place),
            _ => self.pick(&["true", "false"]).to_owned(),
        }
    }

    fn test_of_summand(&mut self, place: Place) -> String {
        let (tested, summands) = self.tested(place);
        match self.pick(&summands) {
            Summand::Named(name, _) => format!("(is{name} {tested})"),
            Summand::Constant(name) => format!("({tested} = {name})"),
            Summand::Constructor(name, _) => format!("(cases {tested} of {name}(_) → true [] _ → false end)"),
        }
    }

    fn sequence(&mut self, domain: &Domain, item: &Domain, place: Place) -> String {
        match self.form(7, place) {
            1 => format!("⟨{}⟩", self.term(item, place.inner())),
            2 => format!("(list({}))", self.term(item, place.inner())),
            3 => self.infix(domain, &["©"], place.inner()),
            4 => format!("(append({}, {}))", self.term(domain, place.inner()), self.term(item, place.inferred())),
            5 if place.is_due => format!("⟨{}, {}⟩", self.term(item, place.inner()), self.term(item, place.inner())),
            6 if self.is_partial => format!("(tl {})", self.term(domain, place.inferred())),
            _ => "nil".to_owned(),
        }
    }

    fn set(&mut self, domain: &Domain, member: &Domain, place: Place) -> String {
        match self.form(6, place) {
            1 => format!("{{{}}}", self.term(member, place.inner())),
            2 => format!("{{{}, {}}}", self.term(member, place.inner()), self.term(member, place.inner())),
            3 => self.infix(domain, &["∪"], place.inner()),
            4 => format!("(⋃ {})", self.term(&Domain::Set(Box::new(domain.clone())), place.inner())),
            5 => {
                let source = self.comparable_domain(1);
                let all = self.term(&Domain::Set(Box::new(source.clone())), place.inferred());
                self.scoped(|this| {
                    let name = this.bind(&source);
                    let (image, test) = (this.term(member, place.inner()), this.term(&Domain::Truth, place.due()));
                    format!("{{{image} | {name} ∈ {all}, {test}}}")
                })
            }
            _ => "∅".to_owned(),
        }
    }

    fn function(&mut self, from: &Domain, to: &Domain, place: Place) -> String {
        match self.form(8, place) {
            1..=3 if from.is_key() => {
                let table = self.term(&from.to(to), place.inner());
                let (key, value) = (self.term(from, place.inferred()), self.term(to, place.inferred()));
                match self.below(3) {
                    0 => format!("({table}[{key} ↦ {value}])"),
                    1 => format!("([{key} ↦ {value}]{table})"),
                    _ => format!("(λ{0}. if {0} = {key} then {value} else {table} {0})", self.new_name()),
                }
            }
            4 => {
                let middle = self.domain(1);
                let [f, g] = [from.to(&middle), middle.to(to)].map(|own| self.term(&own, place.inferred()));
                if self.one_in(2) { format!("({f} • {g})") } else { format!("({g} ∘ {f})") }
            }
            5 if from == to => "id".to_owned(),
            6 => self.scoped(|this| format!("(λ{} ∈ {from}. {})", this.bind(from), this.term(to, place.inner()))),
            _ => {
                let lambda = self.pick(&["λ", "λ", "λ̲"]);
                self.scoped(|this| format!("({lambda}{}. {})", this.pattern(from), this.term(to, place.inner())))
            }
        }
    }

    fn injection(&mut self, index: usize, place: Place) -> String {
        let sum = self.sums[index].clone();
        let at = self.below(sum.summands.len() - usize::from(place.depth == 0 && sum.is_recursive));
        let implicit = match &sum.summands[at] {
            Summand::Constant(name) => name.clone(),
            Summand::Named(_, inside) if sum.is_implicit(at) && self.one_in(2) => self.term(inside, place.inferred()),
            Summand::Named(name, inside) => return format!("(in{name}({}))", self.term(inside, place.due())),
            Summand::Constructor(name, inside) => return format!("({name}({}))", self.term(inside, place.due())),
        };
        if place.is_due { implicit } else { self.stated(&implicit, &Domain::Sum(index)) }
    }
}
