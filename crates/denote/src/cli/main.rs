//! The `denote` command.

mod arena;
mod args;
mod book;
mod check;
mod compare;
mod console;
mod equiv;
mod explain;
mod files;
mod grade;
mod open;
mod page;
mod rules;
mod run;
mod translate;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::CommandFactory;

use crate::args::{Cli, Command};

/// Wrong usage, an unreadable file or bad input data.
const USAGE: u8 = 2;

fn main() -> ExitCode {
    arena::share_one_under_a_cap();
    let cli = Cli::parse_in_colour();
    console::choose_colour(cli.color);
    let result = match cli.command {
        // Each request gets a deep stack of its own, and a cap may leave room for only one.
        Command::Serve { .. } => Ok(execute(cli.command)),
        _ => denote_kernel::with_deep_stack(|| execute(cli.command)).context("cannot make room for the run"),
    };
    ExitCode::from(result.and_then(|result| result).unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return 0;
        }
        console::failure(&error);
        USAGE
    }))
}

fn execute(command: Command) -> Result<u8> {
    match command {
        Command::Run(args) => run::run(&args),
        Command::Check(args) => check::check(&args),
        Command::Rules(args) => rules::rules(&args),
        Command::Trace(args) => explain::trace(&args),
        Command::Fixpoint(args) => explain::fixpoint(&args),
        Command::Translate(args) => translate::translate(&args),
        Command::Compare(args) => compare::compare(&args),
        Command::Equiv(args) => equiv::equiv(&args),
        Command::Grade(args) => grade::grade(&args),
        Command::Serve { port, allow_host } => page::serve(port, allow_host),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "denote", &mut script);
            console::print_raw(&script).map(|()| 0)
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let io_error = match error.downcast_ref::<denote::Error>() {
        Some(denote::Error::Io(error)) => Some(error),
        _ => error.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
