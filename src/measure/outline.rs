//! A map's large shapes, with its detail averaged away.

use crate::grid::HeightMap;

/// The blocks on each side.
const SIDE: usize = 16;
/// Two maps whose large shapes correlate by this much are the same place.
const SAME_PLACE: f64 = 0.8;
/// At this correlation one map explains a quarter of another's variance, and could be taken for a copy of it.
pub const RELATED: f64 = 0.5;

/// The mean height of each block, row by row.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize))]
pub struct Outline(Vec<f64>);

impl Outline {
    pub fn of(map: &HeightMap) -> Self {
        let part = |block: usize, cells: usize| block * cells / SIDE..((block + 1) * cells).div_ceil(SIDE);
        let mean = |block: usize| {
            let (columns, rows) = (part(block % SIDE, map.grid().width()), part(block / SIDE, map.grid().height()));
            let count = columns.len() * rows.len();
            rows.flat_map(|row| columns.clone().map(move |column| map.at(row, column))).sum::<f64>() / count as f64
        };
        let means: Vec<_> = (0..SIDE * SIDE).map(mean).collect();
        // One with holes is like no other, as a level one is.
        Self(if means.iter().all(|mean| mean.is_finite()) { means } else { vec![0.0; SIDE * SIDE] })
    }

    /// Its correlation with a cone that stands at its highest block, or 0 if that is on its edge.
    pub fn likeness_to_a_cone(&self) -> f64 {
        let top = (0..self.0.len()).max_by(|&a, &b| self.0[a].total_cmp(&self.0[b])).unwrap_or_default();
        if [top % SIDE, top / SIDE].iter().any(|&at| at == 0 || at == SIDE - 1) {
            return 0.0;
        }
        let square =
            |block: usize| (block % SIDE).abs_diff(top % SIDE).pow(2) + (block / SIDE).abs_diff(top / SIDE).pow(2);
        self.correlation(&Self((0..SIDE * SIDE).map(|block| -(square(block) as f64).sqrt()).collect()))
    }

    pub fn is_same_place(&self, other: &Self) -> bool {
        self.correlation(other) > SAME_PLACE
    }

    /// Pearson's, or 0 if either is level.
    pub fn correlation(&self, other: &Self) -> f64 {
        let [a, b] = [self, other].map(|outline| {
            let mean = outline.0.iter().sum::<f64>() / outline.0.len() as f64;
            outline.0.iter().map(|height| height - mean).collect::<Vec<_>>()
        });
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        Some(dot(&a, &b) / (dot(&a, &a).sqrt() * dot(&b, &b).sqrt())).filter(|share| share.is_finite()).unwrap_or(0.0)
    }
}
