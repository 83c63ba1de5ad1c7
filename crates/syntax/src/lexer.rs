//! The lexer of all dialects. It turns pasted spellings into plain ones, so no grammar sees them.

use std::borrow::Cow;

use denote_kernel::{Diagnostic, Span, describe_invisible, is_minus};

use crate::{Rejection, Tree, Vocabulary, comment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A keyword, a sign or one of the vocabulary's digits, in its plain spelling.
    Fixed(&'static str),
    Name(u32),
    Number,
    Quotation,
    /// A character that no dialect uses.
    Stray,
}

impl Token {
    pub(crate) fn is_digits(self) -> bool {
        match self {
            Token::Fixed(spelling) => spelling.starts_with(|first: char| first.is_ascii_digit()),
            other => other == Token::Number,
        }
    }
}

const NO_COMMENTS: &str = "the book's grammar has no comments";

const LIGATURES: [(char, &str); 5] = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];

fn starts_name(character: char) -> bool {
    character == '_' || (unicode_ident::is_xid_start(character) && is_visible(character))
}

fn continues_name(character: char) -> bool {
    unicode_ident::is_xid_continue(character) && is_visible(character) && character != '·'
}

fn is_visible(character: char) -> bool {
    character.is_ascii() || describe_invisible(character).is_none()
}

/// The sign that `first` and `second` begin, and whether it takes both.
fn sign(first: char, second: Option<char>) -> Option<(&'static str, bool)> {
    let double = match (first, second) {
        (':', Some('=')) => ":=",
        ('<', Some('=')) => "<=",
        ('>', Some('=')) => ">=",
        ('=', Some('=')) => "==",
        // The last is `≠` as PDFs spell it: `=` under a combining stroke.
        ('<', Some('>')) | ('!' | '/', Some('=')) | ('=', Some('\u{338}')) => "<>",
        ('&', Some('&')) => "&&",
        ('|', Some('|')) => "||",
        _ => "",
    };
    let single = match first {
        _ if !double.is_empty() => return Some((double, true)),
        '≔' => ":=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "<>",
        _ if is_minus(first) => "-",
        '*' | '×' | '∗' => "*",
        '+' => "+",
        '/' => "/",
        '%' => "%",
        '<' => "<",
        '>' => ">",
        '=' => "=",
        '(' => "(",
        ')' => ")",
        '[' => "[",
        ']' => "]",
        ',' => ",",
        ';' => ";",
        '.' => ".",
        _ => return None,
    };
    Some((single, false))
}

/// The sign of all dialects that `text` begins with, in its plain spelling, and its length.
pub fn plain_sign(text: &str) -> Option<(&'static str, usize)> {
    let mut characters = text.chars();
    let (first, second) = (characters.next()?, characters.next());
    sign(first, second)
        .map(|(spelling, both)| (spelling, first.len_utf8() + second.filter(|_| both).map_or(0, char::len_utf8)))
}

/// The vocabulary's own sign that `text` begins with, unless a plain one is longer.
pub fn own_sign(text: &str, vocabulary: &Vocabulary) -> Option<(&'static str, usize)> {
    let own = vocabulary.signs.iter().find(|sign| text.starts_with(**sign))?;
    plain_sign(text).is_none_or(|(_, length)| length < own.len()).then_some((own, own.len()))
}

/// Whether `text` is one name, and no reserved word.
pub fn is_name(text: &str, vocabulary: &Vocabulary) -> bool {
    let is_reserved = vocabulary.keywords.contains(&text) && !vocabulary.unreserved.contains(&text);
    let continues = |character| continues_name(character) || (character == '-' && vocabulary.hyphenated_names);
    text.starts_with(starts_name) && text.chars().all(continues) && !is_reserved
}

