//! Strings and words. Curly quotes may delimit them, and the text inside is left alone.

use crate::Quotes;

impl Quotes {
    pub(crate) fn opens(self, character: char) -> bool {
        match self {
            Quotes::None => false,
            Quotes::Strings => matches!(character, '"' | '“' | '”' | '„'),
            Quotes::Words => matches!(character, '\'' | '‘' | '’' | '‚'),
        }
    }

    /// The content of the quotation that `text` begins with, and its length in bytes, if it is closed.
    pub(crate) fn read(self, text: &str) -> Option<(String, usize)> {
        let mut characters = text.char_indices().peekable();
        let opener = characters.next()?.1;
        // After a straight quote, curly ones are content.
        let closes = |character: char| character == opener || (!opener.is_ascii() && self.opens(character));
        let mut content = String::new();
        loop {
            let (at, character) = characters.next()?;
            match (self, character) {
                (Quotes::Strings, '\\') => content.push(match characters.next()?.1 {
                    't' => '\t',
                    'n' => '\n',
                    quote if closes(quote) => '"',
                    other => other,
                }),
                (Quotes::Words, '\n') => return None,
                (Quotes::Words, _) if closes(character) && characters.next_if(|&(_, next)| closes(next)).is_some() => {
                    content.push('\'');
                }
                _ if closes(character) => return Some((content, at + character.len_utf8())),
                _ => content.push(character),
            }
        }
    }
}
