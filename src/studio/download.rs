//! Any export format or generated code, made in memory for the browser to save.

use super::shown::{QuarryCache, Shown};
use crate::backend::emit::Language;
use crate::error::{Error, Result, ensure};
use crate::files::Versioned;
use crate::files::heights::{Encoding, Format, Sidecar, Source};
use crate::measure::Levels;
use crate::syntax::Notation;
use crate::terrain::text::Printer;
use serde::Deserialize;
use std::io::Cursor;
use std::path::Path;

#[derive(Deserialize)]
pub struct DownloadRequest {
    subject: Shown,
    size: usize,
    /// An extension of `sample`, a language of `emit`, `sidecar`, or `source` for the program or layout itself.
    format: String,
}

impl DownloadRequest {
    pub fn answer(&self, cache: &QuarryCache) -> Result<Vec<u8>> {
        let language = <Language as clap::ValueEnum>::from_str(&self.format, false).ok();
        let text = match (&self.subject, self.subject.terrain()?, language, self.format.as_str()) {
            (_, Some(terrain), Some(language), _) => terrain.to_code(language, "terrain")?,
            (_, None, Some(_), _) => {
                return Err(Error::new("a patch terrain is no formula").with_remedy("download its heights"));
            }
            (_, Some(terrain), _, "source") => Printer::new(None, Notation::Prefix).print(&terrain) + ";\n",
            (Shown::Patches { layout }, _, _, "source") => format!("{:#}\n", layout.to_json()),
            _ => return self.heights(cache),
        };
        Ok(text.into_bytes())
    }

    fn heights(&self, cache: &QuarryCache) -> Result<Vec<u8>> {
        let is_sidecar = self.format == "sidecar";
        let format = if is_sidecar { Format::Png } else { Format::of(Path::new(&format!("terrain.{}", self.format)))? };
        let largest = if format.is_mesh() || format == Format::Asc { 1025 } else { 2049 };
        ensure!(
            self.size <= largest,
            "the studio writes this format at up to {largest} cells a side",
            "use `orogen sample` for more"
        );
        let map = self.subject.render(self.size, cache)?;
        let encoding = Encoding::new(format, Levels::spanning(map.extremes()));
        if is_sidecar {
            return Ok(format!("{:#}\n", Sidecar::new(map.grid(), encoding).to_json()).into_bytes());
        }
        let mut file = Cursor::new(Vec::new());
        encoding
            .write(&Source::of_map(&map), &mut file)
            .map_err(|error| Error::new(format!("the file could not be made: {error}")))?;
        Ok(file.into_inner())
    }
}
