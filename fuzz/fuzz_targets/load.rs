//! Any text as a definition. What follows a `%%` is a program, which is run if the definition loads.

#![no_main]

mod bounded;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (definition, program) = text.split_once("%%").unwrap_or((text, "x := 1; while x <= 2 do x := x + 1"));
    bounded::load_and_run(definition, program);
});
