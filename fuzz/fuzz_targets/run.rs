//! Any program, for a few steps, under every command. A watched run must end as a plain one does.

#![no_main]

use denote::internal::{DIALECTS, Engine};
use denote_compare::{Fidelity, Refusal, compare, translate};
use denote_dialect::Source;
use denote_explain::{Given, Subject, chain, fixpoint, trace};
use denote_kernel::{Context, Input, Limits, Settings};
use denote_syntax::{Lines, normalise, render};

const INPUT: &str = "3 -1 0";
const LIMITS: Limits =
    Limits { steps: Some(40), digits: 200, elements: 300, calls: 20, output: 1 << 20, memory: 64 << 20 };
const TRACE: trace::Options = trace::Options { expressions: true, turns: 1, reveal: None, max_lines: 30 };

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, settings) = (normalise(text), Settings { limits: LIMITS, ..Settings::default() });
    for &dialect in DIALECTS {
        let Ok(program) = dialect.parse(&text, &settings) else { continue };
        let source = Source { dialect, text: &text, program: &*program, settings: &settings };
        let plain = program.run(Context::new(&text, &settings, Input::text(INPUT), None)).expect("the input is good");
        plain.problem.iter().for_each(|problem| drop(render(problem, "fuzz", &Lines::new(&text))));
        let definition = Engine::named(dialect.book().name).and_then(Engine::definition).expect("it is built in");
        let subject = Subject { source, definition };
        let traced = if text.len() % 2 == 0 {
            trace::trace(subject, Given::text(INPUT), TRACE, &mut trace::Text::default(), &mut std::io::sink())
        } else {
            chain::chain(subject, Given::text(INPUT), TRACE).map(|chain| chain.ending)
        };
        let traced = traced.expect("the input is good");
        assert_eq!((plain.outcome, plain.steps, plain.store), (traced.outcome, traced.steps, traced.store));

        let comparison = compare(source, DIALECTS, INPUT).expect("nothing interrupts it");
        assert!(comparison.results.iter().all(|result| result.outcome != "rejected"));
        assert!(comparison.differences.iter().all(|difference| difference.cause != "meaning"));
        let translated = translate(source, DIALECTS[text.len() % DIALECTS.len()], Fidelity::Meaning, Some(INPUT));
        assert!(matches!(translated, Ok(_) | Err(Refusal::Inexpressible(_))));
        // A run that is still going might take a million steps to reach the loop.
        if plain.limit.is_none() {
            fixpoint::fixpoint(subject, Given::text(INPUT), &fixpoint::Options::default())
                .iter()
                .for_each(|table| drop((table.to_text(80), table.to_latex())));
        }
    }
});
