//! One run of one command, within bounds.

use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::pipes::Pipes;
use super::{CannotStart, may_go_on};

/// Of standard output, and of standard error.
pub const MAX_OUTPUT: usize = 4 << 20;
/// Room for banners and debugging lines.
const HELD_BESIDES: usize = 64 << 10;
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

/// Held for writing while an executable is copied. A child started just then would inherit the open
/// file for a moment, and the copy would be "busy" when its turn came to run.
pub static STARTING: RwLock<()> = RwLock::new(());

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ended {
    Exited(i32),
    /// With the signal in words.
    Crashed(String),
    TimedOut,
    Flooded,
    /// With the reason.
    NotRun(&'static str),
}

#[derive(Clone)]
pub struct Response {
    pub ended: Ended,
    pub output: String,
    pub errors: String,
    pub time: Duration,
}

impl Response {
    pub fn not_run(why: &'static str) -> Response {
        Response { ended: Ended::NotRun(why), output: String::new(), errors: String::new(), time: Duration::ZERO }
    }
}

/// `answer_length` is how long a right output is. Of one that is far longer, only the two ends are kept.
pub fn run(mut command: Command, input: &str, answer_length: usize, timeout: Duration) -> Result<Response> {
    may_go_on()?;
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let child = {
        let _no_copy_is_open = STARTING.read().unwrap_or_else(PoisonError::into_inner);
        command.spawn()
    };
    let mut group = Group(child.with_context(|| CannotStart(command.get_program().to_string_lossy().into_owned()))?);
    let (started, mut pipes) = (Instant::now(), Pipes::new(&mut group.0, input.as_bytes())?);
    let (mut streams, mut pause) = ([Vec::new(), Vec::new()], Duration::from_micros(20));
    let flooded = |streams: &[Vec<u8>; 2]| streams.iter().any(|stream| stream.len() > MAX_OUTPUT);
    let ended = loop {
        may_go_on()?;
        if !pipes.pump(&mut streams, LONGEST_PAUSE)? && group.0.try_wait()?.is_none() {
            // Its streams close just before it ends.
            std::thread::sleep(pause);
            pause = LONGEST_PAUSE.min(pause * 2);
        }
        match group.0.try_wait()? {
            _ if flooded(&streams) => break Ended::Flooded,
            Some(status) => break ending(status),
            None if started.elapsed() > timeout => break Ended::TimedOut,
            None => {}
        }
    };
    let time = started.elapsed();
    drop(group);
    // What escaped the group may hold the pipes for ever, so the rest is read only briefly.
    let last_call = Instant::now() + 20 * LONGEST_PAUSE;
    while !flooded(&streams) && pipes.pump(&mut streams, LONGEST_PAUSE)? && Instant::now() < last_call {}
    let ended = if flooded(&streams) { Ended::Flooded } else { ended };
    let [output, errors] = streams.map(|mut bytes| {
        if ended == Ended::Flooded {
            bytes.truncate(4096);
        }
        let each_end = HELD_BESIDES / 2 + 8 * answer_length;
        if bytes.len() > 2 * each_end {
            bytes = [&bytes[..each_end], "\n…\n".as_bytes(), &bytes[bytes.len() - each_end..]].concat();
        }
        String::from_utf8_lossy(&bytes).replace("\r\n", "\n")
    });
    Ok(Response { ended, output, errors, time })
}

fn ending(status: ExitStatus) -> Ended {
    const FAULTS: [(i32, &str); 5] = [
        (4, "an illegal instruction (SIGILL)"),
        (6, "an abort (SIGABRT)"),
        (if cfg!(target_os = "linux") { 7 } else { 10 }, "a bus error (SIGBUS)"),
        (8, "an arithmetic fault (SIGFPE)"),
        (11, "a segmentation fault (SIGSEGV)"),
    ];
    #[cfg(unix)]
    let signal = std::os::unix::process::ExitStatusExt::signal(&status);
    #[cfg(not(unix))]
    let signal = None;
    // A shell reports its command's signal as 128 more.
    let fault = FAULTS.iter().find(|(number, _)| signal == Some(*number) || status.code() == Some(128 + number));
    match (fault, status.code()) {
        (Some((_, words)), _) => Ended::Crashed((*words).to_owned()),
        (None, Some(code)) if code.cast_unsigned() >> 28 == 0xC => Ended::Crashed(format!("the exception {code:#X}")),
        (None, Some(code)) => Ended::Exited(code),
        (None, None) => Ended::Crashed(status.to_string()),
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
        let _: io::Result<_> = self.0.kill().and(self.0.wait());
    }
}
