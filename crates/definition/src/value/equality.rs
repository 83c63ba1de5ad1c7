//! Whether two values are the same. It takes little native stack, and reads a shared part once.

use std::collections::HashSet;

use smallvec::SmallVec;

use super::Value;

/// Past this much work it pays to remember which pairs have been seen.
const REMEMBER_AFTER: usize = 1000;

/// Each takes native stack.
const MAX_DELAYED: usize = 16;

#[derive(Default)]
pub struct Comparing {
    /// Take any two outputs to be the same, as a search for a repeated state may while no equation reads them.
    pub skips_output: bool,
    pub saw_output: bool,
    /// It met functions, or unread input, that differ in form. They may still be equal.
    pub in_doubt: bool,
    pub cost: usize,
    /// When it has met so many more pairs of phrases, it takes the two values to differ.
    phrases_left: Option<usize>,
    /// How many delayed terms are being compared, one inside another.
    depth: usize,
}

type Pending<'v> = SmallVec<[(&'v Value, &'v Value); 8]>;

impl Comparing {
    pub fn skipping_output(skips_output: bool) -> Comparing {
        Comparing { skips_output, ..Comparing::default() }
    }

    pub fn within(phrases: usize) -> Comparing {
        Comparing { phrases_left: Some(phrases), ..Comparing::default() }
    }

    pub fn same(&mut self, a: &Value, b: &Value) -> bool {
        let (mut pending, mut seen) = (Pending::new(), None);
        let mut next = Some((a, b));
        while let Some((a, b)) = next {
            let (a, b) = (a.unmarked(), b.unmarked());
            self.cost += 1;
            let addresses = a.address().zip(b.address());
            let is_known = addresses.is_some_and(|(a, b)| {
                a == b || (self.cost > REMEMBER_AFTER && !seen.get_or_insert_with(HashSet::new).insert((a, b)))
            });
            if !is_known && !self.same_on_top(a, b, &mut pending) {
                return false;
            }
            next = pending.pop();
        }
        true
    }

    /// Compares the parts with no parts of their own at once, since a counter that differs ends the work.
    fn same_parts<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Value)>,
        pending: &mut Pending<'v>,
    ) -> bool {
        let first = pending.len();
        for (a, b) in pairs {
            self.cost += 1;
            if a.address().or(b.address()).is_some() {
                pending.push((a, b));
            } else if !self.same_on_top(a, b, pending) {
                return false;
            }
        }
        pending[first..].reverse();
        true
    }

    fn same_on_top<'v>(&mut self, a: &'v Value, b: &'v Value, pending: &mut Pending<'v>) -> bool {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Unknown(unknown), _) | (_, Value::Unknown(unknown)) => {
                unknown.spoil();
                false
            }
            (Value::Decimal(a), Value::Decimal(b)) => a == b,
            (Value::Truth(a), Value::Truth(b)) => a == b,
            (Value::Character(a), Value::Character(b)) => a == b,
            (Value::Constant(a), Value::Constant(b))
            | (Value::Name(a), Value::Name(b))
            | (Value::Location(a), Value::Location(b)) => a == b,
            (Value::Unset, Value::Unset) | (Value::Error(_), Value::Error(_)) => true,
            (Value::Word(a), Value::Word(b)) => {
                self.cost += a.text.len() / 64;
                a.text == b.text
            }
            (Value::Input(a), Value::Input(b)) if a == b => true,
            (Value::Phrase(a) | Value::Body(a), Value::Phrase(b) | Value::Body(b)) => {
                self.phrases_left = self.phrases_left.map(|left| left.saturating_sub(1));
                self.phrases_left != Some(0)
                    && a.kind == b.kind
                    && self.same_parts(a.parts.iter().zip(&b.parts), pending)
            }
            (Value::Tuple(_) | Value::Sequence(_), Value::Tuple(_) | Value::Sequence(_)) => {
                self.saw_output |= a.is_output() || b.is_output();
                (self.skips_output && a.is_output() && b.is_output())
                    || (a.length() == b.length() && self.same_parts(a.items().zip(b.items()), pending))
            }
            (Value::Map(a), Value::Map(b)) if a.asks == b.asks => {
                pending.push((&a.otherwise, &b.otherwise));
                let of_a = a
                    .entries
                    .iter()
                    .map(|(key, item)| (&item.value, b.entries.get(key).map_or(&b.otherwise, |item| &item.value)));
                let only_b = b.entries.iter().filter(|(key, _)| !a.entries.contains_key(key));
                let same = self.same_parts(of_a.chain(only_b.map(|(_, item)| (&a.otherwise, &item.value))), pending);
                self.in_doubt |= a.asks && (!same || a.entries.keys().ne(b.entries.keys()));
                same && !(a.asks && a.entries.keys().ne(b.entries.keys()))
            }
            (Value::Tagged(a), Value::Tagged(b)) => {
                a.summand == b.summand && self.same_parts([(&a.value, &b.value)].into_iter(), pending)
            }
            (Value::Set(a), Value::Set(b)) => {
                self.cost += a.size();
                a.has_same_members(b)
            }
            (Value::Delayed(a), Value::Delayed(b)) if self.depth < MAX_DELAYED => {
                self.depth += 1;
                let same = self.same(&a.call(), &b.call());
                self.depth -= 1;
                same
            }
            (Value::Function(a), Value::Function(b)) => {
                self.in_doubt = true;
                let pairs = a.held.iter().zip(&b.held).skip(a.callee.bookkeeping());
                a.callee == b.callee && a.held.len() == b.held.len() && self.same_parts(pairs, pending)
            }
            _ => {
                let is_sequence =
                    |value: &Value| matches!(value, Value::Input(_) | Value::Tuple(_) | Value::Sequence(_));
                self.in_doubt |= (a.is_function() && b.is_function()) || (is_sequence(a) && is_sequence(b));
                false
            }
        }
    }
}
