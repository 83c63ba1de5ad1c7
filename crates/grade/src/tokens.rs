//! A rough split of a program of any book, even of one that its grammar refuses.

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Words, quotations and single other characters, white space included. Together they are `text`.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut characters = rest.char_indices();
        let (_, first) = characters.next()?;
        let end = match first {
            '"' | '\'' => loop {
                match characters.next() {
                    Some((_, '\\')) if first == '"' => drop(characters.next()),
                    Some((at, closing)) if closing == first => break Some(at + 1),
                    Some(_) => {}
                    None => break None,
                }
            },
            _ if is_word_character(first) => rest.find(|next| !is_word_character(next)),
            _ => Some(first.len_utf8()),
        };
        let token;
        (token, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(token)
    })
}

/// How many bytes two texts share at their start.
pub fn common_start(a: &str, b: &str) -> usize {
    a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// How many bytes two texts share at their end.
pub fn common_end(a: &str, b: &str) -> usize {
    a.chars().rev().zip(b.chars().rev()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}
