//! Well-formed definitions of format 2, some with a term of the wrong domain. The bytes make the generator's choices.

#![no_main]

#[path = "../../crates/definition/tests/definition/generator/mod.rs"]
mod generator;

use denote_definition::{Definition, MISMATCH};
use denote_dialect::Dialect;
use denote_kernel::{Context, Input, Limits, Settings};

const LIMITS: Limits =
    Limits { steps: Some(50), digits: 200, elements: 300, calls: 200, output: 1 << 14, memory: 1 << 20 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.iter().map(|&byte| usize::from(byte));
    let splices = bytes.next().is_some_and(|byte| byte % 2 == 1);
    let sample = generator::sample(&mut |bound| bytes.next().unwrap_or(0) % bound, splices);
    let text = &sample.definition;
    let definition = match Definition::from_text("fuzz.den", text) {
        Ok(definition) => definition,
        Err(mistake) if sample.is_well_formed => panic!("{mistake}\n{text}"),
        Err(mistake) => return drop(mistake.render()),
    };
    let settings = Settings { limits: LIMITS, ..Settings::default() };
    for program in &sample.programs {
        let parsed = definition.parse(program, &settings).unwrap_or_else(|_| panic!("{program} cannot be read"));
        let mut context = Context::new(program, &settings, Input::text(""), None);
        context.summarise = true;
        let problem = parsed.run(context).expect("there is no input").problem;
        let is_mismatch = problem.is_some_and(|problem| problem.kind == MISMATCH);
        assert!(!(is_mismatch && (definition.is_safe() || sample.is_total)), "{program}\n{text}");
    }
});
