//! A terrain's heights: at points, in chunks and as whole maps.

use super::Terrain;
use crate::backend::{Cells, Compiled};
use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap, normal_from_gradient};

impl Terrain {
    fn pointwise(&self) -> Option<&Compiled> {
        self.renderer().ok()?.pointwise()
    }

    /// The height at one point. It is NaN for a map program, which has only whole maps.
    pub fn height(&self, x: f64, y: f64) -> f64 {
        self.pointwise().map_or(f64::NAN, |compiled| compiled.point(x, y))
    }

    /// The rise in height for each unit of x and of y, by central differences over about a millionth of a unit.
    pub fn gradient(&self, x: f64, y: f64) -> [f64; 2] {
        let around = |at: f64| {
            let reach = 1e-6_f64.max(at.abs() * 1e-12);
            (at - reach, at + reach)
        };
        let ((west, east), (north, south)) = (around(x), around(y));
        [
            (self.height(east, y) - self.height(west, y)) / (east - west),
            (self.height(x, south) - self.height(x, north)) / (south - north),
        ]
    }

    /// The slope at one point, in percent: 100 is 45°.
    pub fn slope(&self, x: f64, y: f64) -> f64 {
        let [p, q] = self.gradient(x, y);
        crate::measure::percent(p * p + q * q)
    }

    /// The upward unit normal of the surface (x, height, y), as in a Y-up engine.
    pub fn normal(&self, x: f64, y: f64) -> [f64; 3] {
        normal_from_gradient(self.gradient(x, y))
    }

    /// The heights of a whole grid, using every thread of the current rayon pool if there is enough work.
    ///
    /// # Errors
    /// If the grid has more than 16,385² cells, or memory runs out. Sample [windows](Grid::window) of it instead.
    pub fn sample(&self, grid: &Grid) -> Result<HeightMap> {
        self.renderer()?.render(grid, self.seed())
    }

    /// Like [`sample`](Self::sample), into the caller's buffer.
    ///
    /// # Errors
    /// Unless the buffer has one element for each cell.
    pub fn sample_into(&self, grid: &Grid, heights: &mut [f64]) -> Result<()> {
        let (room, cells) = (heights.len(), grid.cell_count());
        ensure!(room == cells, "the buffer holds {room} heights, but the grid has {cells} cells", "make the two equal");
        match self.pointwise() {
            Some(compiled) => compiled.sample_into(Cells::new(&grid.xs(), &grid.ys()), heights),
            None => heights.copy_from_slice(self.sample(grid)?.heights()),
        }
        Ok(())
    }

    /// The heights at every pair of an x and a y, row by row.
    #[cfg(feature = "tools")]
    pub(crate) fn sample_at(&self, xs: &[f64], ys: &[f64]) -> Vec<f64> {
        self.pointwise()
            .map_or_else(|| vec![f64::NAN; xs.len() * ys.len()], |compiled| compiled.sample(Cells::new(xs, ys)))
    }
}
