//! What `--lang` names: a built-in book, or a definition file.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use denote::internal::{self, Engine};
use denote_definition::Definition;

use crate::files;

#[derive(Clone)]
pub enum BookArg {
    BuiltIn(String),
    File(PathBuf),
}

#[derive(Clone)]
pub struct BookParser;

pub fn is_definition(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("den"))
}

fn built_in() -> impl Iterator<Item = PossibleValue> {
    let aliases = |name: &str| name.parse().map_or(&[][..], |lang| internal::dialect(lang).book().aliases);
    internal::book_names().map(move |name| PossibleValue::new(name).aliases(aliases(name)))
}

impl TypedValueParser for BookParser {
    type Value = BookArg;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<BookArg, clap::Error> {
        if is_definition(Path::new(value)) {
            return Ok(BookArg::File(value.into()));
        }
        let offered = built_in().chain([PossibleValue::new("FILE.den")]);
        PossibleValuesParser::new(offered).parse_ref(command, arg, value).map(BookArg::BuiltIn)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(built_in()))
    }
}

/// A mistake in it is a [`denote_definition::Located`].
pub fn load(path: &Path) -> Result<&'static Definition> {
    let read = |path: &Path| {
        files::program(path)?.ok_or_else(|| anyhow::anyhow!("{} is past the size limit", files::display(path)))
    };
    let definition =
        Definition::load(&files::display(path), &read(path)?, &|base| read(base).map_err(|why| why.to_string()))?;
    // A command has its books until the process ends.
    Ok(Box::leak(Box::new(definition)))
}

impl BookArg {
    pub fn engine(&self) -> Result<Engine<'static>> {
        match self {
            BookArg::BuiltIn(name) => Ok(Engine::named(name)?),
            BookArg::File(path) => load(path).map(Engine::Equations),
        }
    }
}
