//! What the machine does with an unknown while it records: it leaves a probe, and goes on with what that gives.

use std::cell::RefMut;
use std::rc::Rc;

use denote_kernel::{Arithmetic, Halt, Relation, Stop};

use super::WORK_ASIDE;
use super::follow::are_equal;
use super::path::{Maker, Operation, Probe, Source};
use super::tape::{NodeId, Recipe, Tape};
use crate::compile::builtin::Builtin;
use crate::compile::code::{Id, Operator};
use crate::machine::Machine;
use crate::value::{Node, Unknown, Value};

/// A key with no parts, which an update is sure to accept.
fn is_simple_key(key: &Value) -> bool {
    use Value::{Character, Constant, Int, Location, Name, Truth, Word};
    matches!(key.of_its_sort(), Name(_) | Location(_) | Int(_) | Truth(_) | Constant(_) | Character(_) | Word(_))
}

fn small(value: &Value) -> Option<i64> {
    if let Value::Int(n) = value.of_its_sort() { n.small() } else { None }
}

impl Tape {
    fn calculate(&mut self, op: Arithmetic, a: &Value, b: &Value) -> Option<Value> {
        let result = op.on_small(small(a)?, small(b)?);
        let [a, b] = [a, b].map(|operand| self.node_of(operand));
        if self.is_constant(a) && self.is_constant(b) {
            return result.map(|n| Value::Int(n.into()));
        }
        let [x, y] = [a, b].map(|node| self.number_register(node));
        if result.is_none() {
            self.test(Probe::Overflows(op, x, y));
        }
        Some(self.calculated(Recipe::Calculated(op, a, b), Probe::Calculate(op, x, y), result?))
    }

    fn compare(&mut self, relation: Relation, a: &Value, b: &Value) -> Option<bool> {
        let truth = relation.admits(small(a)?.cmp(&small(b)?));
        let [a, b] = [a, b].map(|operand| self.node_of(operand));
        if !self.is_constant(a) || !self.is_constant(b) {
            let [x, y] = [a, b].map(|node| self.number_register(node));
            self.test(Probe::Compare(relation, x, y, truth));
        }
        Some(truth)
    }

    /// Whether two values are equal, of which one has no parts.
    fn equal(&mut self, a: &Value, b: &Value) -> bool {
        if let Some(truth) = self.compare(Relation::Equal, a, b) {
            return truth;
        }
        let [a, b] = [a, b].map(|operand| self.node_of(operand));
        let (x, y) = (self.actual(a), self.actual(b));
        let is_certain = a == b
            || (self.is_constant(a) && self.is_constant(b))
            || std::mem::discriminant(x) != std::mem::discriminant(y);
        let truth = are_equal(x, y);
        if !is_certain {
            let [x, y] = [a, b].map(|node| self.register(node));
            self.test(Probe::Equal(x, y, truth));
        }
        truth
    }

    /// `Err` has the function that the table asks instead.
    fn entry(&mut self, mut table: &Unknown, key: &Value) -> Result<Value, Value> {
        while let Some([Value::Unknown(before), updated, entry]) = &table.update {
            if self.equal(updated, key) {
                return Ok(entry.known().clone());
            }
            table = before;
        }
        let table = self.register(table.node);
        let source = match key {
            Value::Name(name) => Source::Variable(table, *name),
            _ => {
                let key = self.node_of(key);
                Source::Entry(table, self.register(key))
            }
        };
        match self.look(source, &[]) {
            Value::Unset => Err(self.look(Source::Otherwise(table), &[])),
            entry => Ok(entry),
        }
    }

    fn update(&mut self, operands: &[Value]) -> Option<Value> {
        let [before @ Value::Unknown(table), key, entry] = operands else { return None };
        if !matches!(table.actual, Value::Map(_)) || !is_simple_key(key) {
            return None;
        }
        let parts = self.nodes_of(operands);
        let node = self.made(Maker::Update, parts);
        Some(self.unknown_after(Some([before, key, entry].map(Value::clone)), node))
    }

