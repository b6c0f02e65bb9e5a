//! Gives a map another size: averaged where it shrinks, so that nothing aliases, and with its voids kept to their size.

use super::resample::{resample, tabulate};
use super::{Grid, HeightMap};
use crate::error::Result;
use crate::memory;

/// A new cell has a height if at least this share of the ground under it has one.
const LEAST_KNOWN: f64 = 0.5;

/// An old cell's part in a new one, along one axis.
struct Tap {
    index: usize,
    /// Of the new cell's area.
    share: f64,
    /// The share, tilted at the border so that even slopes stay even. It may be negative.
    weight: f64,
}

/// The old cells under a span of this width around `centre`. A width of 1 interpolates linearly.
fn taps(centre: f64, width: f64, cells: usize) -> Vec<Tap> {
    // A span that would overhang the map is moved onto it, and a line through its heights is read at the centre.
    let width = width.min(cells as f64);
    let start = (centre + 0.5 - width / 2.0).clamp(0.0, cells as f64 - width);
    let share = |index: usize| ((start + width).min(index as f64 + 1.0) - start.max(index as f64)) / width;
    let covered: Vec<_> = (start as usize..((start + width).ceil() as usize).min(cells))
        .map(|index| (index, share(index)))
        .filter(|&(_, share)| share > 0.0)
        .collect();
    let mean: f64 = covered.iter().map(|&(index, share)| share * index as f64).sum();
    let from_mean = |index: usize| index as f64 - mean;
    let variance: f64 = covered.iter().map(|&(index, share)| share * from_mean(index) * from_mean(index)).sum();
    let tilt = if variance > 0.0 { (centre - mean) / variance } else { 0.0 };
    covered
        .iter()
        .map(|&(index, share)| Tap { index, share, weight: share * (1.0 + tilt * from_mean(index)) })
        .collect()
}

fn taps_along(old: usize, new: usize) -> Vec<Vec<Tap>> {
    let ratio = (old - 1) as f64 / (new - 1) as f64;
    (0..new).map(|index| taps((index * (old - 1)) as f64 / (new - 1) as f64, ratio.max(1.0), old)).collect()
}

fn mean_under(map: &HeightMap, columns: &[Tap], rows: &[Tap]) -> f64 {
    let mut cells =
        rows.iter().flat_map(|row| columns.iter().map(move |column| (map.at(row.index, column.index), row, column)));
    // Heights are summed as differences from one of them, which keeps level ground exactly level.
    let Some((base, ..)) = cells.clone().find(|(height, ..)| height.is_finite()) else {
        return cells.next().map_or(f64::NAN, |(height, ..)| height);
    };
    let (mut tilted, mut plain, mut known, mut has_void) = (0.0, 0.0, 0.0, false);
    for (height, row, column) in cells {
        if height.is_finite() {
            tilted += row.weight * column.weight * (height - base);
            plain += row.share * column.share * (height - base);
            known += row.share * column.share;
        } else {
            has_void = true;
        }
    }
    match has_void {
        false => base + tilted,
        true if known >= LEAST_KNOWN => base + plain / known,
        true => f64::NAN,
    }
}

impl HeightMap {
    /// The same land on another grid, corner to corner. It keeps its place on Earth.
    pub(crate) fn resampled(self, grid: Grid) -> Result<Self> {
        let [from, to] = [self.grid(), &grid].map(|grid| [grid.width(), grid.height()]);
        let place = self.place().map(|place| place.resized(from, to));
        if from == to {
            return Ok(Self::new(grid, self.into_heights())?.placed(place));
        }
        grid.check_fits_in_memory()?;
        memory::check(grid.cell_count() * size_of::<f64>())?;
        let only_grows = from[0] <= to[0] && from[1] <= to[1];
        let heights = if only_grows && self.extremes().non_finite == 0 {
            resample(self.heights(), from, to)
        } else {
            let [columns, rows] = [0, 1].map(|axis| taps_along(from[axis], to[axis]));
            tabulate(to, |column, row| mean_under(&self, &columns[column], &rows[row]))
        };
        Ok(Self::new(grid, heights)?.placed(place))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resized(from: usize, to: usize, cell: impl Sync + Fn(usize, usize) -> f64) -> Vec<f64> {
        let map = HeightMap::new(Grid::new(from, from).unwrap(), tabulate([from; 2], cell)).unwrap();
        map.resampled(Grid::new(to, to).unwrap()).unwrap().into_heights()
    }

    #[test]
    fn a_plane_stays_a_plane_up_to_its_corners() {
        for (from, to) in [(101, 11), (64, 23), (30, 2), (33, 32)] {
            let ratio = (from - 1) as f64 / (to - 1) as f64;
            for (cell, height) in resized(from, to, |column, row| column as f64 - 3.0 * row as f64).iter().enumerate() {
                assert!((height - ratio * ((cell % to) as f64 - 3.0 * (cell / to) as f64)).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn a_chequerboard_averages_to_grey() {
        let heights = resized(257, 17, |column, row| ((column + row) % 2) as f64);
        assert!(heights.iter().all(|height| (height - 0.5).abs() < 0.02));
    }

    #[test]
    fn voids_keep_their_share_of_the_map() {
        for to in [20, 150, 333] {
            let is_void = |column, row| (20..60).contains(&column) && (30..70).contains(&row);
            let heights = resized(100, to, |column, row| if is_void(column, row) { f64::NAN } else { 7.0 });
            let voids = heights.iter().filter(|height| height.is_nan()).count();
            assert!((voids as f64 / heights.len() as f64 - 0.16).abs() < 0.015, "{to}: {voids}");
            assert!(heights.iter().all(|height| height.is_nan() || *height == 7.0));
        }
    }
}
