//! A case with the crate of its book, which is what `--against` holds another interpreter to.

use denote::Lang;

pub struct Case {
    pub lang: Lang,
    pub case: denote_cases::Case,
}

impl Case {
    pub fn untied(&self) -> denote_cases::Case {
        self.case.clone()
    }
}
