//! Which equations and branches a set of cases really applies.

use std::collections::BTreeSet;

use anyhow::Result;
use denote::Lang;
use denote::internal::dialect;
use denote_kernel::Kind;

use crate::cases::Case;
use crate::observe::observe;

pub struct Coverage {
    /// How many were covered, and how many there are.
    pub equations: (usize, usize),
    pub branches: (usize, usize),
    pub missing: Vec<String>,
}

pub fn coverage(lang: Lang, cases: &[Case]) -> Result<Coverage> {
    let (book, cases) = (dialect(lang).book(), cases.iter().filter(|case| case.lang == lang));
    let mut seen = BTreeSet::new();
    for case in cases.clone() {
        seen.extend(observe(case)?.0.branches);
    }
    let mut coverage = Coverage { equations: (0, 0), branches: (0, 0), missing: Vec::new() };
    let mut count = |tally: &mut (usize, usize), covered: bool, what: String| {
        *tally = (tally.0 + usize::from(covered), tally.1 + 1);
        coverage.missing.extend((!covered).then_some(what));
    };
    for rule in book.rules.iter().filter(|rule| rule.kind != Kind::Auxiliary) {
        count(
            &mut coverage.equations,
            seen.iter().any(|(id, _)| *id == rule.id),
            format!("{} is never applied", rule.id),
        );
        for &branch in if rule.branches.is_empty() { &["ok"] } else { rule.branches } {
            count(
                &mut coverage.branches,
                seen.contains(&(rule.id, branch)),
                format!("{} never takes its branch `{branch}`", rule.id),
            );
        }
    }
    // No run applies a production or a reading, so for these a case that names them is what counts.
    let auxiliary = book.rules.iter().filter(|rule| rule.kind == Kind::Auxiliary).map(|rule| rule.id);
    for id in auxiliary.chain(book.readings.iter().map(|reading| reading.id)) {
        if !cases.clone().any(|case| case.entry.rules.iter().any(|named| named == id)) {
            coverage.missing.push(format!("no case names {id}"));
        }
    }
    for error in book.errors {
        if !cases.clone().any(|case| case.entry.expect.kind.as_deref() == Some(error.kind)) {
            coverage.missing.push(format!("no case expects the error `{}`", error.kind));
        }
    }
    Ok(coverage)
}
