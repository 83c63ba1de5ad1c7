//! `denote grade`.

use anyhow::Result;
use clap::Args;
use denote::Lang;
use denote::internal::dialect;

#[derive(Args)]
pub struct GradeArgs {
    /// The dialect that the submissions implement
    #[arg(long, value_name = "L")]
    lang: Lang,
    /// The command that runs a submission; `{}` is the program's file
    #[arg(long, value_name = "COMMAND")]
    run: String,
    #[command(flatten)]
    options: denote_grade::Options,
}

pub fn grade(args: &GradeArgs) -> Result<u8> {
    Ok(u8::from(!denote_grade::grade(dialect(args.lang), &args.run, &args.options)?))
}
