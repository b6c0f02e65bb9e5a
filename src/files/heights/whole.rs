//! Whole height files, for callers of the library.

use super::import::{self, Hints};
use super::{Encoding, Format, Source, tiles};
use crate::error::Result;
use crate::files::Staging;
use crate::grid::HeightMap;
use crate::measure::Levels;
use std::path::Path;

impl HeightMap {
    /// Reads a PNG, raw, Esri ASCII, GeoTIFF, EXR or NumPy file, with its sidecar if it has one.
    ///
    /// # Errors
    /// If the file cannot be read, or is too large for memory.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        import::read(path.as_ref(), Hints::default()).map(|(map, _)| map)
    }

    /// Writes the raster or mesh that the extension names, with a sidecar if it needs one.
    ///
    /// # Errors
    /// If the extension names no format, or a file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, mut staging) = (path.as_ref(), Staging::default());
        let encoding = Encoding::new(Format::of(path)?, Levels::spanning(self.extremes()));
        encoding.format.check_size(self.grid())?;
        tiles::write(
            &Source::of_map(self),
            &tiles::plan(path, self.grid(), None, tiles::Seams::Shared)?,
            encoding,
            &mut staging,
        )?;
        staging.commit()
    }
}
