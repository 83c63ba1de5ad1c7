//! Looks for the smallest input on which the books disagree.

use std::collections::HashSet;

use denote_dialect::{Dialect, Source};
use denote_kernel::Halt;

use crate::compare::compare;
use crate::report::{Comparison, Finding, Search};

/// The numbers to try in an input of each length, from 1 on.
const NUMBERS: [&[i32]; 3] = [&[0, 1, -1, 2, -2, 3, 7, -7], &[0, 1, -1, 2, 3, 7], &[0, 1, -1, 2]];

/// Shorter inputs first, then smaller numbers.
fn inputs() -> Vec<String> {
    let mut all = vec![Vec::new()];
    for (index, numbers) in NUMBERS.iter().enumerate() {
        let longer = |inputs: Vec<Vec<i32>>, _| {
            inputs.iter().flat_map(|input| numbers.iter().map(|&n| [&input[..], &[n]].concat())).collect()
        };
        all.extend((0..=index).fold(vec![Vec::new()], longer));
    }
    all.sort_by_key(|input| (input.len(), input.iter().map(|n| n.abs()).sum::<i32>()));
    all.iter().map(|input| input.iter().map(i32::to_string).collect::<Vec<_>>().join(" ")).collect()
}

/// The comparison on the smallest input that gives a difference, or else on the empty one.
pub fn search(source: Source, dialects: &[&'static dyn Dialect]) -> Result<Comparison, Halt> {
    let reads = source.program.to_common().is_ok_and(|program| program.reads());
    let tried = if reads { inputs() } else { vec![String::new()] };
    let mut shown = compare(source, dialects, "")?;
    // Too few numbers nearly always give a difference, so the search goes on for other causes.
    let causes_of = |comparison: &Comparison| -> Vec<_> {
        comparison.distinct_differences().map(|(d, _)| ((d.cause, d.rules), d.line, d.why.clone())).collect()
    };
    let mut known: HashSet<_> = causes_of(&shown).into_iter().map(|(cause, ..)| cause).collect();
    let mut others = Vec::new();
    for input in &tried[1..] {
        let comparison = compare(source, dialects, input)?;
        let mut fresh = causes_of(&comparison);
        fresh.retain(|(cause, ..)| known.insert(*cause));
        if shown.agree && !comparison.agree {
            shown = comparison;
        } else {
            others.extend(fresh.into_iter().map(|(_, line, why)| Finding { input: input.clone(), line, why }));
        }
    }
    shown.search = Some(Search { found: (!shown.agree).then(|| shown.input.clone()), tried, others });
    Ok(shown)
}
