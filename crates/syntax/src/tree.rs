//! What a grammar's actions build their trees with.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use denote_kernel::{Diagnostic, Int, Limit, Name, Phrase, Span};
use lalrpop_util::ParseError;

use crate::advice::Middles;
use crate::nesting::Nesting;
use crate::{Built, Nests, Rejection, Token, Vocabulary};

/// More than anyone reads; a huge file must not cost a diagnostic a line.
pub(crate) const MAX_LENIENCIES: usize = 1000;

/// What a book's `;` does in a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Ends,
    Separates,
}

pub struct Tree<'t> {
    pub text: &'t str,
    pub(crate) vocabulary: &'static Vocabulary,
    max_digits: usize,
    /// With `Some`, keywords are known in any letter case, but for these spellings.
    names_only: Option<&'t [String]>,
    words: RefCell<HashMap<Rc<str>, Token>>,
    pub(crate) names: RefCell<Vec<Rc<str>>>,
    first_uses: RefCell<Vec<Span>>,
    pub(crate) leniencies: RefCell<Vec<Diagnostic>>,
    /// The `//` comments that follow an operand on its line.
    pub(crate) maybe_divisions: RefCell<Vec<Span>>,
    pub(crate) middles: RefCell<Middles>,
    pub(crate) nesting: RefCell<Nesting>,
    /// The last two tokens, the latest first.
    pub(crate) recent: Cell<[Option<(Token, Span)>; 2]>,
    pub(crate) saw_other_case: Cell<bool>,
}

