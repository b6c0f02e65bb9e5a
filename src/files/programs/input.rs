//! Opens an input, and tells a database from a file of programs.

use super::arena;
use super::rows::{Rows, is_database_line};
use super::source::Origin;
use crate::error::{Error, Result};
#[cfg(feature = "cli")]
use crate::files::Claims;
use crate::files::{Lines, extension, read_error};
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The files that are built into the binary, by the name that follows `@`.
pub const BUILT_IN: &[(&str, &str)] = &[
    ("thesis", include_str!("../../../corpus/thesis.csv")),
    ("evolved", include_str!("../../../corpus/evolved.csv")),
    ("gentp", include_str!("../../../corpus/gentp.tp")),
];

/// A `.tp` file is held in memory with its tokens, unlike a database.
const LARGEST_PROGRAM_FILE: usize = 64 << 20;
/// How far down a database's first row may be.
const MOST_TITLE_LINES: usize = 200;

#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Standard,
    /// A label, and what a file would hold.
    Bytes(String, std::borrow::Cow<'static, [u8]>),
}

pub enum Content {
    Database(Rows),
    /// With every line ending made `\n`.
    Programs(String),
}

struct Counting<R>(R, Arc<AtomicU64>);

impl<R: Read> Read for Counting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Ordering::Relaxed))
    }
}

impl Input {
    /// A path, `-` for standard input, or `@name` for a built-in file.
    pub fn named(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy();
        match name.strip_prefix('@').filter(|_| !path.exists()) {
            Some(wanted) => match BUILT_IN.iter().find(|file| file.0 == wanted) {
                Some(file) => Ok(Self::Bytes(name.to_string(), file.1.as_bytes().into())),
                None => {
                    let names: Vec<_> = BUILT_IN.iter().map(|file| format!("@{}", file.0)).collect();
                    Err(Error::new(format!("nothing called `{name}` is built in"))
                        .with_remedy(format!("choose one of {}", names.join(", "))))
                }
            },
            None if name == "-" => Ok(Self::Standard),
            None => Ok(Self::File(path.into())),
        }
    }

    pub fn label(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Standard => "<stdin>".into(),
            Self::Bytes(label, _) => label.clone(),
        }
    }

    pub fn origin(&self) -> Origin {
        Origin { label: self.label().into(), is_file: self.path().is_some() }
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    #[cfg(feature = "cli")]
    pub fn claim(&self, claims: &mut Claims) {
        match self {
            Self::File(path) => claims.read("the input", path),
            Self::Standard => claims.read_standard_input(),
            Self::Bytes(..) => {}
        }
    }

    /// The size in bytes, or 0 if it cannot be known.
    #[cfg(feature = "cli")]
    pub fn length(&self) -> u64 {
        match self {
            Self::File(path) => path.metadata().map_or(0, |metadata| metadata.len()),
            Self::Standard => 0,
            Self::Bytes(_, bytes) => bytes.len() as u64,
        }
    }

    /// Adds the bytes that are read to `progress`.
    pub fn open(&self, progress: &Arc<AtomicU64>) -> Result<Content> {
        let source: Box<dyn Read> = match self {
            Self::File(path) => Box::new(std::fs::File::open(path).map_err(read_error)?),
            Self::Standard => Box::new(std::io::stdin()),
            Self::Bytes(_, bytes) => Box::new(Cursor::new(bytes.clone())),
        };
        let (mut lines, mut head, mut length) =
            (Lines::new(Box::new(Counting(source, progress.clone())))?, Vec::new(), 0);
        while let Some(line) = lines.next().transpose()? {
            let is_database = head.len() < MOST_TITLE_LINES && is_database_line(&line.1);
            length += line.1.len() + 1;
            head.push(line);
            if is_database {
                return Ok(Content::Database(Rows::new(Box::new(head.into_iter().map(Ok).chain(lines)))));
            }
            if length > LARGEST_PROGRAM_FILE || head.len() == MOST_TITLE_LINES {
                break;
            }
        }
        if self.path().is_some_and(|path| matches!(extension(path).as_str(), "csv" | "tsv")) {
            return Ok(Content::Database(Rows::new(Box::new(head.into_iter().map(Ok).chain(lines)))));
        }
        let mut text = String::new();
        for line in head.into_iter().map(Ok).chain(lines) {
            text.extend([line?.1.as_str(), "\n"]);
            if text.len() > LARGEST_PROGRAM_FILE {
                let cause =
                    format!("is larger than the limit of {} MB for a file of programs", LARGEST_PROGRAM_FILE >> 20);
                return Err(Error::new(cause).with_remedy("split it"));
            }
        }
        Ok(Content::Programs(if self.path().is_some_and(arena::is_arena) {
            arena::as_program_file(&text)?
        } else {
            text
        }))
    }
}
