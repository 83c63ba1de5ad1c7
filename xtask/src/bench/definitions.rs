//! The evaluator of definitions, against Maude on the same equations. Times here are of the CPU.

use std::process::Command;

use anyhow::{Context, Result};
use denote::Lang;
use denote::internal::book_names;

use super::field::Field;
use super::measure::{Contestant, race};
use super::workloads::{Group, Workload};
use crate::{root, say};

/// It counts the points of a grid of 500 columns and N + 1 rows that lie in a circle.
const CIRCLE: Workload = Workload {
    name: "circle",
    group: Group::Loops,
    size: 499,
    lang: Lang::Ghezzi,
    program: |size| {
        format!(
            "total := 0; x := 0; while x <= {size} do y := 0; while y <= 499 do
              if x * x + y * y <= 250000 then total := total + 1 else fi; y := y + 1 od; x := x + 1 od; write(total)"
        )
    },
};
const IN_WHILE: &str = "total := 0; x := 0; while x <= N do (y := 0; while y <= 499 do
    (if x * x + y * y <= 250000 then total := total + 1 else skip; y := y + 1); x := x + 1)";
const IN_MAUDE: &str =
    "seq(assign('total, 0), seq(assign('x, 0), while(at-most('x, N), seq(assign('y, 0), seq(while(at-most('y, 499),
    seq(ifte(at-most(plus(times('x, 'x), times('y, 'y)), 250000), assign('total, plus('total, 1)), skip),
    assign('y, plus('y, 1)))), assign('x, plus('x, 1)))))))";
const MODULES: &str = include_str!("../../bench/books.maude");

fn by_equations(field: &Field, book: &str, size: u64) -> Result<Contestant> {
    let mut contestant = match book.parse() {
        Ok(lang) => field.dialect(&CIRCLE, size, lang)?.context("the loop cannot be translated")?,
        Err(_) => field.denote(book, &format!("{size}.while"), &IN_WHILE.replace('N', &size.to_string()))?,
    };
    contestant.command.extend(["--lang".into(), root().join(format!("books/{book}.den")).into()]);
    Ok(contestant)
}

fn in_maude(field: &Field, maude: &str, book: &str) -> Result<Option<Contestant>> {
    let (module, program) = (book.to_uppercase(), IN_MAUDE.replace('N', &CIRCLE.size.to_string()));
    let script = field.file("run.maude", &format!("{MODULES}reduce in {module} : total({program}) .\nquit\n"))?;
    let command = vec![maude.into(), "-no-banner".into(), "-no-advise".into(), script.into()];
    let contestant = Contestant { name: "Maude".to_owned(), command, input: field.file("no-input", "")? };
    Ok(MODULES.contains(&format!("fmod {module} ")).then_some(contestant))
}

/// Whether all answers were right.
pub fn run(field: &Field, maude: &str, rounds: u32) -> Result<bool> {
    let version = Command::new(maude).arg("--version").output().ok().filter(|output| output.status.success());
    say(&match &version {
        Some(output) => format!("\nMaude: {}", String::from_utf8_lossy(&output.stdout).trim()),
        None => "\nMaude is not installed, and is skipped".to_owned(),
    })?;
    say("\n| Definition | Seconds | × Maude | × time for ten times the turns | Peak MB before | Peak MB after |")?;
    say("|---|--:|--:|--:|--:|--:|")?;
    let inside = (0..=CIRCLE.size).map(|x| (0..500).filter(|y| x * x + y * y <= 250_000).count()).sum::<usize>();
    let mut right = true;
    for book in book_names() {
        let mut contestants =
            vec![by_equations(field, book, CIRCLE.size / 10)?, by_equations(field, book, CIRCLE.size)?];
        contestants.extend(in_maude(field, maude, book)?.filter(|_| version.is_some()));
        let results = race(&contestants, rounds, field.folder.path())?;
        let (small, large) = (&results[0], &results[1]);
        let ratio = results.get(2).map(|peer| format!("{:.2}", large.cpu_seconds / peer.cpu_seconds));
        let (seconds, growth) = (large.cpu_seconds, large.cpu_seconds / small.cpu_seconds);
        let (ratio, before, after) = (ratio.unwrap_or_default(), small.memory(), large.memory());
        say(&format!("| {book} | {seconds:.3} | {ratio} | {growth:.1} | {before} | {after} |"))?;
        for wrong in results[1..].iter().filter(|result| result.answer() != inside.to_string()) {
            say(&format!("WRONG: for {book}, {} does not give {inside}", wrong.name))?;
            right = false;
        }
    }
    Ok(right)
}
