//! The grades, in each format.

mod csv;
mod gradescope;
mod json;
mod junit;
mod text;

use std::collections::HashSet;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::exam::Exam;
use crate::grade::{Grade, rounded};
use crate::options::Format;

pub struct Class<'c> {
    pub exam: &'c Exam<'c>,
    pub grades: Vec<Grade>,
    pub flat_json: bool,
}

impl Class<'_> {
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let (options, mut out) = (self.exam.options, BufWriter::new(out));
        if let Some(folder) = &options.reports {
            self.write_each(folder)?;
        }
        match (options.format, &self.grades[..]) {
            (Format::Json, _) => json::write(self, &mut out)?,
            (Format::Junit, _) => junit::write(self, &mut out)?,
            (Format::Csv, _) => csv::write(self, &mut out)?,
            (Format::Gradescope, [grade]) => writeln!(out, "{:#}", gradescope::results(self.exam, grade))?,
            (Format::Text, [grade]) => out.write_all(text::report(self.exam, grade).as_bytes())?,
            (Format::Text | Format::Gradescope, grades) => {
                for grade in grades.iter().filter(|grade| options.reports.is_none() && !grade.is_faultless()) {
                    writeln!(out, "{}", text::report(self.exam, grade))?;
                }
                out.write_all(text::table(self).as_bytes())?;
            }
        }
        Ok(out.flush()?)
    }

    fn write_each(&self, folder: &Path) -> Result<()> {
        let mut taken = HashSet::new();
        for grade in &self.grades {
            let mut stem = grade.name.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "_");
            while stem.len() > 200 {
                stem.remove(0);
            }
            // Some file systems do not tell capitals apart.
            while !taken.insert(stem.to_lowercase()) {
                stem = format!("{stem}-{}", taken.len());
            }
            let write = |extension: &str, text: String| {
                let path = folder.join(format!("{stem}.{extension}"));
                std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))
            };
            write("txt", text::report(self.exam, grade))?;
            if self.exam.options.format == Format::Gradescope {
                write("json", format!("{:#}\n", gradescope::results(self.exam, grade)))?;
            }
        }
        Ok(())
    }
}

/// A share of a full score, in points.
fn points(exam: &Exam, share: f64) -> f64 {
    rounded(share * exam.options.points)
}

/// Students' text must not drive a terminal, or break a document.
fn printable(text: &str) -> String {
    text.replace(
        |c: char| (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

fn on_one_line(text: &str) -> String {
    printable(text).replace(['\n', '\t'], " ")
}

fn summary(grade: &Grade) -> String {
    grade.findings.iter().map(|finding| &*finding.name).collect::<Vec<_>>().join(", ")
}
