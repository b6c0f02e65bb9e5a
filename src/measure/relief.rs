//! How much a terrain rises and falls, once its overall tilt is taken away.

use crate::grid::HeightMap;

/// The value that `share` of the values are below, interpolated between neighbours. Reorders `values`.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let position = share * (values.len() - 1) as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    if position.fract() == 0.0 { below } else { below + (above - below) * position.fract() }
}

impl HeightMap {
    /// The 95th minus the 5th percentile of the finite heights, after subtracting their least-squares plane.
    ///
    /// It is 0 if no height is finite.
    pub fn relief(&self) -> f64 {
        let (mut rest, scale) = self.detrended();
        rest.retain(|height| height.is_finite());
        if rest.is_empty() { 0.0 } else { (quantile(&mut rest, 0.95) - quantile(&mut rest, 0.05)) / scale }
    }

    /// The heights less their least-squares plane, times a scale that keeps sums from overflowing, and that scale.
    pub(crate) fn detrended(&self) -> (Vec<f64>, f64) {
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

        let mut rest = Vec::with_capacity(self.heights().len());
        for (y, row) in self.rows().enumerate() {
            let base = south * (y as f64 - mean_y) - east * mean_x;
            rest.extend(row.iter().zip(0..).map(|(h, x)| (h * scale - mean_h) - (base + east * f64::from(x))));
        }
        (rest, scale)
    }
}

fn finite_cells(row: &[f64], scale: f64) -> impl Iterator<Item = (f64, f64)> {
    row.iter().zip(0..).filter(|cell| cell.0.is_finite()).map(move |(height, x)| (f64::from(x), height * scale))
}
