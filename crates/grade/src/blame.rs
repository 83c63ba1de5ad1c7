//! From failing programs to the equations that the interpreter gets wrong.

use std::collections::BTreeMap;

use denote_kernel::Kind;

use super::Trial;
use super::report::Finding;

/// The share of the chosen trials that failed.
fn failure_rate(trials: &[Trial], chosen: impl Fn(&Trial) -> bool) -> f64 {
    let chosen: Vec<_> = trials.iter().filter(|trial| chosen(trial)).collect();
    chosen.iter().filter(|trial| !trial.passed).count() as f64 / chosen.len().max(1) as f64
}

/// Each failing case is put down to those of its named equations whose cases fail most.
pub(super) fn by_named_rules(trials: &[Trial]) -> Vec<Finding> {
    let names = |trial: &Trial, id: &str| trial.question.case.entry.rules.iter().any(|named| named == id);
    let mut blamed: BTreeMap<Vec<&'static str>, Vec<&Trial>> = BTreeMap::new();
    for trial in trials.iter().filter(|trial| trial.is_evidence()) {
        let book = trial.question.book;
        let readings =
            book.readings.iter().filter(|reading| names(trial, reading.id)).flat_map(|reading| reading.rules);
        let mut rules: Vec<_> = book.rules.iter().filter(|rule| names(trial, rule.id)).collect();
        rules.extend(readings.take(usize::from(rules.is_empty())));
        let rate = |id: &str| failure_rate(trials, |other| names(other, id));
        let worst = rules.iter().map(|rule| rate(rule.id)).fold(0.0, f64::max);
        // A production or a helper function is named with the equation that uses it.
        let is_worst = |kind: Kind, id: &str| {
            rate(id) >= worst
                || (kind != Kind::Auxiliary
                    && rules.len() == 2
                    && rules.iter().any(|rule| rule.kind == Kind::Auxiliary))
        };
        blamed
            .entry(rules.iter().filter(|rule| is_worst(rule.kind, rule.id)).map(|rule| rule.id).collect())
            .or_default()
            .push(trial);
    }
    let finding = |(rules, failing): (Vec<&'static str>, Vec<&Trial>)| {
        Some(Finding::new(
            rules,
            failing.iter().min_by_key(|trial| trial.question.case.entry.program.len())?,
            failing.len(),
        ))
    };
    let mut findings: Vec<_> = blamed.into_iter().filter_map(finding).collect();
    findings.sort_by_key(|finding| (std::cmp::Reverse(finding.failures), finding.program.len()));
    findings
}

/// A shrunk program needs every equation that it has. Of these, the suspects are those whose
/// presence in the other programs goes most with failure.
pub(super) fn by_statistics(smallest: &Trial, trials: &[Trial]) -> Vec<&'static str> {
    let (question, book) = (&smallest.question, smallest.question.book);
    let present = book
        .rules
        .iter()
        .filter(|rule| question.involves(rule.id) && !matches!(rule.kind, Kind::Program | Kind::Sequence));
    // A name or a constant mostly just carries a wrong value along, so it needs stronger evidence.
    let weight = |id| if question.seen.leaves.contains(id) { 0.5 } else { 1.0 };
    let mut rated: Vec<_> = present
        .map(|rule| (weight(rule.id) * failure_rate(trials, |trial| trial.question.involves(rule.id)), rule.id))
        .collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A grouping that goes wrong is named with the operator that shows it.
    let with_grouping = rated.iter().take(2).any(|(_, id)| *id == book.grouping_rule.id);
    let suspects: Vec<_> = rated.iter().take(1 + usize::from(with_grouping)).map(|(_, id)| *id).collect();
    if suspects.is_empty() { vec![book.program_rule.id] } else { suspects }
}
