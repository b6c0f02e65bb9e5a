//! The names of files.

use std::path::{Path, PathBuf};

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// `path` with `suffix` after its whole name.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// `path` with `tag` before its extension.
pub fn with_tag(path: &Path, tag: &str) -> PathBuf {
    let tagged = with_suffix(&path.with_extension(""), tag);
    path.extension()
        .map_or(tagged.clone(), |extension| with_suffix(&tagged, &format!(".{}", extension.to_string_lossy())))
}

/// The folder that a file is in, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// `path` as seen from `folder`, so that a file and those that it names can move together.
pub fn relative(path: &Path, folder: &Path) -> PathBuf {
    let (Ok(path), Ok(folder)) = (path.canonicalize(), folder.join(".").canonicalize()) else { return path.into() };
    let Some((ups, shared)) = folder.ancestors().enumerate().find(|(_, shared)| path.starts_with(shared)) else {
        return path;
    };
    let relative: PathBuf = std::iter::repeat_n(Path::new(".."), ups).chain(path.strip_prefix(shared)).collect();
    // Every system reads `/`, so the file that holds this path can move between them.
    if cfg!(windows) { relative.to_string_lossy().replace('\\', "/").into() } else { relative }
}
