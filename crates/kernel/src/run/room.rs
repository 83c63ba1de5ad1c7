//! How much memory the process may have, and how the stack and the heap share it.
//!
//! Shared servers and autograders cap the address space. Past a cap an allocation aborts the process,
//! so every limit that stands for memory is derived from here.

use std::sync::OnceLock;

const MIB: usize = 1 << 20;
/// The stack that a tree at the full nesting limits needs. Pages are touched only as deep as the program nests.
const FULL_STACK: usize = if cfg!(debug_assertions) { 512 * MIB } else { 128 * MIB };
/// For the program's code, its libraries and its small threads.
const SET_ASIDE: usize = 48 * MIB;
/// Below this nothing useful is left to share out, so a run just tries.
const LEAST: usize = 16 * MIB;

/// Of blocks, of parentheses, of one operator chain, and of bodies: each on its own.
const MAX_NESTING: usize = 10_000;
/// Of all kinds together. It bounds the stack that a walk over a tree needs.
const MAX_TOTAL_NESTING: usize = 50_000;
/// With no cap. See [`Room::text`].
pub const MAX_TEXT: usize = 64 * MIB;

#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub is_capped: bool,
    pub(crate) stack: usize,
    pub(crate) heap: usize,
    /// Bytes of a program's text.
    pub text: usize,
    /// Levels of one kind.
    pub nesting: usize,
    /// Levels of all kinds together.
    pub total_nesting: usize,
}

impl Room {
    pub fn of_process() -> &'static Room {
        static ROOM: OnceLock<Room> = OnceLock::new();
        ROOM.get_or_init(|| Room::under(cap()))
    }

    /// `cap` is in bytes.
    pub fn under(cap: Option<usize>) -> Room {
        let free = cap.map_or(usize::MAX, |cap| cap.saturating_sub(SET_ASIDE).max(LEAST));
        let stack = whole_mib(free / 4).min(FULL_STACK);
        let levels = |full: usize| full * (stack / MIB) / (FULL_STACK / MIB);
        Room {
            is_capped: cap.is_some(),
            stack,
            heap: free - stack,
            // A tree and its denotation take up to 35 bytes for each byte of text.
            text: whole_mib((free - stack) / 36).min(MAX_TEXT),
            nesting: levels(MAX_NESTING),
            total_nesting: levels(MAX_TOTAL_NESTING),
        }
    }
}

/// Messages give sizes in MiB, so a size is a whole number of them, and at least one.
pub(crate) fn whole_mib(bytes: usize) -> usize {
    (bytes / MIB).max(1) * MIB
}

/// The lower of `ulimit -v` and `ulimit -d`, both of which count stacks and the heap.
#[cfg(target_os = "linux")]
fn cap() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current?.try_into().ok()).min()
}

#[cfg(not(target_os = "linux"))]
fn cap() -> Option<usize> {
    None
}
