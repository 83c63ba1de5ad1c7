//! Standard output, standard error and Ctrl-C.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anstream::ColorChoice;
use anyhow::{Context, Result};
use denote_explain::terminal::{BOLD, CYAN, PLAIN, RED, printable};
use serde::Serialize;

pub const INTERRUPTED: u8 = 130;
/// How long a run has to report on an interruption, as in the middle of one huge multiplication.
const GRACE: Duration = Duration::from_secs(2);

static WAITING_FOR_INPUT: AtomicBool = AtomicBool::new(false);

pub fn choose_colour(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

/// Styled text for people.
pub fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).context("cannot write the output")
}

pub fn print_raw(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).context("cannot write the output")
}

pub fn print_json(document: &impl Serialize) -> Result<()> {
    let mut json = serde_json::to_vec(document)?;
    json.push(b'\n');
    print_raw(&json)
}

/// Writes to standard error. If even that fails, there is nobody left to tell.
pub fn tell(text: &str) {
    anstream::stderr().lock().write_all(text.as_bytes()).unwrap_or_default();
}

pub fn error(message: &str) {
    tell(&format!("{BOLD}{RED}error{PLAIN}: {}\n", printable(message)));
}

/// A mistake in a definition is shown at its place in the file.
pub fn failure(failure: &anyhow::Error) {
    match failure.downcast_ref::<denote_definition::Located>() {
        Some(mistake) => tell(&mistake.render()),
        None => error(&format!("{failure:#}")),
    }
}

pub fn note(message: &str) {
    tell(&format!("{BOLD}{CYAN}note{PLAIN}: {}\n", printable(message)));
}

pub fn width() -> usize {
    let of_terminal = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok())
        .or_else(of_terminal)
        .unwrap_or(80)
        .clamp(50, 120)
}

/// A flag that Ctrl-C raises, so that a run can keep its output and say where it was.
pub fn interrupt_flag() -> Option<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = flag.clone();
    let handler = move || {
        raised.store(true, Ordering::Relaxed);
        if !WAITING_FOR_INPUT.load(Ordering::Relaxed) {
            std::thread::sleep(GRACE);
        }
        tell("\ninterrupted\n");
        std::process::exit(INTERRUPTED.into());
    };
    ctrlc::set_handler(handler).ok().map(|()| flag)
}

/// Standard input. Ctrl-C during a wait for it ends the process at once, since all is flushed.
pub struct Stdin;

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        WAITING_FOR_INPUT.store(true, Ordering::Relaxed);
        let result = io::stdin().read(buffer);
        WAITING_FOR_INPUT.store(false, Ordering::Relaxed);
        result
    }
}

/// The program's own output. It remembers whether a line is left open.
#[derive(Default)]
pub struct ProgramOutput {
    line_is_open: bool,
}

impl ProgramOutput {
    /// Keeps a diagnostic, or the shell's prompt, off the program's last line. The output itself is unchanged.
    pub fn close_line(&self) {
        if self.line_is_open && io::stdout().is_terminal() && io::stderr().is_terminal() {
            tell("\n");
        }
    }
}

impl Write for ProgramOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.line_is_open = bytes.last() != Some(&b'\n');
        io::stdout().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
