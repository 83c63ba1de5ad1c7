//! Any bytes, decoded whole and in two pieces, and read as input.

#![no_main]

use std::io::Read;

use denote_kernel::{Input, InputForm, TextSource};
use denote_syntax::{Decoder, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (front, back) = bytes.split_at(bytes.len() / 2);
    let (mut decoder, mut streamed) = (Decoder::new(front.chain(back)), String::new());
    while decoder.read_more(&mut streamed).unwrap_or(false) {}
    assert!(!streamed.contains(['\r', '\0']));
    if let Ok(text) = decode(bytes) {
        assert!(!text.contains(['\r', '\0']));
        assert!(Input::for_each_number(&text, InputForm::Characters, drop).is_ok());
        Input::for_each_number(&text, InputForm::Integers, drop).unwrap_or_default();
    }
});
