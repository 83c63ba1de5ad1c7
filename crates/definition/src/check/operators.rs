//! The operators of the notation.

use denote_books::Format;
use denote_kernel::Relation;

use super::Checker;
use crate::compile::code::{Id, Literal, Op, Operator};
use crate::domain::{Basic, Dom, EVERYWHERE, Node, SAME, UNKNOWN};
use crate::misfit;

pub(super) fn is_sequence(node: &Node) -> bool {
    matches!(node, Node::Sequence(_) | Node::Product(_))
}

impl Checker<'_> {
    pub(super) fn operation(&mut self, id: Id, operator: &Operator, operands: &[Id], due: Option<Dom>) -> Dom {
        let (number, truth) = (self.basic(Basic::Integer), self.basic(Basic::Truth));
        match (operator, operands) {
            (Operator::Call(function), _) => self.call(id, *function, operands.is_empty(), due),
            (Operator::Apply, _) => {
                let function = self.infer(operands[0]);
                self.arguments(id, function, 1, true, due)
            }
            (Operator::Builtin(builtin), _) => self.builtin(id, *builtin, operands, due),
            (Operator::Compose { .. }, &[g, f]) => self.composition(id, [g, f], due),
            (Operator::Tuple { round }, _) => self.tuple(operands, *round, due),
            (Operator::Table, _) => self.table(id, operands, due),
            (Operator::Update { by_cases }, &[function, key, value]) => {
                self.update([function, key, value], *by_cases, due)
            }
            (Operator::Constantly, &[value]) => self.constantly(value, due),
            (Operator::Compare(Relation::Equal | Relation::NotEqual), &[a, b]) => self.equality(id, a, b),
            (Operator::Compare(_), _) => self.each(operands, number, truth),
            (Operator::Arithmetic(_) | Operator::Negate, _) => self.each(operands, number, number),
            (Operator::Not, _) => self.each(operands, truth, truth),
            (Operator::Concatenate, &[a, b]) => self.concatenation(a, b, due),
            (Operator::Select, &[items, index]) => self.selection(items, index),
            (Operator::Component(index, length), &[tuple]) => self.component(tuple, *index, *length),
            (Operator::Inject(summand), &[inside]) => {
                self.argument(inside, self.code.domains.summands[*summand as usize].domain);
                self.code.domains.injected(*summand)
            }
            (Operator::IsSummand(summand), &[tested]) => {
                let domain = self.infer(tested);
                if self.summand_in(*summand, domain).is_empty() {
                    self.no_such_summand(*summand, domain, self.code.term(id).span);
                }
                truth
            }
            (Operator::Is(..), &[tested]) => {
                let domain = self.infer(tested);
                if self.code.domains.is_open(domain) {
                    self.code.domains.settle(domain, UNKNOWN);
                }
                truth
            }
            (Operator::IsBottom, _) => {
                let help = "the test evaluates its term, so it never gives true; for a value that can be tested, list a constant such as {undefined}";
                let message = "this test for ⊥ does not lead to ⊥, so the function is not monotone".to_owned();
                self.warn("not-monotone", self.code.term(id).span, message, help);
                self.each(operands, UNKNOWN, truth)
            }
            (Operator::Phrase(kind), _) => {
                let (any, category) =
                    (self.code.domains.add(Node::Phrase(None)), self.grammar.production(*kind).map(|own| own.category));
                let phrases = self.code.domains.add(Node::Phrase(category.map(|own| self.grammar.sort(own))));
                // The phrase of one token is made of what the token denotes.
                self.report.is_safe = false;
                self.each(operands, if category.is_some() { any } else { UNKNOWN }, phrases)
            }
            (Operator::Set | Operator::Union | Operator::UnionOfAll | Operator::Member | Operator::Image, _) => {
                self.of_sets(id, operator, operands, due)
            }
            _ => self.each(operands, UNKNOWN, truth),
        }
    }

    pub(super) fn each(&mut self, operands: &[Id], due: Dom, result: Dom) -> Dom {
        operands.iter().for_each(|&operand| self.check(operand, due));
        result
    }

    /// Projects a term of this domain to the leaves that an operator can take. None of them is a mistake.
    fn narrow(&mut self, id: Id, domain: Dom, leaves: &[Dom], wanted: &str) {
        let domains = &mut self.code.domains;
        if leaves.is_empty() && !domains.is_vague(domain) {
            return self.refuse_form(id, domain, wanted);
        }
        self.report.is_safe &= *domains.node(domain) != Node::Unknown;
        if !leaves.is_empty() {
            let inside = domains.union(leaves.iter().map(|&leaf| domains.payload(leaf)).collect());
            self.coerce_testing(id, domain, inside, false);
        }
    }

    /// The domain of the items of a term that has been found to be in `domain`, and must be a sequence.
    pub(super) fn items(&mut self, id: Id, domain: Dom) -> Dom {
        let domains = &mut self.code.domains;
        if domains.is_open(domain) {
            let item = domains.open();
            let sequence = domains.add(Node::Sequence(item));
            domains.settle(domain, sequence);
        }
        let leaves = self.leaves_with(domain, |node| is_sequence(node) || *node == Node::Unknown);
        self.narrow(id, domain, &leaves, "a sequence");
        let domains = &mut self.code.domains;
        let items = leaves.iter().flat_map(|&leaf| match domains.node(domains.payload(leaf)) {
            Node::Sequence(item) => vec![*item],
            Node::Product(parts) => parts.clone(),
            _ => vec![UNKNOWN],
        });
        let items = items.collect();
        domains.union(items)
    }

    /// The one domain of sequences among the leaves of what is due.
    pub(super) fn sequence_in(&self, due: Option<Dom>) -> Option<Dom> {
        let [only] = self
            .leaves_with(due?, |node| is_sequence(node) || matches!(node, Node::Basic(Basic::Word) | Node::Unknown))[..]
        else {
            return None;
        };
        Some(self.code.domains.payload(only)).filter(|&own| matches!(self.code.domains.node(own), Node::Sequence(_)))
    }

    fn concatenation(&mut self, a: Id, b: Id, due: Option<Dom>) -> Dom {
        if let Some(sequence) = self.sequence_in(due) {
            return self.each(&[a, b], sequence, sequence);
        }
        let sides = [a, b].map(|side| (side, self.infer(side)));
        let can_be = |is_it: fn(&Node) -> bool| {
            sides.map(|(_, own)| self.code.domains.is_vague(own) || !self.leaves_with(own, is_it).is_empty())
        };
        let (words, sequences) =
            (can_be(|node| matches!(node, Node::Basic(Basic::Word | Basic::Error))), can_be(is_sequence));
        if words == [true; 2] && sequences == [true; 2] {
            self.report.is_safe = false;
            return UNKNOWN;
        }
        if words[0] && (words[1] || !sequences[0]) {
            let word = self.basic(Basic::Word);
            sides.into_iter().for_each(|(side, own)| self.coerce(side, own, word));
            let is_error = sides.iter().any(|&(_, own)| *self.code.domains.node(own) == Node::Basic(Basic::Error));
            return if is_error { self.basic(Basic::Error) } else { word };
        }
        let [first, second] = sides.map(|(side, own)| self.items(side, own));
        let domains = &mut self.code.domains;
        let is_within = domains
            .attempt(|domains| domains.fit(second, first, false), |fit| fit.is_some_and(|fit| fit.is_inclusion()));
        let item =
            if is_within.is_some_and(|fit| fit.is_inclusion()) { first } else { domains.union(vec![first, second]) };
        domains.add(Node::Sequence(item))
    }

    fn selection(&mut self, items: Id, index: Id) -> Dom {
        let domain = self.infer(items);
        if self.code.domains.is_open(domain) {
            self.code.domains.settle(domain, UNKNOWN);
        }
        let written = match self.code.term(index).op {
            Op::Literal(own) => {
                if let Literal::Token(_, digits) = &self.code.literals[own as usize] {
                    digits.parse::<usize>().ok()
                } else {
                    None
                }
            }
            _ => None,
        };
        self.check(index, self.basic(Basic::Integer));
        let Some(at) = written else {
            self.report.is_safe = false;
            return self.items(items, domain);
        };
        let has_it = |node: &Node| {
            matches!(node, Node::Product(parts) if (1..=parts.len()).contains(&at))
                || (at > 0 && matches!(node, Node::Sequence(_) | Node::Unknown))
        };
        let leaves = self.leaves_with(domain, has_it);
        self.report.is_safe &= matches!(self.code.domains.node(domain), Node::Product(_));
        self.narrow(items, domain, &leaves, &format!("a tuple with a part {at}"));
        self.part_of(&leaves, at.saturating_sub(1))
    }

    fn component(&mut self, tuple: Id, index: usize, length: usize) -> Dom {
        let domain = self.infer(tuple);
        self.open_tuple(domain, length);
        let leaves = self.tuples_in(domain, length);
        self.report.is_safe &= matches!(self.code.domains.node(domain), Node::Product(_));
        self.narrow(tuple, domain, &leaves, &format!("a tuple of {length}"));
        self.part_of(&leaves, index)
    }

    /// Whether two members can be compared: none holds a function that is no table.
    pub(super) fn is_comparable(&self, domain: Dom) -> bool {
        let domains = &self.code.domains;
        !domains
            .may_hold(domain, |own| matches!(domains.node(own), Node::Unknown | Node::Open { .. } | Node::Function(..)))
    }

    fn equality(&mut self, id: Id, a: Id, b: Id) -> Dom {
        let ([first, second], truth) = ([a, b].map(|side| self.infer(side)), self.basic(Basic::Truth));
        self.report.is_safe &= self.is_comparable(first) || self.is_comparable(second);
        let domains = &mut self.code.domains;
        let is_function =
            |own: Dom| domains.as_function(own).is_some() && !domains.is_table(own) && !domains.has_open_part(own);
        if let Some(&(side, own)) = [(a, first), (b, second)]
            .iter()
            .find(|(_, own)| is_function(*own) && first != EVERYWHERE && second != EVERYWHERE)
        {
            let other = if side == a { second } else { first };
            self.refuse_comparison(side, own, other);
            return truth;
        }
        // A phrase may be compared with the empty one.
        let is_empty_phrase =
            matches!((domains.node(first), domains.node(second)), (Node::Phrase(_), Node::Sequence(_)));
        let open = [(first, second), (second, first)]
            .into_iter()
            .find(|&(open, other)| domains.is_open(open) && domains.is_constants(other));
        if let Some((open, _)) = open {
            domains.settle(open, UNKNOWN);
        }
        let trials = [(a, first, second), (b, second, first)]
            .map(|(side, from, to)| (side, from, to, domains.would_fit(from, to)));
        let whole = trials.iter().find(|(.., fit)| fit.is_some_and(|fit| !fit.is_partial));
        match whole {
            _ if is_empty_phrase => {}
            Some(&(side, from, to, _)) => {
                let is_safe = self.report.is_safe;
                self.coerce_testing(side, from, self.code.domains.resolved(to), false);
                self.report.is_safe = is_safe;
            }
            // The two have some members in common, and a comparison of any others is false.
            None if trials.iter().any(|(.., fit)| fit.is_some()) && self.have_a_common_form(first, second) => {}
            None if self.forget(first) | self.forget(second) => {}
            None => self.refuse_equality(id, [(a, first), (b, second)]),
        }
        truth
    }

    fn have_a_common_form(&self, a: Dom, b: Dom) -> bool {
        let domains = &self.code.domains;
        let forms = Vec::from_iter(domains.leaves(a).into_iter().map(|leaf| domains.form_of(leaf)));
        let has_no_tag = |own: Dom| domains.leaves(own).into_iter().all(|leaf| self.tag_of(leaf).is_none());
        (has_no_tag(a) && has_no_tag(b))
            || domains.leaves(b).into_iter().any(|leaf| forms.contains(&domains.form_of(leaf)))
    }

    fn key(&mut self, key: Id, due: Dom, tests: bool) {
        let actual = self.infer(key);
        self.coerce_testing(key, actual, due, tests);
        let domains = &self.code.domains;
        self.report.is_safe &= domains
            .leaves(due)
            .into_iter()
            .all(|leaf| matches!(domains.node(domains.payload(leaf)), Node::Basic(_) | Node::Constant(_)));
    }

    /// `{…}` gives the book's blank elsewhere.
    fn table(&mut self, id: Id, entries: &[Id], due: Option<Dom>) -> Dom {
        let wants_set = due.is_some_and(|due| !self.leaves_with(due, |node| matches!(node, Node::Set(_))).is_empty());
        if entries.is_empty() && wants_set && self.function_in(due).is_none() && self.format() == Format::Two {
            self.code.terms[id as usize].op = Op::Make(Operator::Set, Box::new([]));
            return self.of_sets(id, &Operator::Set, &[], due);
        }
        let whole = self.function_in(due);
        let (from, to) = whole
            .and_then(|whole| self.code.domains.as_function(whole))
            .unwrap_or_else(|| (self.code.domains.open(), UNKNOWN));
        let is_store = !entries.is_empty() && *self.code.domains.node(from) == Node::Basic(Basic::Location);
        let blank = self.literal(self.setup.blanks[usize::from(is_store)]);
        let whole = whole.filter(|_| self.code.domains.would_fit(blank, to).is_some_and(|fit| fit.conversion == SAME));
        let to = if whole.is_some() { to } else { self.starting_with(blank) };
        for entry in entries.chunks(2) {
            self.key(entry[0], from, self.is_binding);
            self.argument(entry[1], to);
        }
        whole.unwrap_or_else(|| self.code.domains.function(from, to))
    }

    /// The entries of a table whose domain is not given: what it has now, and whatever is put in later.
    fn starting_with(&mut self, first: Dom) -> Dom {
        let entries = self.code.domains.growing();
        if first != EVERYWHERE {
            self.code.domains.revise(entries, first);
        }
        entries
    }

    fn constantly(&mut self, value: Id, due: Option<Dom>) -> Dom {
        let whole = self.function_in(due);
        let known = whole.and_then(|whole| self.code.domains.as_function(whole));
        let (from, to) = known.unwrap_or_else(|| (self.code.domains.open(), self.code.domains.growing()));
        self.check(value, to);
        // `λx. ⊥` is a table with no entry yet, and is not itself ⊥.
        if self.code.term(value).op == Op::Bottom {
            self.wrap(value, to, Op::Delay);
        }
        whole.unwrap_or_else(|| self.code.domains.function(from, to))
    }

    fn update(&mut self, [function, key, value]: [Id; 3], by_cases: bool, due: Option<Dom>) -> Dom {
        // What is changed keeps its own domain, unless it is written out here and has none yet.
        let is_written = matches!(
            self.code.term(function).op,
            Op::Make(Operator::Table | Operator::Constantly | Operator::Update { .. }, _) | Op::Lambda(_)
        );
        let domain = match self.function_in(due).filter(|_| is_written) {
            Some(whole) => self.each(&[function], whole, whole),
            None => self.infer(function),
        };
        if self.code.domains.is_open(domain) {
            let (from, to) = (self.code.domains.open(), self.code.domains.growing());
            let found = self.code.domains.function(from, to);
            self.code.domains.settle(domain, found);
        }
        let leaves = self.leaves_with(domain, |node| {
            matches!(node, Node::Function(..) | Node::Unknown) || (!by_cases && matches!(node, Node::Sequence(_)))
        });
        let leaves = Some(leaves).filter(|own| !own.is_empty()).unwrap_or_else(|| {
            self.leaves_with(domain, |node| !by_cases && is_sequence(node) && self.format() == Format::One)
        });
        self.narrow(function, domain, &leaves, "a function or a sequence");
        let only = if let [only] = leaves[..] { self.code.domains.payload(only) } else { UNKNOWN };
        let (from, to) = match *self.code.domains.node(only) {
            Node::Function(from, to) => (from, to),
            Node::Sequence(item) => (self.basic(Basic::Integer), item),
            _ => (UNKNOWN, UNKNOWN),
        };
        self.report.is_safe &= self.code.domains.as_function(only).is_some();
        // The result may be due in a domain with more entries than the function had.
        let wider = self.function_in(due).filter(|&whole| {
            self.code.domains.as_function(only).is_some()
                && self.code.domains.would_fit(only, whole).is_some_and(|fit| fit.is_inclusion() && !fit.is_doubtful)
        });
        let entry = wider.and_then(|whole| self.code.domains.as_function(whole)).map_or(to, |(_, to)| to);
        // In `λx. if x = key …` the key is only compared.
        self.key(key, from, self.is_binding && !by_cases);
        self.argument(value, entry);
        wider.filter(|&whole| self.code.domains.fit(only, whole, false).is_some()).unwrap_or(if leaves.is_empty() {
            EVERYWHERE
        } else {
            only
        })
    }

    fn of_sets(&mut self, id: Id, operator: &Operator, operands: &[Id], due: Option<Dom>) -> Dom {
        let wanted = due.map(|due| self.leaves_with(due, |node| matches!(node, Node::Set(_)))).unwrap_or_default();
        let domains = &mut self.code.domains;
        let given = if let [only] = wanted[..] { Some(domains.payload(only)) } else { None }
            .filter(|_| *operator != Operator::Member);
        let member = match given.map(|own| domains.node(own)) {
            Some(Node::Set(member)) => *member,
            _ if matches!(operator, Operator::Set | Operator::Image) => domains.growing(),
            _ => domains.open(),
        };
        let set = given.unwrap_or_else(|| domains.add(Node::Set(member)));
        let result = match (operator, operands) {
            (Operator::Set, _) => self.each(operands, member, set),
            (Operator::UnionOfAll, _) => {
                let sets = self.code.domains.add(Node::Set(set));
                self.each(operands, sets, set)
            }
            (Operator::Member, &[candidate, all]) => {
                self.check(all, set);
                self.each(&[candidate], member, self.code.domains.basic(Basic::Truth))
            }
            (Operator::Image, &[function, all]) => {
                let source = self.code.domains.open();
                let (sources, mapping) =
                    (self.code.domains.add(Node::Set(source)), self.code.domains.function(source, member));
                self.check(all, sources);
                self.each(&[function], mapping, set)
            }
            _ => self.each(operands, set, set),
        };
        self.report.is_safe &= self.is_comparable(member);
        if *operator == Operator::Set
            && self.code.domains.as_function(member).is_some()
            && !self.code.domains.is_table(member)
            && !self.code.domains.has_open_part(member)
        {
            let message = format!(
                "a set cannot have members of {}, since functions cannot be compared",
                self.code.domains.show(member)
            );
            self.complain(misfit(self.code.term(id).span, message));
        }
        result
    }
}
