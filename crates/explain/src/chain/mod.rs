//! The derivation as a chain of equalities.
//!
//! Each line is the whole machine, written as a term, at a moment when a statement starts. So every line has the
//! program's meaning, and the equations that it cites are those that the machine applied since the line before.

mod layout;

use std::ops::Range;
use std::rc::Rc;

use denote_definition::{Ended, Entry, Machine, Node, Printer, Sight, Text, Value, Watcher};
use denote_dialect::Report;
use denote_kernel::{Context, Ending, Failure, Halt, Kind, Rule, Span, Stop};
use denote_syntax::Lines;
use serde::Serialize;

use crate::board::Board;
use crate::nesting::Nesting;
use crate::trace::Options;
use crate::{Given, Named, Subject};

/// The bytes of one line, with the names that it defines.
const ROOM: usize = 6000;

#[derive(Serialize)]
pub struct Line {
    pub term: String,
    /// The ids of the equations by which it equals the line before.
    pub by: Vec<&'static str>,
    /// Any other reason, and what was left out before this line.
    pub remark: Option<String>,
    /// The names that first appear in it.
    #[serde(rename = "where")]
    pub names: Vec<Named>,
    /// Part of it was too long to write, so it has a `…` and is no term.
    pub abridged: bool,
    /// The phrase that is about to be given its meaning, in characters.
    pub range: Option<[usize; 2]>,
}

pub struct Chain {
    pub lines: Vec<Line>,
    pub ending: Ending,
}

/// Tells the moments that get a line. Both passes over a run must find the same ones.
#[derive(Default)]
struct Moments {
    nesting: Nesting,
    count: u64,
    /// An auxiliary equation has this phrase and will hand it on, which is not worth a line.
    handed: Option<Span>,
    has_started: bool,
}

impl Moments {
    /// Whether there is a line, and whether a loop starts a turn.
    fn entered(&mut self, machine: &Machine, entry: &Entry, expressions: bool) -> (bool, bool) {
        let turns = self.nesting.entered(machine, entry) && entry.rule.kind == Kind::Loop;
        // With `--set`, the start state is not the one that the program's equation makes.
        let may_start = machine.latest_state().is_some() || machine.context.settings.start.is_empty();
        let is_handed_on = entry.is_semantic && self.handed.is_some_and(|span| span == entry.phrase.span);
        let is_line = match () {
            _ if machine.is_within_result() => false,
            _ if !self.has_started => entry.is_semantic && may_start,
            _ if entry.is_statement => !is_handed_on,
            _ => {
                (entry.stands_for_statement && entry.unfolds && self.handed != Some(entry.phrase.span))
                    || (expressions && entry.is_semantic && entry.rule.is_expression())
            }
        };
        if entry.is_semantic || is_line {
            self.handed = (entry.rule.kind == Kind::Auxiliary && entry.is_statement).then_some(entry.phrase.span);
        } else if entry.stands_for_statement {
            self.handed = None;
        }
        self.has_started |= is_line;
        self.count += u64::from(is_line);
        (is_line, turns)
    }

    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>, equation: Option<u32>) -> (bool, bool) {
        let is_line = self.has_started && equation.is_none() && !machine.is_within_result();
        self.count += u64::from(is_line);
        (is_line, self.nesting.unfolding(machine, phrase, equation))
    }

    fn ended(&mut self, ended: &Ended) {
        self.nesting.underway.truncate(self.nesting.after(ended));
    }
}

/// The first pass, which finds the turns to fold: all from the first too many up to the last.
struct Survey {
    moments: Moments,
    options: Options,
    /// The lines to leave out, how many turns they are, and how many statements are under way up to their loop.
    folds: Vec<(Range<u64>, u64, usize)>,
}

impl Survey {
    fn turn(&mut self) {
        let (underway, now) = (&self.moments.nesting.underway, self.moments.count);
        let Some(folded) = underway.last().and_then(|own| own.turns.checked_sub(self.options.turns)?.checked_sub(1))
        else {
            return;
        };
        if folded == 0 {
            return self.folds.push((now + 1..now + 1, 0, underway.len()));
        }
        // The folds of inner loops are inside this one now.
        while self.folds.pop_if(|(.., within)| *within > underway.len()).is_some() {}
        self.folds.last_mut().into_iter().for_each(|(lines, turns, _)| (lines.end, *turns) = (now, folded));
    }
}

impl Watcher for Survey {
    const COUNTS_TURNS: bool = true;

    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        if machine
            .entry(equation)
            .is_some_and(|entry| self.moments.entered(machine, &entry, self.options.expressions).1)
        {
            self.turn();
        }
        Ok(())
    }

    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>, equation: Option<u32>) -> Result<(), Halt> {
        if self.moments.unfolding(machine, phrase, equation).1 {
            self.turn();
        }
        Ok(())
    }

    fn ended(&mut self, _: &Machine, ended: &Ended) -> Result<(), Halt> {
        self.moments.ended(ended);
        Ok(())
    }
}

/// The second pass.
struct Writer<'w> {
    moments: Moments,
    options: Options,
    /// The last to come is first.
    folds: Vec<(Range<u64>, u64, usize)>,
    places: &'w Lines<'w>,
    board: Board<'w>,
    lines: Vec<Line>,
    by: Vec<&'static str>,
    remarks: Vec<String>,
    left_out: u64,
    collections: u64,
}

