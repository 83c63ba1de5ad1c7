//! Turns an observer's reports into steps, and folds long loops.

use std::collections::VecDeque;
use std::io::{self, Write};

use denote_kernel::notation::one_line;
use denote_kernel::{Applied, Effect, Flow, Inspect, Int, Kind, Observer, Point, Site, Span, Value};
use denote_syntax::Lines;

use super::{Before, Evaluation, Fold, Format, Options, Step};

const PHRASE: usize = 60;
const MAX_EXPRESSIONS: usize = 200;
const REMEMBERED_VALUES: usize = 4;

/// A loop that is running.
struct Running {
    focus: Span,
    pending_calls: usize,
    turns: u64,
}

struct Folding {
    /// How many loops are running, up to the folded one. It is 0 once the whole trace is cut.
    loops: usize,
    fold: Fold,
    /// A failure in the current turn, which is shown if the turn is the last.
    failure: Option<Step>,
}

pub struct Tracer<'t> {
    lines: &'t Lines<'t>,
    options: Options,
    format: &'t mut dyn Format,
    out: &'t mut dyn Write,
    result: io::Result<()>,
    lines_written: u64,
    loops: Vec<Running>,
    folding: Option<Folding>,
    /// The depth at which the body of each pending call is shown, and the depth of the last step.
    call_depths: Vec<u32>,
    last_depth: usize,
    visits: u64,
    before: Option<String>,
    written: VecDeque<Int>,
    expressions: Vec<Evaluation>,
    /// The expressions being evaluated, by their index if they are kept.
    open: Vec<Option<usize>>,
    expressions_left_out: u64,
}

impl<'t> Tracer<'t> {
    pub fn new(
        lines: &'t Lines<'t>,
        options: Options,
        format: &'t mut dyn Format,
        out: &'t mut dyn Write,
    ) -> Tracer<'t> {
        Tracer {
            lines,
            options,
            format,
            out,
            result: Ok(()),
            lines_written: 0,
            loops: Vec::new(),
            folding: None,
            call_depths: Vec::new(),
            last_depth: 0,
            visits: 0,
            before: None,
            written: VecDeque::new(),
            expressions: Vec::new(),
            open: Vec::new(),
            expressions_left_out: 0,
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.unfold(None);
        self.result
    }

    fn phrase(&self, span: Span) -> String {
        if span.start == span.end { "ε".to_owned() } else { one_line(span.of(self.lines.text), PHRASE) }
    }

    fn emit(&mut self, step: &Step) {
        self.lines_written += 1;
        if self.result.is_ok() {
            self.result = self.format.step(self.out, step);
        }
    }

    /// Ends the current fold, if there is one.
    fn unfold(&mut self, state: Option<&dyn Inspect>) {
        let Some(Folding { mut fold, failure, .. }) = self.folding.take() else { return };
        fold.state = state.filter(|_| failure.is_none()).map(|state| state.state().into());
        fold.equations -= u64::from(failure.is_some());
        if self.result.is_ok() && fold.equations > 0 {
            self.result = self.format.fold(self.out, &fold);
        }
        if let Some(step) = failure {
            self.emit(&step);
        }
    }

    fn start_fold(&mut self, loops: usize, depth: usize, range: [usize; 2]) {
        self.folding =
            Some(Folding { loops, fold: Fold { depth, turns: 0, equations: 0, range, state: None }, failure: None });
    }

    fn depth(&mut self, point: &Point, pending_calls: usize) -> usize {
        self.call_depths.resize(pending_calls, self.last_depth as u32 + 1);
        self.last_depth = self.call_depths.last().map_or(0, |&depth| depth as usize) + point.depth;
        self.last_depth
    }

    /// Keeps count of the loop's turns, and starts or ends its fold.
    fn at_loop(&mut self, point: &Point, goes_on: bool, depth: usize, state: &dyn Inspect) {
        let (focus, pending_calls) = (point.site.focus, state.pending_calls());
        if self.loops.last().is_none_or(|last| (last.focus, last.pending_calls) != (focus, pending_calls)) {
            self.loops.push(Running { focus, pending_calls, turns: 0 });
        }
        let loops = self.loops.len();
        self.loops[loops - 1].turns += 1;
        if goes_on && self.folding.is_none() && self.loops[loops - 1].turns > self.options.turns {
            self.start_fold(loops, depth, self.lines.character_range(point.site.span));
        }
        match self.folding.as_mut().filter(|folding| folding.loops == loops) {
            Some(folding) if goes_on => (folding.fold.turns, folding.failure) = (folding.fold.turns + 1, None),
            Some(_) => self.unfold(Some(state)),
            None => {}
        }
        if !goes_on {
            self.loops.pop();
        }
    }

