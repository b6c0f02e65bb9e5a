//! How much a terrain rises and falls, once its overall tilt is taken away.

use super::quantile::{quantile, streamed_quantile};
use crate::grid::HeightMap;

/// A map with more cells than this is not copied, though that takes more passes over it.
const LARGEST_COPIED: usize = 1 << 21;
/// The shares of the heights that lie below the bottom and the top of the relief.
const BOTTOM_AND_TOP: [f64; 2] = [0.05, 0.95];

/// The least-squares plane of a map's finite heights, in cells.
struct Trend {
    /// What the heights are multiplied by, to keep sums from overflowing.
    scale: f64,
    /// The mean column, row and height.
    middle: [f64; 3],
    east: f64,
    south: f64,
}

impl HeightMap {
    /// The 95th minus the 5th percentile of the finite heights, after subtracting their least-squares plane.
    ///
    /// It is 0 if no height is finite.
    pub fn relief(&self) -> f64 {
        let trend = self.trend();
        let finite = || self.residuals(&trend).filter(|height| height.is_finite());
        let ends = if self.heights().len() <= LARGEST_COPIED {
            let mut held = self.hold_residuals(&trend);
            held.retain(|height| height.is_finite());
            (!held.is_empty()).then(|| BOTTOM_AND_TOP.map(|share| quantile(&mut held, share)))
        } else {
            let count = finite().count();
            let find = |end: usize| streamed_quantile(finite, count, BOTTOM_AND_TOP[end]);
            (count > 0).then(|| rayon::join(|| find(0), || find(1)).into())
        };
        ends.map_or(0.0, |[bottom, top]| (top - bottom) / trend.scale)
    }

    /// The heights less their least-squares plane, at some scale.
    pub(crate) fn detrended(&self) -> Vec<f64> {
        self.hold_residuals(&self.trend())
    }

    fn hold_residuals(&self, trend: &Trend) -> Vec<f64> {
        let mut held = Vec::with_capacity(self.heights().len());
        self.rows().enumerate().for_each(|(y, row)| held.extend(trend.subtract_from(row, y)));
        held
    }

    fn residuals(&self, trend: &Trend) -> impl Iterator<Item = f64> {
        self.rows().enumerate().flat_map(|(y, row)| trend.subtract_from(row, y))
    }

    fn trend(&self) -> Trend {
        let extremes = self.extremes();
        let scale = if extremes.high.max(-extremes.low) > 1e150 { f64::from_bits((1023 - 512) << 52) } else { 1.0 };
        let cells = || {
            self.rows().zip(0..).flat_map(|(row, y)| finite_cells(row, scale).map(move |(x, h)| (x, f64::from(y), h)))
        };

        let sums = cells().fold([0.0; 3], |sums, (x, y, h)| [sums[0] + x, sums[1] + y, sums[2] + h]);
        let [mean_x, mean_y, mean_h] = sums.map(|sum| sum / (self.heights().len() - extremes.non_finite) as f64);
        let centred = cells().map(|(x, y, h)| (x - mean_x, y - mean_y, h - mean_h));
        let [xx, xy, yy, xh, yh] = centred.fold([0.0; 5], |[xx, xy, yy, xh, yh], (x, y, h)| {
            [xx + x * x, xy + x * y, yy + y * y, xh + x * h, yh + y * h]
        });
        let determinant = xx * yy - xy * xy;
        let (east, south) = if determinant > 1e-12 * xx * yy {
            ((xh * yy - yh * xy) / determinant, (yh * xx - xh * xy) / determinant)
        } else if xx + yy > 0.0 {
            // The finite cells lie on one line.
            (xh / (xx + yy), yh / (xx + yy))
        } else {
            (0.0, 0.0)
        };

        Trend { scale, middle: [mean_x, mean_y, mean_h], east, south }
    }
}

impl Trend {
    fn subtract_from(&self, row: &[f64], y: usize) -> impl Iterator<Item = f64> {
        let Self { scale, middle: [mean_x, mean_y, mean_h], east, south } = *self;
        let base = south * (y as f64 - mean_y) - east * mean_x;
        row.iter().zip(0..).map(move |(h, x)| (h * scale - mean_h) - (base + east * f64::from(x)))
    }
}

fn finite_cells(row: &[f64], scale: f64) -> impl Iterator<Item = (f64, f64)> {
    row.iter().zip(0..).filter(|cell| cell.0.is_finite()).map(move |(height, x)| (f64::from(x), height * scale))
}
