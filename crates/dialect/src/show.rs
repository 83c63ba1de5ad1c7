//! Stores and streams in mathematical notation, cut to a length that people can read.

use std::rc::Rc;

use denote_kernel::{InputForm, Machine};

/// How many entries of a store or an environment a state shows.
pub const SHOWN_ENTRIES: usize = 24;

/// How a book writes a store and its streams.
pub struct StateForm {
    pub store: &'static str,
    pub input: &'static str,
    pub streams: InputForm,
    /// The empty stream.
    pub empty: &'static str,
}

impl StateForm {
    /// The output: whole if it was held, else its end.
    pub fn written(&self, machine: &Machine) -> String {
        let output = &machine.context.output;
        match (output.held(), self.streams) {
            (Some(text), InputForm::Characters) => self.characters(text),
            (None, InputForm::Characters) => self.characters(&output.last_characters()),
            (Some(""), _) | (None, _) => sequence(&output.last_lines(), self.empty),
            (Some(text), _) => format!("⟨{}⟩", text.trim_end().replace('\n', ", ")),
        }
    }

    /// Those of the first few variables that have a value, and the start of the unread input.
    pub(crate) fn recurring(&self, machine: &Machine) -> String {
        let entry = |(at, name): (usize, &Rc<str>)| Some((name.to_string(), machine.store.get(at)?.brief()));
        let defined: Vec<_> = machine.names.iter().enumerate().take(SHOWN_ENTRIES).filter_map(entry).collect();
        let store = mapping(&defined, machine.names.len() > SHOWN_ENTRIES);
        let input = match self.streams {
            InputForm::Characters => self.characters(&machine.context.input.unread(40)),
            _ => sequence(&machine.context.input.unread_integers(), self.empty),
        };
        format!("{} = {store} and {} = {input}", self.store, self.input)
    }

    fn characters(&self, text: &str) -> String {
        if text.is_empty() { self.empty.to_owned() } else { quoted(text) }
    }
}

/// `{x ↦ 1, y ↦ 2}`, which ends in `…` when `more` entries exist.
pub fn mapping<'a>(entries: impl IntoIterator<Item = &'a (String, String)>, more: bool) -> String {
    let mut parts: Vec<String> = entries.into_iter().map(|(name, value)| format!("{name} ↦ {value}")).collect();
    parts.extend(more.then(|| "…".to_owned()));
    format!("{{{}}}", parts.join(", "))
}

/// `⟨1, 2⟩`, or the book's word for the empty sequence.
fn sequence(items: &[String], empty: &str) -> String {
    if items.is_empty() { empty.to_owned() } else { format!("⟨{}⟩", items.join(", ")) }
}

/// Characters in double quotes, with escapes for what would not show.
pub fn quoted(text: &str) -> String {
    let mut shown = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => shown.extend(['\\', character]),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown + "\""
}

#[cfg(test)]
mod tests {
    use denote_kernel::{Context, Input, Int, Settings};

    use super::*;

    const FORM: StateForm = StateForm { store: "m", input: "i", streams: InputForm::Integers, empty: "ε" };

    #[test]
    fn a_state_says_when_it_leaves_variables_out() {
        for (count, expected) in [(24, "m = {v ↦ 1} and i = ⟨5, 6⟩"), (25, "m = {v ↦ 1, …} and i = ⟨5, 6⟩")]
        {
            let (names, settings) = (vec!["v".into(); count], Settings::default());
            let mut machine = Machine::new(Context::new("", &settings, Input::text("5 6"), None), &names);
            machine.store.set(0, Int::from(1));
            assert_eq!(FORM.recurring(&machine), expected);
        }
    }

    #[test]
    fn the_output_is_a_sequence_or_a_text() {
        let settings = Settings::default();
        let mut machine = Machine::new(Context::new("", &settings, Input::text(""), None), &[]);
        let both = |machine: &Machine| {
            [FORM, StateForm { streams: InputForm::Characters, ..FORM }].map(|form| form.written(machine))
        };
        assert_eq!(both(&machine), ["ε", "ε"]);
        machine.context.output.write("1\n2\n").unwrap();
        assert_eq!(both(&machine), ["⟨1, 2⟩", r#""1\n2\n""#]);
        assert_eq!(quoted("é\"\\"), r#""é\"\\""#);
    }
}
