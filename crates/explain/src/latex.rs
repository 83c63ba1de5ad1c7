//! LaTeX from Unicode text, for pdflatex with no extra fonts. Whatever the text is, it stays text.

use std::fmt::Write;

use denote_kernel::notation::clip;

/// Words of the books' metalanguage, which are set upright.
const UPRIGHT: &str = "if then else where otherwise and or for is as with let in the of all some each by on at its it has no not that \
    are to an even beside either than";
/// Beyond Latin-1 and Latin Extended-A, the marks that pdflatex sets with no further package.
const MARKS: &str = "–—‘’‚“”„†‡‰‹›€™ȘșȚț";
/// Of those two blocks, what it cannot.
const LACKING: &str = "ĦħĸĿŀŉŦŧſ\u{ad}";
const SYMBOLS: &str = r"⟦[\![ ⟧]\!] ⟨\langle ⟩\rangle ⊥\bot ⊤\top ↦\mapsto →\rightarrow ↓\downarrow ≤\leq ≥\geq ≠\neq ×\times −- ∗\ast
    ¬\neg ∧\wedge ∨\vee •\bullet ◀\triangleleft ▸\triangleright …\ldots ′' ℓ\ell ●\bullet ⊑\sqsubseteq ≔:= ∘\circ ⇒\Rightarrow ∪\cup ⋆\star
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma
    τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

pub const END: &str = "\\end{document}\n";

pub fn preamble(title: &str) -> String {
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[T1,OT1]{{fontenc}}\\usepackage[utf8]{{inputenc}}\n\\usepackage[margin=2cm]{{geometry}}\n\
         \\usepackage{{longtable}}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{5pt}}\n\
         \\begin{{document}}\n\\raggedright\\frenchspacing\n\\section*{{{}}}\n",
        prose(title)
    )
}

pub fn superscript(n: u64) -> String {
    n.to_string().bytes().filter_map(|digit| SUPERSCRIPTS.chars().nth(usize::from(digit - b'0'))).collect()
}

fn push_beyond_ascii(latex: &mut String, character: char) {
    let digit = |digits: &str| digits.chars().position(|known| known == character);
    let symbol = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
    // Writing to a string cannot fail.
    let _ = match (symbol, digit(SUBSCRIPTS), digit(SUPERSCRIPTS)) {
        (Some(symbol), ..) => write!(latex, "\\ensuremath{{{symbol}}}"),
        (_, Some(digit), _) => write!(latex, "\\ensuremath{{_{digit}}}"),
        (.., Some(digit)) => write!(latex, "\\ensuremath{{^{digit}}}"),
        _ if character == '©' => write!(latex, "\\mbox{{\\textcircled{{\\scriptsize c}}}}"),
        _ if character == 'ﬁ' => write!(latex, "fi"),
        _ if character.is_whitespace() => write!(latex, " "),
        // The default encoding lacks some of these, and its typewriter font has other signs in the places of more.
        _ if MARKS.contains(character) || (('¡'..='ſ').contains(&character) && !LACKING.contains(character)) => {
            write!(latex, "\\mbox{{\\fontencoding{{T1}}\\selectfont {character}}}")
        }
        _ => write!(latex, "\\mbox{{\\tiny[U+{:04X}]}}\\allowbreak{{}}", u32::from(character)),
    };
}

/// A whole program, with its indentation.
pub fn listing(program: &str, most_lines: usize) -> String {
    let all = program.trim_matches('\n').lines();
    let mut lines: Vec<String> =
        all.clone().take(most_lines).map(|line| code(&clip(&line.replace('\t', "  "), 400))).collect();
    lines.extend(all.clone().nth(most_lines).map(|_| prose("…")));
    format!("\\begin{{quote}}\\raggedright\\mbox{{}}{}\\end{{quote}}\n", lines.join("\\\\\\mbox{}%\n"))
}

/// Program text, in typewriter type.
pub fn code(text: &str) -> String {
    let mut latex = String::from("\\texttt{");
    let mut unbroken = 0;
    for character in text.chars() {
        unbroken = if character == ' ' { 0 } else { unbroken + 1 };
        match character {
            ' ' => latex.push_str("\\ "),
            '\'' => latex.push_str("\\symbol{13}"),
            '\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' => {
                latex += &format!("\\symbol{{{}}}{{}}", u32::from(character))
            }
            '!' | '?' => latex.extend([character, '{', '}']),
            _ if character.is_ascii_graphic() => latex.push(character),
            _ => push_beyond_ascii(&mut latex, character),
        }
        if unbroken % 30 == 29 {
            latex.push_str("\\allowbreak{}");
        }
    }
    latex + "}"
}

