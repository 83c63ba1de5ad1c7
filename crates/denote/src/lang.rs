//! The list of dialects.

use std::fmt;
use std::str::FromStr;

use denote_dialect::Dialect;

use crate::Error;

macro_rules! dialects {
    ($($(#[$doc:meta])* $lang:ident => $dialect:expr,)*) => {
        /// A book's language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Lang {
            $($(#[$doc])* $lang,)*
        }

        impl Lang {
            /// Every dialect.
            pub const ALL: &[Lang] = &[$(Lang::$lang),*];
        }

        /// In the order of [`Lang::ALL`].
        pub static DIALECTS: &[&dyn Dialect] = &[$(&$dialect),*];
    };
}

dialects! {
    /// Marcotty and Ledgard's Core subset.
    Marcotty => denote_marcotty::Marcotty,
    /// The get/print course language.
    GetPrint => denote_getprint::GetPrint,
    /// Ghezzi and Jazayeri's read/write language.
    Ghezzi => denote_ghezzi::Ghezzi,
    /// Blikle's Lingua-1.
    Lingua1 => denote_lingua1::Lingua1,
    /// Allison's continuation language.
    Allison => denote_allison::Allison,
}

impl Lang {
    /// The name that `--lang` takes, which is also the extension of its files.
    pub fn name(self) -> &'static str {
        crate::internal::dialect(self).book().name
    }
}

impl FromStr for Lang {
    type Err = Error;

    /// Takes a name or an alias, in any letter case.
    fn from_str(name: &str) -> Result<Lang, Error> {
        let is_called = |lang: &Lang| {
            let book = crate::internal::dialect(*lang).book();
            book.aliases.iter().chain([&book.name]).any(|known| known.eq_ignore_ascii_case(name))
        };
        Lang::ALL.iter().copied().find(is_called).ok_or_else(|| Error::UnknownLang(name.to_owned()))
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
