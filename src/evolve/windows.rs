//! Cuts a real place into the windows by which a search knows it.

use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap};
use crate::maps::voids;
use crate::measure::land::{NARROWEST, SIDE};

/// A larger file is thinned to about this many cells a side, so that a window still shows whole valleys.
const LARGEST_SIDE: usize = 3 * SIDE;

/// Up to nine, evenly spread, as the real places of the yardstick were cut.
pub fn windows(map: &HeightMap) -> Result<Vec<HeightMap>> {
    let size = [map.grid().width(), map.grid().height()];
    let [width, height] = size.map(|cells| cells.min(SIDE));
    let starts = |cells: usize| {
        let count = (cells / (SIDE / 2)).saturating_sub(1).clamp(1, 3);
        (0..count).map(move |window| window * cells.saturating_sub(SIDE) / (count - 1).max(1))
    };
    let cut = |column: usize, row: usize| {
        let heights = map.rows().skip(row).take(height).flat_map(|heights| &heights[column..column + width]);
        HeightMap::new(Grid::new(width, height)?, heights.copied().collect())
    };
    starts(size[1]).flat_map(|row| starts(size[0]).map(move |column| cut(column, row))).collect()
}

/// With no voids, and averaged down to at most [`LARGEST_SIDE`] on its shorter side.
pub fn prepared(map: HeightMap) -> Result<HeightMap> {
    let (size @ [width, height], mut heights) = ([map.grid().width(), map.grid().height()], map.into_heights());
    ensure!(
        width.min(height) >= NARROWEST,
        "it has only {width}x{height} cells",
        "give a place of at least {NARROWEST} a side"
    );
    ensure!(heights.iter().any(|height| height.is_finite()), "it has no heights, only voids", "export it again");
    voids::fill(&mut heights, size);
    let block = width.min(height).div_ceil(LARGEST_SIDE);
    let mean = |column: usize, row: usize| {
        let rows = heights[row * block * width..].chunks(width).take(block);
        rows.flat_map(|row| &row[column * block..][..block]).sum::<f64>() / (block * block) as f64
    };
    let thinned = size.map(|cells| cells / block);
    HeightMap::new(Grid::new(thinned[0], thinned[1])?, crate::grid::tabulate(thinned, mean))
}
