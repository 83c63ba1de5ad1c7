//! What stops a definition from loading.

use denote_kernel::{Diagnostic, Span};

/// The first mistake in the text, and the others. It is boxed, since nearly every function of the loader may give one.
pub struct Mistake(pub Box<Diagnostic>, Vec<Diagnostic>);

pub type Checked<T> = Result<T, Mistake>;

pub fn mistake(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("definition", message).at(span)
}

/// A mistake in the domains. In a file of format 1 it is only a warning.
pub fn misfit(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("domain", message).at(span)
}

/// Every result, or every mistake.
pub fn all_of<T>(results: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let (mut all, mut mistakes) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(own) => all.push(own),
            Err(own) => mistakes.extend(own.all()),
        }
    }
    Mistake::among(mistakes).map_or(Ok(all), Err)
}

impl Mistake {
    pub fn among(mistakes: impl IntoIterator<Item = Diagnostic>) -> Option<Mistake> {
        let mut all = mistakes.into_iter();
        Some(Mistake::from(all.next()?).with(all))
    }

    pub fn with(self, others: impl IntoIterator<Item = Diagnostic>) -> Mistake {
        let mut all = Vec::from_iter(self.all().chain(others));
        all.sort_by_key(|own| own.span.map(|span| span.start));
        all.dedup_by(|a, b| (a.span, &a.message) == (b.span, &b.message));
        Mistake(Box::new(all.remove(0)), all)
    }

    pub fn all(self) -> impl Iterator<Item = Diagnostic> {
        std::iter::once(*self.0).chain(self.1)
    }
}

impl From<Box<Diagnostic>> for Mistake {
    fn from(diagnostic: Box<Diagnostic>) -> Mistake {
        Mistake(diagnostic, Vec::new())
    }
}

impl From<Diagnostic> for Mistake {
    fn from(diagnostic: Diagnostic) -> Mistake {
        Box::new(diagnostic).into()
    }
}

impl From<denote_books::Mistake> for Mistake {
    fn from(found: denote_books::Mistake) -> Mistake {
        mistake(Span::new(found.range.start as u32, found.range.end as u32), found.message).helps(found.help).into()
    }
}
