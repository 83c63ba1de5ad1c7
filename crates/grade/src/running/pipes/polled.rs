//! A child's three pipes, served from one thread, so that none can block us.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::process::Child;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub struct Pipes<'i> {
    stdin: Option<File>,
    unwritten: &'i [u8],
    outputs: [Option<File>; 2],
}

fn never_blocking(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
    let file = pipe.map(|pipe| File::from(pipe.into()));
    file.iter().try_for_each(|file| rustix::io::ioctl_fionbio(file, true))?;
    Ok(file)
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl<'i> Pipes<'i> {
    pub fn new(child: &mut Child, input: &'i [u8]) -> io::Result<Pipes<'i>> {
        let outputs = [never_blocking(child.stdout.take())?, never_blocking(child.stderr.take())?];
        Ok(Pipes { stdin: never_blocking(child.stdin.take())?, unwritten: input, outputs })
    }

    /// Moves what is ready within `patience`, and says whether more output can come.
    pub fn pump(&mut self, streams: &mut [Vec<u8>; 2], patience: Duration) -> io::Result<bool> {
        match self.stdin.as_mut().map(|stdin| stdin.write(self.unwritten)) {
            Some(Ok(count)) if count < self.unwritten.len() => self.unwritten = &self.unwritten[count..],
            Some(Err(error)) if is_passing(&error) => {}
            _ => self.stdin = None,
        }
        let mut waiting: Vec<_> = self.outputs.iter().flatten().map(|pipe| PollFd::new(pipe, PollFlags::IN)).collect();
        if waiting.is_empty() {
            return Ok(false);
        }
        waiting.extend(self.stdin.iter().map(|pipe| PollFd::new(pipe, PollFlags::OUT)));
        match poll(&mut waiting, Timespec::try_from(patience).ok().as_ref()) {
            Ok(_) | Err(rustix::io::Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        for (pipe, stream) in self.outputs.iter_mut().zip(streams) {
            const AT_ONCE: usize = 1 << 16;
            match pipe.as_mut().map(|pipe| pipe.take(AT_ONCE as u64).read_to_end(stream)) {
                Some(Ok(AT_ONCE)) => {}
                Some(Err(error)) if is_passing(&error) => {}
                _ => *pipe = None,
            }
        }
        Ok(self.outputs.iter().any(Option::is_some))
    }
}
