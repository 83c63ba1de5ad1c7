//! The conformance cases, the examples, the generated docs, and the properties that hold of all programs.

mod agreement;
mod approximants;
mod cases;
mod derivations;
mod grading;
mod laws;
mod mutants;
mod released;
mod translation;

use denote::{Lang, Report};
use denote_cases::{Case, Grammar};

/// The same programs on every run.
fn random_cases(lang: Lang, count: usize) -> impl Iterator<Item = Case> {
    let (grammar, mut rng) = (Grammar::load(lang.name()).unwrap(), fastrand::Rng::with_seed(2026));
    (0..count).map(move |index| grammar.case(&grammar.generate(&mut rng), index.to_string()))
}

fn run(lang: Lang, program: &str, input: &str) -> Report {
    let options = denote::Options::new().max_steps(2000);
    let options = if input.is_empty() { options } else { options.input(input) };
    let report = denote::run(lang, program, &options).unwrap();
    assert_ne!(report.outcome, denote::Outcome::Rejected, "{:?}\n{program}", report.error);
    report
}
