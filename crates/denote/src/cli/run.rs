//! `denote run`.

use std::io::Write;

use anyhow::Result;
use denote_kernel::{Context, Input};
use denote_syntax::Decoder;

use crate::args::RunArgs;
use crate::console::{ProgramOutput, Stdin};
use crate::open::{Opening, report, tool_error};

pub fn run(args: &RunArgs) -> Result<u8> {
    args.program.open(
        Opening { max_steps: args.max_steps, json: args.json, across_books: false, set: &args.start.set },
        |opened| {
            let (source, mut stdin, mut output) = (opened.source, Decoder::new(Stdin), ProgramOutput::default());
            let input = opened.input.map_or_else(|| Input::lazy(&mut stdin), Input::text);
            let sink = (!args.json).then_some(&mut output as &mut dyn Write);
            let ending = source.program.run(Context::new(source.text, source.settings, input, sink));
            output.close_line();
            report(opened.text, source.dialect, ending.map_err(tool_error)?, args.json)
        },
    )
}
