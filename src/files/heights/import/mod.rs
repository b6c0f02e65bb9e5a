//! Reads height maps that were made elsewhere. A reader gives a file's numbers, which then become heights in a place.

mod asc;
mod beside;
mod exr;
#[cfg(any(fuzzing, test))]
pub mod fuzz;
mod hints;
mod npy;
mod number;
pub mod options;
mod placing;
mod png;
mod raster;
mod raw;
mod tiff;
mod values;
mod xml;

use super::Format;
use super::sidecar::{RowOrder, Sidecar};
use crate::error::{Error, Result, ensure};
use crate::files::{Versioned, read_error};
use crate::grid::{Grid, HeightMap};
use beside::{Beside, Notes};
pub use hints::Reading;
pub use hints::{CellType, Hints};
use raster::{Raster, THIS_FILE};
use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

/// The longer side of a map that does not give its spacing.
const DEFAULT_EXTENT: f64 = 10.0;

pub fn is_height_map(path: &Path) -> bool {
    Format::of(path).is_ok()
}

/// The files beside a height map that are read with it.
pub fn companions(path: &Path) -> Vec<std::path::PathBuf> {
    let Ok(format) = Format::of(path) else { return Vec::new() };
    format.has_sidecar().then(|| Sidecar::path_for(path)).into_iter().chain(Beside::of(path, format).paths()).collect()
}

/// With no hints and no warnings.
pub fn read_map(path: &Path) -> Result<HeightMap> {
    read(path, Hints::default()).map(|(map, _)| map)
}

/// A file that is open, and all that came with it.
struct Opened<R> {
    file: R,
    length: usize,
    format: Format,
    name: String,
    sidecar: Option<Sidecar>,
    notes: Notes,
    mask: Option<R>,
}

/// The map, and warnings about anything that had to be assumed.
pub fn read(path: &Path, hints: Hints) -> Result<(HeightMap, Vec<String>)> {
    let (format, sidecar) = (Format::of(path)?, Sidecar::path_for(path));
    let sidecar = (format.has_sidecar() && sidecar.exists()).then(|| Sidecar::load(&sidecar)).transpose()?;
    let (beside, open) =
        (Beside::of(path, format), |path: &Path| File::open(path).map(BufReader::new).map_err(read_error));
    let decoded = open(path).and_then(|file| {
        let length = file.get_ref().metadata().map_err(read_error)?.len() as usize;
        let (name, mask) = (path.file_name().unwrap_or_default().to_string_lossy().into(), beside.mask.as_deref());
        Opened { file, length, format, name, sidecar, notes: beside.read()?, mask: mask.map(open).transpose()? }
            .decode(hints)
    });
    decoded.map_err(|error| {
        let name = path.display().to_string();
        let word = if name.contains(' ') { format!("\"{name}\"") } else { name.clone() };
        let remedy = error.remedy().map(|remedy| remedy.replace(THIS_FILE, &word));
        remedy.into_iter().fold(error, Error::with_remedy).about(name)
    })
}

impl<R: BufRead + Seek + Send + 'static> Opened<R> {
    fn decode(self, mut hints: Hints) -> Result<(HeightMap, Vec<String>)> {
        let Self { file, length, format, name, sidecar, notes, mask } = self;
        ensure!(length > 0, "is empty", "copy or export it again");
        hints.reading.size = hints.reading.size.or(sidecar.as_ref().map(|sidecar| [sidecar.width, sidecar.height]));
        let south_first = sidecar.as_ref().is_some_and(|sidecar| sidecar.row_order == RowOrder::SouthFirst);
        let raster = match format {
            Format::Png => png::read(file, &hints, south_first)?,
            Format::GeoTiff => tiff::read(file, mask, &notes, &hints)?,
            Format::Exr => exr::read(file, &hints)?,
            Format::Raw => raw::read(file, length, CellType::U16, &hints, south_first, sidecar.is_some())?,
            Format::RawFloat => raw::read(file, length, CellType::F32, &hints, south_first, sidecar.is_some())?,
            Format::Srtm => raw::srtm(file, length, &name, &hints)?,
            Format::Npy => npy::read(file, length, &hints)?,
            Format::Asc => {
                asc::read(file, &hints).map(|raster| Raster { about: notes.over(raster.about, 0), ..raster })?
            }
            Format::Obj | Format::Glb | Format::Vrml => {
                let error = Error::new("is a mesh, which cannot be read");
                return Err(error.with_remedy("give a program, or a raster such as a GeoTIFF"));
            }
        };
        to_map(raster, sidecar, &hints)
    }
}

fn to_map(mut raster: Raster, sidecar: Option<Sidecar>, hints: &Hints) -> Result<(HeightMap, Vec<String>)> {
    let (frame, units) = (raster.frame.clone(), raster.units(hints)?);
    let range = hints.reading.range.or(sidecar.as_ref().map(|sidecar| sidecar.range));
    raster.make_heights(hints, range, units.likely_height())?;
    let grid = Grid::new(frame.columns.len(), frame.rows.len())?;
    let (grid, place) = if let Some(Sidecar { width, height, spacing, origin, .. }) = sidecar {
        ensure!(
            frame.whole == [width, height],
            "its sidecar describes a map of {width}x{height}",
            "correct or remove the sidecar"
        );
        let (column, row) = (frame.columns.start as i64, frame.top() as i64);
        (grid.with_steps(spacing, origin)?.window(column, row, grid.width(), grid.height())?, None)
    } else if let Some(placed) = raster.place(grid, units, hints)? {
        placed
    } else {
        if !hints.has_extent {
            raster
                .warnings
                .push("it does not give its spacing, so its extent is taken as 10; set it with --extent".into());
        }
        let longer = (grid.width().max(grid.height()) - 1) as f64;
        let extent = [grid.width(), grid.height()].map(|side| DEFAULT_EXTENT * ((side - 1) as f64 / longer));
        (grid.with_zoomed_view(extent, [0.0; 2], 1.0)?, None)
    };
    Ok((HeightMap::new(grid, raster.values)?.placed(place), raster.warnings))
}
