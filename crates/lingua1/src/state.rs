//! State = ((tye, pre), (vat, err)). Lingua-1 has no procedures, so `pre` is always empty.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use denote_kernel::notation::clip;
use denote_kernel::{Comparison, Context, Fault, Halt, Host, Inspect, LoopState, Name};

use crate::applicative::{Bodies, Constant, Datum, Quick, Scope, Type};

#[derive(Clone)]
pub struct Variable {
    /// `None` is Ω.
    pub datum: Option<Datum>,
    pub typ: Type,
}

pub struct State<'a> {
    /// The type environment and the valuation, by the id of a name.
    pub tye: Vec<Option<Constant>>,
    pub vat: Vec<Option<Variable>>,
    /// `None` is 'OK'. The error word is the diagnostic's kind.
    pub err: Option<Box<Fault>>,
    /// The names in `tye` and in `vat`, in the order of declaration.
    pub constants: Vec<u32>,
    pub variables: Vec<u32>,
    pub names: &'a [Rc<str>],
    pub text: &'a str,
    pub max_weight: usize,
    output_variable: Option<usize>,
    // An expression only reads the state, but it makes bodies and tells the observer.
    pub bodies: RefCell<Bodies>,
    /// The last result that did not fit in a `Quick`.
    pub spilled: Cell<Result<Datum, Halt>>,
    pub context: RefCell<Context<'a>>,
}

impl<'a> State<'a> {
    pub fn initial(context: Context<'a>, names: &'a [Rc<str>]) -> State<'a> {
        State {
            tye: names.iter().map(|_| None).collect(),
            vat: vec![None; names.len()],
            err: None,
            constants: Vec::new(),
            variables: Vec::new(),
            names,
            text: context.text,
            max_weight: context.settings.limits.elements,
            output_variable: context
                .settings
                .output_variable
                .as_ref()
                .and_then(|output| names.iter().position(|name| **name == **output)),
            bodies: RefCell::new(Bodies::new()),
            spilled: Cell::new(Ok(Datum::Truth(false))),
            context: RefCell::new(context),
        }
    }

    #[inline(always)]
    pub fn is_error(&self) -> bool {
        self.err.is_some()
    }

    #[inline(always)]
    pub fn scope(&self) -> Scope<'_, 'a> {
        Scope { sta: self, value: None }
    }

    #[inline(always)]
    pub fn datum(&self, ide: Name) -> Option<&Datum> {
        self.vat.get(ide.index())?.as_ref()?.datum.as_ref()
    }

    #[inline(always)]
    pub fn datum_mut(&mut self, ide: Name) -> Option<&mut Datum> {
        self.vat.get_mut(ide.index())?.as_mut()?.datum.as_mut()
    }

    pub fn replace_datum(&mut self, ide: Name, datum: Option<Datum>) -> Option<Datum> {
        std::mem::replace(&mut self.vat[ide.index()].as_mut()?.datum, datum)
    }

    /// Puts a small number in place of another, if the variable's yoke is `true`, and tells whether it did.
    #[inline(always)]
    pub fn renumber(&mut self, ide: Name, new: Quick) -> bool {
        match (self.vat.get_mut(ide.index()), new) {
            (Some(Some(Variable { datum: Some(Datum::Small(held)), typ })), Quick::Small(n)) if typ.yoke.is_true() => {
                *held = n
            }
            _ => return false,
        }
        true
    }

    pub fn spelling(&self, ide: Name) -> String {
        clip(&self.names[ide.index()], 60)
    }

    /// `→ sta`, by the named clause.
    #[inline]
    pub fn unchanged(&mut self, clause: &'static str) -> Result<(), Halt> {
        self.context().clause(clause);
        Ok(())
    }

    /// `→ sta ◀ error`, by the named clause. A limit is no error word, and ends the run.
    #[cold]
    pub fn insert(&mut self, clause: &'static str, error: impl Into<Halt>) -> Result<(), Halt> {
        let fault = crate::explain::error_word(error.into())?;
        self.context().note_failure(clause);
        self.err = Some(Box::new(fault));
        Ok(())
    }
}

impl<'a> Host<'a> for State<'a> {
    #[inline(always)]
    fn context(&mut self) -> &mut Context<'a> {
        self.context.get_mut()
    }
}

pub struct Snapshot {
    vat: Vec<Option<Variable>>,
    /// A variable that held a small number here, and another at the last comparison.
    witness: Option<(usize, i64)>,
}

fn small(variable: &Option<Variable>) -> Option<i64> {
    match variable {
        Some(Variable { datum: Some(Datum::Small(n)), .. }) => Some(*n),
        _ => None,
    }
}

/// A loop goes on only in a state with no error, and no instruction changes `tye`. That leaves `vat`.
impl LoopState for State<'_> {
    type Snapshot = Snapshot;

    fn size(&self) -> usize {
        4 * self.vat.len()
    }

    /// A snapshot shares its collections, but then each part that the loop changes has to be copied.
    fn weight(&self) -> usize {
        self.size()
            + self.vat.iter().flatten().filter_map(|variable| variable.datum.as_ref()).map(Datum::weight).sum::<usize>()
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { vat: self.vat.clone(), witness: None }
    }

    #[inline(always)]
    fn surely_differs(&self, earlier: &Snapshot) -> bool {
        earlier.witness.is_some_and(|(at, n)| small(&self.vat[at]) != Some(n))
    }

    fn compare(&self, earlier: &mut Snapshot) -> Comparison {
        // Small numbers first: one that differs spares a walk over every collection.
        let start = earlier.witness.map_or(0, |(at, _)| at + 1);
        let mut cost = 0;
        let differing = (start..self.vat.len())
            .chain(0..start)
            .inspect(|_| cost += 1)
            .find_map(|at| small(&earlier.vat[at]).filter(|&n| small(&self.vat[at]) != Some(n)).map(|n| (at, n)));
        if differing.is_some() {
            earlier.witness = differing;
            return Comparison { same: false, cost };
        }
        // With no witness, every step would come here, so this counts as dear.
        cost += 1024;
        let relevant = (0..self.vat.len()).filter(|&at| Some(at) != self.output_variable);
        let same = relevant.filter_map(|at| self.vat[at].as_ref().zip(earlier.vat[at].as_ref())).all(|(now, then)| {
            now.typ.yoke.is(&then.typ.yoke)
                && match (&now.datum, &then.datum) {
                    (Some(now), Some(then)) => now.equals(then, &mut cost),
                    (now, then) => now.is_none() && then.is_none(),
                }
        });
        Comparison { same, cost }
    }
}

impl Inspect for State<'_> {
    fn recurring(&self) -> String {
        self.brief_state()
    }
}
