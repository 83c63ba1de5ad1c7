//! Loads a definition and runs a program by it, within small limits.

use denote_definition::Definition;
use denote_dialect::Dialect;
use denote_kernel::{Context, Input, Limits, Outcome, Settings};
use denote_syntax::{Lines, normalise, render};

const LIMITS: Limits =
    Limits { steps: Some(10), digits: 200, elements: 300, calls: 200, output: 1 << 14, memory: 1 << 20 };

/// A run whose output is printed must end as one whose output is held.
pub fn load_and_run(definition: &str, program: &str) {
    let definition = match Definition::from_text("fuzz.den", definition) {
        Ok(definition) => definition,
        Err(mistake) => return drop((mistake.render(), mistake.problem())),
    };
    definition.notes().iter().for_each(|note| drop(note.render()));
    drop(definition.declarations());
    let (text, settings) = (normalise(program), Settings { limits: LIMITS, ..Settings::default() });
    let program = match definition.parse(&text, &settings) {
        Ok(program) => program,
        Err(rejection) => return drop(render(&rejection.diagnostic, "fuzz", &Lines::new(&text))),
    };
    let mut printed = Vec::new();
    let [held, streamed] = [None, Some(&mut printed as &mut dyn std::io::Write)].map(|sink| {
        let mut context = Context::new(&text, &settings, Input::text("3 -1 0"), sink.map(|sink| sink as _));
        context.summarise = true;
        program.run(context).expect("the input is good")
    });
    held.problem.iter().for_each(|problem| drop(render(problem, "fuzz", &Lines::new(&text))));
    if held.outcome != Outcome::Limit && streamed.outcome != Outcome::Limit {
        assert_eq!(held.steps, streamed.steps);
        assert!(held.outcome != Outcome::Finished || printed.ends_with(held.output.as_bytes()));
    }
}
