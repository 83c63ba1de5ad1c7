//! The grades, as text, JSON or JUnit XML.

use std::collections::BTreeMap;
use std::io::Write;

use anyhow::Result;
use denote_dialect::Book;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde::Serialize;
use serde_json::json;

use super::{Format, Options, Trial};

/// Equations that the interpreter gets wrong, with the smallest program that shows it.
#[derive(Serialize)]
pub(super) struct Finding {
    pub rules: Vec<&'static str>,
    pub failures: usize,
    pub case: String,
    pub program: String,
    pub input: String,
    pub expected: String,
    pub actual: String,
    /// For a generated program: a case file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved: Option<String>,
}

impl Finding {
    pub fn new(rules: Vec<&'static str>, trial: &Trial, failures: usize) -> Finding {
        let case = &trial.question.case;
        Finding {
            rules,
            failures,
            case: case.id.clone(),
            program: case.entry.program.clone(),
            input: case.entry.input.clone(),
            expected: trial.question.acceptable.iter().map(ToString::to_string).collect::<Vec<_>>().join(" or "),
            actual: trial.response.to_string(),
            saved: None,
        }
    }

    fn account(&self) -> String {
        let input = if self.input.is_empty() { String::new() } else { format!("  input:    {:?}\n", self.input) };
        let program = self.program.trim_end().replace('\n', "\n            ");
        format!("  program:  {program}\n{input}  expected: {}\n  actual:   {}", self.expected, self.actual)
    }
}

pub(super) struct Grades<'t> {
    pub book: &'static Book,
    pub seed: Option<u64>,
    pub trials: &'t [Trial],
    pub findings: Vec<Finding>,
    /// Each case that was left out, and why.
    pub skipped: Vec<(String, &'static str)>,
}

impl Grades<'_> {
    fn failed(&self) -> usize {
        self.trials.iter().filter(|trial| !trial.passed).count()
    }

    /// Whether everything passed.
    pub fn print(&self, options: &Options) -> Result<bool> {
        let text = match options.format {
            Format::Text => self.to_text(),
            Format::Json => self.to_json(),
            Format::Junit => self.to_junit()?,
        };
        writeln!(anstream::stdout(), "{text}")?;
        Ok(self.failed() == 0)
    }

    fn to_text(&self) -> String {
        let mut text = String::new();
        for finding in &self.findings {
            let cases = if self.seed.is_none() {
                format!(" ({} failing; the smallest is {})", finding.failures, finding.case)
            } else {
                String::new()
            };
            text += &format!("WRONG {}{cases}\n", finding.rules.join(", "));
            let equations = finding.rules.iter().filter_map(|id| self.book.rule(id));
            text.extend(equations.flat_map(|rule| rule.text.lines()).map(|line| format!("  | {line}\n")));
            text += &format!("{}\n\n", finding.account());
            text.extend(
                finding.saved.iter().map(|saved| format!("# Save this as a .toml file, for --cases:\n{saved}\n")),
            );
        }
        let spacing =
            self.trials.iter().filter(|trial| !trial.passed && trial.question.accepts(&trial.response, true)).count();
        let unrun = self.trials.iter().filter(|trial| !trial.passed && !trial.is_evidence()).count();
        let mut reasons: BTreeMap<&str, usize> = BTreeMap::new();
        self.skipped.iter().for_each(|(_, reason)| *reasons.entry(reason).or_default() += 1);
        let reasons: Vec<_> = reasons.iter().map(|(reason, count)| format!("{reason} {count}")).collect();
        let remarks = [
            (spacing > 0)
                .then(|| format!("{spacing} of the failures differ only in white space; see --ignore-whitespace.\n")),
            (unrun > 0)
                .then(|| format!("{unrun} count as failed without a run, since every earlier program timed out.\n")),
            (!reasons.is_empty()).then(|| format!("Left out for fairness: {}.\n", reasons.join(", "))),
            self.seed.map(|seed| format!("The same programs again: --seed {seed}\n")),
        ];
        text.extend(remarks.into_iter().flatten());
        format!(
            "{text}{} passed, {} failed, {} skipped",
            self.trials.len() - self.failed(),
            self.failed(),
            self.skipped.len()
        )
    }

    fn to_json(&self) -> String {
        let judged = self.trials.iter().map(|trial| {
            let (Finding { case, expected, actual, .. }, rules) = (Finding::new(Vec::new(), trial, 0), &trial.question.case.entry.rules);
            json!({ "id": case, "status": if trial.passed { "passed" } else { "failed" }, "rules": rules, "expected": expected, "actual": actual })
        });
        let skipped =
            self.skipped.iter().map(|(id, reason)| json!({ "id": id, "status": "skipped", "reason": reason }));
        let document = json!({
            "lang": self.book.name,
            "seed": self.seed,
            "passed": self.trials.len() - self.failed(),
            "failed": self.failed(),
            "skipped": self.skipped.len(),
            "wrong": self.findings,
            "cases": Vec::from_iter(judged.chain(skipped)),
        });
        format!("{document:#}")
    }

    fn to_junit(&self) -> Result<String> {
        let mut suite = TestSuite::new(self.book.name);
        for trial in self.trials {
            let (finding, mut status) = (Finding::new(Vec::new(), trial, 0), TestCaseStatus::success());
            if !trial.passed {
                status = TestCaseStatus::non_success(NonSuccessKind::Failure);
                status.set_message(format!("expected {}, but got {}", finding.expected, finding.actual));
                status.set_type(trial.question.case.entry.rules.join(", ")).set_description(finding.account());
            }
            suite.add_test_case(TestCase::new(finding.case, status));
        }
        for (id, reason) in &self.skipped {
            let mut status = TestCaseStatus::skipped();
            status.set_message(*reason);
            suite.add_test_case(TestCase::new(id.as_str(), status));
        }
        Ok(quick_junit::Report::new("conformance").add_test_suite(suite).to_string()?)
    }
}
