//! Reads height maps that were made elsewhere.

mod images;
mod plain;

use super::Format;
use super::sidecar::{RowOrder, Sidecar};
use crate::error::{Error, Result, ensure};
use crate::files::{Versioned, read_error};
use crate::grid::{Grid, HeightMap};
use crate::measure::Levels;
use crate::terrain::Images;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
#[cfg(feature = "cli")]
use std::path::PathBuf;
use std::sync::Arc;

/// What the user says of a file that cannot say it itself.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    pub size: Option<[usize; 2]>,
    pub range: Option<[f64; 2]>,
    /// Whether the caller will set the extent, so that none needs assuming.
    pub has_extent: bool,
}

/// A file's cells as it stores them. Integer formats give shares of their range, from 0 to 1.
struct Raster {
    grid: Grid,
    values: Vec<f64>,
    /// Whether `grid` has the file's own spacing rather than the default view.
    is_placed: bool,
    warning: Option<&'static str>,
}

impl Raster {
    fn new(grid: Grid, values: Vec<f64>) -> Self {
        Self { grid, values, is_placed: false, warning: None }
    }

    /// `corner` is the north-west corner of the first cell, with y growing northward.
    fn placed(self, step: [f64; 2], corner: [f64; 2]) -> Result<Self> {
        let grid = self.grid.with_steps(step, [corner[0] + step[0] / 2.0, step[1] / 2.0 - corner[1]])?;
        Ok(Self { grid, is_placed: true, ..self })
    }

    fn flip(&mut self) {
        self.values.reverse();
        self.values.chunks_mut(self.grid.width()).for_each(<[f64]>::reverse);
    }
}

/// Refuses a size from a header before anything is allocated for it.
fn grid_of(width: usize, height: usize) -> Result<Grid> {
    let grid = Grid::new(width, height)?;
    grid.check_fits_in_memory().map(|()| grid)
}

/// Fails unless there is room for the heights, and for this many bytes a cell while they are decoded.
fn check_room(grid: &Grid, bytes_a_cell: usize) -> Result<()> {
    crate::memory::check(grid.cell_count().saturating_mul(size_of::<f64>() + bytes_a_cell))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    let cause = cause.to_string();
    let is_short = ["end of file", "eof", "fill whole buffer", "missing bytes"]
        .iter()
        .any(|sign| cause.to_lowercase().contains(sign));
    let what = if is_short { "is truncated" } else { "is damaged, or not a kind that can be read" };
    Error::new(format!("{what}: {cause}")).with_remedy("copy or export it again")
}

fn truncated(found: usize, expected: usize) -> Error {
    Error::new(format!("is truncated: it holds {found} of its {expected} cells")).with_remedy("copy or export it again")
}

#[cfg(feature = "cli")]
pub fn is_height_map(path: &Path) -> bool {
    Format::of(path).is_ok()
}

/// The files beside a height map that are read with it.
#[cfg(feature = "cli")]
pub fn companions(path: &Path) -> Vec<PathBuf> {
    Format::of(path).is_ok_and(Format::is_integer).then(|| Sidecar::path_for(path)).into_iter().collect()
}

/// Lets a terrain read images, by names that are relative to `folder`.
pub fn images_in(folder: &Path) -> Arc<Images> {
    Arc::new(Images::new(folder.into(), |path| read(path, Hints::default()).map(|(map, _)| map)))
}

/// The map, and warnings about anything that had to be assumed.
pub fn read(path: &Path, hints: Hints) -> Result<(HeightMap, Vec<String>)> {
    let (format, sidecar) = (Format::of(path)?, Sidecar::path_for(path));
    let sidecar = (format.is_integer() && sidecar.exists()).then(|| Sidecar::load(&sidecar)).transpose()?;
    let size = hints.size.or(sidecar.as_ref().map(|sidecar| [sidecar.width, sidecar.height]));
    decode(path, format, size)
        .and_then(|raster| to_map(raster, format, sidecar, hints))
        .map_err(|error| error.about(path.display()))
}

fn decode(path: &Path, format: Format, size: Option<[usize; 2]>) -> Result<Raster> {
    let file = File::open(path).map_err(read_error)?;
    let (length, file) = (file.metadata().map_err(read_error)?.len() as usize, BufReader::new(file));
    ensure!(length > 0, "is empty", "copy or export it again");
    match format {
        Format::Png => images::png(file),
        Format::GeoTiff => images::geotiff(file),
        Format::Exr => images::exr(file),
        Format::Raw => plain::raw(file, length, size),
        Format::Npy => plain::npy(file, length),
        Format::Asc => plain::asc(file),
        _ => {
            Err(Error::new("is a mesh, which cannot be read")
                .with_remedy("give a program, or a raster such as a GeoTIFF"))
        }
    }
}

fn to_map(
    mut raster: Raster,
    format: Format,
    sidecar: Option<Sidecar>,
    hints: Hints,
) -> Result<(HeightMap, Vec<String>)> {
    let mut warnings: Vec<String> = raster.warning.iter().map(|&warning| warning.into()).collect();
    if let Some(Sidecar { width, height, spacing, origin, row_order, .. }) = sidecar {
        let found = [raster.grid.width(), raster.grid.height()];
        ensure!(
            found == [width, height],
            "its sidecar describes a map of {width}x{height}",
            "correct or remove the sidecar"
        );
        (raster.grid, raster.is_placed) = (raster.grid.with_steps(spacing, origin)?, true);
        if row_order == RowOrder::SouthFirst {
            raster.flip();
        }
    }
    if format.is_integer() {
        let range = hints.range.or(sidecar.map(|sidecar| sidecar.range));
        if range.is_none() {
            warnings.push(
                "it has no sidecar, so its levels are taken as heights from 0 to 1; set them with --input-range".into(),
            );
        }
        let levels = Levels::chosen(range.unwrap_or([0.0, 1.0]));
        raster.values.iter_mut().for_each(|value| *value = levels.height_at(*value));
    }
    if !raster.is_placed && !hints.has_extent {
        warnings.push("it does not give its spacing, so its extent is taken as 10; set it with --extent".into());
    }
    Ok((HeightMap::new(raster.grid, raster.values)?, warnings))
}
