//! A report for a student, and a table for the class.

use std::collections::BTreeMap;

use denote_kernel::notation::counted;

use super::{Class, on_one_line, points, printable, summary};
use crate::exam::Exam;
use crate::finding::{Finding, Kind};
use crate::grade::Grade;

pub fn report(exam: &Exam, grade: &Grade) -> String {
    let mut text =
        format!("{}: {:.1} of {}\n\n", on_one_line(&grade.name), points(exam, grade.score), exam.options.points);
    text.extend(grade.findings.iter().map(|it| finding(exam, it) + "\n"));
    if grade.ran {
        text += &breakdown(exam, grade);
        let mut reasons: BTreeMap<&str, usize> = BTreeMap::new();
        exam.skipped.iter().for_each(|(_, reason)| *reasons.entry(reason).or_default() += 1);
        let reasons: Vec<_> = reasons.iter().map(|(reason, count)| format!("{reason} {count}")).collect();
        text.extend((!reasons.is_empty()).then(|| format!("Left out for fairness: {}.\n", reasons.join(", "))));
        text.extend(seed(exam));
    }
    text + &format!("{} passed, {} failed, {} skipped\n", grade.passed(), grade.failed(), exam.skipped.len())
}

fn seed(exam: &Exam) -> Option<String> {
    exam.random.as_ref().map(|(seed, _)| format!("The same programs again: --seed {seed}\n"))
}

pub fn finding(exam: &Exam, finding: &Finding) -> String {
    let (name, rules) = (&finding.name, finding.rules.join(", "));
    let count = format!("{} failing", finding.failures);
    let mut text = match finding.kind {
        _ if finding.is_habit => format!("HABIT {name} (costs {})\n", points(exam, exam.options.habit_cost)),
        _ if finding.failures == 0 => "NOT RUN\n".to_owned(),
        Kind::Equation if finding.confirmed => format!("WRONG {rules} (confirmed; {count})\n"),
        Kind::Equation => {
            let near = if rules.is_empty() { rules } else { format!("near {rules} ") };
            format!("WRONG {near}(observed, and the cause is not known; {count})\n")
        }
        Kind::Syntax => format!("SYNTAX {name} ({count})\n"),
        Kind::Crash if name == "no-end" => format!("NO END ({count})\n"),
        Kind::Crash => format!("CRASH {name} ({count})\n"),
        Kind::Protocol => format!("NOT RUN ({count})\n"),
    };
    text += &format!("  {}\n", finding.says.replace('\n', "\n  "));
    if finding.kind == Kind::Equation {
        // Three equations say enough, and a mistake in arithmetic touches many more.
        let equations = finding.rules.iter().filter_map(|id| exam.book().rule(id)).take(3);
        text.extend(equations.flat_map(|rule| rule.text.lines()).map(|line| format!("  | {line}\n")));
    }
    text += &evidence(&finding.program, &finding.input, &finding.expected, &finding.actual);
    text.extend(
        finding
            .printed
            .iter()
            .filter(|printed| !finding.actual.contains(printed.trim()))
            .map(|printed| field("printed", printed)),
    );
    text.extend(finding.saved.iter().map(|saved| format!("\n# Save this as a .toml file, for --cases:\n{saved}")));
    printable(&text)
}

fn field(name: &str, value: &str) -> String {
    let lines = value.trim_end().replace('\n', "\n            ");
    if lines.is_empty() { lines } else { format!("  {:<10}{lines}\n", format!("{name}:")) }
}

pub fn evidence(program: &str, input: &str, expected: &str, actual: &str) -> String {
    let input = if input.is_empty() { String::new() } else { format!("{input:?}") };
    let program = if program.is_empty() && !expected.is_empty() { "(empty)" } else { program };
    printable(
        &[field("program", program), field("input", &input), field("expected", expected), field("actual", actual)]
            .concat(),
    )
}

fn breakdown(exam: &Exam, grade: &Grade) -> String {
    let width = grade.constructs.iter().map(|tally| tally.name.chars().count()).fold("construct".len(), usize::max);
    let mut text = format!("{:width$}  {:>9}  {:>13}\n", "construct", "cases", "points");
    for tally in &grade.constructs {
        let earned = format!("{:.1} of {:4.1}", points(exam, tally.weight * tally.share()), points(exam, tally.weight));
        text +=
            &format!("{:width$}  {:>9}  {earned:>13}\n", tally.name, format!("{} of {:2}", tally.passed, tally.cases));
    }
    if grade.habits() > 0 {
        let cost = format!("-{:.1}", points(exam, grade.habits() as f64 * exam.options.habit_cost));
        text += &format!("{:width$}  {:>9}  {cost:>5}\n", counted(grade.habits() as u64, "habit"), "");
    }
    text + "\n"
}

pub fn table(class: &Class) -> String {
    let (grades, exam) = (&class.grades, class.exam);
    let width = grades.iter().map(|grade| grade.name.chars().count()).fold("name".len(), usize::max).min(40);
    let mut text = format!("{:width$}  {:>6}  findings\n", "name", "points");
    for grade in grades {
        let row = format!("{:width$}  {:6.1}  {}", on_one_line(&grade.name), points(exam, grade.score), summary(grade));
        text += &format!("{}\n", row.trim_end());
    }
    let count = |test: fn(&Grade) -> bool| grades.iter().filter(|grade| test(grade)).count();
    let mean = points(exam, grades.iter().map(|grade| grade.score).sum::<f64>() / grades.len() as f64);
    text += &format!(
        "\n{}: {} faultless, {} did not run. The mean is {mean:.1} of {}.\n",
        counted(grades.len() as u64, "submission"),
        count(Grade::is_faultless),
        count(|grade| !grade.ran),
        exam.options.points
    );
    text + &seed(exam).unwrap_or_default()
}
