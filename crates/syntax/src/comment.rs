//! How long a comment or a Markdown fence is, in bytes. No book has either.

use denote_kernel::{Diagnostic, Span};

use crate::{Rejection, Vocabulary};

pub(crate) fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn line(rest: &str) -> usize {
    rest.find(ends_line).unwrap_or(rest.len())
}

/// The `/* … */` or `(* … *)` that starts at `at`.
pub(crate) fn block(text: &str, at: usize) -> Result<usize, Rejection> {
    let (opener, inside) = text[at..].split_at(2);
    let closer = if opener == "/*" { "*/" } else { "*)" };
    let mark = |start: usize| Span::new(start as u32, start as u32 + 2);
    let refusal = |message: &str| Diagnostic::error("syntax", message).at(mark(at)).label("it starts here");
    let Some(length) = inside.find(closer) else {
        return Err(refusal(&format!("this comment is never closed with `{closer}`")).into());
    };
    // Languages disagree on whether comments nest, and one that was left open would swallow statements.
    match inside[..length].find(opener) {
        Some(inner) => Err(refusal("this comment is still open where the next one starts")
            .also(mark(at + 2 + inner), "comments do not nest")
            .into()),
        None => Ok(length + 4),
    }
}

/// A fence before the first token, with the name of its language, or one that ends the text.
pub(crate) fn fence(rest: &str, before_program: bool, vocabulary: &Vocabulary) -> Option<usize> {
    let after = rest.trim_start_matches(rest.chars().next()?);
    let marks = Some(rest.len() - after.len()).filter(|&marks| marks >= 3)?;
    if !before_program {
        return after.trim_start().is_empty().then_some(marks);
    }
    let language = after[..line(after)].trim();
    let is_language = language.chars().all(|character| character.is_alphanumeric() || "+#-_.".contains(character))
        && !vocabulary.keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(language));
    Some(if is_language { marks + line(after) } else { marks })
}