    fn is_revealed(&mut self, point: &Point) -> bool {
        let Some((start, visit)) = self.options.reveal else { return false };
        let here = matches!(point.site.rule.kind, Kind::Statement | Kind::Choice | Kind::Loop)
            && self.lines.characters(point.site.focus.start) == start;
        self.visits += u64::from(here);
        here && self.visits == visit + 1
    }

    fn step(&mut self, point: &Point, applied: &Applied, depth: usize, state: &dyn Inspect) -> Step {
        let (span, after) = (point.site.span, state.state());
        let (line, column) = self.lines.position(span.start);
        let change = |effect: &Effect| match effect {
            Effect::Assigned(name, value) => format!("{name} ↦ {value}"),
            Effect::Wrote(n) => format!("writes {}", n.brief()),
            Effect::Other(words) => words.clone(),
        };
        let mut before = Before::default();
        if self.format.looks_back() {
            before.state = self.before.take().unwrap_or_else(|| after.notation.clone());
            before.then = point.then.iter().map(|&span| self.phrase(span)).collect();
            let shown = |(index, n): (usize, &Int)| {
                if index + REMEMBERED_VALUES < self.written.len() { "…".to_owned() } else { n.brief() }
            };
            before.written = self.written.iter().enumerate().map(shown).collect();
        }
        Step {
            depth,
            rule: point.site.rule.id,
            phrase: self.phrase(span),
            line,
            column,
            range: self.lines.character_range(span),
            clause: applied.clause,
            failed: applied.failed,
            structural: point.site.rule.kind == Kind::Sequence,
            changes: applied.effects.iter().take(MAX_EXPRESSIONS).map(change).collect(),
            state: after.into(),
            expressions: std::mem::take(&mut self.expressions),
            expressions_left_out: std::mem::take(&mut self.expressions_left_out),
            revealed: false,
            before,
        }
    }
}

impl Observer for Tracer<'_> {
    fn wants(&self, site: &Site) -> bool {
        self.options.expressions || !site.rule.is_expression()
    }

    fn enter(&mut self, _: &Point, state: &mut dyn Inspect) -> Flow {
        self.expressions.clear();
        self.expressions_left_out = 0;
        self.before = (self.folding.is_none() && self.format.looks_back()).then(|| state.state().notation);
        Flow::Continue
    }

    fn evaluating(&mut self, site: &Site) {
        let kept = self.expressions.len() < MAX_EXPRESSIONS;
        self.expressions_left_out += u64::from(!kept);
        if kept {
            let (phrase, range) = (self.phrase(site.span), self.lines.character_range(site.span));
            self.expressions.push(Evaluation {
                depth: self.open.len(),
                rule: site.rule.id,
                phrase,
                range,
                value: None,
            });
        }
        self.open.push(kept.then(|| self.expressions.len() - 1));
    }

    fn evaluated(&mut self, _: &Site, _: Option<&'static str>, value: Option<Value>) {
        if let Some(index) = self.open.pop().flatten() {
            self.expressions[index].value = value.map(|value| value.to_string());
        }
    }

    fn leave(&mut self, point: &Point, applied: Applied, state: &dyn Inspect) -> Flow {
        let (depth, revealed) = (self.depth(point, state.pending_calls()), self.is_revealed(point));
        if self.lines_written >= self.options.max_lines && self.folding.is_none() {
            self.start_fold(0, 0, [0, 0]);
        }
        if point.site.rule.kind == Kind::Loop {
            self.at_loop(point, applied.clause == Some("true"), depth, state);
        }
        let hidden = self.folding.is_some() && !revealed;
        let step = (!hidden || applied.failed).then(|| Step { revealed, ..self.step(point, &applied, depth, state) });
        match (self.folding.as_mut(), step) {
            (Some(folding), step) if hidden => {
                folding.fold.equations += 1;
                folding.failure = step.or(folding.failure.take());
            }
            (folding, Some(step)) => {
                let interrupted = folding.map(|folding| (folding.loops, folding.fold.depth, folding.fold.range));
                self.unfold(None);
                self.emit(&step);
                if let Some((loops, depth, range)) = interrupted {
                    self.start_fold(loops, depth, range);
                }
            }
            (_, None) => {}
        }
        if let Some(Effect::Wrote(n)) = applied.effects.into_iter().next() {
            self.written.push_back(n);
            self.written.drain(..self.written.len().saturating_sub(REMEMBERED_VALUES + 1));
        }
        if self.result.is_ok() { Flow::Continue } else { Flow::Stop }
    }
}
