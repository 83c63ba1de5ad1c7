//! A path while it is being recorded. It turns the machine's values into registers, and registers into values.
//!
//! Each value is a *node*. Equal nodes are one, and a node is made only when a probe or a step first needs it. So what
//! the equations build and take apart again is never built, and a tuple that is put together as it was is the old one.

use std::cell::Cell;
use std::rc::{Rc, Weak};

use foldhash::HashMap;

use super::Branch;
use super::follow::MAX_MADE;
use super::path::{Action, Effects, Maker, Operand, Path, Probe, Register, Source, Step};
use super::record::Told;
use super::shape::{Constant, Shape, Sort};
use crate::compile::code::Callee;
use crate::value::{Delayed, Node, Value};

/// How deep values may nest in a path, which bounds the native stack, and how many it may go through in all.
const MAX_DEPTH: u32 = 200;
const MAX_VISITS: u32 = 200_000;
/// A value with more parts than this is data, which the next turn is unlikely to have in the same shape.
const MAX_PARTS: usize = 200;
/// So are tuples below this many others, as in a stack of pairs. They are handed on unseen.
const MAX_LEVELS: u32 = 6;
/// It keeps every register's number in range.
const MAX_INSTRUCTIONS: usize = 10_000;

pub(super) type NodeId = u32;

/// What tells a constant from others: its variant, and its bits or its address.
type Identity = (std::mem::Discriminant<Value>, u64);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Recipe {
    Constant(Identity),
    Made(Maker, Box<[NodeId]>),
    Calculated(denote_kernel::Arithmetic, NodeId, NodeId),
    /// A probe gives it, and nothing else can.
    Found,
}

struct ValueNode {
    recipe: Recipe,
    /// What it is in this run.
    actual: Value,
    /// How many nodes must be made, one inside another, to make it.
    depth: u32,
    /// Its registers so far: among the probes' values, among their integers, and among the steps' values.
    probed: Option<Register>,
    number: Option<Register>,
    built: Option<Built>,
}

/// The steps' row starts with the kept values, whose number is not known until the end.
#[derive(Clone, Copy)]
enum Built {
    Kept(Register),
    Made(Register),
}

#[derive(Default)]
pub(in crate::machine) struct Tape {
    nodes: Vec<ValueNode>,
    by_recipe: HashMap<Recipe, NodeId>,
    /// The nodes of the delayed terms that have one, and of the phrases whose count of unfoldings is unknown.
    delayed: Vec<(Weak<Delayed>, NodeId)>,
    counted: Vec<(Rc<Node>, NodeId)>,
    /// What the machine was given for each place that has been looked at, and for each function that has been opened.
    looked: HashMap<Source, Value>,
    opened: HashMap<NodeId, Value>,
    /// The addresses of the equations' literals.
    literals: Vec<usize>,

    probes: Vec<Probe>,
    /// The node in each of the probes' registers of values, and how many integers and made values there are.
    probed: Vec<NodeId>,
    numbers: Register,
    made: usize,
    kept: Vec<Register>,
    steps: Vec<(Action, Vec<NodeId>)>,
    built: Register,
    pub(super) told: Told,

    depth: u32,
    deepest: u32,
    /// How many tuples are being taken apart, one inside another.
    levels: u32,
    visits: u32,
    is_spoiled: Rc<Cell<bool>>,
}

fn identity(value: &Value) -> Identity {
    let bits = match value {
        Value::Int(n) => n.small().map(|n| n as u64),
        Value::Truth(truth) => Some(u64::from(*truth)),
        Value::Constant(own) | Value::Name(own) | Value::Location(own) => Some(u64::from(*own)),
        Value::Character(character) => Some(u64::from(*character)),
        Value::Word(word) => Some(Rc::as_ptr(word).addr() as u64),
        Value::Decimal(decimal) => Some(Rc::as_ptr(decimal).addr() as u64),
        Value::Error(cause) => Some(Rc::as_ptr(cause).addr() as u64),
        _ => value.address().map(|address| address as u64),
    };
    (std::mem::discriminant(value), bits.unwrap_or_default())
}

