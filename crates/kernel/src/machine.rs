//! The state of a program over integers: a store, the input and the output.

use std::rc::Rc;

use crate::notation::{SHOWN_ENTRIES, mapping, quoted, sequence};
use crate::{
    Comparison, Context, Effect, Fault, Halt, Host, InputForm, Inspect, Int, LoopState, Name, Site, Stop, Store,
    StoreSnapshot, Value, Variables,
};

/// How a book writes a store and its streams.
pub struct StateForm {
    pub store: &'static str,
    pub input: &'static str,
    pub streams: InputForm,
    /// The empty stream.
    pub empty: &'static str,
}

pub struct Machine<'a> {
    pub store: Store,
    pub context: Context<'a>,
    /// The value or the halt behind the last `ESCAPE` that an expression gave.
    pub(crate) spill: Result<Int, Halt>,
    /// The variables, whose ids are their locations.
    names: &'a [Rc<str>],
    form: &'static StateForm,
}

impl<'a> Machine<'a> {
    /// The initial state: no variable has a value, and nothing has been read or written.
    pub fn new(context: Context<'a>, names: &'a [Rc<str>], form: &'static StateForm) -> Machine<'a> {
        Machine { store: Store::new(names.len()), context, spill: Ok(Int::ZERO), names, form }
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

    /// The output as a stream in the book's notation: whole if it was held, else its end.
    pub fn written(&self) -> String {
        match (self.context.output.held(), self.form.streams) {
            (Some(""), _) | (None, _) => self.streams().1,
            (Some(text), InputForm::Characters) => quoted(text),
            (Some(text), _) => format!("⟨{}⟩", text.trim_end().replace('\n', ", ")),
        }
    }

    /// The mapping of those among the first few variables that have a value.
    fn shown_store(&self) -> String {
        let entry = |(at, name): (usize, &Rc<str>)| Some((name.to_string(), self.store.get(at)?.brief()));
        let defined: Vec<_> = self.names.iter().enumerate().take(SHOWN_ENTRIES).filter_map(entry).collect();
        mapping(&defined, self.names.len() > SHOWN_ENTRIES)
    }

    /// The unread input and the output so far, abridged.
    fn streams(&self) -> (String, String) {
        let Context { input, output, .. } = &self.context;
        if self.form.streams == InputForm::Characters {
            let show = |text: String| if text.is_empty() { self.form.empty.to_owned() } else { quoted(&text) };
            (show(input.unread(40)), show(output.last_characters()))
        } else {
            (sequence(&input.unread_integers(), self.form.empty), sequence(&output.last_lines(), self.form.empty))
        }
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
        format!("{} = {} and {} = {}", self.form.store, self.shown_store(), self.form.input, self.streams().0)
    }
}
