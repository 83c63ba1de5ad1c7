//! Any text through all five parsers, with every diagnostic laid out.

#![no_main]

use denote::internal::DIALECTS;
use denote_kernel::Settings;
use denote_syntax::{Lines, normalise, render};

// libFuzzer's inputs are too short to need the deep stack.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = normalise(text);
    let lines = Lines::new(&text);
    for dialect in DIALECTS {
        let diagnostics = match dialect.parse(&text, &Settings::default()) {
            Ok(program) => [&program.check(), program.leniencies()].concat(),
            Err(rejection) => vec![*rejection.diagnostic],
        };
        for diagnostic in diagnostics.iter().take(3) {
            assert!(!render(diagnostic, "fuzz", &lines).is_empty());
        }
    }
});
