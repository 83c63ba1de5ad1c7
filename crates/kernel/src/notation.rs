//! Small pieces of mathematical notation, cut to a length that people can read.

/// How many entries of a store or an environment a state shows.
pub const SHOWN_ENTRIES: usize = 24;
/// How many items of a stream a state shows.
pub const SHOWN_ITEMS: usize = 6;

pub fn thousands(n: u64) -> String {
    let digits = n.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `2 steps`.
pub fn counted(n: u64, noun: &str) -> String {
    format!("{} {noun}{}", thousands(n), if n == 1 { "" } else { "s" })
}

/// The first `width` characters, with `…` in place of the rest.
pub fn clip(text: &str, width: usize) -> String {
    let mut characters = text.char_indices().skip(width.saturating_sub(1));
    match (characters.next(), characters.next()) {
        (Some((end, _)), Some(_)) => format!("{}…", text[..end].trim_end()),
        _ => text.to_owned(),
    }
}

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

/// `{x ↦ 1, y ↦ 2}`, which ends in `…` when `more` entries exist.
pub fn mapping<'a>(entries: impl IntoIterator<Item = &'a (String, String)>, more: bool) -> String {
    let mut parts: Vec<String> = entries.into_iter().map(|(name, value)| format!("{name} ↦ {value}")).collect();
    parts.extend(more.then(|| "…".to_owned()));
    format!("{{{}}}", parts.join(", "))
}

/// `⟨1, 2⟩`, or the book's word for the empty sequence.
pub fn sequence<T: std::borrow::Borrow<str>>(items: &[T], empty: &str) -> String {
    if items.is_empty() { empty.to_owned() } else { format!("⟨{}⟩", items.join(", ")) }
}

/// Characters in double quotes, with escapes for what would not show.
pub fn quoted(text: &str) -> String {
    let mut shown = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => shown.extend(['\\', character]),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown + "\""
}
