//! `denote check`.

use anyhow::Result;
use denote::{Problem, internal};
use denote_dialect::Source;
use denote_kernel::notation::counted;
use denote_syntax::Lines;
use serde::Serialize;

use crate::args::CheckArgs;
use crate::open::{Parsed, Text};
use crate::{USAGE, console, files};

#[derive(Default, Serialize)]
struct Checked {
    file: String,
    lang: Option<&'static str>,
    /// `accepted`, `rejected`, `limit` or `unchecked`.
    outcome: &'static str,
    error: Option<Problem>,
    warnings: Vec<Problem>,
    /// Why the file is unchecked.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip)]
    exit_code: u8,
}

pub fn check(args: &CheckArgs) -> Result<u8> {
    let inline = args.text.iter().map(|text| ("<program>".to_owned(), Ok(Text::inline(text))));
    let texts = inline.chain(args.files.iter().map(|path| (files::display(path), Text::read(path))));
    let check_or_report = |(file, text): (String, Result<Text>)| {
        text.and_then(|text| check_one(&text, args)).unwrap_or_else(|error| {
            console::error(&error.to_string());
            Checked {
                file,
                outcome: "unchecked",
                reason: Some(error.to_string()),
                exit_code: USAGE,
                ..Checked::default()
            }
        })
    };
    let files: Vec<Checked> = texts.map(check_or_report).collect();
    if args.json {
        console::print_json(&serde_json::json!({ "files": files }))?;
    }
    Ok(files.iter().map(|file| file.exit_code).max().unwrap_or(0))
}

fn check_one(text: &Text, args: &CheckArgs) -> Result<Checked> {
    let (settings, lines) = (args.reading.settings(), Lines::new(&text.text));
    let Parsed { dialect, program } = text.parse(args.reading.lang, &settings)?;
    internal::validate_readings(&[dialect], &settings.readings)?;
    let checked = Checked { file: text.name.clone(), lang: Some(dialect.book().name), ..Checked::default() };
    match program {
        Err(rejection) => {
            text.show((!args.json).then_some(&*rejection.diagnostic));
            let error = Some(Problem::new(&rejection.diagnostic, &lines));
            Ok(Checked {
                outcome: rejection.outcome.name(),
                exit_code: rejection.outcome.exit_code(),
                error,
                ..checked
            })
        }
        Ok(program) => {
            let warnings =
                internal::warnings(Source { dialect, text: &text.text, program: &*program, settings: &settings });
            if !args.json {
                text.show(&warnings);
                let verdict =
                    if warnings.is_empty() { "ok".to_owned() } else { counted(warnings.len() as u64, "warning") };
                console::print(&format!("{}: {verdict}\n", text.name))?;
            }
            Ok(Checked {
                outcome: "accepted",
                warnings: warnings.iter().map(|warning| Problem::new(warning, &lines)).collect(),
                ..checked
            })
        }
    }
}
