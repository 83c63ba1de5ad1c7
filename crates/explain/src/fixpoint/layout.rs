//! The table of approximants, as text and as LaTeX.

use denote_kernel::notation::{clip, mapping};

use super::{Row, Table};
use crate::latex::{END, formula, preamble, prose, superscript};
use crate::terminal::{BOLD, DIM, GREEN, PLAIN, RED, pad, printable, width};

const LEGEND: &str = "Column k is Φᵏ(⊥). ● is a state, ! an error, and ⊥ undefined.";
const LAZY_LEGEND: &str = "Column k is Φᵏ(⊥): the answer so far, then ● for c s, ! for an error, or ⊥.";

impl Row {
    fn is_defined_at(&self, k: u64) -> bool {
        self.defined_at.is_some_and(|first| first <= k)
    }

    fn cell(&self, k: u64) -> String {
        let last = match self.error {
            _ if !self.is_defined_at(k) => "⊥",
            Some(_) => "!",
            None => "●",
        };
        let Some(answer) = &self.answer else { return last.to_owned() };
        let length = answer.lengths.get(k as usize).or(answer.lengths.last()).copied().unwrap_or(0);
        let mut shown: Vec<String> = answer.values.iter().take(length.min(4)).map(|value| clip(value, 6)).collect();
        shown.extend((length > 4).then(|| "…".to_owned()));
        shown.push(last.to_owned());
        shown.join(",")
    }

    /// What the least fixed point is here, as far as is known.
    fn limit(&self) -> String {
        let Some(k) = self.defined_at else {
            return match self.outcome {
                "diverges" => "proved outside the domain",
                _ if self.answer.as_ref().is_some_and(|answer| answer.infinite) => "an infinite answer",
                _ => "undefined so far",
            }
            .to_owned();
        };
        let store: Vec<_> = self
            .store
            .iter()
            .filter_map(|(name, value)| Some((name.clone(), clip(value.as_ref()?, 24))))
            .take(7)
            .collect();
        let result = self.error.as_ref().map_or_else(
            || mapping(store.iter().take(6), store.len() > 6),
            |kind| format!("error: {}", clip(kind, 60)),
        );
        format!("k = {k}: {result}")
    }
}

impl Table {
    fn is_lazy(&self) -> bool {
        self.rows.iter().any(|row| row.answer.as_ref().is_some_and(|answer| !answer.values.is_empty()))
    }

    /// The first approximants, and the last.
    fn columns(&self) -> Vec<u64> {
        let most = if self.is_lazy() { 6 } else { 11 };
        (0..self.depth.min(most)).chain([self.depth]).collect()
    }

    /// The heading, a line for each start state, and the size of each domain.
    fn grid(&self) -> Vec<Vec<String>> {
        let line = |start: Vec<String>, cell: &dyn Fn(u64) -> String, last: String| {
            start.into_iter().chain(self.columns().into_iter().map(cell)).chain([last]).collect()
        };
        let mut grid =
            vec![line(self.varied.clone(), &|k| format!("Φ{}", superscript(k)), "least fixed point".to_owned())];
        grid.extend(
            self.rows
                .iter()
                .map(|row| line(row.start.iter().map(|(_, n)| n.clone()).collect(), &|k| row.cell(k), row.limit())),
        );
        let defined = |k| self.rows.iter().filter(|row| row.is_defined_at(k)).count().to_string();
        grid.push(line(
            vec![String::new(); self.varied.len()],
            &defined,
            format!("of {} start states are in the domain", self.rows.len()),
        ));
        grid
    }

    fn legend(&self) -> &'static str {
        if self.is_lazy() { LAZY_LEGEND } else { LEGEND }
    }

    pub fn to_text(&self) -> String {
        let grid = self.grid();
        let widths: Vec<usize> =
            (0..grid[0].len()).map(|column| grid.iter().map(|line| width(&line[column])).max().unwrap_or(0)).collect();
        let mut text = format!("{BOLD}line {}: {}{PLAIN}\n\n{}\n\n", self.line, self.phrase, self.functional);
        text += &format!("The run first reaches the loop in {}.\n\n", printable(&self.reached));
        for (number, line) in grid.iter().enumerate() {
            let cell = |(column, cell): (usize, &String)| {
                let style = match cell.chars().last() {
                    _ if number == 0 => BOLD,
                    Some('●') => GREEN,
                    Some('!') => RED,
                    Some('⊥') => DIM,
                    _ => PLAIN,
                };
                format!(
                    "{style}{}{PLAIN}",
                    pad(&printable(cell), if column + 1 < line.len() { widths[column] } else { 0 })
                )
            };
            text += &(line.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ") + "\n");
        }
        format!("{text}\n{}\n", self.legend())
    }

    pub fn to_latex(&self) -> String {
        let grid = self.grid();
        let mut latex = preamble(&format!("The approximants of the loop on line {} ({})", self.line, self.lang));
        latex += &format!("{}\n\n{}\n\n", crate::latex::code(&self.phrase), formula(&self.functional));
        latex += &format!("The run first reaches the loop in {}.\n\n", formula(&self.reached));
        let (starts, columns) = ("r".repeat(self.varied.len()), "c".repeat(self.columns().len()));
        latex += &format!(
            "{{\\small\\setlength{{\\tabcolsep}}{{4pt}}\\begin{{longtable}}{{{starts}|{columns}|p{{0.36\\linewidth}}}}\n"
        );
        for (number, line) in grid.iter().enumerate() {
            let cells: Vec<_> = line
                .iter()
                .map(|cell| {
                    if cell.contains('↦') || number == 0 && !cell.contains(' ') { formula(cell) } else { prose(cell) }
                })
                .collect();
            let ruled = if number == 0 || number + 2 == grid.len() { "\\hline" } else { "" };
            latex += &format!("{} \\\\{ruled}\n", cells.join(" & "));
        }
        latex + "\\end{longtable}}\n" + &prose(self.legend()).replace(&prose("ᵏ"), "$^k$") + "\n" + END
    }
}
