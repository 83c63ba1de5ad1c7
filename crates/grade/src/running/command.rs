//! A command as a user writes it, with `{}` for the program's file.

use std::fmt;
use std::path::{Component, Path};
use std::process::Command;

use anyhow::{Context, Result, ensure};

const HOLE: &str = "{}";

#[derive(Clone)]
pub struct Template {
    words: Vec<String>,
}

/// The system would not start this program.
#[derive(Debug)]
pub struct CannotStart(pub String);

impl fmt::Display for CannotStart {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "cannot start `{}`", self.0)
    }
}

impl Template {
    /// It is split as a shell would, but no shell runs it. With no `{}`, the file comes last.
    pub fn new(command: &str) -> Result<Template> {
        let mut words = shell_words::split(&keeping_backslashes(command, cfg!(windows)))
            .context("cannot split the command into words")?;
        ensure!(words.first().is_some_and(|word| !word.is_empty()), "the command is empty");
        if !words.iter().any(|word| word.contains(HOLE)) {
            words.push(HOLE.to_owned());
        }
        Ok(Template { words })
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Makes absolute each word that is a path from `origin` to something that `copy` lacks, such as `../run.py`.
    pub fn anchor(&mut self, origin: &Path, copy: &Path) {
        for word in &mut self.words {
            let leaves = Path::new(word).components().any(|part| part == Component::ParentDir);
            if origin.join(&word).exists() && (leaves || !copy.join(&word).exists()) {
                *word = origin.join(&word).to_string_lossy().into_owned();
            }
        }
    }

    /// With no `file`, a word that is only `{}` is left out.
    pub fn command(&self, folder: &Path, file: Option<&str>) -> Command {
        let kept = self.words.iter().filter(|word| file.is_some() || *word != HOLE);
        let mut words = kept.map(|word| word.replace(HOLE, file.unwrap_or_default()));
        let program = words.next().unwrap_or_default();
        // Systems differ on where a relative program is looked for.
        let is_path = program.contains(std::path::is_separator);
        let mut command = if is_path { Command::new(folder.join(program)) } else { Command::new(program) };
        command.args(words).current_dir(folder);
        command
    }
}

/// Doubles each backslash that is part of a path. Only one before a space, a quote or a backslash
/// is an escape, and on Windows none is.
fn keeping_backslashes(command: &str, windows: bool) -> String {
    let (mut kept, mut quote, mut characters) = (String::new(), None, command.chars().peekable());
    while let Some(character) = characters.next() {
        kept.push(character);
        match (character, quote) {
            ('\'' | '"', None) => quote = Some(character),
            (_, Some(open)) if character == open => quote = None,
            ('\\', None | Some('"')) => {
                let escapes = |next: &char| !windows && (next.is_whitespace() || "'\"\\$`;&|<>()*?#{}".contains(*next));
                kept.push(characters.next_if(escapes).unwrap_or('\\'));
            }
            _ => {}
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let split = |command, windows| shell_words::split(&keeping_backslashes(command, windows)).unwrap();
        for windows in [false, true] {
            assert_eq!(
                split(r#"C:\Python\python.exe "D:\my class\new.py" 'a\b' .\x"#, windows),
                [r"C:\Python\python.exe", r"D:\my class\new.py", r"a\b", r".\x"]
            );
        }
        assert_eq!(split(r#"\\server\share\x "C:\a b\" in\{}"#, true), [r"\\server\share\x", r"C:\a b\", r"in\{}"]);
        assert_eq!(split(r#"my\ file "a\"b" it\'s"#, false), ["my file", "a\"b", "it's"]);
    }
}
