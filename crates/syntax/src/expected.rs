//! The one conversion of parse errors to diagnostics, in words that a student knows.

use denote_kernel::notation::clip;
use denote_kernel::{Diagnostic, Span};
use lalrpop_util::ParseError;

use crate::suggest::nearest;
use crate::{Quotes, Rejection, Token, Tree, Vocabulary};

const ARITHMETIC: [&str; 9] = ["+", "-", "*", "/", "%", "div", "mod", "glue", "."];
const COMPARISONS: [&str; 7] = ["<", "<=", "=", "==", "<>", ">", ">="];
const CONNECTIVES: [&str; 2] = ["and", "or"];
const OPENERS: [&str; 7] = ["(", "[", "if", "while", "begin", "let", "if-error"];

/// Where the parser stopped. Keywords and signs are in their plain spelling.
pub struct Stuck<'t> {
    /// Empty at the end of the text.
    pub found: &'t str,
    pub previous: &'t str,
    pub before_previous: &'t str,
    /// The text after what was found, from its first mark on.
    pub rest: &'t str,
    found_token: Option<Token>,
    expected: Vec<&'t str>,
}

impl Stuck<'_> {
    /// `terminal` is a keyword, a sign, `NAME`, `NUMBER` or `QUOTATION`.
    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    pub fn found_name(&self) -> bool {
        matches!(self.found_token, Some(Token::Name(_)))
    }

    pub fn found_comparison(&self) -> bool {
        COMPARISONS.contains(&self.found)
    }

    pub fn found_arithmetic(&self) -> bool {
        ARITHMETIC.contains(&self.found)
    }

    pub fn expects_comparison(&self) -> bool {
        self.expects("<")
    }
}

pub(crate) fn explain(tree: &Tree, error: ParseError<u32, Token, Rejection>) -> Rejection {
    let (at_end, expected) = match error {
        ParseError::User { error } => {
            let reached = tree.recent.get()[0].map_or(0, |(_, span)| span.start).max(error.reached);
            return Rejection { reached, ..error };
        }
        ParseError::UnrecognizedEof { expected, .. } => (true, expected),
        ParseError::UnrecognizedToken { expected, .. } => (false, expected),
        ParseError::ExtraToken { .. } | ParseError::InvalidToken { .. } => (false, Vec::new()),
    };
    let [last, second, third] = tree.recent.get();
    let [found, previous, before_previous] = if at_end { [None, last, second] } else { [last, second, third] };
    let spelling = |token: Option<(Token, Span)>| match token {
        Some((Token::Fixed(plain), _)) => plain,
        Some((_, span)) => span.of(tree.text),
        None => "",
    };
    let opener = open_construct(tree, found.map(|(_, span)| span));
    let stuck = Stuck {
        found: spelling(found),
        previous: spelling(previous),
        before_previous: spelling(before_previous),
        rest: found.map_or("", |(_, span)| tree.text[span.end as usize..].trim_start()),
        found_token: found.map(|(token, _)| token),
        expected: expected.iter().map(|terminal| terminal.trim_matches('"')).collect(),
    };
    let mut diagnostic = diagnose(tree, &stuck, found.map(|(_, span)| span), previous);
    if let Some(opener) = opener.filter(|_| at_end) {
        diagnostic = diagnostic.also(opener, format!("this `{}` is still open", opener.of(tree.text)));
    }
    Rejection { reached: found.map_or(tree.text.len() as u32, |(_, span)| span.start), ..diagnostic.into() }
}

fn open_construct(tree: &Tree, found: Option<Span>) -> Option<Span> {
    tree.nesting.borrow().waiting_tokens().find(|span| Some(*span) != found && OPENERS.contains(&span.of(tree.text)))
}

