//! A submission: copied, built once, and then run in a clean folder each time.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::copy::{Inventory, Private, copy_whole, mirror, resolved};
use super::{CannotStart, Ended, Response, Template, process};

const COMMANDS_FILE: &str = "denote.toml";
/// The submission's files, and its `TMPDIR`, within a private folder.
const WORK: &str = "work";
const SCRATCH: &str = "tmp";
const SECOND_CHANCES: u64 = 2;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Commands {
    build: Option<String>,
    run: Option<String>,
}

pub struct Submission {
    template: Template,
    /// As the build left it. Nothing runs here afterwards.
    master: Private,
    /// Copies that are known to be clean, since a fresh one for each run would be slow.
    idle: Mutex<Vec<(Private, Inventory)>>,
    timeout: Duration,
    time_limit: Duration,
    microseconds_spent: AtomicU64,
    true_timeouts: AtomicU64,
}

pub enum Built {
    Ready(Submission),
    /// The build command, and what came of it.
    Failed(String, Response),
}

/// One run. Paths start in the folder where it runs, and [`Call::OUTSIDE`] is a private folder beside that.
#[derive(Default)]
pub struct Call {
    pub files: Vec<(String, String)>,
    pub argument: Option<String>,
    /// A line before the input.
    pub typed: Option<String>,
    pub input: String,
    /// How long a right output is, if that is more than a few lines.
    pub answer_length: usize,
}

impl Call {
    /// It is given to the command as an absolute path, and reads so again in the output.
    pub const OUTSIDE: &str = "…/";
}

impl Submission {
    /// With no `folder` it is what the current folder holds. A folder's own commands replace those given.
    pub fn build(
        folder: Option<&Path>,
        (build, run): (Option<&str>, Option<&str>),
        timeout: Duration,
        time_limit: Duration,
    ) -> Result<Built> {
        let origin = resolved(folder.unwrap_or(Path::new("."))).context("cannot find the folder")?;
        ensure!(origin.is_dir(), "it is a file, and a submission must be a folder");
        let own_file =
            Some(origin.join(COMMANDS_FILE)).filter(|file| file.is_file() && (folder.is_some() || run.is_none()));
        let own = own_file.as_deref().map(read_commands).transpose()?.unwrap_or_default();
        let build = own.build.as_deref().or(build.filter(|_| own.run.is_none()));
        let run = own
            .run
            .as_deref()
            .or(run)
            .with_context(|| format!("no --run is given, and no `run` in a {COMMANDS_FILE}"))?;
        let (mut template, master) = (Template::new(run)?, Private::new()?);
        let work = master.path().join(WORK);
        match folder {
            Some(_) => copy_whole(&origin, &work)?,
            None => mirror(&origin, &work, template.words())?,
        }
        template.anchor(&origin, &work);
        fs::create_dir(master.path().join(SCRATCH))?;
        if let Some(build) = build {
            let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
            let mut command = Command::new(shell);
            command.args([flag, build]).current_dir(&work);
            let response = run_in(master.path(), command, "", 0, time_limit)?;
            if response.ended != Ended::Exited(0) {
                return Ok(Built::Failed(build.to_owned(), response));
            }
        }
        let (idle, microseconds_spent, true_timeouts) = Default::default();
        Ok(Built::Ready(Submission { template, master, idle, timeout, time_limit, microseconds_spent, true_timeouts }))
    }

    /// Where its files are, and their paths from there.
    pub fn files(&self) -> Result<(PathBuf, Vec<String>)> {
        let work = self.master.path().join(WORK);
        let name = |path: &Path| Some(path.strip_prefix(&work).ok()?.to_str()?.replace('\\', "/"));
        let names = Inventory::of(&work)?.paths().filter_map(name).collect();
        Ok((work, names))
    }

