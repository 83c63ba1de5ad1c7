//! Delayed terms: when one is needed, and how it gets its value.
//!
//! To evaluate a term always gives a value, but a variable or a part of a value may hold a term that is still delayed.
//! Whatever needs the value of one waits in a frame, and is then tried again.

use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::{Halt, Relation, Stop};

use super::{Machine, Next, Waiting, Watcher};
use crate::compile::builtin::Builtin;
use crate::compile::code::{Callee, Op, Operator, Pattern, Slots};
use crate::value::{Comparing, Delayed, Value};

/// Whether a value fits a pattern, as far as can be told with no evaluation.
pub(super) enum Fit<'v> {
    Fits,
    Fails,
    Needs(&'v Value),
}

/// A search for a delayed part, which has stopped at one. It keeps its roots, so that no address is used anew.
pub(super) struct Search {
    roots: Vec<Value>,
    unseen: Vec<Value>,
    seen: HashSet<usize>,
}

/// What became of the parts of a result, when all were asked for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Settled {
    #[default]
    Whole,
    /// Some part is proved to be ⊥.
    Partial,
    /// It goes on deeper than was followed.
    Cut,
}

impl Machine<'_> {
    pub(super) fn delay(&mut self, callee: Callee, arguments: impl IntoIterator<Item = Value>) -> Value {
        self.has_delayed = true;
        Value::delayed(callee, arguments)
    }

    /// A value in a place where nothing needs it yet. The strict error must wait there as if it had not been found.
    pub(super) fn held(&mut self, value: Value) -> Value {
        match value.known() {
            error @ Value::Error(_) => self.delay(Callee::Apply, [self.slot(0).clone(), error.clone(), Value::Unset]),
            known => known.clone(),
        }
    }

    /// The value of a λ with no parameters. A shared term stays shared with its uses outside the delay.
    pub(super) fn delay_term(&mut self, lambda: u32) -> Value {
        let own = &self.code.lambdas[lambda as usize];
        let shared = if let Op::Shared(slot, _) = self.code.term(own.body).op {
            Some(slot).filter(|_| !own.unfolds)
        } else {
            None
        };
        if let Some(known) = shared.map(|slot| self.slot(slot)).filter(|held| !matches!(held, Value::Unset)) {
            return self.held(known.clone());
        }
        let held = Vec::from_iter(std::iter::once(&0).chain(&own.captured).map(|&slot| self.slot(slot).clone()));
        let delayed = self.delay(Callee::Lambda(lambda), held);
        shared.into_iter().for_each(|slot| self.values[self.base + usize::from(slot)] = delayed.clone());
        delayed
    }

    pub(super) fn force(&mut self, delayed: Rc<Delayed>, watcher: &mut impl Watcher) -> Result<Next, Halt> {
        let Value::Function(call) = delayed.call() else {
            return Ok(Next::Give(Value::Delayed(delayed).known().clone()));
        };
        self.leave_caller();
        self.call.callee = call.callee;
        self.call.arguments.clear();
        self.call.arguments.extend_from_slice(&call.held);
        // If nothing else has it, nothing could use its value again, and a tail call must stay one.
        if Rc::strong_count(&delayed) > 1 || self.tape().is_some_and(|tape| tape.probes_make(&delayed)) {
            self.values.extend([call.held[0].clone(), Value::Delayed(delayed)]);
            self.wait(Waiting::Delayed, self.at);
        }
        drop(call);
        self.enter(watcher)
    }

    /// Finds the value of `needed`, and then applies `function`. With no arguments it is a call that has them all.
    pub(super) fn demand(&mut self, needed: Value, function: Value, arguments: Vec<Value>) -> Next {
        let site = match &function {
            Value::Function(function) if arguments.is_empty() => function.held[0].clone(),
            _ => self.values.get(self.base).cloned().unwrap_or_default(),
        };
        self.leave_caller();
        self.values.extend([site, function].into_iter().chain(arguments));
        self.wait(Waiting::Again, self.at);
        Next::Give(needed)
    }

    /// `plain` are the variables that need their value.
    pub(super) fn fit_of<'v>(&self, pattern: &Pattern, value: &'v Value, plain: Slots) -> Fit<'v> {
        let (value, when) = (value.known(), |fits: bool| if fits { Fit::Fits } else { Fit::Fails });
        match pattern {
            Pattern::Any => Fit::Fits,
            Pattern::Bind(slot) if plain >> slot & 1 == 0 => Fit::Fits,
            _ if value.is_pending() => Fit::Needs(value),
            Pattern::Bind(_) => Fit::Fits,
            Pattern::Strict(inner) | Pattern::Within(inner, _) => self.fit_of(inner, value, plain),
            Pattern::Error => when(value.is_error()),
            Pattern::Literal(literal) => {
                let literal = &self.literals[*literal as usize];
                when(self.record_match(literal, value).unwrap_or_else(|| Comparing::default().same(literal, value)))
            }
            Pattern::Summand(summand, inner) => {
                self.inside(*summand, value).map_or(Fit::Fails, |inside| self.fit_of(inner, inside, plain))
            }
            Pattern::Tuple(parts, _) if value.length() == Some(parts.len()) => {
                self.fit_of_all(parts.iter().zip(value.items()), plain)
            }
            Pattern::Tuple(..) => Fit::Fails,
            Pattern::Metavariable(_, category) => {
                when(value.phrase().is_some_and(|own| self.program.grammar().categories[*category].kinds[own.kind]))
            }
            Pattern::Phrase(kind, parts) => match value.phrase().filter(|own| own.kind == *kind) {
                Some(phrase) => self.fit_of_all(parts.iter().zip(&phrase.parts), plain),
                None => Fit::Fails,
            },
        }
    }

    fn fit_of_all<'p, 'v>(&self, pairs: impl Iterator<Item = (&'p Pattern, &'v Value)>, plain: Slots) -> Fit<'v> {
        pairs
            .map(|(pattern, value)| self.fit_of(pattern, value, plain))
            .find(|fit| !matches!(fit, Fit::Fits))
            .unwrap_or(Fit::Fits)
    }

    /// The delayed term that must have its value before one of these equations can be chosen and applied.
    pub(super) fn awaited_by_equations<'v>(
        &self,
        candidates: &[u32],
        arguments: &'v [Value],
        on_error: bool,
    ) -> Option<&'v Value> {
        let active = candidates.iter().filter(|&&own| self.active[own as usize]);
        for equation in active.map(|&own| &self.code.equations[own as usize]).filter(|own| own.takes_error || !on_error)
        {
            match self.fit_of_all(equation.parameters.iter().zip(arguments), equation.plain) {
                Fit::Fails => {}
                Fit::Needs(needed) => return Some(needed),
                Fit::Fits => {
                    let later = arguments
                        .get(equation.parameters.len()..)
                        .filter(|later| later.iter().any(Value::is_pending))?;
                    return self.awaited_by(self.code.parameters_ahead(equation.body), later, equation.plain);
                }
            }
        }
        None
    }

    fn awaited_by<'v>(&self, patterns: Vec<&Pattern>, arguments: &'v [Value], plain: Slots) -> Option<&'v Value> {
        if let Fit::Needs(needed) = self.fit_of_all(patterns.into_iter().zip(arguments), plain) {
            Some(needed)
        } else {
            None
        }
    }

    /// The same for a λ, of whose parameters `skipped` are not among the arguments.
    fn awaited_by_lambda<'v>(&self, lambda: u32, skipped: usize, arguments: &'v [Value]) -> Option<&'v Value> {
        let lambda = &self.code.lambdas[lambda as usize];
        let patterns = lambda.parameters.iter().chain(self.code.parameters_ahead(lambda.body)).skip(skipped);
        self.awaited_by(patterns.collect(), arguments, self.code.equations[lambda.equation as usize].plain)
    }

    /// The values that a run starts with go into its first state. The table in a state is plain, but a function with no
    /// signature may have left it delayed.
    fn awaited_in_state<'v>(&self, given: &'v Value) -> Option<&'v Value> {
        if given.is_pending() {
            return Some(given).filter(|_| !self.states.is_started);
        }
        let (states, path) = (&self.setup.states, &self.setup.variables);
        let state = self.state_in(given).filter(|_| !states.is_described && states.hidden.is_none())?;
        (1..=path.len()).filter_map(|length| state.part(&path[..length])).find(|part| part.is_pending())
    }

    /// The same for the current call, whose arguments start at `first`.
    pub(super) fn awaited_by_call(&mut self, first: usize, needs: usize) -> Result<Option<Value>, Halt> {
        let (code, all) = (self.code, &self.call.arguments);
        let arguments = &all[first..];
        let awaited = match self.call.callee {
            Callee::Equations(index) => {
                let function = &code.functions[index as usize];
                let state = Some(&all[needs - 1]).filter(|_| function.roles.may_start);
                state
                    .and_then(|state| self.awaited_in_state(state))
                    .or_else(|| self.awaited_by_equations(self.candidates(index), arguments, false))
            }
            Callee::Lambda(lambda) => self.awaited_by_lambda(lambda, 0, arguments),
            // If F g is strict, so is FIX F. Its unfolding is then of a value, which can be compared and shown.
            Callee::Fix => match all[1].known() {
                Value::Function(functional) => match functional.callee {
                    Callee::Lambda(own) => self.awaited_by_lambda(
                        own,
                        functional.held.len() - code.lambdas[own as usize].captured.len(),
                        arguments,
                    ),
                    _ => None,
                },
                _ => None,
            },
            Callee::Builtin(builtin) => {
                let operands = all[first..needs].to_vec();
                let outer = operands.iter().find(|own| builtin != Builtin::Id && own.is_pending()).cloned();
                return if outer.is_some() {
                    Ok(outer)
                } else {
                    self.awaited_by_operator(&Operator::Builtin(builtin), &operands)
                };
            }
            Callee::Gather => return self.first_pending(&[arguments[0].clone()]),
            Callee::Convert(_) => arguments.first().filter(|own| own.is_pending()),
            Callee::Compose(_) | Callee::Least | Callee::Apply | Callee::Exit(_) => None,
        };
        Ok(awaited.cloned())
    }

    /// Whether an operator needs all the parts of its operands, and not only their outermost form.
    pub(super) fn looks_inside(operator: &Operator) -> bool {
        use Builtin::{Int, Join, Sorted, Text};
        matches!(
            operator,
            Operator::Compare(Relation::Equal | Relation::NotEqual)
                | Operator::Update { .. }
                | Operator::Set
                | Operator::Member
                | Operator::Builtin(Text | Sorted | Join | Int)
        )
    }

    pub(super) fn awaited_by_operator(
        &mut self,
        operator: &Operator,
        operands: &[Value],
    ) -> Result<Option<Value>, Halt> {
        let differ_outside = match (operator, operands) {
            (Operator::Update { .. }, [_, key, _]) => return self.first_pending(std::slice::from_ref(key)),
            (Operator::Compare(_), [Value::Tagged(a), Value::Tagged(b)]) => a.summand != b.summand,
            (Operator::Compare(_), [a, b]) => {
                a.address().is_none() || b.address().is_none() || a.length() != b.length()
            }
            _ => false,
        };
        if differ_outside || !Machine::looks_inside(operator) { Ok(None) } else { self.first_pending(operands) }
    }

    /// The first part of these values that is still delayed. Asked again of the same, it goes on where it was.
    pub(super) fn first_pending(&mut self, values: &[Value]) -> Result<Option<Value>, Halt> {
        let roots = Vec::from_iter(values.iter().map(Value::known).filter(|own| own.address().is_some()).cloned());
        if roots.is_empty() {
            return Ok(None);
        }
        let is_same = |search: &Search| search.roots.iter().map(Value::address).eq(roots.iter().map(Value::address));
        let mut search = self.search.take_if(|search| is_same(search)).unwrap_or_else(|| Search {
            unseen: roots.iter().rev().cloned().collect(),
            roots,
            seen: HashSet::new(),
        });
        while let Some(value) = search.unseen.pop() {
            self.spend(1)?;
            if value.is_pending() {
                search.unseen.push(value.clone());
                self.search = Some(search);
                return Ok(Some(value));
            }
            if value.known().address().is_some_and(|address| search.seen.insert(address)) {
                search.unseen.extend(value.parts().into_iter().rev().filter(|own| own.address().is_some()).cloned());
            }
        }
        Ok(None)
    }

    /// The calls that are being watched have given their results, so for a part to make one again proves nothing.
    fn drive_part(&mut self, part: &Value, watcher: &mut impl Watcher) -> Result<Value, Halt> {
        let watches = std::mem::take(&mut self.watches);
        self.is_within_result = true;
        let result = self.drive(Next::Give(part.clone()), watcher);
        (self.watches, self.is_within_result) = (watches, false);
        result
    }

    /// Finds the value of each delayed part of a result, down to a depth. No frame may be waiting.
    pub(super) fn settle(&mut self, value: &Value, depth: usize, watcher: &mut impl Watcher) -> Result<Settled, Halt> {
        if !self.has_delayed {
            return Ok(Settled::Whole);
        }
        let (was_answering, mut settled) = (std::mem::take(&mut self.is_answering), Settled::Whole);
        let (mut pending, mut seen) = (vec![(value.clone(), 0)], HashSet::new());
        while let Some((part, level)) = pending.pop() {
            self.spend(1)?;
            if let Value::Delayed(delayed) = part.known() {
                if level > depth {
                    settled = Settled::Cut;
                    continue;
                }
                let result = if delayed.is_bottom.get() { Ok(Value::Unset) } else { self.drive_part(&part, watcher) };
                match result {
                    Err(halt) if matches!(*halt.0, Stop::Diverges(_)) => {
                        delayed.is_bottom.set(true);
                        self.abandon();
                    }
                    other => drop(other?),
                }
                settled = if delayed.is_bottom.get() && settled == Settled::Whole { Settled::Partial } else { settled };
            }
            if part.known().address().is_some_and(|address| seen.insert(address)) {
                pending.extend(
                    part.parts()
                        .into_iter()
                        .rev()
                        .filter(|own| own.address().is_some())
                        .map(|own| (own.clone(), level + 1)),
                );
            }
        }
        self.is_answering = was_answering;
        Ok(settled)
    }
}