fn diagnose(tree: &Tree, stuck: &Stuck, found: Option<Span>, previous: Option<(Token, Span)>) -> Diagnostic {
    let vocabulary = tree.vocabulary;
    let after_previous = previous.map_or(Span::default(), |(_, span)| Span::new(span.end, span.end));
    let wanted = in_words(stuck, vocabulary);
    let plain = Diagnostic::error("syntax", format!("expected {wanted}, found {}", describe(stuck, found, tree)))
        .at(found.unwrap_or(after_previous));
    let foreign = |word: &str| {
        let known = |(words, _): &&(&[&str], &str)| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        vocabulary.foreign.iter().find(known).map(|(_, help)| *help)
    };
    let misspelt = |word: &str, keywords: &[&str]| {
        nearest(word, keywords.iter().copied()).map(|near| format!("did you mean `{near}`?"))
    };

    // A word that is no keyword here is read as a name, so the parser stops one token after it.
    let previous_name = previous.filter(|(token, _)| matches!(token, Token::Name(_))).map(|(_, span)| span);
    let began_statement = stuck.expects(":=") || (stuck.expects("=") && !stuck.expects("+"));
    let assigns = matches!(stuck.found, "=" | ":=");
    if let Some(span) = previous_name.filter(|_| !assigns) {
        let help = match foreign(stuck.previous) {
            Some(help) if began_statement || stuck.previous == "not" => Some(help.to_owned()),
            _ => misspelt(stuck.previous, vocabulary.keywords).filter(|_| began_statement),
        };
        if let Some(help) = help {
            let message = format!("`{}` is not a keyword of {}", clip(stuck.previous, 40), vocabulary.dialect);
            return Diagnostic::error("syntax", message).at(span).help(help);
        }
    }
    if let Some(help) = (vocabulary.advise)(stuck).or_else(|| foreign(stuck.found).map(str::to_owned)) {
        return plain.help(help);
    }
    let is_assigned = stuck.rest.starts_with([':', '=', '≔']);
    let expected_keywords: Vec<&str> =
        stuck.expected.iter().copied().filter(|word| vocabulary.keywords.contains(word)).collect();
    if let Some(help) = misspelt(stuck.found, &expected_keywords).filter(|_| stuck.found_name() && !is_assigned) {
        return plain.help(help);
    }
    let touches_number =
        matches!((previous, found), (Some((Token::Number, number)), Some(name)) if number.end == name.start);
    if touches_number && stuck.found_name() {
        return plain.help("a name cannot start with a digit, and a product needs `*`");
    }
    if stuck.expects(";") && (stuck.found_name() || vocabulary.statement_starts.contains(&stuck.found)) {
        return Diagnostic::error("syntax", "a `;` is missing between two statements")
            .at(after_previous)
            .label("add `;` here")
            .also(found.unwrap_or_default(), "the next one starts here");
    }
    plain.helps(general_advice(stuck, vocabulary))
}

fn general_advice(stuck: &Stuck, vocabulary: &Vocabulary) -> Option<String> {
    let dialect = vocabulary.dialect;
    let quote = stuck.found.starts_with(['"', '“', '”', '\'', '‘', '’']) && stuck.found_token == Some(Token::Stray);
    let used_as_name = stuck.expected.len() == 1 || stuck.rest.starts_with([':', '=', '≔', ',', ')', '+', '*']);
    Some(match stuck.found {
        "." if !vocabulary.decimals && stuck.previous.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{dialect} has whole numbers only")
        }
        _ if quote => match vocabulary.quotes {
            Quotes::None => format!("{dialect} has no text, only integers"),
            Quotes::Strings => "a string stands in double quotes".to_owned(),
            Quotes::Words => "a word stands in single quotes".to_owned(),
        },
        word if vocabulary.keywords.contains(&word) && stuck.expects("NAME") && used_as_name => {
            format!("`{word}` is a keyword of {dialect}, so it cannot be a name")
        }
        ":=" | "=" if vocabulary.keywords.contains(&stuck.previous) => {
            format!("`{}` is a keyword of {dialect}, so it cannot be a name", stuck.previous)
        }
        _ => return None,
    })
}

fn describe(stuck: &Stuck, found: Option<Span>, tree: &Tree) -> String {
    let written = clip(found.map_or("", |span| span.of(tree.text)), 40);
    match stuck.found_token {
        None => "the end of the program".to_owned(),
        Some(Token::Name(_)) => format!("the name `{written}`"),
        Some(Token::Number) => format!("the number {written}"),
        Some(Token::Quotation) => "text in quotes".to_owned(),
        Some(Token::Stray) if !written.is_ascii() => {
            format!("`{written}` (U+{:04X})", written.chars().next().map_or(0, u32::from))
        }
        Some(_) => format!("`{written}`"),
    }
}

fn in_words(stuck: &Stuck, vocabulary: &Vocabulary) -> String {
    if stuck.expects("NUMBER") && stuck.expects("(") {
        return "an expression".to_owned();
    }
    let mut left = stuck.expected.clone();
    let mut words = Vec::new();
    let mut group = |applies: bool, members: &[&[&str]], name: &str| {
        if applies {
            left.retain(|terminal| !members.iter().any(|members| members.contains(terminal)));
            words.push(name.to_owned());
        }
    };
    let starts = vocabulary.statement_starts;
    let statement = starts.first().is_some_and(|start| stuck.expects(start));
    group(statement, &[starts, &["NAME", "(", ";"]], vocabulary.a_statement);
    group(stuck.expects("+"), &[&ARITHMETIC, &COMPARISONS, &CONNECTIVES], "an operator");
    group(!stuck.expects("+") && stuck.expects_comparison(), &[&COMPARISONS], "a comparison such as `<` or `=`");
    words.extend(left.iter().map(|&terminal| match terminal {
        "NAME" => "a name".to_owned(),
        "NUMBER" => "a number".to_owned(),
        "QUOTATION" => "text in quotes".to_owned(),
        _ => format!("`{terminal}`"),
    }));
    // Keywords that can also be names are covered by "a name" and "a statement".
    if statement || stuck.expects("NAME") {
        words.retain(|word| !vocabulary.unreserved.contains(&word.trim_matches('`')));
    }
    match words.split_last() {
        None => "the end of the program".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}
