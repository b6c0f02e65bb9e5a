//! Writes files under a temporary name and then renames them, so that a file is always whole: new or old.

use super::names::folder_of;
use crate::error::{Error, Result};
use crate::parallel::lock;
use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};
use tempfile::TempPath;

/// Every temporary file that exists now, so that an interrupt can remove them.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    lock(&UNFINISHED)
}

/// Ends the process, leaving no temporary file and no half-finished set of renames.
pub fn exit_cleanly(code: i32) -> ! {
    let files = unfinished();
    files.iter().for_each(|path| _ = std::fs::remove_file(path));
    std::process::exit(code)
}

pub fn write_error(path: &Path, error: &io::Error) -> Error {
    let remedy = match error.kind() {
        io::ErrorKind::NotFound => "create its folder first",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            "free some space, or write elsewhere"
        }
        io::ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "choose a place that you can write to",
    };
    Error::new(format!("cannot write {}: {error}", path.display())).with_remedy(remedy)
}

/// A file that remembers why it failed, such as a full disk, because encoders hide the cause in errors of their own.
pub struct Sink {
    file: File,
    failure: Option<io::Error>,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect_err(|error| self.failure = Some(io::Error::new(error.kind(), error.to_string())))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Sink {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

/// Files that appear together when committed. Dropping it removes them.
#[derive(Default)]
pub struct Staging {
    files: Vec<(TempPath, PathBuf)>,
    /// Whether to wait for the disk, for files that hold work which cannot be made again.
    durable: bool,
}

impl Staging {
    pub fn write(&mut self, path: &Path, content: impl FnOnce(&mut BufWriter<Sink>) -> io::Result<()>) -> Result<()> {
        let written = self.create(path).and_then(|(file, is_staged)| {
            let mut writer = BufWriter::with_capacity(1 << 16, Sink { file, failure: None });
            content(&mut writer).map_err(|error| writer.get_mut().failure.take().unwrap_or(error))?;
            writer.flush()?;
            if self.durable && is_staged { writer.get_ref().file.sync_all() } else { Ok(()) }
        });
        written.map_err(|error| write_error(path, &error))
    }

    fn create(&mut self, path: &Path) -> io::Result<(File, bool)> {
        // Write through a link rather than replace it, and straight into a device or a pipe.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let existing = target.metadata().ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok((File::create(&target)?, false));
        }
        let folder = folder_of(&target);
        let mut registry = unfinished();
        let temporary =
            tempfile::Builder::new().prefix(".orogen-").suffix(".tmp").make_in(folder, |path| File::create_new(path));
        let (file, temporary) = temporary?.into_parts();
        registry.push(temporary.to_path_buf());
        self.files.push((temporary, target));
        existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()))?;
        Ok((file, true))
    }

    pub fn commit(mut self) -> Result<()> {
        let mut registry = unfinished();
        for (temporary, target) in std::mem::take(&mut self.files) {
            registry.retain(|path| *path != *temporary);
            temporary.persist(&target).map_err(|failure| write_error(&target, &failure.error))?;
        }
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        unfinished().retain(|path| self.files.iter().all(|file| *file.0 != **path));
    }
}

/// Replaces one file, safely against a kill or a power cut.
pub fn save(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    let mut staging = Staging { files: Vec::new(), durable: true };
    staging.write(path, |writer| writer.write_all(content.as_ref()))?;
    staging.commit()
}

/// Fails now if `path` could not be written later, so that no long job is wasted.
pub fn check_writable(path: &Path) -> Result<()> {
    Staging::default().write(path, |_| Ok(()))
}
