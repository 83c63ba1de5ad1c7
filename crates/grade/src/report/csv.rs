//! A row for each submission, as RFC 4180 has it.

use std::io::{self, Write};

use super::{Class, on_one_line, points, summary};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// A spreadsheet takes `=1+1` for a formula, `007` for a number and `mar1` for a date, even in quotes.
/// After an apostrophe each stays text.
fn text(value: &str) -> String {
    let (value, lower) = (on_one_line(value), value.to_lowercase());
    let (word, rest) = lower.split_at(lower.find(|c: char| !c.is_alphabetic()).unwrap_or(lower.len()));
    let is_date = word.len() >= 3
        && MONTHS.iter().any(|month| month.starts_with(word))
        && !rest.is_empty()
        && !rest.contains(char::is_alphabetic);
    let is_converted = (word.is_empty() && !value.is_empty()) || is_date || ["true", "false"].contains(&lower.trim());
    let value = format!("{}{value}", if is_converted { "'" } else { "" });
    if value.contains([',', ';', '"']) { format!("\"{}\"", value.replace('"', "\"\"")) } else { value }
}

pub fn write(class: &Class, out: &mut dyn Write) -> io::Result<()> {
    let exam = class.exam;
    let constructs: Vec<_> = exam.constructs.iter().map(|construct| text(&construct.name)).collect();
    write!(out, "name,score,points,ran,{},habits,findings\r\n", constructs.join(","))?;
    for grade in &class.grades {
        let earned = grade.constructs.iter().map(|tally| points(exam, tally.weight * tally.share()).to_string());
        let (name, earned, findings) = (text(&grade.name), Vec::from_iter(earned).join(","), text(&summary(grade)));
        write!(
            out,
            "{name},{},{},{},{earned},{},{findings}\r\n",
            grade.score,
            points(exam, grade.score),
            grade.ran,
            grade.habits()
        )?;
    }
    Ok(())
}
