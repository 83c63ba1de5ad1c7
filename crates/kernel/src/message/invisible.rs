//! Names for characters that a message cannot show.

/// `U+200B (zero-width space)`, if the character leaves no mark on the screen.
pub fn describe_invisible(character: char) -> Option<String> {
    let name = match character {
        '\0' => "null",
        '\u{1a}' => "Ctrl-Z, an end-of-file mark",
        '\u{1b}' => "escape",
        '\u{ad}' => "soft hyphen",
        '\u{200b}' => "zero-width space",
        '\u{200c}' => "zero-width non-joiner",
        '\u{200d}' => "zero-width joiner",
        '\u{200e}' => "left-to-right mark",
        '\u{200f}' => "right-to-left mark",
        '\u{2060}' => "word joiner",
        '\u{feff}' => "byte-order mark",
        '\u{61c}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => "text direction control",
        '\u{2061}'..='\u{2064}' => "invisible mathematical operator",
        '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}' => "variation selector",
        '\u{34f}' | '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}' => "filler",
        '\u{e000}'..='\u{f8ff}' => "private-use symbol, as PDF fonts have",
        '\u{e0000}'..='\u{e007f}' => "tag",
        _ if character.is_control() && !character.is_whitespace() => "control character",
        _ => return None,
    };
    Some(format!("U+{:04X} ({name})", u32::from(character)))
}
