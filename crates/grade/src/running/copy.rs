//! Private copies of a folder, and telling whether a run has changed one.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::PoisonError;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use denote_kernel::notation::thousands;
use tempfile::TempDir;

use super::may_go_on;
use super::process::STARTING;

const PREFIX: &str = "denote-grade-";
const MAX_DEPTH: usize = 64;

/// How much may still be copied.
#[derive(Clone, Copy)]
pub struct Room {
    files: u64,
    bytes: u64,
}

impl Room {
    pub const SUBMISSION: Room = Room { files: 20_000, bytes: 512 << 20 };
    /// The current folder may be a checkout or a home, so little of it is copied.
    const CURRENT_FOLDER: Room = Room { files: 500, bytes: 16 << 20 };

    /// Takes the room that `path` needs, if there is that much.
    fn take(&mut self, path: &Path, depth: usize) -> Result<bool> {
        may_go_on()?;
        let found = path.symlink_metadata().with_context(|| format!("cannot read {}", path.display()))?;
        if self.files == 0 || self.bytes < found.len() || depth > MAX_DEPTH {
            return Ok(false);
        }
        *self = Room { files: self.files - 1, bytes: self.bytes - found.len() };
        for entry in if found.is_dir() { entries(path)? } else { Vec::new() } {
            if !self.take(&entry, depth + 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// What a folder holds, in order, apart from its history and our own folders.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let read = || folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>();
    let mut paths = read().with_context(|| format!("cannot read {}", folder.display()))?;
    paths.retain(|path| {
        path.file_name().is_some_and(|name| name != ".git" && !name.to_string_lossy().starts_with(PREFIX))
    });
    paths.sort();
    Ok(paths)
}

/// A temporary folder that goes even if a run has locked parts of it.
pub struct Private {
    path: PathBuf,
    _folder: TempDir,
}

impl Private {
    pub fn new() -> Result<Private> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.prefix(PREFIX).tempdir().context("cannot make a temporary folder")?;
        Ok(Private { path: resolved(folder.path())?, _folder: folder })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Private {
    fn drop(&mut self) {
        if fs::remove_dir_all(&self.path).is_err() {
            // `TempDir` then tries again.
            unlock(&self.path);
        }
    }
}

/// An absolute path. On Windows a canonical one has a form that many programs refuse.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    if cfg!(unix) { path.canonicalize() } else { std::path::absolute(path) }
}

fn unlock(folder: &Path) {
    #[cfg(unix)]
    let _ = fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700));
    let inner = folder.read_dir().into_iter().flatten().flatten();
    inner.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir())).for_each(|entry| unlock(&entry.path()));
}

/// Copies all of the folder `from`, if it is within the limits.
pub fn copy_whole(from: &Path, to: &Path) -> Result<()> {
    let Room { files, bytes } = Room::SUBMISSION;
    ensure!(
        { Room::SUBMISSION }.take(from, 0)?,
        "the folder is past the limit of {} files, {} MiB or {MAX_DEPTH} levels",
        thousands(files),
        bytes >> 20
    );
    Copying { from, to }.copy(from, to)
}

/// Copies what is small in `from`, beginning with what `words` name, and links to the rest.
pub fn mirror(from: &Path, to: &Path, words: &[String]) -> Result<()> {
    fs::create_dir(to)?;
    let (mut paths, mut room) = (entries(from).unwrap_or_default(), Room::CURRENT_FOLDER);
    let is_named = |path: &Path| words.iter().any(|word| from.join(word).starts_with(path));
    paths.sort_by_cached_key(|path| (!is_named(path), path.is_dir()));
    for path in paths.iter().take(Room::CURRENT_FOLDER.files as usize * 4) {
        let (name, mut left) = (path.file_name().unwrap_or_default(), room);
        let hidden = name.to_string_lossy().starts_with('.');
        if !hidden && left.take(path, 0).unwrap_or(false) && (Copying { from, to }).copy(path, &to.join(name)).is_ok() {
            room = left;
        } else if !to.starts_with(path) || is_named(path) {
            let _ = fs::remove_dir_all(to.join(name));
            // Where there are no links, the command's words are anchored instead.
            let _ = link(path, &to.join(name));
        }
    }
    Ok(may_go_on()?)
}

struct Copying<'p> {
    from: &'p Path,
    to: &'p Path,
}

impl Copying<'_> {
    fn copy(&self, from: &Path, to: &Path) -> Result<()> {
        may_go_on()?;
        let found = from.symlink_metadata()?;
        if found.is_dir() {
            fs::create_dir(to)?;
            for entry in entries(from)? {
                self.copy(&entry, &to.join(entry.file_name().unwrap_or_default()))?;
            }
        } else if found.is_file() {
            copy_file(from, to, &found).with_context(|| format!("cannot copy {}", from.display()))?;
        } else if let Some(target) = resolved(from).ok().filter(|_| found.is_symlink()) {
            // A link into the folder must lead into the copy, or a run could write through it.
            link(&target.strip_prefix(self.from).map_or(target.clone(), |inner| self.to.join(inner)), to)?;
        }
        Ok(())
    }
}

fn copy_file(from: &Path, to: &Path, found: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    let executable = std::os::unix::fs::MetadataExt::mode(found) & 0o111 != 0;
    #[cfg(not(unix))]
    let executable = false;
    let _no_child_starts = executable.then(|| STARTING.write().unwrap_or_else(PoisonError::into_inner));
    let mut copy = File::create_new(to)?;
    io::copy(&mut File::open(from)?, &mut copy)?;
    // `make` needs the files' order in time. Older still, they show a write even on a coarse clock.
    copy.set_modified(found.modified()?.checked_sub(Duration::from_secs(4)).unwrap_or(SystemTime::UNIX_EPOCH))?;
    copy.set_permissions(found.permissions())
}

fn link(target: &Path, at: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, at);
    #[cfg(not(unix))]
    return fs::copy(target, at).map(drop);
}

/// What a folder held at one time.
pub struct Inventory(BTreeMap<PathBuf, Stamp>);

/// The permissions, and for all but a folder the length and the time.
#[derive(PartialEq)]
struct Stamp(Permissions, Option<(u64, SystemTime)>);

impl Stamp {
    fn of(found: &Metadata) -> io::Result<Stamp> {
        Ok(Stamp(found.permissions(), if found.is_dir() { None } else { Some((found.len(), found.modified()?)) }))
    }
}

/// Calls `visit` on all below `folder`, and enters the folders for which it gives true.
fn walk(folder: &Path, visit: &mut dyn FnMut(&Path, &Metadata) -> io::Result<bool>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let (path, found) = entry.and_then(|entry| Ok((entry.path(), entry.metadata()?)))?;
        if visit(&path, &found)? && found.is_dir() {
            walk(&path, visit)?;
        }
    }
    Ok(())
}

impl Inventory {
    pub fn of(folder: &Path) -> io::Result<Inventory> {
        let mut stamps = BTreeMap::new();
        walk(folder, &mut |path, found| Ok(stamps.insert(path.to_owned(), Stamp::of(found)?).is_none()))?;
        Ok(Inventory(stamps))
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(PathBuf::as_path)
    }

    /// Removes what is new in `folder`, and says whether it is then as it was.
    pub fn restore(&self, folder: &Path) -> bool {
        let mut unchanged = 0;
        let walked = walk(folder, &mut |path, found| match self.0.get(path) {
            Some(stamp) if *stamp == Stamp::of(found)? => {
                unchanged += 1;
                Ok(true)
            }
            Some(_) => Ok(false),
            None => if found.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }.map(|()| false),
        });
        walked.is_ok() && unchanged == self.0.len()
    }
}
