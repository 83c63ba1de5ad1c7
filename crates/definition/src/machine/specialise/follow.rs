//! Follows a path: its probes on values that are only borrowed, and then its steps.

use std::cell::OnceCell;

use denote_kernel::Halt;

use super::Branch;
use super::path::{Action, Maker, Operand, Operation, Path, Probe, Register, Source};
use crate::machine::{Frame, Machine, Next, Watcher};
use crate::value::{Comparing, Key, Value};

/// How many values the probes of one path may make.
pub(super) const MAX_MADE: usize = 512;

pub(super) enum Followed<'p> {
    To(Next),
    /// It has no path yet. So many probes led to it.
    Missing {
        branch: &'p Branch,
        shared: usize,
    },
    /// The step limit falls inside the path.
    NotNow,
}

/// They are kept only to save allocations.
pub(in crate::machine) struct Registers {
    values: Vec<&'static Value>,
    numbers: Vec<i64>,
    /// The owners of the values that probes make.
    made: Vec<OnceCell<Value>>,
    built: Vec<Value>,
    /// It stands in for the machine's values while those are borrowed.
    scratch: Vec<Value>,
}

impl Default for Registers {
    fn default() -> Registers {
        let (values, numbers, built, scratch) = Default::default();
        Registers { values, numbers, made: vec![OnceCell::new(); MAX_MADE], built, scratch }
    }
}

/// An empty list for references of another lifetime. The standard library collects it into the same allocation.
fn emptied<'new>(mut values: Vec<&Value>) -> Vec<&'new Value> {
    values.clear();
    values.into_iter().map_while(|_| None).collect()
}

impl Source {
    #[inline(always)]
    pub(super) fn find<'v>(
        &self,
        arguments: &'v [Value],
        waiting: &'v [Value],
        value: impl Fn(Register) -> &'v Value,
    ) -> Option<&'v Value> {
        let table = |register: Register| if let Value::Map(table) = value(register) { Some(table) } else { None };
        match *self {
            Source::Argument(index) => arguments.get(usize::from(index)).map(Value::known),
            Source::Waiting(back) => waiting.get(waiting.len().checked_sub(usize::from(back))?).map(Value::known),
            Source::Part(whole, index) => match value(whole) {
                Value::Function(function) => function.held.get(usize::from(index)),
                Value::Tuple(tuple) => tuple.items.get(usize::from(index)),
                Value::Tagged(tagged) => Some(&tagged.value),
                _ => None,
            }
            .map(Value::known),
            Source::Variable(own, name) => Some(table(own)?.at(&Key::Name(name)).unwrap_or(&Value::Unset)),
            Source::Entry(own, key) => Some(table(own)?.get(value(key)).unwrap_or(&Value::Unset)),
            Source::Otherwise(own) => Some(table(own)?.otherwise.known()),
            Source::Itself(own) => Some(value(own)),
        }
    }
}

/// The registers of the probes.
struct Probing<'v> {
    arguments: &'v [Value],
    waiting: &'v [Value],
    values: Vec<&'v Value>,
    numbers: Vec<i64>,
    vacant: std::slice::Iter<'v, OnceCell<Value>>,
}