impl<'t> Tree<'t> {
    pub(crate) fn new(
        text: &'t str,
        vocabulary: &'static Vocabulary,
        max_digits: usize,
        names_only: Option<&'t [String]>,
    ) -> Tree<'t> {
        let keywords = vocabulary.keywords.iter().map(|&keyword| (keyword.into(), Token::Fixed(keyword)));
        Tree {
            text,
            vocabulary,
            max_digits,
            names_only,
            words: RefCell::new(keywords.collect()),
            names: RefCell::default(),
            first_uses: RefCell::default(),
            leniencies: RefCell::default(),
            maybe_divisions: RefCell::default(),
            middles: RefCell::default(),
            nesting: RefCell::default(),
            recent: Cell::default(),
            saw_other_case: Cell::new(false),
        }
    }

    pub(crate) fn word(&self, spelling: &str, span: Span) -> Token {
        if let Some(&token) = self.words.borrow().get(spelling) {
            return token;
        }
        if let Some(keyword) = self.vocabulary.keywords.iter().find(|keyword| keyword.eq_ignore_ascii_case(spelling)) {
            self.saw_other_case.set(true);
            if self.names_only.is_some_and(|names| !names.iter().any(|name| name == spelling)) {
                self.lenient(span, format!("the book writes this keyword `{keyword}`"));
                return Token::Fixed(keyword);
            }
        }
        let token = Token::Name(self.intern(spelling.into(), span));
        self.words.borrow_mut().insert(spelling.into(), token);
        token
    }

    fn intern(&self, spelling: Rc<str>, first_use: Span) -> u32 {
        self.first_uses.borrow_mut().push(first_use);
        let mut names = self.names.borrow_mut();
        names.push(spelling);
        names.len() as u32 - 1
    }

    pub(crate) fn shift(&self, token: Token, span: Span) -> Result<(), Rejection> {
        let [last, _] = self.recent.get();
        self.recent.set([Some((token, span)), last]);
        self.nesting.borrow_mut().shift(span).map_err(|limit| Rejection::limit(limit, span))
    }

    /// A keyword that the book does not reserve, used as a name.
    pub fn keyword_as_name(&self, span: Span) -> Name {
        let spelling = span.of(self.text);
        // No token has a space in it, so this key cannot meet the keyword's own.
        let key: Rc<str> = format!(" {spelling}").into();
        match *self.words.borrow_mut().entry(key).or_insert_with(|| Token::Name(self.intern(spelling.into(), span))) {
            Token::Name(id) => Name { id, span },
            _ => unreachable!("only names are stored under such a key"),
        }
    }

    /// The first occurrence of the name with this id. Ids are given in the order of the text.
    pub fn first_use(&self, id: u32) -> Option<Name> {
        self.first_uses.borrow().get(id as usize).map(|&span| Name { id, span })
    }

    pub fn spelling(&self, name: Name) -> Rc<str> {
        self.names.borrow()[name.index()].clone()
    }

    /// Records that the text from `start` to `end` has become one piece of the tree.
    pub fn piece<T>(&self, nests: Nests, start: u32, end: u32, piece: T) -> Built<T> {
        let span = Span::new(start, end);
        let within = self.nesting.borrow_mut().reduce(span, nests);
        within.map(|()| piece).map_err(|limit| ParseError::User { error: Rejection::limit(limit, span) })
    }

    /// The phrase from `focus` to `end`.
    pub fn phrase<K>(&self, nests: Nests, focus: Span, end: u32, kind: K) -> Built<Phrase<K>> {
        self.piece(nests, focus.start, end, Phrase { kind, span: Span::new(focus.start, end), focus })
    }

    /// A phrase of one token.
    pub fn leaf<K>(&self, span: Span, kind: K) -> Phrase<K> {
        Phrase { kind, span, focus: span }
    }

    /// `left operator right`.
    pub fn infix<L, R, K>(
        &self,
        left: Phrase<L>,
        operator: Span,
        right: Phrase<R>,
        kind: impl FnOnce(Box<Phrase<L>>, Box<Phrase<R>>) -> K,
    ) -> Built<Phrase<K>> {
        let span = left.span.to(right.span);
        let phrase = Phrase { kind: kind(Box::new(left), Box::new(right)), span, focus: operator };
        self.piece(Nests::Operator, span.start, span.end, phrase)
    }

    /// A flat list, one item longer.
    pub fn append<T>(&self, start: u32, mut list: Vec<T>, item: T, end: u32) -> Built<Vec<T>> {
        list.push(item);
        self.middles.borrow_mut().note(Span::new(start, end));
        self.piece(Nests::Nothing, start, end, list)
    }

    /// Closes a sequence, after whose last statement stand `semicolons`.
    pub fn sequence<K>(&self, separator: Separator, statements: Vec<Phrase<K>>, semicolons: &[Span]) -> Vec<Phrase<K>> {
        let last = statements.last().filter(|_| separator == Separator::Ends);
        match (semicolons.get(usize::from(last.is_some())), last) {
            (Some(&extra), _) => self.lenient(extra, "the book's grammar has no `;` here"),
            (None, Some(last)) if semicolons.is_empty() => {
                self.lenient(Span::new(last.span.end, last.span.end), "the book ends every statement with `;`");
            }
            _ => {}
        }
        statements
    }

    pub fn integer(&self, span: Span) -> Built<Int> {
        self.digits(span.of(self.text), 0, span)
    }

    /// The number that `digits` spell, which may be `extra` digits past the usual limit.
    pub fn digits(&self, digits: &str, extra: usize, span: Span) -> Built<Int> {
        Int::from_digits(digits, self.max_digits + extra).ok_or_else(|| self.past(Limit::Digits(self.max_digits), span))
    }

    /// What stands between the quotes at `span`.
    pub fn quotation(&self, span: Span) -> String {
        self.vocabulary.quotes.read(span.of(self.text)).map(|(content, _)| content).unwrap_or_default()
    }

    /// Accepts a form that is outside the book's grammar.
    pub fn lenient(&self, span: Span, message: impl Into<String>) {
        let mut leniencies = self.leniencies.borrow_mut();
        if leniencies.len() < MAX_LENIENCIES {
            leniencies.push(Diagnostic::warning("leniency", message).at(span));
        }
    }

    pub fn refuse<T>(&self, span: Span, message: impl Into<String>, help: impl Into<String>) -> Built<T> {
        Err(ParseError::User { error: Diagnostic::error("syntax", message).at(span).help(help).into() })
    }

    fn past(&self, limit: Limit, span: Span) -> ParseError<u32, Token, Rejection> {
        ParseError::User { error: Rejection::limit(limit, span) }
    }
}
