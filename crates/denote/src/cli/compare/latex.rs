//! A comparison for a handout.

use denote_compare::Comparison;
use denote_explain::latex::{END, code, formula, preamble, prose};
use denote_kernel::notation::clip;

use super::{cells, equations, notes, search_in_words};

const MAX_PROGRAM_LINES: usize = 200;

pub fn to_latex(comparison: &Comparison, with_programs: bool) -> String {
    let mut latex = preamble("One program under every book");
    for result in comparison.results.iter().filter(|result| with_programs || result.lang == comparison.lang) {
        let Some(program) = &result.program else { continue };
        let mut lines: Vec<_> = program.lines().take(MAX_PROGRAM_LINES).map(|line| code(&clip(line, 400))).collect();
        lines.extend(program.lines().nth(MAX_PROGRAM_LINES).map(|_| prose("…")));
        latex += &format!(
            "In {}:\n\\begin{{quote}}\\raggedright\\mbox{{}}{}\\end{{quote}}\n",
            result.lang,
            lines.join("\\\\\\mbox{}\n")
        );
    }
    if !comparison.input.is_empty() {
        latex += &format!("The input is {}.\n\n", code(&clip(comparison.input.trim(), 200)));
    }
    latex.extend(comparison.search.iter().flat_map(search_in_words).map(|text| prose(&text) + "\n\n"));
    latex += "\\begin{longtable}{lp{0.24\\linewidth}p{0.2\\linewidth}p{0.36\\linewidth}}\nbook & outcome & output & meaning \\\\\\hline\n";
    for result in &comparison.results {
        let [book, outcome, output, meaning] = cells(result);
        let meaning = if result.reason.is_some() { prose(&meaning) } else { formula(&meaning.replace('\n', " ")) };
        latex += &format!(
            "{book} & \\raggedright {} & \\raggedright {} & \\raggedright {meaning} \\tabularnewline\n",
            prose(&outcome),
            formula(&output)
        );
    }
    latex += &format!("\\end{{longtable}}\n\\textbf{{{}}}\n\n", comparison.verdict);
    for (difference, repeats) in comparison.distinct_differences() {
        latex += &format!("\\medskip\\textbf{{Line {}.}} {}\n\n", difference.line, prose(&difference.why));
        latex.extend(equations(difference).map(|rule| {
            format!(
                "\\begin{{quote}}\\raggedright{{\\small {}}}\\\\\\relax\n{}\\end{{quote}}\n",
                prose(&rule.caption()),
                formula(rule.text)
            )
        }));
        latex.extend(
            repeats
                .iter()
                .map(|other| prose(&format!("The same holds for {} (`{}`). ", other.langs[1], other.rules[1]))),
        );
        latex += "\n\n";
    }
    latex.extend(notes(comparison).map(|note| format!("{{\\footnotesize {}\\par}}\n", prose(&note))));
    latex + END
}
