//! A comparison for the terminal.

use denote_compare::{Comparison, Difference};
use denote_explain::terminal::{BOLD, CYAN, DIM, GREEN, PLAIN, RED, fit, pad, printable, width};
use textwrap::{Options, WordSplitter, wrap};

use super::{cells, equations, notes, search_in_words};

pub fn to_text(comparison: &Comparison, source: &str, with_programs: bool, columns: usize) -> String {
    let paragraph = |text: &str, indent: &str| {
        let options = Options::new(columns)
            .initial_indent(indent)
            .subsequent_indent(indent)
            .word_splitter(WordSplitter::NoHyphenation);
        textwrap::fill(&printable(text), options) + "\n"
    };
    let mut blocks: Vec<String> =
        comparison.search.iter().flat_map(search_in_words).map(|text| paragraph(&text, "")).collect();
    for result in comparison.results.iter().filter(|_| with_programs) {
        let lines = |program: &String| {
            program.lines().map(|line| format!("  {}\n", printable(&line.replace('\t', "  ")))).collect::<String>()
        };
        blocks
            .extend(result.program.as_ref().map(|program| format!("{BOLD}{}{PLAIN}\n{}", result.lang, lines(program))));
    }
    blocks.push(table(comparison, columns));
    blocks.push(format!("{BOLD}{}{}{PLAIN}\n", if comparison.agree { GREEN } else { RED }, comparison.verdict));
    for (difference, repeats) in comparison.distinct_differences() {
        let mut block = place(difference, source, columns) + &paragraph(&difference.why, "  ");
        for rule in equations(difference) {
            block += &format!("\n  {CYAN}{}{PLAIN}\n", rule.caption());
            for line in rule.text.lines() {
                let indent = " ".repeat(4 + line.len() - line.trim_start().len());
                block += &paragraph(line.trim_start(), &indent);
            }
        }
        if !repeats.is_empty() {
            let others: Vec<_> =
                repeats.iter().map(|other| format!("{} ({})", other.langs[1], other.rules[1])).collect();
            block +=
                &format!("\n{}", paragraph(&format!("Like {}: {}.", difference.langs[1], others.join(", ")), "  "));
        }
        blocks.push(block);
    }
    let remarks: String = notes(comparison).map(|note| paragraph(&note, "")).collect();
    blocks.extend((!remarks.is_empty()).then(|| format!("{DIM}{}{PLAIN}\n", remarks.trim_end())));
    blocks.join("\n")
}

fn table(comparison: &Comparison, columns: usize) -> String {
    let heading = ["book", "outcome", "output", "meaning"].map(str::to_owned);
    let rows: Vec<[String; 4]> = std::iter::once(heading)
        .chain(comparison.results.iter().map(|result| cells(result).map(|cell| printable(&cell))))
        .collect();
    let mut widths = [0, 1, 2, 3].map(|column| rows.iter().map(|row| width(&row[column])).max().unwrap_or(0));
    // The widest column gives way until the table fits.
    while widths.iter().sum::<usize>() + 6 > columns {
        widths.iter_mut().max().into_iter().for_each(|widest| *widest -= 1);
    }
    let mut text = String::new();
    for (number, row) in rows.iter().enumerate() {
        let wrapped = [0, 1, 2, 3]
            .map(|column| wrap(&row[column], Options::new(widths[column]).word_splitter(WordSplitter::NoHyphenation)));
        for line in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
            let line = [0, 1, 2, 3]
                .map(|column| pad(wrapped[column].get(line).map_or("", |cell| cell), widths[column]))
                .join("  ");
            text += &format!("{}{}{PLAIN}\n", if number == 0 { BOLD } else { "" }, line.trim_end());
        }
    }
    text
}

/// The user's line, with the phrase marked.
fn place(difference: &Difference, source: &str, columns: usize) -> String {
    let line = source.lines().nth(difference.line - 1).unwrap_or_default();
    let part = |skip: usize, take: usize| {
        printable(&line.chars().skip(skip).take(take).collect::<String>().replace('\t', " "))
    };
    let (start, length) = (difference.column - 1, (difference.range[1] - difference.range[0]).min(columns));
    let skipped = if start + length + 16 > columns { start.saturating_sub(20) } else { 0 };
    let before = format!(
        "line {}: {}{}",
        difference.line,
        if skipped > 0 { "…" } else { "" },
        part(skipped, start - skipped).trim_start()
    );
    let shown = fit(&format!("{before}{}", part(start, columns)), columns);
    let marks = "^".repeat(width(&part(start, length)).min(columns.saturating_sub(width(&before))).max(1));
    format!("{BOLD}{shown}{PLAIN}\n{}{RED}{marks}{PLAIN}\n", " ".repeat(width(&before)))
}
