//! Runs the outside command on one program, within bounds.
//!
//! Its streams are files and not pipes. So a command that never reads cannot block us, and neither
//! can a child that it leaves holding its output.

use std::fmt;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use denote_kernel::notation::clip;

use denote_cases::Case;

const MAX_OUTPUT: u64 = 4 << 20;
const LONGEST_PAUSE: Duration = Duration::from_millis(5);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(PartialEq, Eq)]
pub enum Ended {
    Succeeded,
    /// With the exit status in words.
    Failed(String),
    TimedOut,
    Flooded,
    NotRun,
}

pub struct Response {
    pub ended: Ended,
    pub output: String,
    /// The last line of its standard error.
    pub complaint: String,
}

impl Response {
    pub fn not_run() -> Response {
        Response { ended: Ended::NotRun, output: String::new(), complaint: String::new() }
    }
}

impl fmt::Display for Response {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (output, complaint) = (clip(&self.output, 200), &self.complaint);
        match &self.ended {
            Ended::Succeeded => write!(f, "{output:?}"),
            Ended::Failed(status) if complaint.is_empty() => write!(f, "{output:?}, then {status}"),
            Ended::Failed(status) => write!(f, "{output:?}, then {status}, saying {complaint:?}"),
            Ended::TimedOut => write!(f, "{output:?}, then it timed out"),
            Ended::Flooded => {
                write!(f, "more than {} MiB of output, starting {:?}", MAX_OUTPUT >> 20, clip(&output, 40))
            }
            Ended::NotRun => f.write_str("not run, since every earlier program timed out"),
        }
    }
}

pub struct Interpreter {
    words: Vec<String>,
    timeout: Duration,
}

impl Interpreter {
    /// `command` is split as a shell would, but no shell runs it. With no `{}`, the file comes last.
    pub fn new(command: &str, timeout: Duration) -> Result<Interpreter> {
        let mut words = shell_words::split(command).context("cannot split the command into words")?;
        ensure!(!words.is_empty(), "the command is empty");
        if !words.iter().any(|word| word.contains("{}")) {
            words.push("{}".to_owned());
        }
        // The commands have process groups of their own, which the terminal's Ctrl-C does not reach.
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).context("cannot watch for Ctrl-C")?;
        Ok(Interpreter { words, timeout })
    }

    pub fn run(&self, case: &Case) -> Result<Response> {
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let [program, input, output, errors] =
            [&format!("program.{}", case.lang), "input", "output", "errors"].map(|name| folder.path().join(name));
        fs::write(&program, &case.entry.program)?;
        fs::write(&input, &case.entry.input)?;
        let mut words = self.words.iter().map(|word| word.replace("{}", &program.to_string_lossy()));
        let mut command = Command::new(words.next().unwrap_or_default());
        let streams = [File::create(&output)?, File::create(&errors)?];
        command.args(words).stdin(File::open(&input)?).stdout(streams[0].try_clone()?).stderr(streams[1].try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);

        let mut group = Group(command.spawn().with_context(|| format!("cannot start `{}`", self.words[0]))?);
        let ended = self.wait(&mut group.0, &streams)?;
        drop(group);
        let complaint =
            read_start(&errors).lines().rfind(|line| !line.trim().is_empty()).map(|line| clip(line.trim(), 160));
        let output = if ended == Ended::Succeeded { read_start(&output) } else { clip(&read_start(&output), 1000) };
        Ok(Response { ended, output, complaint: complaint.unwrap_or_default() })
    }

    fn wait(&self, child: &mut Child, streams: &[File; 2]) -> Result<Ended> {
        let started = Instant::now();
        loop {
            ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
            let status = child.try_wait()?;
            if streams.iter().any(|file| file.metadata().is_ok_and(|file| file.len() > MAX_OUTPUT)) {
                return Ok(Ended::Flooded);
            }
            match status {
                Some(status) if status.success() => return Ok(Ended::Succeeded),
                Some(status) => return Ok(Ended::Failed(status.to_string())),
                None if started.elapsed() > self.timeout => return Ok(Ended::TimedOut),
                None => std::thread::sleep((started.elapsed() / 4).clamp(LONGEST_PAUSE / 20, LONGEST_PAUSE)),
            }
        }
    }
}

/// The command with all that it started. Dropping it ends them.
struct Group(Child);

impl Drop for Group {
    fn drop(&mut self) {
        // Each of these fails only if there is nothing left to end.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A command that removed its own output has none.
fn read_start(path: &Path) -> String {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(MAX_OUTPUT).read_to_end(&mut bytes)).unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}
