//! What surrounds the three parts in a run: its settings and limits, its observer, and the ways in which it ends.

pub mod context;
pub mod ending;
pub mod halt;
pub mod limits;
pub mod memory;
pub mod observe;
pub mod room;
pub mod settings;
pub mod stack;