impl<'v> Probing<'v> {
    #[inline(always)]
    fn value(&self, register: Register) -> &'v Value {
        self.values[usize::from(register)]
    }

    #[inline(always)]
    fn number(&self, register: Register) -> i64 {
        self.numbers[usize::from(register)]
    }

    #[inline(always)]
    fn own(&mut self, made: Value) -> Option<()> {
        self.values.push(self.vacant.next()?.get_or_init(|| made));
        Some(())
    }

    /// If it fails, no register has changed.
    #[inline(always)]
    fn run(&mut self, probe: &'v Probe, machine: &mut Machine) -> Option<()> {
        let holds = |truth: bool| truth.then_some(());
        match probe {
            Probe::Look(source, shape) => {
                let value = source.find(self.arguments, self.waiting, |register| self.value(register))?;
                holds(shape.fits(value))?;
                self.values.push(value);
            }
            Probe::LookAtNumber(source) => {
                let value = source.find(self.arguments, self.waiting, |register| self.value(register))?;
                let Value::Int(n) = value else { return None };
                self.numbers.push(n.small()?);
                self.values.push(value);
            }
            Probe::Constant(constant) => self.values.push(&constant.0),
            Probe::Number(n) => self.numbers.push(*n),
            Probe::Serial(begun) => self.numbers.push((machine.serial() + u64::from(*begun)) as i64),
            Probe::Calculate(op, a, b) => self.numbers.push(op.on_small(self.number(*a), self.number(*b))?),
            Probe::Overflows(op, a, b) => holds(op.on_small(self.number(*a), self.number(*b)).is_none())?,
            Probe::Compare(relation, a, b, truth) => {
                holds(relation.admits(self.number(*a).cmp(&self.number(*b))) == *truth)?
            }
            Probe::Equal(a, b, truth) => holds(are_equal(self.value(*a), self.value(*b)) == *truth)?,
            Probe::HasRoom(store) => holds(!machine.is_crowded(self.value(*store)))?,
            Probe::Callers(callers) => holds(callers.are_waiting(machine))?,
            Probe::Otherwise => {}
            Probe::Lift(n) => self.own(Value::Int(self.number(*n).into()))?,
            Probe::Make(maker, parts) => self.own(made(*maker, parts, &self.values))?,
            Probe::Operate(operation) => self.own(operated(operation, &self.values, machine)?)?,
        }
        Some(())
    }
}

#[inline(never)]
fn made(maker: Maker, parts: &[Register], values: &[&Value]) -> Value {
    maker.make(parts.iter().map(|&part| values[usize::from(part)].clone()))
}

#[inline(never)]
fn operated(
    Operation { operator, at, operands }: &Operation,
    values: &[&Value],
    machine: &mut Machine,
) -> Option<Value> {
    machine.operate_aside(operator, *at, operands.iter().map(|&own| values[usize::from(own)].clone()))
}

#[inline(always)]
pub(super) fn are_equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Location(a), Value::Location(b)) => a == b,
        _ => Comparing::default().same(a, b),
    }
}

/// The values of a step's operands.
struct Operands<'s> {
    operands: std::slice::Iter<'s, Operand>,
    numbers: &'s [i64],
    built: &'s mut [Value],
}

impl Iterator for Operands<'_> {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        Some(match self.operands.next()? {
            Operand::Constant(value) => value.clone(),
            Operand::Number(register) => Value::Int(self.numbers[usize::from(*register)].into()),
            Operand::Copy(register) => self.built[usize::from(*register)].clone(),
            Operand::Take(register) => std::mem::take(&mut self.built[usize::from(*register)]),
        })
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.operands.size_hint()
    }
}