impl Writer<'_> {
    fn cite(&mut self, rule: &'static Rule) {
        self.by.extend((!self.lines.is_empty() && !self.by.contains(&rule.id)).then_some(rule.id));
    }

    fn write(&mut self, machine: &Machine, span: Option<Span>, term: impl FnOnce(&Printer, &mut Board) -> Text) {
        if std::mem::replace(&mut self.collections, machine.collections()) < machine.collections() {
            self.remarks.push("locations that nothing can reach are freed".to_owned());
        }
        let printer = Printer::with_room(machine, ROOM);
        let term = term(&printer, &mut self.board).text;
        let remarks = std::mem::take(&mut self.remarks);
        self.lines.push(Line {
            term,
            by: std::mem::take(&mut self.by),
            remark: (!remarks.is_empty()).then(|| remarks.join("; ")),
            names: std::mem::take(&mut self.board.fresh),
            abridged: printer.is_cut(),
            range: span.map(|span| self.places.character_range(span)),
        });
    }

    fn moment(&mut self, machine: &Machine, phrase: &Node) {
        let now = self.moments.count;
        if let Some((_, turns, _)) = self.folds.pop_if(|(lines, ..)| lines.end <= now) {
            self.remarks.push(format!("{} of the loop", denote_kernel::notation::counted(turns, "turn")));
        }
        if self.lines.len() as u64 >= self.options.max_lines {
            self.left_out += 1;
        } else if !self.folds.last().is_some_and(|(lines, ..)| lines.contains(&now)) {
            self.write(machine, Some(phrase.span), |printer, board| printer.whole_call(board));
        }
    }

    fn finish(mut self, machine: &Machine, result: &Result<Value, Halt>) -> Vec<Line> {
        if self.left_out > 0 {
            self.remarks = vec![format!("{} left out", denote_kernel::notation::counted(self.left_out, "line"))];
        }
        match result.as_ref().map_err(|halt| &*halt.0) {
            Ok(value) => self
                .write(machine, None, |printer, board| printer.after_answer(printer.spelled_out(value, board), board)),
            Err(Stop::Diverges(proof)) => {
                proof.rule.into_iter().for_each(|rule| self.cite(rule));
                let is_repeated = proof.kind == "repeated-state";
                self.remarks.extend(is_repeated.then(|| "a call comes back before it has given its result".to_owned()));
                self.write(machine, None, |printer, board| printer.after_answer(Text::atom("⊥"), board));
            }
            Err(_) => {}
        }
        self.lines
    }
}

impl Watcher for Writer<'_> {
    const SIGHT: Sight = Sight::Configurations;
    const COUNTS_TURNS: bool = true;

    fn entered(&mut self, machine: &Machine, equation: u32) -> Result<(), Halt> {
        let Some(entry) = machine.entry(equation) else { return Ok(()) };
        if self.moments.entered(machine, &entry, self.options.expressions).0 {
            self.moment(machine, entry.phrase);
        }
        self.cite(entry.rule);
        Ok(())
    }

    fn unfolding(&mut self, machine: &Machine, phrase: &Rc<Node>, equation: Option<u32>) -> Result<(), Halt> {
        if self.moments.unfolding(machine, phrase, equation).0 {
            self.moment(machine, phrase);
            // Its functional, or its procedure, stands in that equation.
            machine.definition().rule_for(phrase.kind).into_iter().for_each(|rule| self.cite(rule));
        }
        Ok(())
    }

    fn applying(&mut self, machine: &Machine, function: &Value) {
        machine.rule_naming(function).into_iter().for_each(|rule| self.cite(rule));
    }

    fn ended(&mut self, _: &Machine, ended: &Ended) -> Result<(), Halt> {
        self.moments.ended(ended);
        Ok(())
    }
}

pub fn chain(subject: Subject, mut input: Given, options: Options) -> Result<Chain, Failure> {
    let (text, settings) = (subject.source.text, subject.source.settings);
    let program = match subject.read() {
        Ok(program) => program,
        Err(rejected) => return Ok(Chain { lines: Vec::new(), ending: *rejected }),
    };
    let mut survey = Survey { moments: Moments::default(), options, folds: Vec::new() };
    let mut machine = Machine::new(&program, Context::new(text, settings, input.again().shorten(), None));
    let result = machine.run(&mut survey);
    let ending = machine.conclude(result)?;
    let ending = subject.in_own_words(ending, &mut input)?;
    input.close();

    let (places, mut folds) = (Lines::new(text), survey.folds);
    folds.retain(|(lines, ..)| !lines.is_empty());
    folds.reverse();
    let board = Board::new(&places);
    let mut writer = Writer {
        moments: Moments::default(),
        options,
        folds,
        places: &places,
        board,
        lines: Vec::new(),
        by: Vec::new(),
        remarks: Vec::new(),
        left_out: 0,
        collections: 0,
    };
    let mut machine = Machine::new(&program, Context::new(text, settings, input.again().shorten(), None));
    machine.mute();
    machine.read_ahead();
    let result = machine.run(&mut writer);
    Ok(Chain { lines: writer.finish(&machine, &result), ending })
}

impl Chain {
    /// The document of `run --json`, with the lines under `chain`.
    pub fn to_json(&self, lang: &'static str, text: &str) -> impl Serialize {
        #[derive(Serialize)]
        struct Document<'d> {
            chain: &'d [Line],
            #[serde(flatten)]
            report: Report,
        }
        Document { chain: &self.lines, report: Report::new(lang, self.ending.clone(), text) }
    }
}
