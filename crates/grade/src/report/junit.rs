//! JUnit XML, with a suite for each submission.

use std::io::Write;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{Class, on_one_line, text};
use crate::exam::Exam;
use crate::grade::Grade;

fn failure(kind: &str, message: &str, description: String) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
    status.set_type(kind).set_message(on_one_line(message)).set_description(description);
    status
}

fn suite(exam: &Exam, grade: &Grade, name: &str) -> TestSuite {
    let mut suite = TestSuite::new(name);
    let mut add = |group: &str, id: &str, status, time: Duration| {
        let mut case = TestCase::new(on_one_line(id), status);
        case.set_classname(format!("{name}.{group}")).set_time(time);
        suite.add_test_case(case);
    };
    // No case fails for a habit, and none says why nothing ran.
    for finding in grade.findings.iter().filter(|finding| finding.is_habit || !grade.ran) {
        add(
            "protocol",
            &finding.name,
            failure("protocol", &finding.says, text::finding(exam, finding)),
            Duration::ZERO,
        );
    }
    for mark in &grade.marks {
        let (item, case) = (&exam.items[mark.item], &exam.items[mark.item].question.case);
        let status = if mark.passed {
            TestCaseStatus::success()
        } else {
            let account = text::evidence(&case.entry.program, &case.entry.input, &mark.expected, &mark.actual);
            failure(
                &case.entry.rules.join(", "),
                &format!("expected {}, but got {}", mark.expected, mark.actual),
                account,
            )
        };
        add(item.construct.map_or("", |index| &exam.constructs[index].name), &case.id, status, mark.time);
    }
    for (id, reason) in &exam.skipped {
        let mut status = TestCaseStatus::skipped();
        status.set_message(*reason);
        add("skipped", id, status, Duration::ZERO);
    }
    suite.set_time(grade.marks.iter().map(|mark| mark.time).sum()).add_property(("score", &*grade.score.to_string()));
    suite
}

pub fn write(class: &Class, out: &mut dyn Write) -> Result<()> {
    let (mut report, lang) = (Report::new("conformance"), class.exam.book().name);
    // The schema's time has no zone.
    let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string().replace('Z', "");
    for (id, grade) in class.grades.iter().enumerate() {
        let mut suite = suite(class.exam, grade, &on_one_line(if class.flat_json { lang } else { &grade.name }));
        let id = id.to_string();
        let required = [("id", &*id), ("package", lang), ("hostname", "localhost"), ("timestamp", &now)];
        suite.extra.extend(required.map(|(name, value)| (name.into(), value.into())));
        report.add_test_suite(suite);
    }
    Ok(report.serialize(out)?)
}