fn push_plain(latex: &mut String, character: char) {
    match character {
        ' ' => latex.push_str("\\ "),
        '<' | '>' | '|' => *latex += &format!("\\ensuremath{{{character}}}"),
        '{' | '}' => *latex += &format!("\\ensuremath{{\\{character}}}"),
        '\\' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' | '"' | '\'' => *latex += &code(&character.to_string()),
        '-' | '!' | '?' => *latex += &format!("\\mbox{{{character}}}"),
        _ if character.is_ascii_graphic() => latex.push(character),
        _ => push_beyond_ascii(latex, character),
    }
}

/// A sentence, in which backquotes set off program text.
pub fn prose(text: &str) -> String {
    let mut latex = String::new();
    for (index, piece) in text.split('`').enumerate() {
        if index % 2 == 1 {
            latex += &code(piece);
            continue;
        }
        piece.chars().for_each(|character| match character {
            ' ' | '\'' => latex.push(character),
            _ => push_plain(&mut latex, character),
        });
    }
    latex
}

/// An equation or a state: words in italics, and what stands in ⟦ ⟧ or in quotes as program text.
pub fn formula(text: &str) -> String {
    let line =
        |line: &str| "\\hspace*{0.5em}".repeat(line.len() - line.trim_start().len()) + &formula_line(line.trim_start());
    text.lines().map(line).collect::<Vec<_>>().join("\\\\\\relax\n")
}

fn formula_line(mut rest: &str) -> String {
    let mut latex = String::new();
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let closed = |closer: char| after.find(closer).map(|end| first.len_utf8() + end + closer.len_utf8());
        let length = match first {
            '⟦' => closed('⟧').inspect(|&end| {
                let phrase = &rest['⟦'.len_utf8()..end - '⟧'.len_utf8()];
                // A short phrase is not broken across lines.
                let unbroken = if phrase.len() <= 20 { "\\mbox" } else { "" };
                latex += &format!("{unbroken}{{\\ensuremath{{[\\![}}{}\\ensuremath{{]\\!]}}}}", code(phrase));
            }),
            '"' | '\'' => closed(first).inspect(|&end| latex += &code(&rest[..end])),
            _ if first.is_ascii_alphabetic() => Some(push_word(&mut latex, rest)),
            _ if first.is_ascii_digit() => {
                // A long number may break across lines.
                let digits = rest.bytes().take(30).take_while(u8::is_ascii_digit).count();
                latex += &format!("{}{}", &rest[..digits], if digits == 30 { "\\allowbreak{}" } else { "" });
                Some(digits)
            }
            '-' if after.starts_with(|next: char| next.is_ascii_digit()) && !latex.ends_with('}') => {
                push_plain(&mut latex, '−');
                Some(1)
            }
            _ => None,
        };
        if length.is_none() {
            // Nested applications may have no space in them, and must still be able to break.
            latex += if first == '(' || first == '.' { "\\penalty500{}" } else { "" };
            push_plain(&mut latex, first);
        }
        rest = &rest[length.unwrap_or(first.len_utf8())..];
    }
    latex
}

/// Sets the word that `text` starts with, and gives its length.
fn push_word(latex: &mut String, text: &str) -> usize {
    let length = text.bytes().take(40).take_while(u8::is_ascii_alphanumeric).count();
    let (word, after) = text.split_at(length);
    // In "McCarthy's" the quote opens no word of the language.
    if after.starts_with("'s ") {
        *latex += &format!("\\textrm{{{word}'s}}");
        return length + 2;
    }
    let is_part = after.starts_with('-') || latex.ends_with("\\mbox{-}");
    let shape = if !is_part && UPRIGHT.split_whitespace().any(|upright| upright == word) { "textrm" } else { "textit" };
    *latex += &format!("\\{shape}{{{word}}}{}", if length == 40 { "\\allowbreak{}" } else { "" });
    let subscript = after
        .strip_prefix('_')
        .filter(|_| word == "dsem")
        .map_or(0, |after| after.bytes().take_while(u8::is_ascii_uppercase).count());
    if subscript > 0 {
        *latex += &format!("\\ensuremath{{_{{\\mathrm{{{}}}}}}}", &after[1..=subscript]);
        return length + 1 + subscript;
    }
    length
}
