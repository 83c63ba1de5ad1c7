//! env = ident → location + prok.
//!
//! Scope is static, so environments are worked out once, while the denotation is built. A location
//! is then known as an offset in the frame of a procedure's activation.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

use denote_kernel::notation::clip;
use denote_kernel::{Fault, Name, Place, Site};
use denote_syntax::did_you_mean;

use crate::continuation::Cont;

#[derive(Clone, Copy, Default)]
pub struct Env {
    /// How many bindings had been made when this environment's latest one was.
    latest: u32,
    /// How many procedure declarations enclose this place.
    pub level: u32,
    /// How many locations of the current frame are in use here.
    pub size: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Location,
    /// A procedure, with the continuation that is its body.
    Prok(Cont),
}

#[derive(Clone, Copy)]
pub struct Binding {
    /// Tells bindings of one name apart.
    pub id: u32,
    pub name: Name,
    pub sort: Sort,
    /// The environment that this binding extends.
    pub made_in: Env,
    shadowed: Option<u32>,
}

impl Env {
    /// The same names, seen from a procedure's body, which has a frame of its own.
    pub fn in_procedure(self) -> Env {
        Env { level: self.level + 1, size: 0, ..self }
    }
}

impl Binding {
    /// The variable's location, seen from `e`.
    pub fn place(&self, e: Env) -> Place {
        match self.made_in {
            Env { level: 0, size, .. } => Place::Global(size),
            Env { level, size, .. } => Place::Framed { hops: e.level - level, offset: size },
        }
    }
}

/// All environments of a program. They must be used in the order of its text.
pub struct Environments {
    bindings: Vec<Binding>,
    /// Each name's binding in `current`.
    visible: Vec<Option<u32>>,
    current: Env,
}

impl Environments {
    pub fn new(name_count: usize) -> Environments {
        Environments { bindings: Vec::new(), visible: vec![None; name_count], current: Env::default() }
    }

    fn return_to(&mut self, e: Env) {
        while self.current.latest > e.latest {
            let ended = self.bindings[self.current.latest as usize - 1];
            self.visible[ended.name.index()] = ended.shadowed;
            self.current = ended.made_in;
        }
    }

    /// λi. if i = name then the new thing else e(i)
    pub fn bind(&mut self, e: Env, name: Name, sort: Sort) -> (Env, Binding) {
        self.return_to(e);
        let id = self.bindings.len() as u32;
        let binding = Binding { id, name, sort, made_in: e, shadowed: self.visible[name.index()].replace(id) };
        self.bindings.push(binding);
        self.current = Env { latest: id + 1, level: e.level, size: e.size + u32::from(sort == Sort::Location) };
        (self.current, binding)
    }

    /// e(name)
    pub fn look_up(&mut self, e: Env, name: Name) -> Option<Binding> {
        self.return_to(e);
        self.visible[name.index()].map(|id| self.bindings[id as usize])
    }

    pub fn variable(&mut self, e: Env, name: Name) -> Result<Binding, Misuse> {
        match self.look_up(e, name) {
            Some(binding) if binding.sort == Sort::Location => Ok(binding),
            found => Err(Misuse { name, found, e }),
        }
    }

    pub fn procedure(&mut self, e: Env, name: Name) -> Result<(Cont, Binding), Misuse> {
        match self.look_up(e, name) {
            Some(binding @ Binding { sort: Sort::Prok(body), .. }) => Ok((body, binding)),
            found => Err(Misuse { name, found, e }),
        }
    }

    /// The bindings that `e` can see, the latest first.
    pub fn visible_in(&self, e: Env) -> impl Iterator<Item = &Binding> {
        let latest = |e: Env| e.latest.checked_sub(1).map(|id| &self.bindings[id as usize]);
        let mut seen = HashSet::new();
        std::iter::successors(latest(e), move |binding| latest(binding.made_in))
            .filter(move |binding| seen.insert(binding.name.id))
    }

    /// The error that `misuse` is, for the equation at `site`.
    pub fn fault(&self, misuse: &Misuse, site: Site, names: &[Rc<str>]) -> Fault {
        let site = Site { focus: misuse.name.span, ..site };
        let name = clip(&names[misuse.name.index()], 60);
        let Some(found) = misuse.found else {
            let known = self.visible_in(misuse.e).map(|binding| &*names[binding.name.index()]);
            let scope = "a name is in scope from its `var` or `proc` to the end of that sequence";
            let help = did_you_mean(&name, known).unwrap_or_else(|| scope.to_owned());
            return Fault::new("undeclared-identifier", site, format!("`{name}` is not declared here"))
                .with(|d| d.help(help));
        };
        let (kind, message) = match found.sort {
            Sort::Location => ("not-a-procedure", format!("`{name}` is a variable, so it cannot be called")),
            Sort::Prok(_) => ("not-a-variable", format!("`{name}` is a procedure, so it has no value and takes none")),
        };
        Fault::new(kind, site, message).with(|d| d.also(found.name.span, "declared here"))
    }
}

/// A program's environments once all are made, for the messages of a run.
#[derive(Default)]
pub struct Complete(OnceCell<Environments>);

impl Complete {
    pub fn set(&self, environments: Environments) {
        self.0.get_or_init(|| environments);
    }

    pub fn get(&self) -> &Environments {
        self.0.get_or_init(|| Environments::new(0))
    }
}

/// A name that is unbound, or of the wrong sort.
#[derive(Clone, Copy)]
pub struct Misuse {
    name: Name,
    found: Option<Binding>,
    e: Env,
}
