//! The canonical form of a value, and the operations on sets, which rest on it.

use std::rc::Rc;

use denote_kernel::{Halt, Limit, Stop};

use super::{Machine, Next, Waiting};
use crate::compile::code::{Callee, Operator};
use crate::show::MAX_DEPTH;
use crate::value::{Canonical, Set, Value};

/// Values share their parts, so a form can be far larger than its value.
const MAX_PARTS: usize = 1_000_000;
/// A long word or number counts as several.
const BYTES_A_PART: usize = 64;

#[derive(Default)]
pub(super) struct Forming {
    pub size: usize,
    /// It met a function that is no table. Two of those may be equal however they are written.
    pub is_opaque: bool,
    /// The rest of the input stands by its items, and not by its place. All of it must have been read.
    pub spells_input: bool,
    /// A table stands as any other function does, since it may be equal to one.
    pub hides_tables: bool,
}

impl Machine<'_> {
    /// `None` if it is too large or too deep.
    pub(super) fn canonical(&self, value: &Value, forming: &mut Forming, depth: usize) -> Option<Canonical> {
        forming.size += 1 + match value.known() {
            Value::Word(word) => word.text.len() / BYTES_A_PART,
            Value::Int(n) => n.bits() / 8 / BYTES_A_PART,
            _ => 0,
        };
        if depth > MAX_DEPTH || forming.size > MAX_PARTS {
            return None;
        }
        let (domains, atom) = (&self.code.domains, |kind: char, text: &str| Canonical::Atom(format!("{kind}{text}")));
        let all = |values: &mut dyn Iterator<Item = &Value>, forming: &mut Forming| -> Option<Vec<Canonical>> {
            values.map(|part| self.canonical(part, forming, depth + 1)).collect()
        };
        Some(match value.unmarked() {
            Value::Int(n) => Canonical::Number(n.clone()),
            Value::Decimal(decimal) => atom('.', &decimal.to_string()),
            Value::Truth(truth) => atom('t', &truth.to_string()),
            Value::Constant(constant) => atom('c', &domains.constants[*constant as usize]),
            Value::Error(_) | Value::Unset => atom('!', ""),
            Value::Name(name) => atom('n', &self.names[*name as usize]),
            Value::Character(character) => atom('"', &character.to_string()),
            Value::Location(location) => atom('l', &location.to_string()),
            Value::Word(word) => atom('w', &word.text),
            Value::Delayed(delayed) if delayed.is_bottom.get() => atom('⊥', ""),
            Value::Input(from) if forming.spells_input => {
                Canonical::Parts(String::new(), all(&mut self.streams.input_from(*from).iter(), forming)?)
            }
            Value::Input(from) => atom('i', &from.to_string()),
            items @ (Value::Tuple(_) | Value::Sequence(_)) => {
                Canonical::Parts(String::new(), all(&mut items.items(), forming)?)
            }
            Value::Phrase(phrase) | Value::Body(phrase) => {
                Canonical::Parts(self.program.grammar().describe(phrase.kind), all(&mut phrase.parts.iter(), forming)?)
            }
            Value::Tagged(tagged) => Canonical::Parts(
                format!("in {}", domains.summands[tagged.summand as usize].name),
                all(&mut [&tagged.value].into_iter(), forming)?,
            ),
            Value::Set(set) => {
                let mut members = all(&mut set.members(), forming)?;
                members.sort();
                Canonical::Parts("set".to_owned(), members)
            }
            Value::Map(table) if !table.asks && !forming.hides_tables => {
                let (elsewhere, mut entries) = (self.canonical(&table.otherwise, forming, depth + 1)?, Vec::new());
                for (key, item) in table.entries.iter() {
                    let entry = all(&mut [&key.value(), &item.value].into_iter(), forming)?;
                    entries.extend((entry[1] != elsewhere).then(|| Canonical::Parts(String::new(), entry)));
                }
                entries.sort();
                entries.push(elsewhere);
                Canonical::Parts("table".to_owned(), entries)
            }
            Value::Map(_) | Value::Function(_) | Value::Delayed(_) | Value::Unknown(_) => {
                forming.is_opaque = true;
                atom('λ', "")
            }
        })
    }

    fn as_member(&mut self, value: &Value) -> Result<(Canonical, usize), Halt> {
        let mut forming = Forming::default();
        let form = self.canonical(value, &mut forming, 0);
        self.streams.output_was_read = true;
        self.spend(forming.size)?;
        match form {
            _ if forming.is_opaque => {
                Err(self.mismatch("functions cannot be compared, so a set cannot hold one".to_owned()))
            }
            Some(form) => Ok((form, forming.size)),
            None if forming.size > MAX_PARTS => Err(Limit::Elements(MAX_PARTS).into()),
            None => Err(Limit::Nesting.into()),
        }
    }

    fn as_set(&self, what: &str, value: &Value) -> Result<Rc<Set>, Halt> {
        if let Value::Set(set) = value.known() { Ok(set.clone()) } else { Err(self.needs(what, "a set", value)) }
    }

    fn with_member(&mut self, mut set: Set, member: Value) -> Result<Set, Halt> {
        let (form, size) = self.as_member(&member)?;
        set.insert(form, size, member);
        self.allow(set.size()).map(|()| set)
    }

    fn united(&mut self, a: &Set, b: &Value) -> Result<Set, Halt> {
        let b = self.as_set("∪", b)?;
        self.spend(a.size().min(b.size()))?;
        let union = a.union(&b);
        self.allow(union.size()).map(|()| union)
    }

    pub(super) fn operate_on_sets(&mut self, operator: &Operator, operands: Vec<Value>) -> Result<Value, Halt> {
        let set = match (operator, &operands[..]) {
            (Operator::Member, [candidate, all]) => {
                return Ok(Value::Truth(self.as_set("∈", all)?.has(&self.as_member(candidate)?.0)));
            }
            (Operator::Image, [function, all]) => {
                let (members, site) =
                    (Value::sequence(self.as_set("∈", all)?.members().cloned()), self.slot(0).clone());
                return Ok(self.delay(
                    Callee::Gather,
                    [site, function.clone(), members, Value::Set(Rc::default()), Value::Unset],
                ));
            }
            (Operator::UnionOfAll, [all]) => {
                self.as_set("⋃", all)?.members().try_fold(Set::default(), |union, set| self.united(&union, set))?
            }
            (Operator::Union, _) => operands.iter().try_fold(Set::default(), |union, set| self.united(&union, set))?,
            _ => operands.into_iter().try_fold(Set::default(), |set, member| self.with_member(set, member))?,
        };
        Ok(Value::Set(Rc::new(set)))
    }

    /// Takes one more result of a comprehension, or none at its start, and gives the function the next member.
    pub(super) fn gather(&mut self) -> Result<Next, Halt> {
        if self.tape.is_some() {
            return Err(Halt::new(Stop::Cut));
        }
        let [site, function, members, so_far, result] =
            [0, 1, 2, 3, 4].map(|index| std::mem::take(&mut self.call.arguments[index]));
        self.leave_caller();
        self.values.push(site.clone());
        let so_far = match result {
            Value::Unset => so_far,
            member => Value::Set(Rc::new(self.with_member(Set::clone(&*self.as_set("∈", &so_far)?), member)?)),
        };
        let mut rest = members.to_vector();
        let Some(next) = rest.pop_front() else { return Ok(Next::Give(so_far)) };
        self.values.push(Value::function(Callee::Gather, [site, function.clone(), Value::vector(rest, false), so_far]));
        self.wait(Waiting::Argument, self.at);
        self.values.push(next.value.clone());
        Ok(Next::Apply(function, self.values.len() as u32 - 1))
    }
}
