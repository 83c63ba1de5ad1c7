//! A child's three pipes, with a thread for each, where pipes cannot be polled.

use std::io::{self, Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::Builder;
use std::time::Duration;

/// Pieces of output, each with the number of its stream.
pub struct Pipes(Receiver<(usize, Vec<u8>)>);

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    to: SyncSender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let mut piece = vec![0; 1 << 16];
    let work = move || {
        while pipe.read(&mut piece).is_ok_and(|count| count > 0 && to.send((stream, piece[..count].to_vec())).is_ok()) {
        }
    };
    Builder::new().spawn(work).map(drop)
}

impl Pipes {
    pub fn new(child: &mut Child, input: &[u8]) -> io::Result<Pipes> {
        let ((sender, receiver), stdin, input) = (sync_channel(4), child.stdin.take(), input.to_vec());
        Builder::new().spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)))?;
        forward(child.stdout.take(), 0, sender.clone())?;
        forward(child.stderr.take(), 1, sender)?;
        Ok(Pipes(receiver))
    }

    /// Moves what is ready within `patience`, and says whether more output can come.
    pub fn pump(&mut self, streams: &mut [Vec<u8>; 2], patience: Duration) -> io::Result<bool> {
        let received = self.0.recv_timeout(patience).map(|(stream, piece)| streams[stream].extend(piece));
        Ok(received != Err(RecvTimeoutError::Disconnected))
    }
}
