//! Guesses at where an interpreter looks for its program, from its folders, its source and its messages.

use std::io::Read;
use std::path::Path;

use anyhow::Result;

use super::delivery::STEM;
use crate::running::Submission;

const MAX_GUESSES: usize = 16;
const MAX_FILES_READ: usize = 200;
const MAX_BYTES_READ: u64 = 256 << 10;
/// A file like this is the interpreter, and never its input.
const CODE: [&str; 24] = [
    "py", "pyc", "java", "class", "jar", "c", "h", "cc", "cpp", "hpp", "o", "so", "exe", "js", "ts", "json", "sh",
    "rs", "go", "rb", "lua", "rkt", "toml", "md",
];

#[derive(Default)]
pub struct Places {
    /// Each is empty or ends in `/`.
    pub folders: Vec<String>,
    /// Each is empty or begins with `.`.
    pub extensions: Vec<String>,
    /// Whole names that it mentions.
    pub files: Vec<String>,
}

fn add(guesses: &mut Vec<String>, guess: &str) {
    if guesses.len() < MAX_GUESSES && !guesses.iter().any(|known| known == guess) {
        guesses.push(guess.to_owned());
    }
}

fn start_of(path: &Path) -> String {
    let mut bytes = Vec::new();
    if path.is_file() {
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES_READ).read_to_end(&mut bytes))
            .unwrap_or_default();
    }
    if bytes.contains(&0) { String::new() } else { String::from_utf8_lossy(&bytes).into_owned() }
}

fn paths_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"_-./".contains(c)).map(|path| path.trim_end_matches('.'))
}

impl Places {
    /// `said` is what it has printed so far, which is the best evidence.
    pub fn guess(submission: &Submission, lang: &str, said: &str) -> Result<Places> {
        let (mut places, (folder, mut files)) = (Places::default(), submission.files()?);
        add(&mut places.folders, "");
        ["", ".txt", &format!(".{lang}")].iter().for_each(|extension| add(&mut places.extensions, extension));
        paths_in(said).filter(|path| path.contains(STEM)).for_each(|path| places.consider(path));
        files.retain(|file| !file.starts_with('.'));
        files.sort_by_key(|file| file.matches('/').count());
        let named = submission.command_words().iter();
        let sources = named.chain(&files).take(MAX_FILES_READ).map(|file| start_of(&folder.join(file)));
        for text in [said.to_owned()].into_iter().chain(sources) {
            let quoted = text
                .lines()
                .flat_map(|line| ['"', '\''].into_iter().flat_map(|quote| line.split(quote).skip(1).step_by(2)));
            quoted.filter(|text| !text.contains(' ')).flat_map(paths_in).for_each(|path| places.consider(path));
        }
        paths_in(said).for_each(|path| places.consider(path));
        for file in &files {
            places.consider(&if folder.join(file).is_dir() { format!("{file}/") } else { file.clone() });
        }
        Ok(places)
    }

    fn consider(&mut self, path: &str) {
        let path = path.trim_start_matches("./");
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
        let extension = name.rsplit_once('.').map(|(_, extension)| extension);
        if path.starts_with('/')
            || path.contains("..")
            || path.len() > 100
            || extension.is_some_and(|it| CODE.contains(&it))
        {
            return;
        }
        add(&mut self.folders, folder);
        if let Some(extension) = extension.filter(|it| it.len() <= 10 && it.starts_with(char::is_alphabetic)) {
            add(&mut self.extensions, &format!(".{extension}"));
            if !name.starts_with('.') && !name.contains(STEM) {
                add(&mut self.files, path);
            }
        }
    }
}