pub struct Lexer<'t> {
    tree: &'t Tree<'t>,
    at: usize,
    /// The latest token, and where it ended.
    last: Option<(Token, usize)>,
    /// `x--` is two signs, even where `--` starts a comment.
    decrements: bool,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(tree: &'t Tree<'t>) -> Lexer<'t> {
        Lexer { tree, at: 0, last: None, decrements: false }
    }

    pub(crate) fn with_decrements(self) -> Lexer<'t> {
        Lexer { decrements: true, ..self }
    }

    pub(crate) fn skip_to(&mut self, offset: usize) {
        self.at = offset;
    }

    fn rest(&self) -> &'t str {
        &self.tree.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(self.at as u32, (self.at + length) as u32)
    }

    fn skip_blanks_and_comments(&mut self) -> Result<(), Rejection> {
        loop {
            self.at += prefix_length(self.rest(), char::is_whitespace);
            let rest = self.rest();
            let (length, message) = match rest.as_bytes() {
                _ if own_sign(rest, self.tree.vocabulary).is_some() => return Ok(()),
                [b'#', ..] | [b'/', b'/', ..] => (comment::line(rest), NO_COMMENTS),
                [b'/' | b'(', b'*', ..] => (comment::block(self.tree.text, self.at)?, NO_COMMENTS),
                [b'-', b'-', ..] if self.dashes_open_comment() => {
                    (comment::line(rest), "`--` comments belong to the full Core, not to this subset")
                }
                [b'`' | b'~', ..] => match comment::fence(rest, self.last.is_none(), self.tree.vocabulary) {
                    Some(length) => (length, "a Markdown fence is no part of the program"),
                    None => return Ok(()),
                },
                _ => return Ok(()),
            };
            if rest.starts_with("//") && self.operand_on_this_line() {
                self.tree.maybe_divisions.borrow_mut().push(self.span(length));
            }
            self.tree.lenient(self.span(length), message);
            self.at += length;
        }
    }

    fn after_operand(&self) -> bool {
        self.last.is_some_and(|(last, _)| last.is_digits() || matches!(last, Token::Name(_) | Token::Fixed(")" | "]")))
    }

    fn operand_on_this_line(&self) -> bool {
        let touches =
            |(_, end): (Token, usize)| self.tree.text[end..self.at].bytes().all(|byte| b" \t".contains(&byte));
        self.after_operand() && self.last.is_some_and(touches)
    }

    /// `5--3` is an attempt at subtraction. As a comment it would silently drop the `3`.
    fn dashes_open_comment(&self) -> bool {
        let touches_left = !self.tree.text[..self.at].ends_with(char::is_whitespace);
        let operand_follows =
            self.rest()[2..].starts_with(|c: char| c.is_ascii_digit() || c == '(' || (touches_left && starts_name(c)));
        let decrements = self.decrements && touches_left && self.rest()[2..].starts_with([';', '\n']);
        self.tree.vocabulary.dash_comments && !(self.after_operand() && (operand_follows || decrements))
    }

    fn token(&self, first: char) -> Result<(Token, usize), Rejection> {
        let (rest, vocabulary) = (self.rest(), self.tree.vocabulary);
        if first.is_ascii_digit() && !vocabulary.digits.is_empty() {
            let digits = vocabulary.leading_digits(rest).ok_or_else(|| {
                let problem = Diagnostic::error("syntax", format!("`{first}` is no digit of the grammar"));
                problem.at(self.span(1)).help(vocabulary.digits_in_words())
            })?;
            return Ok((Token::Fixed(digits), digits.len()));
        }
        if first.is_ascii_digit() {
            let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
            let whole = digits(rest);
            let places = rest[whole..].strip_prefix('.').filter(|_| vocabulary.decimals).map_or(0, digits);
            return Ok((Token::Number, if places > 0 { whole + 1 + places } else { whole }));
        }
        if starts_name(first) {
            let length = self.name_length();
            return Ok((self.tree.word(&plain_spelling(&rest[..length]), self.span(length)), length));
        }
        if vocabulary.quotes.opens(first) {
            let unclosed = || {
                let problem = Diagnostic::error("syntax", "this quotation is never closed").label("it starts here");
                Rejection::from(problem.at(self.span(first.len_utf8())))
            };
            return Ok((Token::Quotation, vocabulary.quotes.read(rest).ok_or_else(unclosed)?.1));
        }
        if let Some((spelling, length)) = own_sign(rest, vocabulary).or_else(|| plain_sign(rest)) {
            return Ok((Token::Fixed(spelling), length));
        }
        match describe_invisible(first) {
            None => Ok((Token::Stray, first.len_utf8())),
            Some(name) => {
                let problem = Diagnostic::error("syntax", format!("an invisible character stands here: {name}"));
                Err(problem.at(self.span(first.len_utf8())).help("delete it, or type the line again").into())
            }
        }
    }

    fn name_length(&self) -> usize {
        let rest = self.rest();
        let mut length = prefix_length(rest, continues_name);
        while self.tree.vocabulary.hyphenated_names
            && let Some(after) = rest[length..].strip_prefix(is_minus)
            && after.starts_with(char::is_alphabetic)
            && after.starts_with(continues_name)
        {
            length = rest.len() - after.len() + prefix_length(after, continues_name);
        }
        length
    }
}

fn prefix_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

fn plain_spelling(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    LIGATURES
        .iter()
        .fold(word.replace(is_minus, "-"), |word, (ligature, letters)| word.replace(*ligature, letters))
        .into()
}

impl Iterator for Lexer<'_> {
    type Item = Result<(u32, Token, u32), Rejection>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(rejection) = self.skip_blanks_and_comments() {
            return Some(Err(rejection));
        }
        let first = self.rest().chars().next()?;
        Some(self.token(first).and_then(|(token, length)| {
            let span = self.span(length);
            self.at += length;
            self.last = Some((token, self.at));
            self.tree.shift(token, span)?;
            Ok((span.start, token, span.end))
        }))
    }
}
