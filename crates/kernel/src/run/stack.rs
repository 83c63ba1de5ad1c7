//! Room to recurse over a tree at the nesting limit, whatever thread the caller is on.

use std::cell::Cell;
use std::{io, panic, thread};

/// Address space only: pages are touched as deep as the program nests.
const STACK_BYTES: usize = if cfg!(debug_assertions) { 512 << 20 } else { 128 << 20 };

thread_local! {
    static ON_DEEP_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on a deep stack. Trees and denotations must be built and dropped inside it.
///
/// WebAssembly has no threads. There the browser ends a call that nests too deep, and the page reports a limit.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    if cfg!(target_family = "wasm") || ON_DEEP_STACK.get() {
        return Ok(work());
    }
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            ON_DEEP_STACK.set(true);
            work()
        })?;
        Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
