//! Runs a dialect's parser, with the leniencies that all dialects share.

use std::rc::Rc;

use denote_kernel::{Diagnostic, Ending, Limit, MAX_TEXT, Outcome, Settings, Severity, Span};
use lalrpop_util::ParseError;

use crate::expected::explain;
use crate::{Lexer, Token, Tree, Vocabulary};

/// How many spellings such as `Do` may turn out to be names in a program with `WHILE`.
const MAX_RETRIES: usize = 6;

pub type Built<T> = Result<T, ParseError<u32, Token, Rejection>>;

pub struct Parsed<T> {
    pub tree: T,
    /// The spelling of each name, by its id.
    pub names: Vec<Rc<str>>,
    pub leniencies: Vec<Diagnostic>,
}

/// Why a text is not run.
#[derive(Clone, Debug)]
pub struct Rejection {
    /// `Rejected`, or `Limit` for a text that is too large to tell.
    pub outcome: Outcome,
    pub diagnostic: Box<Diagnostic>,
    /// How far into the text the parser got.
    pub reached: u32,
}

impl Rejection {
    pub fn text_too_large() -> Rejection {
        Rejection { outcome: Outcome::Limit, ..Limit::Text.diagnostic().into() }
    }

    pub fn limit(limit: Limit, span: Span) -> Rejection {
        Rejection { outcome: Outcome::Limit, ..limit.diagnostic().at(span).into() }
    }
}

impl From<Diagnostic> for Rejection {
    fn from(diagnostic: Diagnostic) -> Rejection {
        let reached = diagnostic.span.map_or(0, |span| span.start);
        Rejection { outcome: Outcome::Rejected, diagnostic: Box::new(diagnostic), reached }
    }
}

impl From<Rejection> for Ending {
    fn from(rejection: Rejection) -> Ending {
        Ending::before_the_run(rejection.outcome, Some(*rejection.diagnostic))
    }
}

pub fn parse<T>(
    text: &str,
    vocabulary: &'static Vocabulary,
    settings: &Settings,
    parser: impl for<'t> Fn(&'t Tree<'t>, Lexer<'t>) -> Built<T>,
) -> Result<Parsed<T>, Rejection> {
    if text.len() > MAX_TEXT {
        return Err(Rejection::text_too_large());
    }
    let mut names_only: Option<Vec<String>> = None;
    let mut furthest: Option<Rejection> = None;
    loop {
        let tree = Tree::new(text, vocabulary, settings.limits.digits, names_only.as_deref());
        let rejection = match parser(&tree, Lexer::new(&tree)) {
            Ok(root) => return accept(root, &tree, settings.strict),
            Err(error) => explain(&tree, error),
        };
        let rejection = furthest.filter(|earlier| earlier.reached >= rejection.reached).unwrap_or(rejection);
        names_only = match (names_only.clone(), keyword_in_other_case(&tree)) {
            _ if rejection.outcome == Outcome::Limit => return Err(rejection),
            (None, _) if tree.saw_other_case.get() => Some(Vec::new()),
            (Some(names), Some(name)) if names.len() < MAX_RETRIES => Some([names, vec![name]].concat()),
            _ => return Err(rejection),
        };
        furthest = Some(rejection);
    }
}

/// A word just read as a keyword in another case, which may be a name after all.
fn keyword_in_other_case(tree: &Tree) -> Option<String> {
    tree.recent.get().into_iter().take(2).flatten().find_map(|(token, span)| match (token, span.of(tree.text)) {
        (Token::Fixed(keyword), written) if written != keyword && written.eq_ignore_ascii_case(keyword) => {
            Some(written.to_owned())
        }
        _ => None,
    })
}

fn accept<T>(root: T, tree: &Tree, strict: bool) -> Result<Parsed<T>, Rejection> {
    let mut leniencies = tree.leniencies.take();
    leniencies.sort_by_key(|leniency| leniency.span.map(|span| span.start));
    if strict && let Some(first) = leniencies.first() {
        let refused = Diagnostic { severity: Severity::Error, kind: "syntax".to_owned(), ..first.clone() };
        let rejection = refused.note("this is a leniency, which `--strict` refuses").into();
        return Err(Rejection { reached: tree.text.len() as u32, ..rejection });
    }
    Ok(Parsed { tree: root, names: tree.names.take(), leniencies })
}
