//! One input for books that read integers, characters or nothing.

use denote_dialect::BuiltIn;
use denote_kernel::{Halt, Input, InputForm};

/// The numbers as a book of the given form reads them, for books that have no input of their own.
///
/// Such books then side with the source on every read, so the encoding causes no difference.
pub fn built_in(text: &str, form: InputForm) -> Result<BuiltIn, Halt> {
    let mut numbers = Vec::new();
    Input::for_each_number(text, form, |n| numbers.push(n))?;
    Ok(BuiltIn { numbers, then_zeros: form == InputForm::Characters })
}

pub struct SharedInput<'t> {
    pub text: &'t str,
    pub built_in: BuiltIn,
    /// The numbers in `text`, if it is not a list of integers.
    pub extracted: Option<String>,
}

impl<'t> SharedInput<'t> {
    pub fn new(text: &'t str, source_form: InputForm) -> Result<SharedInput<'t>, Halt> {
        let built_in = built_in(text, source_form)?;
        let is_integers = Input::for_each_number(text, InputForm::Integers, drop).is_ok();
        let extracted = (!is_integers).then(|| built_in.numbers.iter().map(|n| format!("{n} ")).collect());
        Ok(SharedInput { text, built_in, extracted })
    }

    pub fn for_form(&self, form: InputForm) -> &str {
        match (form, &self.extracted) {
            (InputForm::None, _) => "",
            (InputForm::Integers, Some(extracted)) => extracted,
            _ => self.text,
        }
    }
}
