//! What each argument of a semantic function is, by its domain: the state, the environment or a continuation.

use super::code::Code;
use super::setup::{Path, Setup};
use crate::domain::{Basic, Dom, Domains, Node};
use crate::graph;

/// How many arguments a continuation may take.
const MAX_ARITY: usize = 4;

/// Arguments are counted from the phrase, which is 0. The state is the last.
#[derive(Default)]
pub struct Roles {
    pub has_state: bool,
    /// It has a state and can lead to a statement, so it may be the first to get the state in which a run starts.
    pub may_start: bool,
    pub environment: Option<usize>,
    /// Each with its index among the book's [`Exit`]s.
    pub continuations: Vec<(usize, u32)>,
    /// The arguments that a trace shows, with their names.
    pub shown: Vec<(usize, &'static str)>,
}

/// A part of one of a continuation's arguments.
pub type Place = (usize, Path);

/// What a continuation is given.
#[derive(Default, PartialEq)]
pub struct Exit {
    pub arity: usize,
    /// `None` where the domains do not say. It is then the last argument, if that is a state.
    pub state: Option<Place>,
    pub environment: Option<Place>,
    pub value: Option<Place>,
}

impl Domains {
    /// A table whose keys are names of some sort, and not numbers that a continuation could be waiting for.
    fn is_keyed_by_names(&self, domain: Dom) -> bool {
        let is_name =
            |(key, _)| matches!(self.node(key), Node::Basic(Basic::Identifier | Basic::Word | Basic::Location));
        self.as_function(domain).is_some_and(is_name)
    }

    /// The arguments with which a function gives an `answer`.
    pub(super) fn arguments_towards(&mut self, mut function: Dom, answer: Dom) -> Option<Vec<Dom>> {
        let mut arguments = Vec::new();
        while arguments.len() < MAX_ARITY && !self.is_keyed_by_names(function) {
            let (from, to) = self.as_function(function)?;
            arguments.push(from);
            if self.are_same(to, answer) {
                return Some(arguments);
            }
            function = to;
        }
        None
    }

    /// Each argument, or each part of one that is a tuple and is none of `wholes`.
    pub(super) fn places(&mut self, arguments: &[Dom], wholes: &[Dom]) -> Vec<(Place, Dom)> {
        let mut places = Vec::new();
        for (at, &argument) in arguments.iter().enumerate() {
            match self.node(argument).clone() {
                Node::Product(parts) if !wholes.iter().any(|&whole| self.are_same(argument, whole)) => {
                    places.extend(
                        parts.iter().enumerate().map(|(index, &part)| ((at, vec![(index, parts.len())]), part)),
                    );
                }
                _ => places.push(((at, Path::new()), argument)),
            }
        }
        places
    }

    fn exit(&mut self, continuation: Dom, answer: Dom, state: Dom, environment: Option<Dom>) -> Option<Exit> {
        let arguments = self.arguments_towards(continuation, answer)?;
        let mut exit = Exit { arity: arguments.len(), ..Exit::default() };
        for (place, domain) in
            self.places(&arguments, &Vec::from_iter(environment.into_iter().chain([state]))).into_iter().rev()
        {
            match () {
                _ if exit.state.is_none() && !self.ways_to(domain, state).is_empty() => exit.state = Some(place),
                _ if environment.is_some_and(|own| self.are_same(domain, own)) => exit.environment = Some(place),
                _ => exit.value = Some(place),
            }
        }
        Some(exit).filter(|exit| exit.state.is_some())
    }
}

impl Code {
    /// The domains of the arguments that a function waits for, and of what it then gives.
    pub fn parameters(&self, function: u32) -> Option<(Vec<Dom>, Dom)> {
        let function = &self.functions[function as usize];
        let (mut parameters, mut result) = (Vec::new(), function.domain);
        while parameters.len() < function.needs {
            let (from, to) = self.domains.as_function(result)?;
            match self.domains.node(from) {
                Node::Product(parts) if parameters.is_empty() && parts.len() == function.width && parts.len() > 1 => {
                    parameters.extend(parts)
                }
                _ if parameters.is_empty() && function.width > 1 => return None,
                _ => parameters.push(from),
            }
            result = to;
        }
        Some((parameters, result))
    }

    /// `state` is the domain of states, as far as the signatures say.
    pub(super) fn assign_roles(&mut self, setup: &mut Setup, state: Option<Dom>) {
        let environment = setup.states.environment.as_ref().and_then(|own| own.domain);
        let mut callers = vec![Vec::new(); self.functions.len()];
        for (caller, called) in (0..).zip(&self.call_graph) {
            called.iter().for_each(|&own| callers[own as usize].push(caller));
        }
        let statements = (0..).zip(&self.functions).filter(|(_, own)| own.is_statement).map(|(index, _)| index);
        let leads_to_statement = graph::reached(&callers, statements);
        for index in 0..self.functions.len() as u32 {
            let function = &self.functions[index as usize];
            let (needs, is_statement) = (function.needs, function.is_statement);
            if !function.is_semantic || needs < 2 {
                continue;
            }
            let (parameters, result) =
                self.parameters(index).unwrap_or((vec![crate::domain::UNKNOWN; needs], crate::domain::UNKNOWN));
            let takes_state = state.is_some_and(|state| !self.domains.ways_to(parameters[needs - 1], state).is_empty());
            let mut roles = Roles {
                has_state: if setup.states.is_described { is_statement } else { takes_state },
                ..Roles::default()
            };
            roles.may_start = roles.has_state && leads_to_statement[index as usize];
            // The `state` line names the arguments just before the state.
            let named = |at: usize| {
                (at + setup.context.len() + 1)
                    .checked_sub(needs)
                    .filter(|&own| is_statement && own < setup.context.len())
            };
            for (at, &parameter) in parameters.iter().enumerate().take(needs).skip(1) {
                let is_named_so = setup.environment.is_some() && named(at) == setup.environment;
                if is_named_so
                    || (roles.environment.is_none()
                        && environment.is_some_and(|own| self.domains.are_same(parameter, own)))
                {
                    roles.environment = Some(at);
                }
                if at + 1 == needs {
                    break;
                }
                roles.shown.extend(match named(at) {
                    Some(own) => Some((at, setup.context[own])),
                    None => (roles.environment == Some(at)).then_some((at, "e")),
                });
                let declared = state
                    .filter(|_| takes_state)
                    .and_then(|state| self.domains.exit(parameter, result, state, environment));
                let described = (setup.states.is_described && is_statement && roles.environment != Some(at))
                    .then(|| Exit { arity: 1, ..Exit::default() });
                if let Some(exit) = declared.or(described) {
                    roles.continuations.push((at, setup.states.exits.len() as u32));
                    setup.states.exits.push(exit);
                }
            }
            self.functions[index as usize].roles = roles;
        }
    }
}
