//! The table of approximants, as text and as LaTeX.

use denote_kernel::notation::clip;

use super::{Row, Table};
use crate::latex::{END, code, formula, preamble, prose, superscript};
use crate::terminal::{BOLD, DIM, GREEN, PLAIN, RED, pad, printable, width, wrapped};

const LEGEND: &str = "Column k is Φᵏ(⊥). ● is a state, ! an error, and ⊥ undefined.";
const LAZY_LEGEND: &str = "Column k is Φᵏ(⊥): the answer so far, then ● for c s, ! for an error, or ⊥.";
/// The characters that two thirds of a line hold.
const NARROW_COLUMNS: usize = 66;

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

    fn limit(&self) -> String {
        let result = self.defined_at.map_or(self.result.clone(), |k| format!("k = {k}: {}", self.result));
        if self.improper.is_empty() { result } else { format!("{result} (*)") }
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
            format!(
                "of {} start states {}",
                self.rows.len(),
                if self.is_lazy() { "have a whole answer" } else { "are in the domain" }
            ),
        ));
        grid
    }

    fn legend(&self) -> String {
        let mut improper: Vec<&String> = self.rows.iter().flat_map(|row| &row.improper).collect();
        improper.sort();
        improper.dedup();
        let marked = |name: &&String| {
            format!("\n(*) The start value of `{name}` breaks its yoke, so no run gets to such a state.")
        };
        let mark = if improper.len() > 1 {
            "\n(*) A start value breaks its yoke, so no run gets to such a state.".to_owned()
        } else {
            improper.iter().map(marked).collect()
        };
        let notes: String = self.notes.iter().map(|note| format!("\n{note}")).collect();
        format!("{}{mark}{notes}", if self.is_lazy() { LAZY_LEGEND } else { LEGEND })
    }

    fn arrival(&self) -> String {
        format!("The run first reaches the {} in ", self.kind)
    }

    /// Clauses each get a line.
    fn functional_lines(&self) -> String {
        let (mut depth, mut text) = (0, String::new());
        let outermost = usize::from(self.equation.0.contains(". (") && self.equation.0.ends_with(')'));
        for character in self.equation.0.chars() {
            match character {
                '(' | '⟦' | '⟨' | '[' => depth += 1,
                ')' | '⟧' | '⟩' | ']' => depth = usize::saturating_sub(depth, 1),
                ' ' if depth <= outermost && text.ends_with(';') => text += "\n ",
                _ => {}
            }
            text.push(character);
        }
        text
    }

    pub fn to_text(&self, columns: usize) -> String {
        let grid = self.grid();
        let widths: Vec<usize> =
            (0..grid[0].len()).map(|column| grid.iter().map(|line| width(&line[column])).max().unwrap_or(0)).collect();
        let mut text = format!("{BOLD}line {}: {}{PLAIN}\n\n", self.line, printable(&self.phrase));
        text.extend(self.functional_lines().lines().map(|line| {
            wrapped(line.trim_start(), if line.starts_with(' ') { "  " } else { "" }, "    ", columns) + "\n"
        }));
        for (count, named) in self.equation.1.iter().enumerate() {
            text +=
                &(wrapped(&named.to_text(), if count == 0 { "  where " } else { "        " }, "          ", columns)
                    + "\n");
        }
        text += &format!("\n{}\n\n", wrapped(&format!("{}{}.", self.arrival(), self.reached), "", "  ", columns));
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
        let mut latex =
            preamble(&format!("The approximants of the {} on line {} ({})", self.kind, self.line, self.lang));
        latex += &format!("{}\n\n{}\n\n", code(&self.phrase), formula(&self.functional_lines()));
        for (count, named) in self.equation.1.iter().enumerate() {
            latex += &format!(
                "{{\\leftskip=4em\\parskip=0pt\\noindent\\llap{{{}\\ }}{}\\par}}\n",
                if count == 0 { "where" } else { "and" },
                named.to_latex()
            );
        }
        latex += &format!("\n{}{}.\n\n", prose(&self.arrival()), formula(&self.reached));
        // The last column keeps a third of the page. If the others need more than the rest, their first ones stay.
        let mut grid = self.grid();
        let needed = |grid: &[Vec<String>]| -> usize {
            (0..grid[0].len() - 1)
                .map(|column| 2 + grid.iter().map(|line| width(&line[column])).max().unwrap_or(0))
                .sum()
        };
        while needed(&grid) > NARROW_COLUMNS && grid[0].len() > self.varied.len() + 3 {
            let dropped = grid[0].len() - 3;
            grid.iter_mut().for_each(|line| drop(line.remove(dropped)));
        }
        let share = |characters: usize| 0.97 * characters as f64 / (needed(&grid).max(NARROW_COLUMNS) as f64 * 1.5);
        let column = |column: usize| {
            let characters = 2 + grid.iter().map(|line| width(&line[column])).max().unwrap_or(0);
            format!(
                "p{{\\dimexpr{:.3}\\linewidth-4pt}}{}",
                share(characters),
                if column + 1 == self.varied.len() { "|" } else { "" }
            )
        };
        let narrow: String = (0..grid[0].len() - 1).map(column).collect();
        let last = 0.97 - share(needed(&grid));
        latex += &format!(
            "{{\\small\\setlength{{\\tabcolsep}}{{2pt}}\\begin{{longtable}}{{{narrow}|p{{{last:.3}\\linewidth}}}}\n"
        );
        for (number, line) in grid.iter().enumerate() {
            let cell = |(column, cell): (usize, &String)| match column + 1 < line.len() {
                true => format!(
                    "\\centering {}",
                    match (number, column < self.varied.len()) {
                        (0, true) => code(cell),
                        (0, _) | (_, true) => formula(cell),
                        _ => prose(cell),
                    }
                ),
                false => format!(
                    "\\raggedright\\leftskip=3pt {}",
                    if cell.contains('↦') { formula(cell) } else { prose(cell) }
                ),
            };
            let ruled = if number == 0 {
                "\\hline\\endhead"
            } else if number + 2 == grid.len() {
                "\\hline"
            } else {
                ""
            };
            latex += &format!(
                "{} \\tabularnewline{ruled}\n",
                line.iter().enumerate().map(cell).collect::<Vec<_>>().join(" & ")
            );
        }
        let legend: Vec<String> = self.legend().lines().map(|line| prose(line).replace(&prose("ᵏ"), "$^k$")).collect();
        latex + "\\end{longtable}}\n" + &legend.join("\n\n") + "\n" + END
    }
}
