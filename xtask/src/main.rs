//! `cargo xtask`.

use std::process::ExitCode;

use clap::Parser;
use xtask::{bench, conformance, docs, site};

/// Denote's tooling
#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Run the conformance cases, on Denote or on another interpreter
    Conformance(conformance::Options),
    /// Time Denote against Lua, CPython and C, and its evaluator against Maude
    Bench(bench::Options),
    /// Regenerate what is derived from the equations and the cases
    Docs {
        /// Change nothing, and fail if anything is stale
        #[arg(long)]
        check: bool,
    },
    /// Build the classroom page as one file that needs no server, target/site/index.html
    Site,
}

fn main() -> ExitCode {
    let passed = match Task::parse() {
        Task::Conformance(options) => conformance::run(options),
        Task::Bench(options) => bench::run(&options),
        Task::Docs { check } => docs::run(check),
        Task::Site => site::run(),
    };
    match passed {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            if error.downcast_ref::<std::io::Error>().is_none_or(|error| error.kind() != std::io::ErrorKind::BrokenPipe)
            {
                eprintln!("error: {error:#}");
            }
            ExitCode::from(2)
        }
    }
}
