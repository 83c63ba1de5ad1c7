//! Times whole processes.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// GNU time, which reports a process's peak memory.
const TIME: &str = "/usr/bin/time";

pub struct Contestant {
    pub name: String,
    pub command: Vec<OsString>,
    pub input: PathBuf,
}

pub struct Measured {
    pub name: String,
    pub seconds: f64,
    pub peak_megabytes: Option<f64>,
    pub output: String,
}

impl Contestant {
    fn run(&self, wrapper: &[OsString], output: &Path) -> Result<f64> {
        let mut words = wrapper.iter().chain(&self.command);
        let mut command = Command::new(words.next().context("the command is empty")?);
        command.args(words).stdin(File::open(&self.input)?).stdout(File::create(output)?).stderr(Stdio::inherit());
        // With it set, CPython would make a system call for each line.
        command.env_remove("PYTHONUNBUFFERED");
        let started = Instant::now();
        ensure!(command.status()?.success(), "{} failed", self.name);
        Ok(started.elapsed().as_secs_f64())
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
            result.seconds = result.seconds.min(contestant.run(&[], &folder.join("output"))?);
        }
    }
    Ok(results)
}
