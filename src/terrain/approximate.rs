//! Algebraic simplification, held to a tolerance on one view.

use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap};
use crate::math::same_bits;
use crate::measure::quantile;
use crate::program::Program;
use crate::simplify::{RuleCounts, algebraic};

pub struct Approximation {
    pub program: Program,
    pub before: HeightMap,
    pub after: HeightMap,
}

impl Approximation {
    /// Keeps no rewrite that moves a height by more than `tolerance` times the height range.
    pub fn find(program: &Program, grid: &Grid, seed: u64, tolerance: f64, fired: &mut RuleCounts) -> Result<Self> {
        ensure!(
            !program.has_board(),
            "--algebraic would have to make the board of `erode` or `image` again for every rewrite that it tries",
            "leave it out; the exact rules still apply"
        );
        let before = program.render(grid, seed)?;
        let allowance = Allowance::new(&before, tolerance);
        // Strides with no common factor scatter the probes over the view.
        let place = |k: usize, stride: usize, cells: usize| {
            (2 * (k * stride % algebraic::PROBES) + 1) * cells / (2 * algebraic::PROBES)
        };
        let trial = algebraic::Trial {
            probes: std::array::from_fn(|k| {
                [grid.x(place(k, 1, grid.width())), grid.y(place(k + 1, 3, grid.height()))]
            }),
            tolerance: allowance.at(allowance.median),
            accepts: &|candidate| {
                candidate
                    .render(grid, seed)
                    .is_ok_and(|after| differences(&before, &after).all(|(height, gap)| gap <= allowance.at(height)))
            },
        };
        let program = algebraic::simplify(program, &trial, fired);
        Ok(Self { after: program.render(grid, seed)?, program, before })
    }

    pub fn largest_difference(&self) -> f64 {
        differences(&self.before, &self.after).map(|(_, gap)| gap).fold(0.0, f64::max)
    }
}

/// How far each cell may move. One spike can make the whole range so wide that a share of it would excuse any change
/// to the rest, so a cell is held to the range of the bulk, or to its own distance from the median.
#[derive(Default)]
struct Allowance {
    tolerance: f64,
    median: f64,
    bulk: f64,
}

impl Allowance {
    fn new(map: &HeightMap, tolerance: f64) -> Self {
        let mut heights: Vec<f64> = map.heights().iter().copied().filter(|height| height.is_finite()).collect();
        if heights.is_empty() {
            return Self::default();
        }
        let [low, median, high] = [0.05, 0.5, 0.95].map(|share| quantile(&mut heights, share));
        Self { tolerance, median, bulk: high - low }
    }

    fn at(&self, height: f64) -> f64 {
        self.tolerance * self.bulk.max((height - self.median).abs()).min(f64::MAX)
    }
}

/// Each cell's old height and how far it moved: infinitely far if to or from a value that is not finite.
fn differences<'a>(before: &'a HeightMap, after: &'a HeightMap) -> impl Iterator<Item = (f64, f64)> + 'a {
    let gap = |old: f64, new: f64| match (old - new).abs() {
        _ if same_bits(old, new) => 0.0,
        gap if gap.is_nan() => f64::INFINITY,
        gap => gap,
    };
    before.heights().iter().zip(after.heights()).map(move |(&old, &new)| (old, gap(old, new)))
}
