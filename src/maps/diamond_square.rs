//! Diamond-square midpoint displacement (Fournier, Fussell and Carpenter, 1982).
//!
//! Each displacement is keyed by its level and place, so a larger map is the same landscape in more detail.

use crate::grid::{resample, tabulate};
use crate::math::random::{derive_seed, unit_from_bits};

/// A long, thin map stops short of full detail along its length, rather than build a huge square.
pub fn finest_side([width, height]: [usize; 2]) -> usize {
    let mut side = 2;
    while side < width.max(height) && (side <= 2048 || side < 2 * width.min(height)) {
        side = 2 * side - 1;
    }
    side
}

/// Each level's displacements are `roughness` times those of the level before.
pub fn generate(roughness: f64, size: [usize; 2], seed: u64) -> Vec<f64> {
    let offset = |side: usize, column: usize, row: usize| {
        unit_from_bits(derive_seed(&[seed, side as u64, (row * side + column) as u64])) - 0.5
    };
    let (mut side, mut reach) = (2, 1.0);
    let mut map = tabulate([2, 2], |column, row| 0.5 + 0.5 * offset(2, column, row));
    while side < finest_side(size) {
        let finer = 2 * side - 1;
        let corner = |column: usize, row: usize| map[row * side + column];
        let centres = tabulate([side - 1; 2], |column, row| {
            let mean =
                (corner(column, row) + corner(column + 1, row) + corner(column, row + 1) + corner(column + 1, row + 1))
                    / 4.0;
            mean + reach * offset(finer, 2 * column + 1, 2 * row + 1)
        });
        let known = |column: usize, row: usize| {
            if row.is_multiple_of(2) { corner(column / 2, row / 2) } else { centres[row / 2 * (side - 1) + column / 2] }
        };
        map = tabulate([finer; 2], |column, row| {
            if column % 2 == row % 2 {
                return known(column, row);
            }
            let around =
                [(column.wrapping_sub(1), row), (column + 1, row), (column, row.wrapping_sub(1)), (column, row + 1)];
            let inside = around.into_iter().filter(|&(column, row)| column < finer && row < finer);
            let (sum, count) =
                inside.fold((0.0, 0.0), |(sum, count), (column, row)| (sum + known(column, row), count + 1.0));
            sum / count + reach * roughness.sqrt() * offset(finer, column, row)
        });
        (side, reach) = (finer, reach * roughness);
    }
    resample(&map, [side; 2], size)
}
