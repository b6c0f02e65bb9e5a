//! The range of a map without its outliers.

use super::quantile;
use crate::grid::HeightMap;
use std::ops::Range;

/// Percentiles are taken over at most this many rows and columns, evenly spread.
pub const SURVEY_SIDE: usize = 1025;

/// At most `most` of these rows or columns, evenly spread.
pub fn survey_lines(lines: Range<usize>, most: usize) -> impl Iterator<Item = usize> + Clone {
    lines.clone().step_by(lines.len().div_ceil(most))
}

/// The range left once `percent` of the finite heights are dropped from each end.
pub fn trimmed_range(mut heights: Vec<f64>, percent: f64) -> Option<[f64; 2]> {
    heights.retain(|height| height.is_finite());
    (!heights.is_empty()).then(|| [percent / 100.0, 1.0 - percent / 100.0].map(|share| quantile(&mut heights, share)))
}

impl HeightMap {
    /// The [`trimmed_range`] of a survey of the map.
    pub(crate) fn trimmed_range(&self, percent: f64) -> Option<[f64; 2]> {
        let [columns, rows] =
            [self.grid().width(), self.grid().height()].map(|cells| survey_lines(0..cells, SURVEY_SIDE));
        trimmed_range(rows.flat_map(|row| columns.clone().map(move |column| self.at(row, column))).collect(), percent)
    }
}
