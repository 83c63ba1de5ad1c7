//! Room to recurse over a tree at the nesting limit, whatever thread the caller is on.

use std::cell::Cell;
use std::{io, panic, thread};

use crate::Room;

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
        let worker = thread::Builder::new().stack_size(Room::of_process().stack).spawn_scoped(scope, || {
            ON_DEEP_STACK.set(true);
            work()
        })?;
        Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}
