//! Cuts a map into tiles that share their edge cells, and writes them all or none.

use super::sidecar::Sidecar;
use super::{Encoding, Source};
use crate::error::{Result, ensure};
use crate::files::{Staging, Versioned, with_tag};
use crate::grid::Grid;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

const MOST_TILES: usize = 4096;

pub struct Tile {
    pub path: PathBuf,
    pub grid: Grid,
    columns: Range<usize>,
    rows: Range<usize>,
}

pub fn check_count([across, down]: [usize; 2]) -> Result<()> {
    let is_allowed = (1..=MOST_TILES).contains(&across.saturating_mul(down));
    ensure!(is_allowed, "{across}x{down} tiles cannot be written", "ask for 1 to {MOST_TILES} in all");
    Ok(())
}

/// The files for `path`. Tile x0_y0 is the north-west one; without `counts`, the one file keeps its name.
pub fn plan(path: &Path, grid: &Grid, counts: Option<[usize; 2]>) -> Result<Vec<Tile>> {
    let ([across, down], width, height) = (counts.unwrap_or([1, 1]), grid.width(), grid.height());
    check_count([across, down])?;
    ensure!(
        across < width && down < height,
        "{width}x{height} cells cannot make {across}x{down} tiles",
        "raise --size"
    );
    let part =
        |index: usize, count: usize, cells: usize| index * (cells - 1) / count..(index + 1) * (cells - 1) / count + 1;
    let tile = |(x, y)| {
        let (columns, rows) = (part(x, across, width), part(y, down, height));
        let path = if counts.is_some() { with_tag(path, &format!("_x{x}_y{y}")) } else { path.into() };
        Ok(Tile {
            path,
            grid: grid.window(columns.start as i64, rows.start as i64, columns.len(), rows.len())?,
            columns,
            rows,
        })
    };
    (0..down).flat_map(|y| (0..across).map(move |x| (x, y))).map(tile).collect()
}

/// Writes each tile, and its sidecar if the format needs one.
pub fn write(source: &Source, tiles: &[Tile], encoding: Encoding, staging: &mut Staging) -> Result<()> {
    for tile in tiles {
        staging.write(&tile.path, |out| encoding.write(&source.tile(tile.columns.clone(), tile.rows.clone()), out))?;
        if encoding.format.is_integer() {
            staging.write(&Sidecar::path_for(&tile.path), |out| {
                writeln!(out, "{:#}", Sidecar::new(&tile.grid, encoding).to_json())
            })?;
        }
    }
    Ok(())
}
