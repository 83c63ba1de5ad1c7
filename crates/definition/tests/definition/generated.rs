//! The checker against the evaluator, on random definitions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use denote_definition::MISMATCH;
use denote_kernel::with_deep_stack;

use crate::generator::{Sample, sample};
use crate::{run_with, steps, try_load};

#[derive(Debug, Default)]
struct Tally {
    definitions: usize,
    refused: usize,
    safe: usize,
    safe_runs: usize,
    safe_runs_finished: usize,
    unsafe_mismatches: usize,
}

impl Tally {
    /// Loads and runs the sample. An error is a fault of Denote's.
    fn count(&mut self, sample: &Sample) -> Result<(), String> {
        self.definitions += 1;
        let book = match try_load(&sample.definition) {
            Ok(book) => book,
            Err(mistake) if sample.is_well_formed => return Err(format!("it is refused: {mistake}")),
            Err(mistake) => {
                assert!(!mistake.render().is_empty());
                self.refused += 1;
                return Ok(());
            }
        };
        self.safe += usize::from(book.is_safe());
        let mut settings = steps(200);
        (settings.limits.digits, settings.limits.elements, settings.limits.output) = (200, 1000, 1 << 16);
        for program in &sample.programs {
            let problem = run_with(&book, program, "", &settings).error;
            match &problem {
                Some(problem) if problem.kind == "syntax" => return Err(format!("`{program}` cannot be read")),
                Some(problem) if problem.kind == MISMATCH && (book.is_safe() || sample.is_total) => {
                    return Err(format!(
                        "it has no projection, but `{program}` ends in a mismatch: {}",
                        problem.message
                    ));
                }
                Some(problem) if problem.kind == MISMATCH => self.unsafe_mismatches += 1,
                _ => {}
            }
            self.safe_runs += usize::from(book.is_safe());
            self.safe_runs_finished += usize::from(book.is_safe() && problem.is_none());
        }
        Ok(())
    }
}

/// `GENERATED=100` tries a hundred times as many. Each definition that shows a fault is written to a file.
fn survey(count: u64, splices: bool) -> Tally {
    let count = count * std::env::var("GENERATED").map_or(1, |times| times.parse().unwrap());
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(2 * seed + u64::from(splices));
        let sample = sample(&mut |bound| random.u32(..bound as u32) as usize, splices);
        if splices && sample.is_well_formed {
            continue;
        }
        let counted = catch_unwind(AssertUnwindSafe(|| with_deep_stack(|| tally.count(&sample)).unwrap()));
        if let Err(fault) = counted.unwrap_or_else(|_| Err("it panics".to_owned())) {
            let name = if splices { "spliced" } else { "generated" };
            let file = format!("{}/{name}-{seed}.den", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(&file, format!("{}-- {}\n", sample.definition, sample.programs.join("\n-- "))).unwrap();
            faults.push(format!("{file}: {fault}"));
        }
    }
    println!("{tally:?}");
    assert!(faults.is_empty(), "{} faults\n{}", faults.len(), faults.join("\n"));
    tally
}

#[test]
fn a_well_formed_definition_loads_and_has_no_mismatch_if_it_is_safe() {
    let tally = survey(300, false);
    assert!(tally.safe * 4 > tally.definitions && tally.safe_runs_finished * 2 > tally.safe_runs, "{tally:?}");
    assert!(tally.unsafe_mismatches > 0, "{tally:?}");
}

#[test]
fn a_term_of_the_wrong_domain_causes_no_panic_and_no_mismatch_in_what_is_still_safe() {
    let tally = survey(300, true);
    assert!(tally.refused * 2 > tally.definitions && tally.safe_runs_finished > 0, "{tally:?}");
}
