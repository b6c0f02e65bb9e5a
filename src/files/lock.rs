//! Keeps two processes from working on one file.
//!
//! The lock is on a file of its own. On Windows a lock keeps out readers too, and an open file cannot be replaced.

use super::names::with_suffix;
use super::staging::write_error;
use crate::error::Result;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

/// The system releases it if the process is killed, and the file that is left does no harm.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// `None` if another process has it. Some network file systems have no locks, and there it is always given.
    pub fn take(guarded: &Path) -> Result<Option<Self>> {
        let path = with_suffix(&guarded.canonicalize().unwrap_or_else(|_| guarded.into()), ".lock");
        let options = File::options().create(true).write(true).truncate(false).clone();
        let file = options.open(&path).map_err(|error| write_error(guarded, &error))?;
        // If it has gone, its last owner removed it between the opening and the locking.
        let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock)) || !path.exists();
        Ok((!is_taken).then(|| Self { path, _file: file }))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.path);
    }
}
