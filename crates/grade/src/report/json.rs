//! JSON, written one submission at a time.

use std::io::Write;

use anyhow::Result;
use serde::{Serialize, Serializer};

use super::{Class, points};
use crate::exam::Exam;
use crate::finding::Finding;
use crate::grade::{Grade, Mark, Tally};

#[derive(Serialize)]
struct Document<'d, T> {
    lang: &'d str,
    seed: Option<u64>,
    #[serde(flatten)]
    rest: T,
}

#[derive(Serialize)]
struct Submissions<'s> {
    submissions: Vec<Submission<'s>>,
}

#[derive(Serialize)]
struct Submission<'s> {
    name: &'s str,
    ran: bool,
    score: f64,
    points: f64,
    passed: usize,
    failed: usize,
    skipped: usize,
    findings: &'s [Finding],
    #[serde(skip_serializing_if = "Option::is_none")]
    wrong: Option<Vec<&'s Finding>>,
    constructs: &'s [Tally],
    cases: Cases<'s>,
}

struct Cases<'c>(&'c Exam<'c>, &'c [Mark]);

#[derive(Serialize)]
#[serde(untagged)]
enum Case<'c> {
    Judged {
        id: &'c str,
        status: &'c str,
        construct: Option<&'c str>,
        rules: &'c [String],
        expected: &'c str,
        actual: &'c str,
    },
    Skipped {
        id: &'c str,
        status: &'c str,
        reason: &'c str,
    },
}

impl Serialize for Cases<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Cases(exam, marks) = self;
        let judged = marks.iter().map(|Mark { item, passed, expected, actual, .. }| {
            let (item, status) = (&exam.items[*item], if *passed { "passed" } else { "failed" });
            let (case, construct) = (&item.question.case, item.construct.map(|index| &*exam.constructs[index].name));
            Case::Judged { id: &case.id, status, construct, rules: &case.entry.rules, expected, actual }
        });
        serializer.collect_seq(judged.chain(exam.skipped.iter().map(|(id, reason)| Case::Skipped {
            id,
            status: "skipped",
            reason,
        })))
    }
}

fn submission<'s>(class: &'s Class, grade: &'s Grade) -> Submission<'s> {
    Submission {
        name: &grade.name,
        ran: grade.ran,
        score: grade.score,
        points: points(class.exam, grade.score),
        passed: grade.passed(),
        failed: grade.failed(),
        skipped: class.exam.skipped.len(),
        findings: &grade.findings,
        wrong: class.flat_json.then(|| grade.findings.iter().filter(|finding| !finding.is_habit).collect()),
        constructs: &grade.constructs,
        cases: Cases(class.exam, &grade.marks),
    }
}

pub fn write(class: &Class, mut out: &mut dyn Write) -> Result<()> {
    let (lang, seed) = (class.exam.book().name, class.exam.random.as_ref().map(|(seed, _)| *seed));
    let submissions: Vec<_> = class.grades.iter().map(|grade| submission(class, grade)).collect();
    let written = match submissions.first().filter(|_| class.flat_json) {
        Some(rest) => serde_json::to_writer_pretty(&mut out, &Document { lang, seed, rest }),
        None => serde_json::to_writer(&mut out, &Document { lang, seed, rest: Submissions { submissions } }),
    };
    written.map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}
