//! Waiting for outside commands on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;
use std::thread;

use anyhow::{Context, Result};

const STACK_BYTES: usize = 1 << 20;

/// Does `work` for each index below `count`, and `finish` on this thread as each is done.
/// The results are in the order of the indices. The first error ends it.
pub fn in_parallel<T: Send, U>(
    count: usize,
    jobs: usize,
    work: impl Fn(usize) -> Result<T> + Sync,
    mut finish: impl FnMut(usize, T) -> Result<U>,
) -> Result<Vec<U>> {
    if jobs.min(count) <= 1 {
        return (0..count).map(|index| finish(index, work(index)?)).collect();
    }
    let (next, work) = (&AtomicUsize::new(0), &work);
    let mut results = thread::scope(|scope| {
        let (sender, done) = sync_channel(jobs);
        for started in 0..jobs.min(count) {
            let sender = sender.clone();
            let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                indices.take_while(|&index| index < count).try_for_each(|index| sender.send((index, work(index))).ok())
            });
            // Under a cap on memory or on threads, fewer will do.
            if started == 0 {
                worker.context("cannot start a thread")?;
            }
        }
        drop(sender);
        done.into_iter().map(|(index, result)| Ok((index, finish(index, result?)?))).collect::<Result<Vec<_>>>()
    })?;
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
