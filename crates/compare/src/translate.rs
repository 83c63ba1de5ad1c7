//! One dialect to another, through the common tree.

use denote_dialect::common::{Action, Inexpressible, Program};
use denote_dialect::{Book, BuiltIn, Dialect, Source, Written};
use denote_kernel::{Diagnostic, Halt, InputForm, Settings};
use denote_syntax::Rejection;

use crate::fit::Fitting;
use crate::input::built_in;
use crate::lower::{Passage, lower};
use crate::regroup::regroup;
use crate::remedy::Remedies;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    /// Where the source finishes, the translation writes the same numbers.
    Meaning,
    /// As a student would retype it, whatever it then means.
    Literal,
}

pub struct Translation {
    pub text: String,
    /// What was supplied or encoded.
    pub notes: Vec<String>,
    /// What could not be kept.
    pub warnings: Vec<Diagnostic>,
}

pub enum Refusal {
    Inexpressible(Inexpressible),
    /// The target has no input, and none was given to build in.
    NeedsInput,
    Input(Halt),
    /// The translation is past a limit of the target.
    TooLarge(Rejection),
}

/// Prints `program` in the target's grammar, with the grouping that its tree has.
pub(crate) fn rewrite(
    program: &Program,
    target: &dyn Dialect,
    settings: &Settings,
    input: &BuiltIn,
) -> Result<Written, Inexpressible> {
    let book = target.book();
    let mut fitting = Fitting { book, truth: (book.conventions)(settings).truth, notes: Vec::new() };
    let mut written = target.print(&fitting.program(program)?, input)?;
    written.notes.append(&mut fitting.notes);
    Ok(written)
}

pub fn translate(
    source: Source,
    target: &dyn Dialect,
    fidelity: Fidelity,
    input: Option<&str>,
) -> Result<Translation, Refusal> {
    let (from, to) = (source.dialect.book(), target.book());
    let program = match source.program.to_common() {
        Ok(program) if fidelity == Fidelity::Meaning || from.name != to.name => program,
        Err(lacking) if from.name != to.name => return Err(Refusal::Inexpressible(lacking)),
        _ => return Ok(Translation { text: source.text.to_owned(), notes: Vec::new(), warnings: Vec::new() }),
    };
    let needs_input = to.input == InputForm::None && program.reads();
    let input = if needs_input { input.ok_or(Refusal::NeedsInput)? } else { "" };
    let input = built_in(input, from.input).map_err(Refusal::Input)?;

    let written = match fidelity {
        Fidelity::Literal => regroup(&program, to, &Remedies::default())
            .and_then(|retyped| rewrite(&retyped, target, source.settings, &input)),
        Fidelity::Meaning if from.name == to.name => rewrite(&program, target, source.settings, &input),
        Fidelity::Meaning => lower(&program, Passage::new(from, to, source.settings), None).and_then(|lowered| {
            let written = rewrite(&lowered.program, target, source.settings, &input)?;
            Ok(Written { notes: [lowered.notes, written.notes].concat(), ..written })
        }),
    };
    let Written { text, notes, .. } = written.map_err(Refusal::Inexpressible)?;
    target.parse(&text, &Settings { strict: false, ..source.settings.clone() }).map_err(Refusal::TooLarge)?;
    let mut warnings = losses(&program, from, to);
    if fidelity == Fidelity::Meaning && from.name != to.name {
        warnings.extend([from, to].into_iter().flat_map(|book| ignored_readings(book, source.settings)));
    }
    Ok(Translation { text, notes, warnings })
}

/// A translation follows a book's conventions, and so knows nothing of a selected reading that leaves them as they are.
fn ignored_readings(book: &Book, settings: &Settings) -> Vec<Diagnostic> {
    let is_ignored = |name: &&str| {
        let mut usual = settings.clone();
        usual.readings.retain(|selected| selected != name);
        settings.reads(name) && (book.conventions)(&usual) == (book.conventions)(settings)
    };
    let warning = |name| {
        Diagnostic::warning("not-kept", format!("the translation does not reproduce `--reading {name}`")).note(format!(
            "it is made for our usual reading of {}, so the two programs may differ on a run that `{name}` changes",
            book.name
        ))
    };
    let alternatives = book.readings.iter().filter_map(|reading| Some(reading.alternative?.0));
    alternatives.filter(is_ignored).map(warning).collect()
}

fn losses(program: &Program, from: &Book, to: &Book) -> Vec<Diagnostic> {
    let text = program
        .texts
        .first_visible()
        .map(|span| Diagnostic::warning("not-kept", "printed text is dropped; only the numbers are kept").at(span));
    let on_input = match (from.input, to.input) {
        (InputForm::Integers, InputForm::Characters) => {
            Some(format!("{} skips minus signs, so negative input loses its sign", to.name))
        }
        (InputForm::Characters, InputForm::Integers) => Some(format!(
            "{} keeps the sign of negative input, takes integers only, and gives an error and not 0 past the end of the input",
            to.name
        )),
        _ => None,
    };
    let first_read = program.first(|action| matches!(action, Action::Read(_)));
    let input = on_input.zip(first_read).map(|(message, read)| Diagnostic::warning("not-kept", message).at(read.span));
    let result = (!from.keeps.output && !to.keeps.variables).then(|| {
        Diagnostic::warning(
            "not-kept",
            format!("the result is in the final variables, which {} does not show; `run --json` does", to.name),
        )
    });
    [text, input, result].into_iter().flatten().collect()
}