impl Tape {
    pub(super) fn new(literals: &[Value]) -> Tape {
        let mut tape = Tape { literals: literals.iter().filter_map(Value::address).collect(), ..Tape::default() };
        // It is the node that a spoiled recording gives for anything.
        tape.constant(&Value::Unset);
        tape
    }

    /// The machine has done something that a path cannot say.
    pub(in crate::machine) fn spoil(&self) {
        self.is_spoiled.set(true);
    }

    pub(super) fn is_spoiled(&self) -> bool {
        self.is_spoiled.get() || self.size() > MAX_INSTRUCTIONS || self.made > MAX_MADE
    }

    pub(super) fn probes(&self) -> usize {
        self.probes.len()
    }

    /// Whether it is so long that it should end at the next landmark, well before it is spoiled.
    pub(super) fn is_long(&self) -> bool {
        self.size() > MAX_INSTRUCTIONS / 5
            || self.made > MAX_MADE / 4
            || self.visits > MAX_VISITS / 5
            || self.deepest > MAX_DEPTH / 4
    }

    fn size(&self) -> usize {
        self.probes.len() + self.steps.len()
    }

    pub(super) fn actual(&self, node: NodeId) -> &Value {
        &self.nodes[node as usize].actual
    }

    pub(super) fn is_constant(&self, node: NodeId) -> bool {
        matches!(self.nodes[node as usize].recipe, Recipe::Constant(_))
    }

    fn add(&mut self, recipe: Recipe, actual: Value) -> NodeId {
        let parts = if let Recipe::Made(_, parts) = &recipe { &parts[..] } else { &[] };
        let depth = parts.iter().map(|&part| self.nodes[part as usize].depth + 1).max().unwrap_or(0);
        self.deepest = self.deepest.max(depth);
        self.nodes.push(ValueNode { recipe, actual, depth, probed: None, number: None, built: None });
        self.nodes.len() as NodeId - 1
    }

    fn constant(&mut self, value: &Value) -> NodeId {
        // Only a literal of these sorts is sure to hold no unknown, and to be the same in each run.
        if matches!(value, Value::Sequence(_) | Value::Set(_) | Value::Map(_) | Value::Input(_))
            && value.address().is_none_or(|address| !self.literals.contains(&address))
        {
            self.spoil();
        }
        let recipe = Recipe::Constant(identity(value));
        // A large integer has no identity that could be shared.
        if matches!(value, Value::Int(n) if n.small().is_none()) {
            return self.add(recipe, value.clone());
        }
        self.by_recipe.get(&recipe).copied().unwrap_or_else(|| {
            let node = self.add(recipe.clone(), value.clone());
            self.by_recipe.insert(recipe, node);
            node
        })
    }

    pub(super) fn made(&mut self, maker: Maker, parts: Box<[NodeId]>) -> NodeId {
        let recipe = Recipe::Made(maker, parts.clone());
        if let Some(&node) = self.by_recipe.get(&recipe) {
            return node;
        }
        let actual = maker.make(parts.iter().map(|&part| self.actual(part).clone()));
        // Each delayed term is its own, since it changes when it gets its value.
        if let Maker::Delayed(_) = maker {
            return self.add(recipe, actual);
        }
        let is_constant = maker != Maker::Unfolded && parts.iter().all(|&part| self.is_constant(part));
        let node = if is_constant { self.constant(&actual) } else { self.add(recipe.clone(), actual) };
        self.by_recipe.insert(recipe, node);
        node
    }

    /// Bounds a walk over values, which may be circular or share their parts.
    fn deeper<T: Default>(&mut self, walk: impl FnOnce(&mut Tape) -> T) -> T {
        self.visits += 1;
        if self.depth == MAX_DEPTH || self.visits > MAX_VISITS {
            self.spoil();
            return T::default();
        }
        self.depth += 1;
        let result = walk(self);
        self.depth -= 1;
        result
    }

