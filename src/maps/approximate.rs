//! Algebraic simplification, held to a tolerance on one view.

use crate::error::Result;
use crate::math::same_bits;
use crate::program::Program;
use crate::simplify::{RuleCounts, algebraic};
use crate::terrain::{Grid, HeightMap};

pub struct Approximation {
    pub program: Program,
    pub before: HeightMap,
    pub after: HeightMap,
}

impl Approximation {
    /// Keeps no rewrite that moves a height by more than `tolerance` times the height range.
    pub fn find(program: &Program, grid: &Grid, seed: u64, tolerance: f64, fired: &mut RuleCounts) -> Result<Self> {
        let before = program.render(grid, seed)?;
        let extremes = before.extremes();
        let allowed = (tolerance * extremes.high - tolerance * extremes.low).max(0.0);
        // Strides with no common factor scatter the probes over the view.
        let place = |k: usize, stride: usize, cells: usize| {
            (2 * (k * stride % algebraic::PROBES) + 1) * cells / (2 * algebraic::PROBES)
        };
        let trial = algebraic::Trial {
            probes: std::array::from_fn(|k| {
                [grid.x(place(k, 1, grid.width())), grid.y(place(k + 1, 3, grid.height()))]
            }),
            tolerance: allowed,
            accepts: &|candidate| {
                candidate.render(grid, seed).is_ok_and(|after| largest_difference(&before, &after) <= allowed)
            },
        };
        let program = algebraic::simplify(program, &trial, fired);
        Ok(Self { after: program.render(grid, seed)?, program, before })
    }

    pub fn largest_difference(&self) -> f64 {
        largest_difference(&self.before, &self.after)
    }
}

/// Infinite if a cell changed to or from a value that is not finite.
fn largest_difference(before: &HeightMap, after: &HeightMap) -> f64 {
    let gap = |(&old, &new): (&f64, &f64)| match (old - new).abs() {
        _ if same_bits(old, new) => 0.0,
        gap if gap.is_nan() => f64::INFINITY,
        gap => gap,
    };
    before.heights().iter().zip(after.heights()).map(gap).fold(0.0, f64::max)
}
