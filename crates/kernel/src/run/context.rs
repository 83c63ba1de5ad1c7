//! Everything around a run that is not the program's own state: streams, limits and the observer.

use std::io::Write;

use super::memory;
use crate::{
    Applied, Arithmetic, ArithmeticError, Diagnostic, Effect, Ending, Failure, Fault, Halt, Input, Int, Limit,
    Observer, Outcome, Output, Settings, Site, Span, Stop, Value, Variables,
};

/// Past this many bits one operation takes long enough to look around first.
const SLOW_BITS: usize = 1 << 16;

pub struct Context<'a> {
    pub text: &'a str,
    pub settings: &'a Settings,
    pub input: Input<'a>,
    pub output: Output<'a>,
    pub(crate) observer: Option<&'a mut dyn Observer>,
    /// Remarks on the run that are no part of its meaning.
    pub remarks: Vec<Diagnostic>,
    /// Work out the final store and the meaning, which for huge values takes time.
    pub summarise: bool,
    pub(crate) applied: Applied,
    pub(crate) recording: bool,
    pub(crate) steps: u64,
    /// The step count past which the run stops, and the limit that this stands for.
    allowed: (u64, u64),
    /// The step count at which to look at the limits next.
    alarm: u64,
}

impl<'a> Context<'a> {
    /// With no `sink` the output is held, and comes back in the [`Ending`].
    pub fn new(
        text: &'a str,
        settings: &'a Settings,
        mut input: Input<'a>,
        sink: Option<&'a mut dyn Write>,
    ) -> Context<'a> {
        input.max_digits = settings.limits.digits;
        Context {
            text,
            settings,
            input,
            summarise: sink.is_none(),
            output: Output::new(sink, settings.limits.output),
            observer: None,
            remarks: Vec::new(),
            applied: Applied::default(),
            recording: false,
            steps: 0,
            allowed: settings.limits.steps.map_or((u64::MAX, u64::MAX), |steps| (steps, steps)),
            alarm: 0,
        }
    }

    pub fn observed_by(self, observer: &'a mut dyn Observer) -> Context<'a> {
        Context { observer: Some(observer), ..self }
    }

    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Allows exactly so many steps from now on, whatever the settings say.
    pub fn allow_steps(&mut self, steps: u64) {
        (self.allowed, self.alarm) = ((self.steps.saturating_add(steps), steps), 0);
    }

    /// How many steps were allowed, or `u64::MAX`.
    pub fn step_limit(&self) -> u64 {
        self.allowed.1
    }

    #[inline]
    pub fn steps_left(&self) -> u64 {
        self.allowed.0.saturating_sub(self.steps)
    }

    /// Counts one entry into a loop body, or one procedure call.
    #[inline(always)]
    pub fn step(&mut self, site: &Site) -> Result<(), Halt> {
        if self.steps >= self.alarm {
            self.ring(site)?;
        }
        self.steps += 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn ring(&mut self, site: &Site) -> Result<(), Halt> {
        let (allowed, limit) = self.allowed;
        if self.steps >= allowed {
            return Err(Halt::limit(Limit::Steps(limit), site.focus));
        }
        // A step of a long program may be long, so look more often there.
        let interval = ((4 << 20) / (self.text.len() as u64 + 1)).clamp(64, 4096);
        self.alarm = allowed.min(self.steps + interval);
        self.look_around(site.focus)
    }

    /// Passes the output on, and checks the limits that no single operation checks.
    pub fn look_around(&mut self, span: Span) -> Result<(), Halt> {
        self.output.flush()?;
        self.settings.may_go_on().map_err(|limit| Halt::limit(limit, span))?;
        self.check_memory(span)
    }

    pub fn check_memory(&self, span: Span) -> Result<(), Halt> {
        let allowed = self.settings.limits.memory;
        if memory::held() > allowed { Err(Halt::limit(Limit::Memory(allowed), span)) } else { Ok(()) }
    }

    /// `a op b` within the limits, which allow `extra_digits` more than usual.
    pub fn calculate(
        &mut self,
        op: Arithmetic,
        a: &Int,
        b: &Int,
        extra_digits: usize,
        site: &Site,
    ) -> Result<Int, Halt> {
        if a.bits() + b.bits() > SLOW_BITS {
            self.look_around(site.focus)?;
        }
        self.check_memory(site.focus)?;
        let digits = self.settings.limits.digits;
        op.apply(a, b, digits + extra_digits).map_err(|error| match error {
            ArithmeticError::TooManyDigits => Halt::limit(Limit::Digits(digits), site.focus),
            ArithmeticError::DivisionByZero => Fault::new("division-by-zero", *site, "division by zero")
                .with(|d| d.label("the right operand is 0"))
                .into(),
        })
    }

    /// Appends `n` and then `ending` to the output.
    pub fn write_integer(&mut self, n: Int, ending: &str, site: &Site) -> Result<(), Halt> {
        if n.bits() > SLOW_BITS {
            self.look_around(site.focus)?;
        }
        self.output.write_integer(&n, ending)?;
        self.note(|| Effect::Wrote(n));
        Ok(())
    }

    /// Whether an observer is watching the current statement.
    #[inline]
    pub fn is_recording(&self) -> bool {
        self.recording
    }

    /// Tells the observer, if one is watching this statement, what it changed.
    #[inline]
    pub fn note(&mut self, effect: impl FnOnce() -> Effect) {
        if self.recording {
            self.applied.effect = Some(effect());
        }
    }

    /// Tells the observer which branch of the statement's equation applies.
    #[inline]
    pub fn clause(&mut self, clause: &'static str) {
        if self.recording {
            self.applied.clause = Some(clause);
        }
    }

    /// The branch that a condition chose.
    #[inline]
    pub fn decide(&mut self, truth: bool) -> bool {
        self.clause(if truth { "true" } else { "false" });
        truth
    }

    /// The statement put an error into the state, in a book where the run goes on.
    pub fn note_failure(&mut self, clause: &'static str) {
        self.clause(clause);
        self.applied.failed = true;
    }

    /// Tells the observer an expression's value, and so which branch of its equation applied.
    pub fn evaluated(&mut self, site: &Site, result: Result<Value, &Halt>) {
        let clause = match &result {
            Err(halt) => halt.clause_at(site),
            Ok(_) if !site.rule.branches.contains(&"true") => None,
            Ok(value) => Some(if value.as_number() == Value::Int(Int::ZERO) { "false" } else { "true" }),
        };
        if let Some(observer) = &mut self.observer {
            observer.evaluated(site, clause, result.ok());
        }
    }

    /// Writes out final variables, unless together they are more than may be held.
    ///
    /// `show` gets the room that is left, and gives `None` if its value needs more.
    pub fn listing<'n, V>(
        &self,
        variables: impl Iterator<Item = (&'n str, Option<V>)>,
        show: impl Fn(V, usize) -> Option<String>,
    ) -> Result<Variables, Halt> {
        let allowed = self.settings.limits.output;
        let mut room = allowed;
        let mut entry = |(name, value): (&str, Option<V>)| {
            let shown = value.map(|value| show(value, room).ok_or(Limit::Output(allowed))).transpose()?;
            room = room.checked_sub(shown.as_ref().map_or(0, String::len)).ok_or(Limit::Output(allowed))?;
            Ok((name.to_owned(), shown))
        };
        variables.map(&mut entry).collect()
    }

    /// Closes the run. `store` is its final variables, if they were asked for.
    pub fn end(mut self, result: Result<(), Halt>, store: Result<Variables, Halt>) -> Result<Ending, Failure> {
        let (store, result) = match store {
            Ok(store) => (store, result),
            Err(too_large) => (Vec::new(), result.and(Err(too_large))),
        };
        let result = self.output.flush().and(result);
        let mut ending = Ending {
            steps: self.steps,
            store,
            wrote: self.output.position() > 0,
            output: self.output.into_held(),
            remarks: self.remarks,
            ..Ending::before_the_run(Outcome::Finished, None)
        };
        (ending.outcome, ending.problem) = match result.map_err(|halt| *halt.0) {
            Ok(()) => (Outcome::Finished, None),
            Err(Stop::Failure(failure)) => return Err(failure),
            Err(Stop::Cut) => (Outcome::Limit, None),
            Err(Stop::Diverges(proof)) => (Outcome::Diverges, Some(proof)),
            Err(Stop::Error(fault)) => (Outcome::Error, Some(fault.diagnostic)),
            Err(Stop::Limit(limit, span)) => {
                ending.limit = Some(limit);
                let label = if matches!(limit, Limit::Steps(_) | Limit::Interrupted) {
                    "this loop or call was running"
                } else {
                    ""
                };
                (Outcome::Limit, Some(Diagnostic { span, ..limit.diagnostic().label(label) }))
            }
        };
        Ok(ending)
    }
}
