//! The entry of the WebAssembly module. The page's `worker.js` is the other side.
//!
//! The protocol passes bytes through two imports, and so needs no generated JavaScript.

use wasm_minimal_protocol::{initiate_protocol, wasm_func};

initiate_protocol!();

#[wasm_func]
fn answer(question: &[u8], request: &[u8]) -> Result<Vec<u8>, String> {
    denote::questions::answer(&String::from_utf8_lossy(question), request)
}
