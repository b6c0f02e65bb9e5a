//! The operators that turn one whole map into another.

use super::fourier::Transform;
use crate::grid::tabulate;
use crate::program::Op;
use rayon::prelude::*;

pub fn apply(op: Op, map: &[f64], size @ [width, height]: [usize; 2]) -> Vec<f64> {
    // Central inside and one-sided at the border, like Matlab's `gradient`.
    let difference = |at: usize, cells: usize, value: &dyn Fn(usize) -> f64| {
        let (before, after) = (at.saturating_sub(1), (at + 1).min(cells - 1));
        (value(after) - value(before)) / (after - before) as f64
    };
    match op {
        Op::GradientX => tabulate(size, |column, row| difference(column, width, &|column| map[row * width + column])),
        Op::GradientY => tabulate(size, |column, row| difference(row, height, &|row| map[row * width + column])),
        Op::Fft => spectrum(map, size),
        _ => smooth(map, size),
    }
}

/// The mean of the 81 cells within a distance of 5. Past the border, the nearest cell repeats.
pub fn smooth(map: &[f64], [width, height]: [usize; 2]) -> Vec<f64> {
    const RADIUS: usize = 5;
    /// How far up and down the disc reaches in each of its columns.
    const REACH: [usize; 2 * RADIUS + 1] = [0, 3, 4, 4, 4, 5, 4, 4, 4, 3, 0];
    let mut smoothed = vec![0.0; map.len()];
    let scratch = || vec![vec![0.0; width + 2 * RADIUS]; RADIUS + 1];
    smoothed.par_chunks_mut(width).with_min_len(crate::parallel::share(16)).enumerate().for_each_init(
        scratch,
        |sums, (row, out)| {
            let line = |row: usize| &map[row.min(height - 1) * width..][..width];
            sums[0][RADIUS..][..width].copy_from_slice(line(row));
            for reach in 1..=RADIUS {
                let (shorter, longer) = sums.split_at_mut(reach);
                let parts =
                    shorter[reach - 1][RADIUS..].iter().zip(line(row.saturating_sub(reach))).zip(line(row + reach));
                longer[0][RADIUS..]
                    .iter_mut()
                    .zip(parts)
                    .for_each(|(sum, ((inner, above), below))| *sum = inner + (above + below));
            }
            for sum in sums.iter_mut() {
                let (first, last) = (sum[RADIUS], sum[RADIUS + width - 1]);
                sum[..RADIUS].fill(first);
                sum[RADIUS + width..].fill(last);
            }
            for (shift, reach) in REACH.into_iter().enumerate() {
                out.iter_mut().zip(&sums[reach][shift..]).for_each(|(total, sum)| *total += sum);
            }
            out.iter_mut().for_each(|total| *total /= 81.0);
        },
    );
    smoothed
}

/// The magnitude of the unitary transform, with frequency zero in the middle and the mean left out.
fn spectrum(map: &[f64], size @ [width, height]: [usize; 2]) -> Vec<f64> {
    let rows = Transform::new(0, width, width, width).rows(
        height,
        |row, column| [map[row * width + column], 0.0],
        |value| value,
    );
    let magnitude = |[re, im]: [f64; 2]| ((re * re + im * im) / map.len() as f64).sqrt();
    let mut columns =
        Transform::new(0, height, height, height).rows(width, |column, row| rows[row * width + column], magnitude);
    columns[0] = 0.0;
    tabulate(size, |column, row| {
        columns[(column + width.div_ceil(2)) % width * height + (row + height.div_ceil(2)) % height]
    })
}
