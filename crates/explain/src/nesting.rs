//! Which statements are under way. The machine does not know, since a tail call leaves no frame.
//!
//! A statement is over when its value is returned, or when a continuation that it was given is applied.

use std::rc::Rc;

use denote_definition::{Entry, Machine, Node, Value};
use denote_kernel::{Kind, Rule, Span};

/// How many statements may stand between a loop and its next turn.
const REACH: usize = 16;

#[derive(Clone)]
pub struct Underway {
    pub rule: &'static Rule,
    pub phrase: Rc<Node>,
    height: usize,
    /// The arguments before the state, such as an environment and a continuation.
    pub context: Vec<Value>,
    pub depth: usize,
    /// The rest of a sequence is no step of its own.
    pub is_shown: bool,
    /// How often a loop's equation has been applied.
    pub turns: u64,
    /// FIX unfolds just after the equation that makes it, and that is one turn and not two.
    has_unfolded: bool,
}

#[derive(Default)]
pub struct Nesting {
    pub underway: Vec<Underway>,
    /// The arguments of the latest call of a statement's function, before its state.
    context: Vec<Value>,
    /// The phrase that an equation is handing on to a constructor, and the machine's height there.
    handed: Option<(Span, usize)>,
}

pub fn identifier(phrase: &Node) -> Option<u32> {
    if let Some(Value::Name(name)) = phrase.parts.first() { Some(*name) } else { None }
}

/// Where the environment is among the arguments before the state.
pub fn environment_at(machine: &Machine, context: &[Value]) -> Option<usize> {
    let (names, environment) = machine.definition().context();
    (context.len() + environment?).checked_sub(names.len())
}

/// The arguments of the current call that are continuations, or that could be.
pub fn continuations<'v>(machine: &Machine, context: &'v [Value]) -> impl Iterator<Item = &'v Value> + use<'v> {
    let environment = environment_at(machine, context);
    context
        .iter()
        .enumerate()
        .filter(move |(at, value)| value.is_function() && Some(*at) != environment)
        .map(|(_, value)| value)
}

/// `id` may be both the last continuation and the meaning of `skip`. As the second it is given no state.
pub fn is_passing_on(arguments: &[Value]) -> bool {
    matches!(arguments.first(), Some(Value::Function(_)))
}

/// The arguments between a semantic function's phrase and its state.
pub fn context_of<'m>(machine: &'m Machine) -> &'m [Value] {
    let arguments = machine.current_call().arguments();
    arguments.get(2..arguments.len().saturating_sub(1)).unwrap_or_default()
}

impl Nesting {
    /// Tells whether the entry starts a statement, or another turn of a loop.
    pub fn entered(&mut self, machine: &Machine, entry: &Entry) -> bool {
        let is_own = entry.is_semantic && entry.rule.kind != Kind::Auxiliary && !entry.rule.is_expression();
        if entry.is_statement {
            self.context = context_of(machine).to_vec();
        }
        if is_own || entry.stands_for_statement {
            // A constructor may give a function first, while the state waits in a frame.
            let handed = self.handed.take().filter(|(span, _)| !is_own && *span == entry.phrase.span);
            self.start(machine, entry.rule, entry.phrase, handed.map_or(machine.height(), |(_, height)| height));
        } else if entry.is_semantic && entry.rule.kind == Kind::Auxiliary {
            self.handed = Some((entry.phrase.span, machine.height()));
        }
        is_own || entry.stands_for_statement
    }

    /// The same, where a loop goes on with no equation being entered.
    pub fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>) -> bool {
        let is_it = |underway: &&mut Underway| underway.phrase.span == phrase.span && underway.rule.kind == Kind::Loop;
        let own =
            self.underway.iter_mut().rev().take(REACH).find(is_it).filter(|_| !machine.current_call().is_equation());
        let Some(own) = own else { return false };
        if !std::mem::replace(&mut own.has_unfolded, true) {
            return false;
        }
        let rule = own.rule;
        self.context = own.context.clone();
        self.start(machine, rule, phrase, machine.height());
        self.underway.last_mut().into_iter().for_each(|again| again.has_unfolded = true);
        true
    }

    fn start(&mut self, machine: &Machine, rule: &'static Rule, phrase: &Rc<Node>, height: usize) {
        let definition = machine.definition();
        let addresses = |context: &[Value]| Vec::from_iter(continuations(machine, context).map(Value::address));
        let is_again = |own: &Underway| {
            (own.rule.id, own.phrase.span, own.height) == (rule.id, phrase.span, height)
                && addresses(&own.context) == addresses(&self.context)
        };
        let again =
            self.underway.iter().rev().take(REACH).position(is_again).map(|back| self.underway.len() - 1 - back);
        let turns = again.and_then(|at| self.underway.drain(at..).next()).map_or(0, |earlier| earlier.turns) + 1;
        let parent = self.underway.last();
        let within_list =
            parent.filter(|parent| parent.rule.kind == Kind::Sequence && definition.is_sequence(&parent.phrase));
        let is_empty = |phrase: &Node| phrase.span.start == phrase.span.end;
        let is_alone = || definition.is_sequence(phrase) && phrase.phrases().any(|part| is_empty(part) && !part.built);
        // With continuations, each `;` has its own equation, and its statement is not inside it but before the rest.
        let is_flat = definition.has_lazy_answer();
        let is_shown = match within_list {
            _ if phrase.built && is_empty(phrase) => false,
            _ if rule.kind != Kind::Sequence || is_flat => true,
            Some(parent) => parent.rule.id != rule.id && !is_empty(phrase),
            None => !is_alone(),
        };
        let depth = parent
            .map_or(0, |parent| parent.depth + usize::from(parent.is_shown && !(is_flat && within_list.is_some())));
        let (phrase, context) = (phrase.clone(), self.context.clone());
        self.underway.push(Underway { rule, phrase, height, context, depth, is_shown, turns, has_unfolded: false });
    }

    /// How many statements are still under way once a value is returned.
    pub fn after_return(&self, machine: &Machine) -> usize {
        self.underway.len() - self.underway.iter().rev().take_while(|own| own.height >= machine.height()).count()
    }

    /// The same, once `function` is applied.
    pub fn after_applying(&self, machine: &Machine, function: &Value, arguments: &[Value]) -> usize {
        if is_passing_on(arguments) {
            return self.underway.len();
        }
        let was_given =
            |own: &Underway| continuations(machine, &own.context).any(|given| given.address() == function.address());
        self.underway.len() - self.underway.iter().rev().take_while(|own| was_given(own)).count()
    }
}
