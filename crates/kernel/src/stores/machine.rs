//! The state of a program over integers: a store, the input and the output.

use std::rc::Rc;

use crate::{
    Comparison, Context, Effect, Fault, Halt, Host, Inspect, Int, LoopState, Name, Site, Stop, Store, StoreSnapshot,
    Value, Variables,
};

pub struct Machine<'a> {
    pub store: Store,
    pub context: Context<'a>,
    /// The value or the halt behind the last `ESCAPE` that an expression gave.
    pub(crate) spill: Result<Int, Halt>,
    /// The variables, whose ids are their locations.
    pub names: &'a [Rc<str>],
    wording: Box<dyn Fn(&Machine) -> String>,
}

impl<'a> Machine<'a> {
    /// The initial state: no variable has a value, and nothing has been read or written.
    pub fn new(context: Context<'a>, names: &'a [Rc<str>]) -> Machine<'a> {
        let wording = Box::new(|_: &Machine| "the store and the unread input".to_owned());
        Machine { store: Store::new(names.len()), context, spill: Ok(Int::ZERO), names, wording }
    }

    /// Gives the book's notation for the store and the unread input, for a proof of divergence.
    pub fn worded_by(self, wording: impl Fn(&Machine) -> String + 'static) -> Machine<'a> {
        Machine { wording: Box::new(wording), ..self }
    }

    /// The value of `name`, or the error that the equation at `site` gives for none.
    pub fn value_of(&self, name: Name, site: &Site) -> Result<Int, Halt> {
        self.store.get(name.index()).ok_or_else(|| self.undefined(&Site { focus: name.span, ..*site }))
    }

    pub fn bind(&mut self, name: Name, value: Int) {
        self.context.note(|| Effect::Assigned(Value::Int(value.clone())));
        self.store.set(name.index(), value);
    }

    /// Takes the next integer off the input, if there is one.
    pub fn read_integer(&mut self) -> Result<Option<Int>, Halt> {
        self.context.input.next_integer(&mut self.context.output)
    }

    #[cold]
    pub(crate) fn undefined(&self, site: &Site) -> Halt {
        let name = crate::notation::clip(site.focus.of(self.context.text), 60);
        let fault = Fault::new("undefined-variable", *site, format!("`{name}` has no value"));
        fault.with(|d| d.label("used here before it was given one")).into()
    }

    /// The names of the variables that have a value.
    pub fn defined_names(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().enumerate().filter(|(at, _)| self.store.get(*at).is_some()).map(|(_, name)| &**name)
    }

    /// Lists `variables` for the end of a run. After a limit, huge values are only described.
    pub fn final_store<'n>(
        &self,
        result: &Result<(), Halt>,
        variables: impl Iterator<Item = (&'n str, usize)>,
    ) -> Result<Variables, Halt> {
        if !self.context.summarise {
            return Ok(Vec::new());
        }
        let limited = matches!(result, Err(halt) if matches!(*halt.0, Stop::Limit(..)));
        self.context.listing(variables.map(|(name, at)| (name, self.store.get(at))), |n, _| {
            Some(if limited && n.bits() > 1 << 16 { n.brief() } else { n.to_string() })
        })
    }
}

impl<'a> Host<'a> for Machine<'a> {
    #[inline(always)]
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }
}

impl LoopState for Machine<'_> {
    type Snapshot = (StoreSnapshot, u64);

    #[inline(always)]
    fn size(&self) -> usize {
        self.names.len()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.store.snapshot(self.names.len()), self.context.input.position())
    }

    #[inline(always)]
    fn surely_differs(&self, (store, input_position): &Self::Snapshot) -> bool {
        store.surely_differs(&self.store) || *input_position != self.context.input.position()
    }

    fn compare(&self, (store, input_position): &mut Self::Snapshot) -> Comparison {
        let comparison = store.compare(&self.store);
        Comparison { same: comparison.same && *input_position == self.context.input.position(), ..comparison }
    }
}

impl Inspect for Machine<'_> {
    fn recurring(&self) -> String {
        (self.wording)(self)
    }
}
