//! The range of a map that may be too large to hold.

use super::{Source, Store};
use crate::grid::{Extremes, Grid};
use crate::measure::{Levels, SURVEY_SIDE, survey_lines, trimmed_range};
use crate::terrain::Terrain;
use rayon::prelude::*;
use std::ops::Range;

impl<'a> Source<'a> {
    /// Holds only a band at a time, at the price of sampling once for the range and again for the file.
    pub fn streaming(terrain: &'a Terrain, grid: &'a Grid) -> Self {
        Self::new(Store::Sampled(terrain, grid), grid)
    }

    pub fn with_progress(self, progress: &'a (dyn Sync + Fn(usize))) -> Self {
        Self { progress, ..self }
    }

    pub fn extremes(&self) -> Extremes {
        let of_band = |rows: Range<usize>| {
            let extremes = self
                .band(rows.clone())
                .par_chunks(1 << 15)
                .map(Extremes::of)
                .reduce(|| Extremes::NONE, Extremes::merge);
            self.report(rows.len());
            extremes
        };
        self.bands().map(of_band).fold(Extremes::NONE, Extremes::merge)
    }

    /// Whether nearly all cells crowd into a sliver of `levels`.
    pub fn is_flattened_by_outliers(&self, levels: Levels) -> bool {
        self.percentiles(0.5, 100)
            .is_some_and(|[low, high]| low < high && levels.share(high) - levels.share(low) < 0.01)
    }

    /// The range left once `percent` of the finite heights are dropped from each end.
    pub fn trimmed_range(&self, percent: f64) -> Option<[f64; 2]> {
        self.percentiles(percent, SURVEY_SIDE)
    }

    fn percentiles(&self, percent: f64, side: usize) -> Option<[f64; 2]> {
        let heights = self.pick(survey_lines(self.columns.clone(), side), survey_lines(self.rows.clone(), side));
        trimmed_range(heights, percent)
    }
}
