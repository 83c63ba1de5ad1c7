//! `denote translate`.

use anyhow::{Result, bail};
use denote::{Problem, internal};
use denote_compare::{Fidelity, Refusal};
use denote_kernel::{Diagnostic, Ending};
use denote_syntax::Lines;
use serde_json::json;

use crate::args::TranslateArgs;
use crate::console;
use crate::open::Opening;

/// The target cannot say the program.
const INEXPRESSIBLE: u8 = 1;

pub fn translate(args: &TranslateArgs) -> Result<u8> {
    args.program.open(Opening { max_steps: None, json: args.json, across_books: true, set: &[] }, |opened| {
        let (source, to) = (opened.source, args.to.name());
        let (lang, lines) = (source.dialect.book().name, Lines::new(source.text));
        let fidelity = if args.literal { Fidelity::Literal } else { Fidelity::Meaning };
        match denote_compare::translate(source, internal::dialect(args.to), fidelity, opened.input) {
            Ok(translation) if args.json => {
                let warnings = Vec::from_iter(translation.warnings.iter().map(|warning| Problem::new(warning, &lines)));
                let (program, encoding) = (translation.text, translation.notes);
                console::print_json(&json!({ "lang": lang, "to": to, "outcome": "finished", "program": program, "encoding": encoding, "warnings": warnings }))?;
                Ok(0)
            }
            Ok(translation) => {
                console::print_raw(translation.text.as_bytes())?;
                translation.notes.iter().for_each(|note| console::note(note));
                opened.text.show(&translation.warnings);
                Ok(0)
            }
            Err(Refusal::Inexpressible(lacking)) => {
                let problem = Diagnostic::error("inexpressible", format!("{to} cannot express {}", lacking.construct)).at(lacking.span);
                if args.json {
                    console::print_json(&json!({ "lang": lang, "to": to, "outcome": "inexpressible", "error": Problem::new(&problem, &lines) }))?;
                } else {
                    opened.text.show([&problem]);
                }
                Ok(INEXPRESSIBLE)
            }
            Err(Refusal::NeedsInput) => bail!("{to} has no input, so the translation has to carry it: give it with --input or --input-file"),
            Err(Refusal::Input(halt)) => opened.halted(halt),
            Err(Refusal::TooLarge(rejection)) => {
                let problem = Diagnostic { span: None, ..rejection.diagnostic.note(format!("the translation to {to} would be too large")) };
                opened.stopped(Ending::before_the_run(rejection.outcome, Some(problem)))
            }
        }
    })
}
