//! A short cut for runs that nobody watches: an operand such as `A⟦a⟧ s` is evaluated by plain recursion, with no frames.
//!
//! Equations are pure. So wherever this gives up, the machine can evaluate the same term again in its usual way.

use denote_kernel::Halt;

use super::{Machine, Next};
use crate::compile::code::{Id, MAX_DIRECT_ARGUMENTS, Op, Operator, Pattern};
use crate::value::Value;

/// It bounds the stack that this takes.
pub(super) const MAX_DEPTH: u32 = 100;

impl Machine<'_> {
    /// Once it has given up, it is not tried again in this run, so nothing is evaluated more than twice.
    pub(super) fn directly(&mut self, id: Id) -> Result<Option<Value>, Halt> {
        self.direct_depth -= 1;
        let value = match &self.code.term(id).op {
            Op::Make(Operator::Call(function), operands)
                if operands.len() == self.code.functions[*function as usize].needs =>
            {
                self.call_directly(id, *function, operands)?
            }
            Op::Tag(_, inner) => self.quick(*inner)?,
            Op::If([part, ..], _) | Op::Let(_, part, _) => {
                // To take a value apart may have to wait in a frame.
                let is_ready = |machine: &Self, value: &Value| !matches!(&machine.code.term(id).op, Op::Let(pattern, ..) if machine.has_delayed && machine.awaited_by_pattern(id, pattern, value).is_some());
                match self
                    .quick(*part)?
                    .filter(|value| is_ready(self, value))
                    .map(|value| self.with_part(id, value))
                    .transpose()?
                {
                    Some(Next::Evaluate(next)) => self.quick(next)?,
                    Some(Next::Give(value)) => Some(value),
                    _ => None,
                }
            }
            _ => self.compute(id)?,
        };
        self.direct_depth = if value.is_some() { self.direct_depth + 1 } else { 0 };
        Ok(value)
    }

    #[inline(always)]
    fn call_directly(&mut self, id: Id, function: u32, operands: &[Id]) -> Result<Option<Value>, Halt> {
        let (code, mut arguments) = (self.code, [const { Value::Unset }; MAX_DIRECT_ARGUMENTS]);
        for (argument, &operand) in arguments.iter_mut().zip(operands) {
            match self.quick(operand)? {
                Some(value) if !value.is_error() => *argument = value,
                _ => return Ok(None),
            }
        }
        self.at = id;
        self.spend(1)?;
        let function = &code.functions[function as usize];
        let candidates = match (function.is_semantic, arguments[0].phrase()) {
            (true, Some(phrase)) => function.by_kind.get(phrase.kind).unwrap_or(&function.equations),
            (true, None) => return Ok(None),
            (false, _) => &function.equations,
        };
        if self.has_delayed && self.awaited_by_equations(candidates, &arguments[..operands.len()], false).is_some() {
            return Ok(None);
        }
        let (caller, mut value) = (std::mem::replace(&mut self.base, self.values.len()), None);
        for &candidate in candidates {
            let equation = &code.equations[candidate as usize];
            self.values.resize_with(self.base + equation.slots.len(), Value::default);
            // A plain variable always fits, so its argument is moved in afterwards, which saves a copy.
            let is_active = self.active[candidate as usize];
            let fits = |(pattern, argument): (&Pattern, &Value)| {
                matches!(pattern, Pattern::Bind(_)) || self.bind(pattern, argument)
            };
            if !is_active || !equation.parameters.iter().zip(&arguments).all(fits) {
                self.values.truncate(self.base);
                continue;
            }
            let mut site = match (function.is_semantic, &equation.parameters[0]) {
                (true, Pattern::Bind(_)) => arguments[0].clone(),
                (true, _) => std::mem::take(&mut arguments[0]),
                (false, _) => self.values[caller].clone(),
            };
            std::mem::swap(&mut self.values[self.base], &mut site);
            for (pattern, argument) in equation.parameters.iter().zip(&mut arguments) {
                if let Pattern::Bind(slot) = pattern {
                    std::mem::swap(&mut self.values[self.base + usize::from(*slot)], argument);
                }
            }
            value = self.quick(equation.body)?;
            break;
        }
        self.values.truncate(std::mem::replace(&mut self.base, caller));
        Ok(value)
    }
}
