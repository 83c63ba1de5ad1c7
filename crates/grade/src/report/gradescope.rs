//! Gradescope's `results.json`, with a test for each construct.

use serde_json::{Value, json};

use super::{points, text};
use crate::exam::Exam;
use crate::grade::Grade;

/// How many failing cases each test shows.
const SHOWN: usize = 3;

pub fn results(exam: &Exam, grade: &Grade) -> Value {
    let status = |passed: bool| if passed { "passed" } else { "failed" };
    let constructs = grade.constructs.iter().enumerate().map(|(index, tally)| {
        let failed = grade
            .marks
            .iter()
            .filter(|mark| grade.ran && !mark.passed && exam.items[mark.item].construct == Some(index));
        let shown = failed.take(SHOWN).map(|mark| {
            let entry = &exam.items[mark.item].question.case.entry;
            format!("\n{}", text::evidence(&entry.program, &entry.input, &mark.expected, &mark.actual))
        });
        json!({
            "name": tally.name,
            "score": points(exam, tally.weight * tally.share()),
            "max_score": points(exam, tally.weight),
            "status": status(tally.passed == tally.cases),
            "output": format!("{} of {} cases pass.\n{}", tally.passed, tally.cases, String::from_iter(shown)),
        })
    });
    let habits = grade.findings.iter().filter(|finding| finding.is_habit).map(|habit| {
        json!({
            "name": format!("habit: {}", habit.name),
            "score": 0.0 - points(exam, exam.options.habit_cost),
            "max_score": 0,
            "status": status(false),
            "output": text::finding(exam, habit),
        })
    });
    json!({
        "score": points(exam, grade.score),
        "execution_time": grade.marks.iter().map(|mark| mark.time.as_secs_f64()).sum::<f64>().ceil() as u64,
        "output": Vec::from_iter(grade.findings.iter().map(|finding| text::finding(exam, finding))).join("\n"),
        // Unless told otherwise, Gradescope takes some of these for HTML.
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": Vec::from_iter(constructs.chain(habits)),
    })
}
