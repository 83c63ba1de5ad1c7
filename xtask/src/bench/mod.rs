//! `cargo xtask bench`: whole-process times as ratios to peers in the same run.

mod definitions;
mod field;
mod measure;
mod spelling;
mod workloads;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use denote::Lang;

use self::field::{C, Field, LUA, PYTHON};
use self::measure::{Measured, race};
use self::workloads::{BRANCHY, Group, PARSING, SIEVE, STREAMS, VARIABLES, Workload};
use crate::say;

/// What grows tenfold, the workload that has it, and the dialects to try.
const SCALING: [(&str, Workload, &[Lang]); 5] = [
    ("steps", BRANCHY, &[Lang::Ghezzi, Lang::Lingua1, Lang::Allison]),
    ("statements", PARSING, &[Lang::Ghezzi, Lang::Lingua1, Lang::Allison]),
    ("variables", VARIABLES, &[Lang::Ghezzi, Lang::Lingua1, Lang::Allison]),
    ("input", Workload { size: 5_000_000, ..STREAMS }, &[Lang::Ghezzi, Lang::GetPrint]),
    ("array size", SIEVE, &[Lang::Lingua1]),
];

#[derive(Args)]
pub struct Options {
    /// Run only the workloads whose name contains this; `scaling` and `definitions` are the last tables
    filter: Option<String>,
    /// Take the best of this many runs
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..1000))]
    rounds: u32,
    /// The Lua 5.4 to run
    #[arg(long, value_name = "PROGRAM", default_value = "lua5.4")]
    lua: String,
    /// The CPython to run
    #[arg(long, value_name = "PROGRAM", default_value = "python3")]
    python: String,
    /// The Maude to run
    #[arg(long, value_name = "PROGRAM", default_value = "maude")]
    maude: String,
    /// Time the workloads against this other build of denote, and nothing else
    #[arg(long, value_name = "PROGRAM")]
    baseline: Option<PathBuf>,
}

impl Measured {
    /// The numbers written, or the final `total` in a book with no output, or Maude's result.
    fn answer(&self) -> &str {
        let named = |line| str::strip_prefix(line, "total = ").or(str::strip_prefix(line, "result NzNat: "));
        self.output.lines().find_map(named).unwrap_or(self.output.trim_end())
    }

    fn memory(&self) -> String {
        self.peak_megabytes.map(|size| format!("{size:.1}")).unwrap_or_default()
    }
}

/// Whether all answers agreed.
pub fn run(options: &Options) -> Result<bool> {
    let selects = |name: &str| options.filter.as_ref().is_none_or(|filter| name.contains(filter));
    let selected: Vec<_> = workloads::ALL.iter().filter(|workload| selects(workload.name)).collect();
    ensure!(!selected.is_empty() || selects("scaling") || selects("definitions"), "no workload matches the selection");
    let field = Field::assemble(&options.lua, &options.python)?;
    if let Some(baseline) = &options.baseline {
        return against_baseline(&field, &selected, baseline, options.rounds);
    }
    let agreed = selected.is_empty() || against_peers(&field, &selected, options.rounds)?;
    if selects("scaling") {
        scaling(&field, options.rounds)?;
    }
    Ok((!selects("definitions") || definitions::run(&field, &options.maude, options.rounds)?) && agreed)
}

/// A few milliseconds need many more rounds to be told apart.
fn rounds_of(workload: &Workload, rounds: u32) -> u32 {
    rounds * if workload.name == "start-up" { 30 } else { 1 }
}

/// Whether all gave the first one's answer. Each that did not is reported.
fn agree(workload: &Workload, results: &[Measured]) -> Result<bool> {
    let wrong = Vec::from_iter(results.iter().filter(|result| result.answer() != results[0].answer()));
    for result in &wrong {
        say(&format!("WRONG: on {}, {} and {} give different answers", workload.name, result.name, results[0].name))?;
    }
    Ok(wrong.is_empty())
}

