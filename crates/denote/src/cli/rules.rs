//! `denote rules`.

use anyhow::{Result, bail};
use denote::internal::{self, DIALECTS};
use denote_dialect::Book;
use denote_explain::latex::{END, formula, preamble, prose};
use denote_explain::terminal::{BOLD, CYAN, DIM, PLAIN};
use denote_kernel::{Reading, Rule};
use denote_syntax::did_you_mean;
use serde_json::{Value, json};

use crate::args::RulesArgs;
use crate::console;

type Selected = (&'static Book, &'static Rule);

pub fn rules(args: &RulesArgs) -> Result<u8> {
    let books = args.lang.map_or(DIALECTS.to_vec(), |lang| vec![internal::dialect(lang)]);
    let all: Vec<Selected> = books
        .iter()
        .map(|dialect| dialect.book())
        .flat_map(|book| book.rules.iter().map(move |&rule| (book, rule)))
        .collect();
    let selected = args.rule.as_deref().map_or(Ok(all.clone()), |name| select(&all, name))?;
    match args.format.as_str() {
        format if args.json || format == "json" => console::print_json(
            &json!({ "rules": Vec::from_iter(selected.iter().map(|&(book, rule)| to_json(book, rule))) }),
        )?,
        "latex" => console::print_raw(to_latex(&selected).as_bytes())?,
        _ => console::print(&to_text(&selected))?,
    }
    Ok(0)
}

fn select(all: &[Selected], name: &str) -> Result<Vec<Selected>> {
    let short = |id: &'static str| id.split_once('.').map_or(id, |(_, short)| short);
    let is_called = |id: &'static str| id == name || short(id) == name;
    let reads = |reading: &Reading| {
        is_called(reading.id) || reading.alternative.is_some_and(|(alternative, _)| alternative == name)
    };
    let selected: Vec<_> =
        all.iter().copied().filter(|&(book, rule)| is_called(rule.id) || book.readings_of(rule).any(reads)).collect();
    if selected.is_empty() {
        let hint = did_you_mean(name, all.iter().flat_map(|(_, rule)| [rule.id, short(rule.id)]));
        bail!("no equation is called `{name}`; {}", hint.as_deref().unwrap_or("`denote rules` lists them all"));
    }
    Ok(selected)
}

pub fn to_json(book: &'static Book, rule: &'static Rule) -> Value {
    let reading = |reading: &Reading| {
        let alternative = reading.alternative.map(|(name, says)| json!({ "name": name, "says": says }));
        json!({ "id": reading.id, "says": reading.says, "because": reading.because, "alternative": alternative })
    };
    json!({
        "id": rule.id,
        "lang": book.name,
        "text": rule.text,
        "latex": formula(rule.text),
        "ours": rule.ours,
        "branches": rule.branches,
        "readings": Vec::from_iter(book.readings_of(rule).map(reading)),
    })
}

fn in_words(reading: &Reading) -> String {
    let alternative =
        reading.alternative.map(|(name, says)| format!(" With `--reading {name}`: {says}")).unwrap_or_default();
    format!("Our reading: {} {}{alternative}", reading.says, reading.because)
}

fn by_book(selected: &[Selected]) -> impl Iterator<Item = &[Selected]> {
    selected.chunk_by(|a, b| a.0.name == b.0.name)
}

fn to_text(selected: &[Selected]) -> String {
    let wrapping = textwrap::Options::new(console::width()).initial_indent("  ").subsequent_indent("  ");
    let entry = |&(book, rule): &Selected| {
        let readings = book
            .readings_of(rule)
            .map(|reading| format!("{DIM}{}{PLAIN}\n", textwrap::fill(&in_words(reading), &wrapping)));
        format!(
            "{CYAN}{}{PLAIN}\n{}\n{}",
            rule.caption(),
            textwrap::indent(rule.text, "    "),
            readings.collect::<String>()
        )
    };
    let section = |rules: &[Selected]| {
        format!("{BOLD}{}{PLAIN}\n\n{}", rules[0].0.title, rules.iter().map(entry).collect::<Vec<_>>().join("\n"))
    };
    by_book(selected).map(section).collect::<Vec<_>>().join("\n")
}

fn to_latex(selected: &[Selected]) -> String {
    let mut latex = preamble("Equations");
    for rules in by_book(selected) {
        latex += &format!("\\subsection*{{{}}}\n", prose(rules[0].0.title));
        for &(book, rule) in rules {
            latex +=
                &format!("\\medskip{{\\small {}}}\\\\*\\relax\n{}\n\n", prose(&rule.caption()), formula(rule.text));
            latex.extend(
                book.readings_of(rule)
                    .map(|reading| format!("{{\\footnotesize {}\\par}}\n\n", prose(&in_words(reading)))),
            );
        }
    }
    latex + END
}
