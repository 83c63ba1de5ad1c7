//! Makes the versions of one program on one input: the user's own, literal ones, encoded ones and experiments.

use std::borrow::Cow;
use std::cell::Cell;

use denote_dialect::common::{Inexpressible, Program, Term, each_part, each_statement};
use denote_dialect::{Dialect, Division, Marks, Operator, Source, Written};
use denote_kernel::{Halt, InputForm, Settings};

use crate::input::{SharedInput, built_in};
use crate::lower::{Lowered, Passage, lower};
use crate::regroup::regroup;
use crate::remedy::{Remedies, flagged_input};
use crate::side::Version;
use crate::translate::rewrite;

/// Every book writes each number out, some of them several times, and that is slow for huge ones.
const MAX_DIGITS: usize = 1_000_000;
/// Our long division takes a step for each binary digit, and each step is as long as the number.
const MAX_DIGITS_TO_DIVIDE: usize = 10_000;
/// How many steps our loops may take for each one that the user's may.
const STEPS_A_TURN: u64 = 32;
/// Some seconds, in statements executed and bytes parsed.
const MAX_WORK: u64 = 20_000_000;

pub struct Stage<'s> {
    pub source: Source<'s>,
    pub tree: Result<&'s Program, &'s Inexpressible>,
    pub input: SharedInput<'s>,
    pub settings: Settings,
    pub work: Cell<u64>,
    work_before_experiments: Cell<u64>,
}

/// How an experiment departs from the comparison itself.
#[derive(Clone, Copy)]
pub struct Variation<'v> {
    pub remedies: &'v Remedies,
    pub settings: &'v Settings,
    /// The two books that are set against each other.
    pub pair: [&'v dyn Dialect; 2],
}

impl<'s> Stage<'s> {
    pub fn new(
        source: Source<'s>,
        tree: &'s Result<Program, Inexpressible>,
        input: &'s str,
    ) -> Result<Stage<'s>, Halt> {
        source.settings.may_go_on()?;
        let mut settings = Settings { strict: false, stop_at_infinite_answer: true, ..source.settings.clone() };
        settings.limits.digits = settings.limits.digits.min(MAX_DIGITS);
        let input = SharedInput::new(input, source.dialect.book().input)?;
        Ok(Stage {
            source,
            tree: tree.as_ref(),
            input,
            settings,
            work: Cell::new(0),
            work_before_experiments: Cell::new(0),
        })
    }

    /// The experiments have an allowance of their own, however dear the runs so far were.
    pub fn begin_experiments(&self) {
        self.work_before_experiments.set(self.work.get());
    }

    /// No more experiments are to be made.
    pub fn is_spent(&self) -> bool {
        self.work.get() - self.work_before_experiments.get() > MAX_WORK || self.settings.may_go_on().is_err()
    }

    pub fn is_home(&self, dialect: &dyn Dialect) -> bool {
        dialect.book().name == self.source.dialect.book().name
    }

    fn version<'v>(&'v self, dialect: &'v dyn Dialect, written: Written, settings: &Settings) -> Version<'v> {
        let settings = Settings { output_variable: written.output_variable.clone(), ..settings.clone() };
        let input = Cow::Borrowed(self.input.for_form(dialect.book().input));
        let (tree, work) = (self.tree.ok(), &self.work);
        Version { dialect, written, own: None, tree, settings, input, max_turns: None, fails_at: None, work }
    }

    pub fn own(&self, settings: &Settings) -> Version<'_> {
        let written = Written {
            text: self.source.text.to_owned(),
            marks: self.tree.map(Marks::identity).unwrap_or_default(),
            names: self.tree.iter().flat_map(|tree| &tree.names).map(ToString::to_string).collect(),
            ..Written::default()
        };
        Version { own: Some(self.source.program), ..self.version(self.source.dialect, written, settings) }
    }

    /// The program as a student would retype it.
    pub fn literal<'v>(&'v self, dialect: &'v dyn Dialect) -> Result<Version<'v>, Inexpressible> {
        if self.is_home(dialect) {
            return Ok(self.own(&self.settings));
        }
        let retyped = regroup(self.tree.map_err(Clone::clone)?, dialect.book(), &Remedies::default())?;
        let written = rewrite(&retyped, dialect, &self.settings, &self.input.built_in)?;
        Ok(self.version(dialect, written, &self.settings))
    }

    /// The translation that keeps the source's meaning, if there is one. With `patient`, our own loops get more steps.
    pub fn encoded<'v>(&'v self, dialect: &'v dyn Dialect, patient: bool) -> Option<Version<'v>> {
        let passage = Passage::new(self.source.dialect.book(), dialect.book(), &self.settings);
        let mut version = self.lowered(dialect, lower(self.tree.ok()?, passage, None).ok()?, &self.settings)?;
        if !patient {
            version.settings.limits.steps = self.settings.limits.steps;
        }
        Some(version)
    }

    fn lowered<'v>(&'v self, dialect: &'v dyn Dialect, lowered: Lowered, settings: &Settings) -> Option<Version<'v>> {
        let mut written = rewrite(&lowered.program, dialect, settings, &self.input.built_in).ok()?;
        written.notes.splice(..0, lowered.notes);
        let mut version = self.version(dialect, written, settings);
        if lowered.adds_loops {
            let limits = &mut version.settings.limits;
            version.max_turns = limits.steps;
            limits.steps = limits.steps.map(|steps| steps.saturating_mul(STEPS_A_TURN));
            limits.digits = limits.digits.min(MAX_DIGITS_TO_DIVIDE);
        }
        Some(version)
    }

    /// The literal version, but for the places at which it is made to do as the source does.
    pub fn experiment<'v>(&'v self, dialect: &'v dyn Dialect, variation: &Variation) -> Option<Version<'v>> {
        let (Variation { remedies, settings, pair }, book, tree) = (*variation, dialect.book(), self.tree.ok()?);
        let mut passage = Passage::new(self.source.dialect.book(), book, settings);
        // Whole numbers cannot stand for a decimal quotient, so there it is the source that gives way.
        if passage.from.division == Some(Division::Decimal) && mends_a_division(tree, remedies) {
            let divisions = pair.map(|dialect| (dialect.book().conventions)(settings).division);
            passage.from.division = divisions.into_iter().flatten().find(|&division| division != Division::Decimal);
        } else if self.is_home(dialect) {
            return Some(Version { fails_at: remedies.failure(), ..self.own(settings) });
        }
        let mut lowered = lower(&regroup(tree, book, remedies).ok()?, passage, Some(remedies)).ok()?;
        let mut input = None;
        if remedies.mends_input() && book.input != InputForm::None {
            lowered.program = remedies.mend_reads(lowered.program);
            let here = built_in(self.input.for_form(book.input), book.input).ok()?;
            input = Some(flagged_input(&here.numbers, &self.input.built_in.numbers).into());
        }
        let version = self.lowered(dialect, lowered, settings)?;
        Some(Version { input: input.unwrap_or(version.input), fails_at: remedies.failure(), ..version })
    }
}

fn mends_a_division(tree: &Program, remedies: &Remedies) -> bool {
    let mut mends = false;
    each_statement(&tree.body, &mut |statement| {
        statement.kind.expression().into_iter().for_each(|expression| {
            each_part(expression, &mut |part| {
                mends |= matches!(part.kind, Term::Infix(Operator::Divide, ..)) && remedies.mends_operation(part);
            });
        });
    });
    mends
}
