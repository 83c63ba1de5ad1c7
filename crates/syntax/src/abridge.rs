//! Phrases, cut to a length that people can read.

use denote_kernel::notation::clip;

/// A phrase of a program on one line.
pub fn one_line(text: &str, width: usize) -> String {
    let mut line = String::new();
    let mut length = 0;
    for character in text.trim_start().chars() {
        let blank = character.is_whitespace() || character.is_control();
        if blank && line.ends_with(' ') {
            continue;
        }
        line.push(if blank { ' ' } else { character });
        length += 1;
        if length > width + 1 {
            break;
        }
    }
    clip(line.trim_end(), width)
}

#[cfg(test)]
mod tests {
    use super::one_line;

    #[test]
    fn a_phrase_loses_its_layout_and_then_its_end() {
        assert_eq!([" a \n\t b\x1bc ", "abcde f", "abcdef"].map(|text| one_line(text, 5)), ["a b c", "abcd…", "abcd…"]);
    }
}
