//! Who takes part: Denote's release build, and those of the peers that are installed.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use denote::Lang;
use denote::internal::dialect;
use denote_compare::Fidelity;

use super::measure::Contestant;
use super::workloads::{Group, Workload};
use crate::differences::with_source;
use crate::{root, say};

pub const LUA: &str = "Lua";
pub const PYTHON: &str = "CPython";
pub const C: &str = "C";

pub struct Field {
    pub folder: tempfile::TempDir,
    denote: PathBuf,
    /// Each peer's name and executable.
    peers: Vec<(&'static str, OsString)>,
}

fn first_line(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).lines().next()?.to_owned())
}

fn build_denote() -> Result<PathBuf> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let arguments = ["build", "--release", "--package", "denote", "--message-format", "json-render-diagnostics"];
    let built = Command::new(cargo).args(arguments).current_dir(root()).stderr(Stdio::inherit()).output()?;
    ensure!(built.status.success(), "the release build failed");
    let executable =
        |line: &str| Some(PathBuf::from(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?));
    String::from_utf8_lossy(&built.stdout).lines().rev().find_map(executable).context("cargo built no executable")
}

impl Field {
    pub fn assemble(lua: &str, python: &str) -> Result<Field> {
        let (denote, folder) = (build_denote()?, tempfile::tempdir()?);
        let compiled = folder.path().join("peers");
        let compiles =
            Command::new("cc").arg("-O2").arg(root().join("xtask/bench/peers.c")).arg("-o").arg(&compiled).status();
        let found = [
            (LUA, first_line(lua, &["-v"]), Some(lua.into())),
            // The interpreter itself, since `python3` may be a slow wrapper.
            (
                PYTHON,
                first_line(python, &["--version"]),
                first_line(python, &["-c", "import sys; print(sys.executable)"]).map(Into::into),
            ),
            (
                C,
                first_line("cc", &["--version"]),
                compiles.is_ok_and(|status| status.success()).then(|| compiled.into()),
            ),
        ];
        let mut peers = Vec::new();
        for (name, version, executable) in found {
            match version.zip(executable) {
                Some((version, executable)) => {
                    say(&format!("{name}: {version}"))?;
                    peers.push((name, executable));
                }
                None => say(&format!("{name} is not installed, and is skipped"))?,
            }
        }
        Ok(Field { folder, denote, peers })
    }

    pub fn file(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    }

    pub fn peer(&self, name: &str) -> Option<&OsString> {
        self.peers.iter().find(|(own, _)| *own == name).map(|(_, executable)| executable)
    }

    pub fn input(&self, workload: &Workload, size: u64) -> Result<PathBuf> {
        let count = if workload.group == Group::Streams { size } else { 0 };
        self.file(
            &format!("input-{count}"),
            &(0..count).map(|index| format!("{}\n", index * 7919 % 100_003)).collect::<String>(),
        )
    }

    /// The workload in `lang`, if that dialect can say it.
    pub fn dialect(&self, workload: &Workload, size: u64, lang: Lang) -> Result<Option<Contestant>> {
        // A long text is one statement over and over, so that statement is translated just once.
        let repeats = if workload.group == Group::Text { size } else { 1 };
        let text = (workload.program)(size / repeats);
        let translated = with_source(workload.lang, &text, |source| {
            Ok(denote_compare::translate(source, dialect(lang), Fidelity::Meaning, None)
                .ok()
                .map(|translation| translation.text))
        })?;
        let Some(mut text) = translated else { return Ok(None) };
        if let Some(line) = text.lines().find(|line| line.contains("total + 1")).filter(|_| repeats > 1) {
            text = text.replace(line, &vec![line; repeats as usize].join("\n"));
        }
        let contestant = self.denote(lang.name(), &format!("{size}.{lang}"), &text)?;
        Ok(Some(Contestant { input: self.input(workload, size)?, ..contestant }))
    }

    /// `denote run` on a file with this text.
    pub fn denote(&self, name: &str, file: &str, text: &str) -> Result<Contestant> {
        let command = vec![self.denote.clone().into(), "run".into(), self.file(file, text)?.into()];
        Ok(Contestant { name: name.to_owned(), command, input: self.file("no-input", "")? })
    }

    pub fn peers(&self, workload: &Workload) -> Result<Vec<Contestant>> {
        let (size, mut contestants) = (workload.size, Vec::new());
        let own = |file: &str| root().join("xtask/bench").join(Path::new(file)).into_os_string();
        let call = [workload.name.into(), size.to_string().into()];
        let lines = |indent: &str| format!("{indent}total = total + 1\n").repeat(size as usize);
        for (name, executable) in &self.peers {
            let arguments: Vec<OsString> = match (*name, workload.group) {
                (LUA, Group::Text) => {
                    vec![self.file("text.lua", &format!("local total = 0\n{}print(total)\n", lines("")))?.into()]
                }
                (PYTHON, Group::Text) => vec![
                    self.file("text.py", &format!("def main():\n total = 0\n{} print(total)\nmain()\n", lines(" ")))?
                        .into(),
                ],
                (PYTHON, _) => [own("peers.py")].into_iter().chain(call.clone()).collect(),
                // Lua and C have no big numbers, and C does not parse when it runs.
                (_, Group::Big | Group::Text) => continue,
                (LUA, _) => [own("peers.lua")].into_iter().chain(call.clone()).collect(),
                _ => call.to_vec(),
            };
            let command = std::iter::once(executable.clone()).chain(arguments).collect();
            contestants.push(Contestant { name: (*name).to_owned(), command, input: self.input(workload, size)? });
        }
        Ok(contestants)
    }
}