    pub fn command_words(&self) -> &[String] {
        self.template.words()
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(Private, Inventory)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn clean_copy(&self) -> Result<(Private, Inventory)> {
        if let Some(copy) = self.idle().pop() {
            return Ok(copy);
        }
        let copy = Private::new()?;
        copy_whole(&self.master.path().join(WORK), &copy.path().join(WORK))?;
        fs::create_dir(copy.path().join(SCRATCH))?;
        let inventory = Inventory::of(copy.path())?;
        Ok((copy, inventory))
    }

    /// A time-out may be a busy machine's doing, so it gets a second run, until a few have come twice.
    pub fn run(&self, call: &Call) -> Result<Response> {
        let mut response = self.run_once(call)?;
        if response.ended == Ended::TimedOut && self.true_timeouts.load(Ordering::Relaxed) < SECOND_CHANCES {
            response = self.run_once(call)?;
            self.true_timeouts.fetch_add(u64::from(response.ended == Ended::TimedOut), Ordering::Relaxed);
        }
        Ok(response)
    }

    fn run_once(&self, call: &Call) -> Result<Response> {
        if Duration::from_micros(self.microseconds_spent.load(Ordering::Relaxed)) > self.time_limit {
            return Ok(Response::not_run("the submission had used up its --time-limit"));
        }
        let (copy, inventory) = self.clean_copy()?;
        let (root, work) = (copy.path(), copy.path().join(WORK));
        for (path, text) in &call.files {
            match path.strip_prefix(Call::OUTSIDE) {
                Some(name) => fs::write(root.join(name), text).context("cannot write the program")?,
                // A place that cannot be written is simply not where the interpreter finds its program.
                None => write_inside(&work, Path::new(path), text).unwrap_or_default(),
            }
        }
        let absolute = |name: &String| name.replacen(Call::OUTSIDE, &outside(root), 1);
        let command = self.template.command(&work, call.argument.as_ref().map(absolute).as_deref());
        let typed = call.typed.as_ref().map(|name| absolute(name) + "\n").unwrap_or_default();
        let response =
            run_in(root, command, &(typed + &call.input), call.answer_length, self.timeout).map_err(|mut error| {
                // The user's own word for the program says more than our path to it.
                error
                    .downcast_mut::<CannotStart>()
                    .into_iter()
                    .for_each(|name| name.0.clone_from(&self.template.words()[0]));
                error
            })?;
        self.microseconds_spent.fetch_add(response.time.as_micros() as u64, Ordering::Relaxed);
        if inventory.restore(root) {
            self.idle().push((copy, inventory));
        }
        Ok(response)
    }
}

fn read_commands(file: &Path) -> Result<Commands> {
    let read = || -> Result<Commands> {
        ensure!(file.metadata()?.len() <= 64 << 10, "it is longer than 64 KiB");
        Ok(toml::from_str(&denote_syntax::decode(&fs::read(file)?)?)?)
    };
    read().with_context(|| format!("cannot read its {COMMANDS_FILE}"))
}

fn outside(root: &Path) -> String {
    format!("{}{}", root.display(), std::path::MAIN_SEPARATOR)
}

/// The private folder's path differs from run to run, so it is taken out of what the command prints.
fn run_in(root: &Path, mut command: Command, input: &str, answer_length: usize, timeout: Duration) -> Result<Response> {
    command.envs(["TMPDIR", "TEMP", "TMP"].map(|name| (name, root.join(SCRATCH)))).env("PWD", root.join(WORK));
    let mut response = process::run(command, input, answer_length, timeout)?;
    for stream in [&mut response.output, &mut response.errors] {
        *stream = stream.replace(&outside(&root.join(WORK)), "").replace(&outside(root), Call::OUTSIDE);
    }
    Ok(response)
}

/// Writes below `work`, and never through a link.
fn write_inside(work: &Path, path: &Path, text: &str) -> Result<()> {
    let mut at = work.to_owned();
    for part in path.components() {
        ensure!(matches!(part, Component::Normal(_)), "the path leaves the folder");
        match at.symlink_metadata() {
            Ok(found) => ensure!(found.is_dir(), "the path passes a link or a file"),
            Err(_) => fs::create_dir(&at)?,
        }
        at.push(part);
    }
    if at.symlink_metadata().is_ok() {
        fs::remove_file(&at)?;
    }
    Ok(fs::write(at, text)?)
}
