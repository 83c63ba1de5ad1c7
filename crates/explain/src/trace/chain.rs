//! The derivation in LaTeX, as a chain of equalities: each line is the rest of the program applied to a state.

use std::io::{self, Write};

use denote_dialect::Book;
use denote_kernel::notation::clip;
use denote_kernel::{Ending, Outcome};

use super::{Fold, Format, Step};
use crate::latex::{END, code, formula, preamble, prose};

const PHRASE: usize = 26;
/// How many of the phrases still to come are written out.
const PENDING: usize = 2;

#[derive(Default)]
pub struct Chain {
    book: Option<&'static Book>,
    /// Why the next line equals the last. `None` before the first.
    reason: Option<String>,
    state: String,
}

impl Chain {
    fn line(&mut self, out: &mut dyn Write, term: &str) -> io::Result<()> {
        match self.reason.take() {
            None => writeln!(out, "\\equality{{}}{{{term}}}{{}}"),
            Some(reason) => writeln!(out, "\\equality{{$=$}}{{{term}}}{{{reason}}}"),
        }
    }
}

fn applied(book: &Book, phrase: &str, state: &str) -> String {
    let (before, rest) = book.notation.apply.split_once("⟦PHRASE⟧").unwrap_or_default();
    let (between, after) = rest.split_once("STATE").unwrap_or_default();
    let [before, between, after] = [before, between, after].map(formula);
    format!(
        "{before}\\ensuremath{{[\\![}}{}\\ensuremath{{]\\!]}}\\allowbreak{{}}{between}{state}{after}",
        code(&clip(phrase, PHRASE))
    )
}

fn rest_of_the_run(book: &Book, step: &Step) -> String {
    let mut term = applied(book, &step.phrase, &formula(&step.before.state));
    if book.notation.continuations {
        return step.before.written.iter().rev().fold(term, |term, value| format!("({}, {term})", formula(value)));
    }
    let bracketed = book.notation.apply.ends_with(')');
    for (index, phrase) in step.before.then.iter().enumerate().take(PENDING + 1) {
        let inner = if bracketed { term } else { format!("({term})") };
        term = applied(book, if index < PENDING { phrase } else { "…" }, &inner);
    }
    term
}

impl Format for Chain {
    fn looks_back(&self) -> bool {
        true
    }

    fn begin(&mut self, out: &mut dyn Write, book: &'static Book) -> io::Result<()> {
        self.book = Some(book);
        out.write_all(preamble(&format!("{}: a derivation", book.title)).as_bytes())?;
        writeln!(
            out,
            "\\newcommand{{\\equality}}[3]{{\\par\\makebox[1.5em][l]{{#1}}\\parbox[t]{{0.745\\linewidth}}{{\\raggedright\\hangindent=1.5em #2\\strut}}%\n  \
             \\hfill\\parbox[t]{{0.2\\linewidth}}{{\\raggedright\\footnotesize #3\\strut}}\\par}}"
        )
    }

    fn step(&mut self, out: &mut dyn Write, step: &Step) -> io::Result<()> {
        let Some(book) = self.book.filter(|book| step.rule != book.program_rule.id) else { return Ok(()) };
        self.line(out, &rest_of_the_run(book, step))?;
        let clause = step.clause.map(|clause| format!(" ({clause})")).unwrap_or_default();
        let values =
            step.expressions.iter().filter(|part| part.value.as_ref() != Some(&part.phrase)).take(8).map(|part| {
                format!(
                    "\\\\\\relax {} is {}",
                    code(&clip(&part.phrase, PHRASE)),
                    formula(part.value.as_deref().unwrap_or("error"))
                )
            });
        self.reason = Some(prose(&format!("{}{clause}", step.rule)) + &values.collect::<String>());
        self.state.clone_from(&step.state.notation);
        Ok(())
    }

    fn fold(&mut self, out: &mut dyn Write, fold: &Fold) -> io::Result<()> {
        self.line(out, "$\\cdots$")?;
        self.reason = Some(prose(&fold.in_words()));
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, ending: &Ending, _: &str) -> io::Result<()> {
        let meaning = formula(&clip(ending.meaning.as_deref().unwrap_or("…"), 400).replace('\n', " "));
        let has_final_state =
            ending.outcome == Outcome::Finished && self.book.is_some_and(|book| !book.notation.continuations);
        if ending.outcome == Outcome::Diverges {
            self.reason = Some("the state repeats".to_owned());
        }
        self.line(out, &if has_final_state { formula(&self.state) } else { meaning.clone() })?;
        let cause = ending
            .problem
            .as_ref()
            .map(|problem| prose(&format!(": {}", clip(&problem.message, 400))))
            .unwrap_or_default();
        let meaning = if ending.meaning.is_some() { &meaning } else { "unknown" };
        write!(out, "\n\\medskip The program's meaning is {meaning}{cause}.\n{END}")
    }
}
