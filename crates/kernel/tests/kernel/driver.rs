//! Steps, limits and proofs of divergence.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use denote_kernel::Arithmetic::Multiply;
use denote_kernel::{
    Comparison, Context, Ending, Halt, Host, Input, Inspect, Int, Limit, LoopState, Machine, Outcome, Settings, Span,
    command, fix,
};

use crate::{NUMBER, TEXT, X, Y, big, kind, loop_site, run};

/// `y := first; while y ≠ −1 do y := next(y)`, where `x` stays as it is.
fn iterate(
    settings: &Settings,
    input: &str,
    first: Int,
    next: impl Fn(&mut Machine, Int) -> Result<Int, Halt> + 'static,
) -> Ending {
    run(settings, input, None, |_| {
        command(move |machine| {
            machine.bind(X, Int::ZERO);
            machine.bind(Y, first.clone());
            let y = |machine: &Machine| machine.value_of(Y, &loop_site());
            let body = |machine: &mut Machine| y(machine).and_then(|n| next(machine, n)).map(|n| machine.bind(Y, n));
            fix(machine, &loop_site(), |machine| Ok(y(machine)? != Int::from(-1)), body)
        })
    })
}

fn allowing(steps: u64) -> Settings {
    let mut settings = Settings::default();
    settings.limits.steps = Some(steps);
    settings
}

fn counting(settings: &Settings, first: i64, next: impl Fn(i64) -> i64 + 'static) -> Ending {
    iterate(settings, "", Int::from(first), move |_, n| Ok(Int::from(next(n.small().unwrap()))))
}

#[test]
fn exactly_the_allowed_steps_are_taken() {
    for steps in [0, 1, 2, 4095, 4096, 4097, 10_000] {
        let (within, past) = (
            counting(&allowing(steps), steps as i64 - 1, |n| n - 1),
            counting(&allowing(steps), steps as i64, |n| n - 1),
        );
        assert_eq!(
            (within.outcome, within.steps, past.limit, past.steps),
            (Outcome::Finished, steps, Some(Limit::Steps(steps)), steps)
        );
    }
}

#[test]
fn a_cycle_is_proved_soon_after_it_closes() {
    for (start, period) in [(0, 1), (0, 2), (5, 3), (1000, 1), (3, 977), (20_000, 5000)] {
        let ending = counting(&allowing(1_000_000), 0, move |n| if n + 1 == start + period { start } else { n + 1 });
        assert_eq!(ending.outcome, Outcome::Diverges);
        assert!(
            (start + period..=3 * (start + period)).contains(&(ending.steps as i64)),
            "{start} {period}: {}",
            ending.steps
        );
        let proof = ending.problem.unwrap();
        assert!(
            proof.message.contains("this loop")
                && proof.label.replace(',', "").contains(&format!("after {period} step")),
            "{}",
            proof.label
        );
    }
}

#[test]
fn big_numbers_and_unread_input_are_part_of_the_state() {
    let site = NUMBER.over(Span::default());
    assert_eq!(iterate(&allowing(99), "", big(30), |_, n| Ok(n.negated())).outcome, Outcome::Diverges);
    assert_eq!(
        kind(&iterate(&allowing(99), "", big(30), move |machine, n| machine.context.calculate(
            Multiply,
            &n,
            &Int::from(2),
            0,
            &site
        ))),
        "step-limit"
    );
    let reading =
        iterate(&allowing(99), "0 0 0 0 0 0 0 0 0 -1", Int::ZERO, |machine, _| Ok(machine.read_integer()?.unwrap()));
    assert_eq!((reading.outcome, reading.steps), (Outcome::Finished, 10));
}

#[test]
fn an_interruption_or_a_deadline_ends_a_loop_and_a_long_calculation() {
    let interrupted = Settings { interrupt: Some(Arc::new(AtomicBool::new(true))), ..allowing(9) };
    let late = Settings { deadline: Some(Instant::now() - std::time::Duration::from_millis(1)), ..allowing(9) };
    assert_eq!(
        (kind(&counting(&interrupted, 0, |n| n + 1)), kind(&counting(&late, 0, |n| n + 1))),
        ("interrupted", "time-limit")
    );
    let site = NUMBER.over(Span::default());
    let squaring = |digits| {
        run(&late, "", None, |_| {
            command(move |machine| machine.context.calculate(Multiply, &big(digits), &big(digits), 0, &site).map(drop))
        })
    };
    let writing = |digits| {
        run(&late, "", None, |_| command(move |machine| machine.context.write_integer(big(digits), "", &site)))
    };
    assert_eq!(
        [squaring(5000), squaring(15_000), writing(15_000), writing(25_000)].each_ref().map(kind),
        ["", "time-limit", "", "time-limit"]
    );

    let in_the_body =
        iterate(&allowing(9), "", Int::ZERO, |_, _| Err(Halt::limit(Limit::Interrupted, Span::new(0, 1))));
    assert_eq!(in_the_body.problem.unwrap().span, Some(loop_site().focus));
}

/// A counter in a large state that has no quick witness, with a tally of the words that the driver reads.
struct Large<'a> {
    context: Context<'a>,
    counter: u64,
    words_read: Cell<usize>,
}

const LARGE: usize = 100_000;

impl Inspect for Large<'_> {
    fn recurring(&self) -> String {
        self.counter.to_string()
    }
}

impl<'a> Host<'a> for Large<'a> {
    fn context(&mut self) -> &mut Context<'a> {
        &mut self.context
    }
}

impl LoopState for Large<'_> {
    type Snapshot = u64;

    fn size(&self) -> usize {
        LARGE
    }

    fn snapshot(&self) -> u64 {
        self.words_read.set(self.words_read.get() + LARGE);
        self.counter
    }

    fn surely_differs(&self, _: &u64) -> bool {
        false
    }

    fn compare(&self, earlier: &mut u64) -> Comparison {
        Comparison { same: self.snapshot() == *earlier, cost: LARGE }
    }
}

#[test]
fn looking_for_a_repeat_costs_no_pass_over_a_large_state_at_each_step() {
    let settings = allowing(2_000_000);
    let mut state =
        Large { context: Context::new(TEXT, &settings, Input::text(""), None), counter: 0, words_read: Cell::new(0) };
    let count = |state: &mut Large| {
        state.counter = if state.counter == 404_095 { 400_000 } else { state.counter + 1 };
        Ok(())
    };
    let inner = |state: &mut Large| {
        count(state).and_then(|()| fix(state, &loop_site(), |state| Ok(state.counter % 4 != 0), count))
    };
    let result = fix(&mut state, &loop_site(), |_| Ok(true), inner);
    assert!(state.words_read.get() < 100 * state.context.steps() as usize);
    assert_eq!(state.context.end(result, Ok(Vec::new())).unwrap().outcome, Outcome::Diverges);
}