fn against_peers(field: &Field, selected: &[&Workload], rounds: u32) -> Result<bool> {
    let (mut agreed, mut ratios) = (true, Vec::new());
    say("\n| Workload | Dialect | Seconds | Peak MB | × Lua | × CPython | × C |\n|---|---|--:|--:|--:|--:|--:|")?;
    for workload in selected {
        let versions =
            Lang::ALL.iter().map(|&lang| field.dialect(workload, workload.size, lang)).collect::<Result<Vec<_>>>()?;
        let mut contestants: Vec<_> = versions.into_iter().flatten().collect();
        let ours = contestants.len();
        contestants.extend(field.peers(workload)?);
        let results = race(&contestants, rounds_of(workload, rounds), field.folder.path())?;
        for result in &results[..ours] {
            let to_peers = [LUA, PYTHON, C]
                .map(|peer| Some(result.seconds / results.iter().find(|other| other.name == peer)?.seconds));
            let cells = to_peers.map(|ratio| ratio.map(|ratio| format!("{ratio:.2}")).unwrap_or_default()).join(" | ");
            say(&format!(
                "| {} | {} | {:.3} | {} | {cells} |",
                workload.name,
                result.name,
                result.seconds,
                result.memory()
            ))?;
            ratios.extend(matches!(workload.group, Group::Loops | Group::Own).then(|| (result.name.clone(), to_peers)));
        }
        agreed &= agree(workload, &results)?;
    }
    summarise(&ratios)?;
    Ok(agreed)
}

fn against_baseline(field: &Field, selected: &[&Workload], baseline: &Path, rounds: u32) -> Result<bool> {
    say("\n| Workload | Dialect | × the baseline's CPU time |\n|---|---|--:|")?;
    let (mut agreed, mut logs) = (true, Vec::new());
    for (workload, &lang) in selected.iter().flat_map(|workload| Lang::ALL.iter().map(move |lang| (workload, lang))) {
        let Some(ours) = field.dialect(workload, workload.size, lang)? else { continue };
        let mut other = ours.clone();
        other.command[0] = baseline.into();
        let results = race(&[ours, other], rounds_of(workload, rounds), field.folder.path())?;
        let (ratio, same) = (results[0].cpu_seconds / results[1].cpu_seconds, results[0].output == results[1].output);
        say(&format!(
            "| {} | {lang} | {ratio:.2} |{}",
            workload.name,
            if same { "" } else { " WRONG: the answers differ" }
        ))?;
        logs.push(ratio.ln());
        agreed &= same;
    }
    say(&format!("| Geometric mean | | {:.2} |", (logs.iter().sum::<f64>() / logs.len() as f64).exp()))?;
    Ok(agreed)
}

fn summarise(ratios: &[(String, [Option<f64>; 3])]) -> Result<()> {
    say("\n| Geometric mean on small integers | × Lua | × CPython | × C |\n|---|--:|--:|--:|")?;
    for lang in Lang::ALL {
        let mean = |peer: usize| {
            let logs: Vec<f64> = ratios
                .iter()
                .filter(|(name, _)| name == lang.name())
                .filter_map(|(_, ratios)| Some(ratios[peer]?.ln()))
                .collect();
            if logs.is_empty() {
                String::new()
            } else {
                format!("{:.2}", (logs.iter().sum::<f64>() / logs.len() as f64).exp())
            }
        };
        say(&format!("| {lang} | {} |", [0, 1, 2].map(mean).join(" | ")))?;
    }
    Ok(())
}

fn scaling(field: &Field, rounds: u32) -> Result<()> {
    say("\n| Ten times the | Dialect | × time | Peak MB before | Peak MB after |\n|---|---|--:|--:|--:|")?;
    for (what, workload, langs) in &SCALING {
        for &lang in *langs {
            let sizes =
                [field.dialect(workload, workload.size / 10, lang)?, field.dialect(workload, workload.size, lang)?];
            if let [small, large] =
                &race(&Vec::from_iter(sizes.into_iter().flatten()), rounds, field.folder.path())?[..]
            {
                say(&format!(
                    "| {what} | {lang} | {:.1} | {} | {} |",
                    large.seconds / small.seconds,
                    small.memory(),
                    large.memory()
                ))?;
            }
        }
    }
    Ok(())
}
