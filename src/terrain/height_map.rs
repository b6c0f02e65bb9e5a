//! Heights on a grid.

use super::Grid;
use crate::error::{Result, ensure};

/// The heights of a [`Grid`]'s cells, row by row from the north-west.
#[derive(Clone, Debug)]
pub struct HeightMap {
    grid: Grid,
    heights: Vec<f64>,
}

/// The range of some heights, and how many of them are not finite.
#[derive(Clone, Copy, Debug)]
pub struct Extremes {
    /// Of the finite heights. `low > high` if there are none.
    pub low: f64,
    pub high: f64,
    pub non_finite: usize,
}

impl Extremes {
    pub const NONE: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY, non_finite: 0 };

    pub fn of(heights: &[f64]) -> Self {
        // Eight running results, which the compiler keeps in vectors.
        let (blocks, rest) = heights.as_chunks::<8>();
        let (mut low, mut high, mut poison) = ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
        for block in blocks {
            for (k, &height) in block.iter().enumerate() {
                low[k] = if height < low[k] { height } else { low[k] };
                high[k] = if height > high[k] { height } else { high[k] };
                poison[k] += height * 0.0;
            }
        }
        let include = |all: Self, &height: &f64| match height.is_finite() {
            true => all.merge(Self { low: height, high: height, non_finite: 0 }),
            false => Self { non_finite: all.non_finite + 1, ..all },
        };
        if blocks.is_empty() || poison.iter().any(|sum| sum.is_nan()) {
            return heights.iter().fold(Self::NONE, include);
        }
        low.iter().chain(&high).chain(rest).fold(Self::NONE, include)
    }

    pub fn merge(self, other: Self) -> Self {
        // Adding 0 turns −0 into 0, so that the result does not depend on the order of merging.
        let (low, high) = (self.low.min(other.low) + 0.0, self.high.max(other.high) + 0.0);
        Self { low, high, non_finite: self.non_finite + other.non_finite }
    }

    /// Whether the finite heights differ by no more than rounding would explain.
    pub fn is_flat(self) -> bool {
        self.low >= self.high || self.high - self.low <= 16.0 * f64::EPSILON * self.high.abs()
    }
}

impl HeightMap {
    /// Wraps heights that were made elsewhere, so that they can be scored.
    ///
    /// # Errors
    /// Unless there is one height for each cell.
    pub fn new(grid: Grid, heights: Vec<f64>) -> Result<Self> {
        let (given, cells) = (heights.len(), grid.cell_count());
        ensure!(given == cells, "{given} heights were given for {cells} cells", "give one for each cell");
        Ok(Self { grid, heights })
    }

    /// Where the cells are.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Every height, row by row.
    pub fn heights(&self) -> &[f64] {
        &self.heights
    }

    /// Takes the heights, row by row.
    pub fn into_heights(self) -> Vec<f64> {
        self.heights
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.heights.chunks_exact(self.grid.width())
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        self.heights[row * self.grid.width() + column]
    }

    pub(crate) fn extremes(&self) -> Extremes {
        Extremes::of(&self.heights)
    }
}