    pub(super) fn nodes_of<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Box<[NodeId]> {
        values.into_iter().map(|value| self.node_of(value)).collect()
    }

    /// The node for a value of the machine's, as that value is now.
    pub(super) fn node_of(&mut self, value: &Value) -> NodeId {
        let made = |tape: &mut Tape, maker: Maker, parts: &[Value]| {
            let parts = tape.nodes_of(parts);
            tape.made(maker, parts)
        };
        self.deeper(|tape| match value.known() {
            Value::Unknown(unknown) => unknown.node,
            Value::Tuple(tuple) => made(tape, Maker::Tuple { round: tuple.round }, &tuple.items),
            Value::Tagged(tagged) => made(tape, Maker::Tagged(tagged.summand), std::slice::from_ref(&tagged.value)),
            Value::Function(function) => made(tape, Maker::Function(function.callee), &function.held),
            Value::Delayed(delayed) => tape.node_of_delayed(delayed).unwrap_or_else(|| match delayed.call() {
                Value::Function(call) => {
                    let node = made(tape, Maker::Delayed(call.callee), &call.held);
                    tape.delayed.push((Rc::downgrade(delayed), node));
                    node
                }
                from_outside => tape.node_of(&from_outside),
            }),
            known => {
                // The machine tells an error that waits in a delayed term from one that has been given.
                if known.is_error() && !value.is_error() {
                    tape.spoil();
                }
                let counted = known.phrase().filter(|phrase| phrase.unfolding > 0);
                match counted.map(|phrase| tape.counted.iter().find(|(own, _)| Rc::ptr_eq(own, phrase))) {
                    Some(Some(&(_, node))) if matches!(known, Value::Phrase(_)) => node,
                    Some(_) => {
                        tape.spoil();
                        0
                    }
                    None => tape.constant(known),
                }
            }
        })
    }

    /// Whether a probe or a step may make a delayed term.
    pub(super) fn delays(&self) -> bool {
        !self.delayed.is_empty()
    }

    pub(super) fn node_of_delayed(&self, delayed: &Rc<Delayed>) -> Option<NodeId> {
        self.delayed.iter().rfind(|(own, _)| own.as_ptr() == Rc::as_ptr(delayed)).map(|&(_, node)| node)
    }

    /// Whether a probe makes this delayed term, so that a value which the machine cannot see may hold it.
    pub(in crate::machine) fn probes_make(&self, delayed: &Rc<Delayed>) -> bool {
        self.node_of_delayed(delayed).is_some_and(|node| self.nodes[node as usize].probed.is_some())
    }

    /// A phrase of the machine's own for a node, by whose address the node is found again.
    pub(super) fn counted_phrase(&mut self, node: NodeId) -> Value {
        let Some(copy) = self.actual(node).phrase().map(|phrase| phrase.at_unfolding(phrase.unfolding)) else {
            return Value::Unset;
        };
        self.counted.push((copy.clone(), node));
        Value::Phrase(copy)
    }

    pub(super) fn unknown(&self, node: NodeId) -> Value {
        self.unknown_after(None, node)
    }

    pub(super) fn unknown_after(&self, update: Option<[Value; 3]>, node: NodeId) -> Value {
        Value::unknown(node, self.actual(node).clone(), update, self.is_spoiled.clone())
    }

    /// Adds a probe that has no result, unless the path has it already.
    pub(super) fn test(&mut self, probe: Probe) {
        if matches!(probe, Probe::HasRoom(_)) || !self.probes.contains(&probe) {
            self.probes.push(probe);
        }
    }

    /// Adds a probe that gives the value of `node`.
    fn give_value(&mut self, probe: Probe, node: NodeId) -> Register {
        self.made += usize::from(matches!(probe, Probe::Lift(_) | Probe::Make(..) | Probe::Operate(_)));
        self.probes.push(probe);
        self.probed.push(node);
        *self.nodes[node as usize].probed.insert(self.probed.len() as Register - 1)
    }