    /// The operators that have a probe of their own, or need none. `None` leaves it to [`Probe::Operate`].
    fn operate(&mut self, operator: &Operator, operands: &[Value]) -> Option<Value> {
        match (operator, operands) {
            (Operator::Arithmetic(op), [a, b]) => self.calculate(*op, a, b),
            (Operator::Negate, [a]) => self.calculate(Arithmetic::Subtract, &Value::Int(0.into()), a),
            (Operator::Builtin(Builtin::FloorDiv), [a, b]) => self.calculate(Arithmetic::FloorDivide, a, b),
            (Operator::Builtin(Builtin::FloorMod), [a, b]) => self.calculate(Arithmetic::FloorRemainder, a, b),
            (Operator::Compare(relation), [a, b]) => {
                let are_simple = is_simple_key(a) && is_simple_key(b);
                Some(Value::Truth(match relation {
                    Relation::Equal if are_simple => self.equal(a, b),
                    Relation::NotEqual if are_simple => !self.equal(a, b),
                    _ => self.compare(*relation, a, b)?,
                }))
            }
            (Operator::Update { .. }, _) => self.update(operands),
            _ => None,
        }
    }

    /// Whether the machine's own rule will do: it asks only for an unknown's sort, and makes no number, table or sequence.
    fn leaves_no_trace(&mut self, operator: &Operator, site: &Value, operands: &[Value]) -> bool {
        use Builtin::{Fix, Id, Least, List};
        let mut are_constant = |values: &[Value]| self.nodes_of(values).iter().all(|&node| self.is_constant(node));
        match (operator, operands) {
            (Operator::Call(_) | Operator::Compose { .. } | Operator::Tuple { .. } | Operator::Inject(_), _)
            | (Operator::IsError | Operator::IsBottom | Operator::Is(..) | Operator::IsSummand(_), _)
            | (Operator::Not | Operator::Builtin(Id | Fix | Least | List), _)
            | (Operator::Component(..), [Value::Tuple(_)])
            | (Operator::Select, [Value::Tuple(_), Value::Int(_)])
            | (
                Operator::Compare(Relation::Equal | Relation::NotEqual),
                [Value::Constant(_), _] | [_, Value::Constant(_)],
            ) => true,
            (Operator::Update { .. }, _) => false,
            (_, [.., Value::Error(_)]) => true,
            (Operator::Phrase(_), _) => are_constant(operands) && are_constant(std::slice::from_ref(site)),
            (Operator::Compare(_) | Operator::Builtin(Builtin::Lexeme), _) => are_constant(operands),
            _ => false,
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(in crate::machine) fn tape(&self) -> Option<RefMut<'_, Tape>> {
        self.tape.as_ref().map(|tape| tape.borrow_mut())
    }

    /// The result of an operator on the values from `from` on, unless the machine's own rule gives it with no probe.
    #[inline(never)]
    pub(in crate::machine) fn record_operator(
        &mut self,
        operator: &Operator,
        from: usize,
    ) -> Result<Option<Value>, Halt> {
        let operands = Vec::from_iter(self.values[from..].iter().map(|operand| operand.known().clone()));
        let site = self.values.get(self.base).cloned().unwrap_or_default();
        if let (Operator::Convert(conversion), [value]) = (operator, &operands[..])
            && let Ok(converted) = self.converted(*conversion, value, &site)
        {
            self.streams.look_at(value);
            return Ok(Some(converted));
        }
        let Some(mut tape) = self.tape.take() else { return Ok(None) };
        let result = self.leave_probe(tape.get_mut(), operator, &site, &operands);
        self.tape = Some(tape);
        result
    }

    fn leave_probe(
        &mut self,
        tape: &mut Tape,
        operator: &Operator,
        site: &Value,
        operands: &[Value],
    ) -> Result<Option<Value>, Halt> {
        if tape.leaves_no_trace(operator, site, operands) {
            return Ok(None);
        }
        if let Some(result) = tape.operate(operator, operands) {
            return Ok(Some(result));
        }
        let (nodes, at) = (tape.nodes_of([site].into_iter().chain(operands)), self.at);
        // Each run of the probe counts its own work.
        let work = self.work;
        let actual = self.operate_aside(operator, at, nodes.iter().map(|&node| tape.actual(node).clone()));
        self.work = if actual.is_some() { work } else { self.work };
        let actual = actual.filter(|_| !tape.is_spoiled()).ok_or_else(|| Halt::new(Stop::Cut))?;
        let operands = nodes.iter().map(|&node| tape.register(node)).collect();
        Ok(Some(
            tape.result_of(Probe::Operate(Box::new(Operation { operator: operator.clone(), at, operands })), actual),
        ))
    }

    /// Applies an operator outside every equation, to the current phrase and the operands. Nothing is told or written.
    pub(super) fn operate_aside(
        &mut self,
        operator: &Operator,
        at: Id,
        values: impl Iterator<Item = Value>,
    ) -> Option<Value> {
        let (bottom, before) = (self.values.len(), (self.base, self.at, self.alarm));
        (self.base, self.at, self.alarm, self.is_probing) = (bottom, at, self.work + WORK_ASIDE, true);
        self.values.extend(values);
        let is_ready = matches!(self.awaited_by_operands(operator, bottom + 1), Ok(None));
        let result = is_ready.then(|| self.operate(operator, bottom + 1).ok()).flatten();
        self.values.truncate(bottom);
        ((self.base, self.at, self.alarm), self.is_probing) = (before, false);
        result
    }

    /// The entry of an unknown table, or as the error the function that it asks.
    #[inline(never)]
    pub(in crate::machine) fn record_entry(&self, table: &Unknown, key: &Value) -> Result<Value, Value> {
        self.tape().map_or(Err(Value::Unset), |mut tape| tape.entry(table, key))
    }

    /// Whether an unknown equals a literal with no parts.
    pub(in crate::machine) fn record_match(&self, literal: &Value, value: &Value) -> Option<bool> {
        self.tape().filter(|_| is_simple_key(literal)).map(|mut tape| tape.equal(literal, value))
    }

    /// An unknown function as the function that it is, and any other value as it is.
    #[inline(always)]
    pub(in crate::machine) fn opened(&self, value: Value) -> Value {
        match (value.known(), self.tape.as_ref()) {
            (Value::Unknown(unknown), Some(tape)) if matches!(unknown.actual, Value::Function(_)) => {
                tape.borrow_mut().open(unknown.node)
            }
            _ => value,
        }
    }

    pub(in crate::machine) fn record_room(&self, store: NodeId) {
        let Some(mut tape) = self.tape() else { return };
        if self.is_crowded(tape.actual(store)) {
            tape.spoil();
        }
        let store = tape.register(store);
        tape.test(Probe::HasRoom(store));
    }

    /// A phrase, as its next unfolding knows it.
    pub(in crate::machine) fn unfolded(&self, phrase: &Rc<Node>) -> Value {
        let Some(mut tape) = self.tape() else { return Value::Phrase(phrase.unfolded()) };
        let before = tape.node_of(&Value::Phrase(phrase.clone()));
        let node = tape.made(Maker::Unfolded, [before].into());
        tape.counted_phrase(node)
    }

    /// Whether a value is a state. No probe holds a path to the answer, which could change only if a table's entries left
    /// their domain. It decides which state a report shows as the latest, and never a meaning.
    pub(in crate::machine) fn is_state_now(&self, value: &Value) -> bool {
        let Some(mut tape) = self.tape() else { return self.is_state(value) };
        let node = tape.node_of(value);
        self.is_state(tape.actual(node))
    }
}
