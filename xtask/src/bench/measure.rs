//! Times whole processes.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// GNU time, which reports a process's peak memory.
const TIME: &str = "/usr/bin/time";

#[derive(Clone)]
pub struct Contestant {
    pub name: String,
    pub command: Vec<OsString>,
    pub input: PathBuf,
}

pub struct Measured {
    pub name: String,
    pub seconds: f64,
    /// In user and in system mode. Other work on the machine changes it far less.
    pub cpu_seconds: f64,
    pub peak_megabytes: Option<f64>,
    pub output: String,
}

/// Of all the children that have ended.
#[cfg(unix)]
fn cpu_seconds() -> Option<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
    Some((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
}

#[cfg(not(unix))]
fn cpu_seconds() -> Option<f64> {
    None
}

impl Contestant {
    /// Denote's command, by the equations in this file.
    pub fn by(mut self, definition: PathBuf) -> Contestant {
        self.command.extend(["--lang".into(), definition.into()]);
        self
    }

    /// Denote's command with another word in the place of `run`.
    pub fn with_verb(mut self, verb: &str) -> Contestant {
        self.command[1] = verb.into();
        self
    }

    /// The time on the clock, and that of the CPU where the system tells it.
    fn run(&self, wrapper: &[OsString], output: &Path) -> Result<(f64, f64)> {
        let said = output.with_extension("errors");
        let mut words = wrapper.iter().chain(&self.command);
        let mut command = Command::new(words.next().context("the command is empty")?);
        command.args(words).stdin(File::open(&self.input)?).stdout(File::create(output)?).stderr(File::create(&said)?);
        // With it set, CPython would make a system call for each line.
        command.env_remove("PYTHONUNBUFFERED");
        let (started, before) = (Instant::now(), cpu_seconds());
        ensure!(command.status()?.success(), "{} failed: {}", self.name, fs::read_to_string(said)?);
        let seconds = started.elapsed().as_secs_f64();
        Ok((seconds, before.zip(cpu_seconds()).map_or(seconds, |(before, after)| after - before)))
    }

    /// A first run, untimed, for the output and the memory.
    fn warm_up(&self, folder: &Path) -> Result<Measured> {
        let (output, report) = (folder.join("output"), folder.join("memory"));
        let wrapper = [TIME.into(), "-f".into(), "%M".into(), "-o".into(), report.clone().into()];
        let has_time = cfg!(target_os = "linux") && Path::new(TIME).exists();
        self.run(if has_time { &wrapper } else { &[] }, &output)?;
        let kilobytes = fs::read_to_string(report).ok().and_then(|text| text.trim().parse::<f64>().ok());
        Ok(Measured {
            name: self.name.clone(),
            seconds: f64::INFINITY,
            cpu_seconds: f64::INFINITY,
            peak_megabytes: kilobytes.map(|size| size / 1000.0),
            output: fs::read_to_string(output)?,
        })
    }
}

/// The best of `rounds` for each. The contestants take turns, so that noise falls on all alike.
pub fn race(contestants: &[Contestant], rounds: u32, folder: &Path) -> Result<Vec<Measured>> {
    let mut results = contestants.iter().map(|contestant| contestant.warm_up(folder)).collect::<Result<Vec<_>>>()?;
    for _ in 0..rounds {
        for (contestant, result) in contestants.iter().zip(&mut results) {
            let (seconds, cpu_seconds) = contestant.run(&[], &folder.join("output"))?;
            (result.seconds, result.cpu_seconds) = (result.seconds.min(seconds), result.cpu_seconds.min(cpu_seconds));
        }
    }
    Ok(results)
}
