//! How an interpreter takes its program.

use crate::running::Call;

/// The file's name, where it must lie among the submission's own files.
pub const STEM: &str = "quiz";

#[derive(Clone, Copy, PartialEq)]
pub enum Channel {
    Argument,
    /// The name is the first line of standard input.
    Typed,
    /// The program itself is standard input, which leaves no room for any other.
    Piped,
    /// It is told nothing, and always opens the same file.
    Fixed,
}

#[derive(Clone)]
pub struct Delivery {
    pub channel: Channel,
    /// What the interpreter is told.
    pub name: String,
    /// Where it then looks.
    pub place: String,
}

impl Delivery {
    /// By the whole path of a file that has the book's extension.
    pub fn by_path(channel: Channel, lang: &str) -> Delivery {
        let path = format!("{}program.{lang}", Call::OUTSIDE);
        Delivery { channel, name: path.clone(), place: path }
    }

    pub fn call(&self, program: &str, input: &str) -> Call {
        // As an editor would save it.
        let program = format!("{program}{}", if program.is_empty() || program.ends_with('\n') { "" } else { "\n" });
        let name = |channel| (self.channel == channel).then(|| self.name.clone());
        Call {
            input: if self.channel == Channel::Piped { program.clone() } else { input.to_owned() },
            files: vec![(self.place.clone(), program)],
            argument: name(Channel::Argument),
            typed: name(Channel::Typed),
            answer_length: 0,
        }
    }

    /// What to say of it, unless it is what the command promised.
    pub fn habit(&self) -> Option<String> {
        let generic = |text: &str| text.replace(STEM, "NAME");
        let (name, place) = (generic(&self.name), generic(&self.place));
        let lookup = if self.name.starts_with(Call::OUTSIDE) {
            None
        } else if name == place {
            Some(format!("only works with a name like `{name}`"))
        } else {
            Some(format!("opens `{place}` when it is given `{name}`"))
        };
        match (self.channel, lookup) {
            (Channel::Argument, lookup) => {
                lookup.map(|lookup| format!("It takes no path to the program, and {lookup}."))
            }
            (Channel::Typed, None) => {
                Some("It asks for the program's file, and does not take it as an argument.".to_owned())
            }
            (Channel::Typed, Some(lookup)) => Some(format!("It asks for the program's file, and {lookup}.")),
            (Channel::Piped, _) => {
                Some("It reads the program from standard input, so no other input can reach it.".to_owned())
            }
            (Channel::Fixed, _) => Some(format!("It always runs the file `{}`, and takes no argument.", self.place)),
        }
    }
}