    fn take_number_register(&mut self, node: NodeId) -> Register {
        self.numbers = self.numbers.wrapping_add(1);
        *self.nodes[node as usize].number.insert(self.numbers.wrapping_sub(1))
    }

    /// An unknown for the small integer that a probe gives.
    pub(super) fn calculated(&mut self, recipe: Recipe, probe: Probe, actual: i64) -> Value {
        let node = self.by_recipe.get(&recipe).copied().unwrap_or_else(|| {
            let node = self.add(recipe.clone(), Value::Int(actual.into()));
            self.by_recipe.extend((recipe != Recipe::Found).then_some((recipe, node)));
            self.probes.push(probe);
            self.take_number_register(node);
            node
        });
        self.unknown(node)
    }

    /// The register of a small integer.
    pub(super) fn number_register(&mut self, node: NodeId) -> Register {
        self.nodes[node as usize].number.unwrap_or_else(|| {
            match self.actual(node) {
                Value::Int(n) if self.is_constant(node) => self.probes.extend(n.small().map(Probe::Number)),
                _ => self.spoil(),
            }
            self.take_number_register(node)
        })
    }

    /// The register in which the probes have a node's value.
    pub(super) fn register(&mut self, node: NodeId) -> Register {
        let own = &self.nodes[node as usize];
        let probe = match (own.probed, own.recipe.clone()) {
            (Some(register), _) => return register,
            (_, Recipe::Constant(_)) => Probe::Constant(Constant(own.actual.clone())),
            (_, Recipe::Made(maker, parts)) => {
                // The steps have made a delayed term of their own, and would not give this one its value.
                if own.built.is_some() && matches!(maker, Maker::Delayed(_)) {
                    self.spoil();
                }
                Probe::Make(maker, self.deeper(|tape| parts.iter().map(|&part| tape.register(part)).collect()))
            }
            _ => Probe::Lift(self.number_register(node)),
        };
        self.give_value(probe, node)
    }

    /// What the machine gets for the result of a probe.
    pub(super) fn result_of(&mut self, probe: Probe, actual: Value) -> Value {
        let node = self.add(Recipe::Found, actual);
        let register = self.give_value(probe, node);
        self.look(Source::Itself(register), &[])
    }

    /// Pins the shape of the value at `source`, and gives the machine as much of it as that makes certain.
    /// `given` are the arguments or the waiting values, if the source is among them.
    pub(super) fn look(&mut self, source: Source, given: &[Value]) -> Value {
        let mut room = MAX_PARTS;
        self.look_within(source, given, &mut room)
    }

    fn look_within(&mut self, source: Source, given: &[Value], room: &mut usize) -> Value {
        if let Some(seen) = self.looked.get(&source) {
            return seen.clone();
        }
        let actual = source.find(given, given, |register| self.actual(self.probed[usize::from(register)])).cloned();
        let Some(actual) = actual.filter(|actual| *room > 0 && !actual.is_error() && !self.is_spoiled()) else {
            self.spoil();
            return Value::Unset;
        };
        *room -= 1;
        let node = self.add(Recipe::Found, actual.clone());
        let shape = Shape::of(&actual, self.levels >= MAX_LEVELS);
        let probe = shape.clone().map_or(Probe::LookAtNumber(source.clone()), |own| Probe::Look(source.clone(), own));
        let register = self.give_value(probe, node);
        let seen = match shape {
            Some(Shape::Exactly(_)) => actual,
            Some(Shape::Counted(_)) => self.counted_phrase(node),
            Some(Shape::Tuple { length, round }) => {
                self.take_apart(node, register, Maker::Tuple { round }, length, room)
            }
            Some(Shape::Tagged(summand)) => self.take_apart(node, register, Maker::Tagged(summand), 1, room),
            Some(Shape::Of(Sort::Pending)) => Value::pending_as(self.unknown(node)),
            Some(Shape::Of(_) | Shape::Closure { .. }) => self.unknown(node),
            None => {
                self.take_number_register(node);
                self.unknown(node)
            }
        };
        self.looked.insert(source, seen.clone());
        seen
    }

