//! Running a submission's commands cleanly. Nothing here knows a book.

mod command;
mod copy;
#[cfg_attr(unix, path = "pipes/polled.rs")]
#[cfg_attr(not(unix), path = "pipes/threaded.rs")]
mod pipes;
mod process;
mod signals;
mod submission;

pub use command::{CannotStart, Template};
pub use process::{Ended, MAX_OUTPUT, Response};
pub use signals::{Interrupted, may_go_on, watch_signals};
pub use submission::{Built, Call, Submission};
