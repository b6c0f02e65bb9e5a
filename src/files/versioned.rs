//! Our own JSON files, each of which starts by naming its format and version.

use crate::error::{Error, Result, ensure};
use crate::files::{Lines, read_error};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::io::Read;
use std::path::Path;

const LARGEST_FILE: u64 = 1 << 30;

#[derive(Deserialize)]
struct Label {
    format: Option<String>,
    version: Option<u32>,
}

/// Which of our formats a file says that it is.
pub fn format_of(path: &Path) -> Option<String> {
    let label: Label = serde_json::from_str(&read_text(path).ok()?).ok()?;
    label.format?.strip_prefix("orogen ").map(String::from)
}

pub trait Versioned: Serialize + DeserializeOwned {
    /// What the file is, as users would say it.
    const FORMAT: &'static str;
    /// What is written. Every earlier version must still be read.
    const VERSION: u32;
    /// What a user can do about a file that cannot be read.
    const REMEDY: &'static str;

    fn to_json(&self) -> serde_json::Value {
        let mut file = serde_json::json!({"format": format!("orogen {}", Self::FORMAT), "version": Self::VERSION});
        if let (Some(file), Ok(serde_json::Value::Object(fields))) = (file.as_object_mut(), serde_json::to_value(self))
        {
            file.extend(fields);
        }
        file
    }

    fn from_json(text: &str) -> Result<Self> {
        let (format, newest, remedy) = (Self::FORMAT, Self::VERSION, Self::REMEDY);
        let damaged =
            |error: serde_json::Error| Error::new(format!("this {format} is damaged: {error}")).with_remedy(remedy);
        let label: Label = serde_json::from_str(text).map_err(damaged)?;
        ensure!(label.format == Some(format!("orogen {format}")), "this is not an orogen {format}", "{remedy}");
        let version = label.version.unwrap_or_default();
        ensure!(version > 0, "this {format} is damaged: it has no version", "{remedy}");
        ensure!(
            version <= newest,
            "this {format} has version {version}, but {newest} is the newest known here",
            "upgrade orogen"
        );
        serde_json::from_str(text).map_err(damaged)
    }

    fn load(path: &Path) -> Result<Self> {
        read_text(path).and_then(|text| Self::from_json(&text)).map_err(|error| error.about(path.display()))
    }
}

/// A whole text file, in any encoding that [`Lines`] knows.
pub fn read_text(path: &Path) -> Result<String> {
    let file = std::fs::File::open(path).map_err(read_error)?;
    Lines::new(Box::new(file.take(LARGEST_FILE)))?.unlimited().map(|line| Ok(line?.1 + "\n")).collect()
}