    fn take_apart(&mut self, whole: NodeId, register: Register, maker: Maker, count: u32, room: &mut usize) -> Value {
        let indices = 0..count.min(MAX_PARTS as u32 + 1) as u16;
        let level = u32::from(matches!(maker, Maker::Tuple { .. }));
        self.levels += level;
        let parts = Vec::from_iter(indices.map(|index| self.look_within(Source::Part(register, index), &[], room)));
        self.levels -= level;
        let nodes = self.nodes_of(&parts);
        if !nodes.iter().all(|&part| self.is_constant(part)) {
            self.by_recipe.entry(Recipe::Made(maker, nodes)).or_insert(whole);
        }
        maker.make(parts.into_iter())
    }

    /// Pins which function an unknown one is. What it holds is looked at, but not what those hold in turn.
    pub(super) fn open(&mut self, node: NodeId) -> Value {
        let Value::Function(function) = self.actual(node) else { return self.unknown(node) };
        let (callee, held): (Callee, u32) = (function.callee, function.held.len() as u32);
        if let Some(seen) = self.opened.get(&node) {
            return seen.clone();
        }
        let (source, again) = (Source::Itself(self.register(node)), self.add(Recipe::Found, self.actual(node).clone()));
        let register = self.give_value(Probe::Look(source, Shape::Closure { callee, held }), again);
        let seen = self.take_apart(node, register, Maker::Function(callee), held, &mut { MAX_PARTS });
        self.opened.insert(node, seen.clone());
        seen
    }

    /// Adds a step, after those that make its operands.
    pub(super) fn step(&mut self, action: Action, operands: &[NodeId]) {
        operands.iter().for_each(|&operand| self.build(operand));
        self.steps.push((action, operands.to_vec()));
    }

    fn build(&mut self, node: NodeId) {
        let own = &self.nodes[node as usize];
        if own.built.is_some() || own.number.is_some() || self.is_constant(node) {
            return;
        }
        let built = match (own.probed, own.recipe.clone()) {
            (Some(register), _) => {
                self.kept.push(register);
                Built::Kept(self.kept.len() as Register - 1)
            }
            (None, Recipe::Made(maker, parts)) => {
                self.deeper(|tape| tape.step(Action::Make(maker), &parts));
                self.built = self.built.wrapping_add(1);
                Built::Made(self.built.wrapping_sub(1))
            }
            _ => return self.spoil(),
        };
        self.nodes[node as usize].built = Some(built);
    }

    pub(super) fn into_path(mut self, effects: Effects) -> Option<Path> {
        if self.is_spoiled() {
            return None;
        }
        let (mut is_used_later, first_made) = (vec![false; self.nodes.len()], self.kept.len() as Register);
        let mut operand = |node: NodeId| {
            let own = &self.nodes[node as usize];
            let register = match (own.built, &own.recipe, own.number) {
                (Some(Built::Kept(register)), ..) => register,
                (Some(Built::Made(register)), ..) => first_made + register,
                (None, Recipe::Constant(_), _) | (None, _, None) => return Operand::Constant(own.actual.clone()),
                (None, _, Some(register)) => return Operand::Number(register),
            };
            let is_last = !std::mem::replace(&mut is_used_later[node as usize], true);
            if is_last { Operand::Take(register) } else { Operand::Copy(register) }
        };
        let mut steps = Vec::from_iter(std::mem::take(&mut self.steps).into_iter().rev().map(|(action, nodes)| {
            let mut operands: Box<[Operand]> = nodes.into_iter().rev().map(&mut operand).collect();
            operands.reverse();
            Step { action, operands }
        }));
        steps.reverse();
        let probes = self.probes.into_iter().map(|probe| (probe, Branch::default())).collect();
        Some(Path { probes, kept: self.kept, steps, effects })
    }
}
