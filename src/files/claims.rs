//! Keeps a job from writing over its own inputs, or writing two things to one file.

use super::names::folder_of;
use super::staging::check_writable;
use crate::error::{Error, Result};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The same for every path to one file, however it is spelled or linked.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// The device and the inode.
    #[cfg(unix)]
    Existing(u64, u64),
    Place(PathBuf),
}

/// Where a file is or would be created, through any links.
fn place(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| path.read_link().ok().map(|target| folder_of(path).join(target));
    let path = std::iter::successors(Some(path.to_path_buf()), follow).take(MOST_LINKS).last().unwrap_or_default();
    let folder = folder_of(&path).canonicalize().unwrap_or_else(|_| folder_of(&path).into());
    let place = folder.join(path.file_name().unwrap_or_default());
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    if ignores_case { place.to_string_lossy().to_lowercase().into() } else { place }
}

impl Identity {
    /// `None` for a device or a pipe, which loses nothing by being written to.
    fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(metadata) if !metadata.is_file() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Existing(metadata.dev(), metadata.ino()))
            }
            _ => Some(Self::Place(place(path))),
        }
    }
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    Identity::of(a).is_some_and(|a| Identity::of(b) == Some(a))
}

/// The files of one job, each with what it is to that job. Inputs must be claimed first.
#[derive(Default)]
pub struct Claims(HashMap<Identity, String>);

impl Claims {
    /// `role` is such as "the input".
    pub fn read(&mut self, role: &str, path: &Path) {
        self.0.extend(Identity::of(path).map(|identity| (identity, format!("{role} {}", path.display()))));
    }

    pub fn read_standard_input(&mut self) {
        self.0.extend(Identity::of(Path::new("/dev/stdin")).map(|identity| (identity, "standard input".into())));
    }

    /// Fails if the file is already claimed, or could not be written.
    pub fn write(&mut self, role: &str, path: &Path) -> Result<()> {
        let claim = format!("{role} {}", path.display());
        match Identity::of(path).and_then(|identity| self.0.insert(identity, claim.clone())) {
            Some(earlier) => Err(Error::new(format!("{claim} is the same file as {earlier}, and would overwrite it"))
                .with_remedy("write to another file")),
            None => check_writable(path),
        }
    }
}

/// The files in `folder` whose names are `is_ours`, but that are not among `written`, in order.
pub fn left_over(folder: &Path, written: &[PathBuf], is_ours: impl Fn(&str) -> bool) -> Vec<String> {
    let written: std::collections::HashSet<_> = written.iter().filter_map(|path| path.file_name()).collect();
    let names = folder.read_dir().into_iter().flatten().flatten().map(|file| file.file_name());
    let others = names.filter(|name| !written.contains(name.as_os_str())).filter_map(|name| name.into_string().ok());
    let mut found: Vec<_> = others.filter(|name| is_ours(name)).collect();
    found.sort();
    found
}