impl Machine<'_> {
    /// The machine is at a landmark, and holds nothing of the caller.
    #[inline(always)]
    pub(super) fn follow<'p, W: Watcher>(
        &mut self,
        first: &'p Branch,
        registers: &mut Registers,
        watcher: &mut W,
    ) -> Result<Followed<'p>, Halt> {
        if first.path.get().is_none() {
            return Ok(Followed::Missing { branch: first, shared: 0 });
        }
        match self.probe_from(first, registers) {
            Ok(path) => self.take_steps(path, registers, watcher).map(Followed::To),
            Err(followed) => Ok(followed),
        }
    }

    /// Finds the path that fits, and leaves its steps what they keep of the probes' values.
    #[inline(never)]
    fn probe_from<'p>(&mut self, first: &'p Branch, registers: &mut Registers) -> Result<&'p Path, Followed<'p>> {
        let Registers { values, numbers, made, built, scratch } = registers;
        std::mem::swap(&mut self.values, scratch);
        numbers.clear();
        // The steps have taken all that they built, unless the run was stopped.
        while let Some(left) = built.pop() {
            left.discard();
        }
        let (arguments, work) = (std::mem::take(&mut self.call.arguments), self.work);
        let mut probing = Probing {
            arguments: &arguments,
            waiting: scratch,
            values: emptied(std::mem::take(values)),
            numbers: std::mem::take(numbers),
            vacant: made.iter(),
        };
        let (mut branch, mut shared) = (first, 0);
        let found = 'paths: loop {
            let Some(path) = branch.path.get() else { break Err(Followed::Missing { branch, shared }) };
            self.has_delayed |= path.effects.delays;
            for (index, (probe, otherwise)) in path.probes.iter().enumerate() {
                if probing.run(probe, self).is_none() {
                    (branch, shared) = (otherwise, shared + index);
                    continue 'paths;
                }
            }
            if path.effects.steps > self.context.steps_left() {
                break Err(Followed::NotNow);
            }
            path.kept.iter().for_each(|&register| built.push(probing.value(register).clone()));
            break Ok(&**path);
        };
        let used = MAX_MADE - probing.vacant.len();
        (*values, *numbers) = (emptied(probing.values), probing.numbers);
        made[..used].iter_mut().for_each(|owner| drop(owner.take()));
        self.call.arguments = arguments;
        std::mem::swap(&mut self.values, scratch);
        if found.is_err() {
            self.work = work;
        }
        found
    }

    #[inline(never)]
    fn take_steps<W: Watcher>(
        &mut self,
        path: &Path,
        registers: &mut Registers,
        watcher: &mut W,
    ) -> Result<Next, Halt> {
        let (floor, bottom, mut next) = (self.frames.len(), self.values.len(), Next::Landmark);
        let Registers { numbers, built, .. } = registers;
        self.streams.output_was_read |= path.effects.reads_output;
        for step in &path.steps {
            let mut operands = Operands { operands: step.operands.iter(), numbers, built };
            match &step.action {
                Action::Make(maker) => {
                    let made = maker.make(operands);
                    built.push(made);
                }
                Action::Fulfil => {
                    if let (Some(Value::Delayed(delayed)), Some(value)) = (operands.next(), operands.next()) {
                        delayed.fulfil(value);
                    }
                }
                Action::SetLatest => self.states.latest = operands.next(),
                Action::SetOutermost => self.states.outermost = operands.next(),
                Action::SetCall(callee) => {
                    self.call.callee = *callee;
                    self.call.arguments.clear();
                    operands.for_each(|argument| self.call.arguments.push(argument));
                }
                Action::SetFrames { height, bottom: lowered, frames } => {
                    let bottom = bottom.wrapping_add_signed(*lowered);
                    let raised = |frame: &Frame| Frame {
                        base: frame.base + bottom as u32,
                        top: frame.top + bottom as u32,
                        ..*frame
                    };
                    self.frames.truncate(floor.wrapping_add_signed(*height));
                    self.frames.extend(frames.iter().map(raised));
                    self.values.truncate(bottom);
                    operands.for_each(|value| self.values.push(value));
                    self.base = self.values.len();
                }
                Action::LetGo { of_latest } => {
                    self.call.arguments.clear();
                    self.states.latest.take_if(|_| *of_latest);
                }
                Action::Tell { event, height, at } => {
                    self.at = *at;
                    let value = operands.next().unwrap_or_default();
                    self.observe(*event, floor.wrapping_add_signed(*height), &value, watcher)?;
                    value.discard();
                }
                Action::ReturnedTo(height) => self.watches.returned_to(floor.wrapping_add_signed(*height)),
                Action::Give => next = Next::Give(operands.next().unwrap_or_default()),
            }
        }
        let effects = &path.effects;
        (self.at, self.tested) = (effects.at, effects.tested.clone());
        self.states.statement = effects.statement.or(self.states.statement);
        self.states.whole_below =
            effects.whole_below.map_or(self.states.whole_below, |height| floor.wrapping_add_signed(height));
        self.paths_followed += 1;
        // After any other end, the rest of the turn may be taken a transition at a time.
        self.quick_steps += if effects.ends_at_unfolding { effects.steps } else { 0 };
        self.spend(effects.work).map(|()| next)
    }
}
