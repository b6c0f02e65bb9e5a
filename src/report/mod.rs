//! The thesis's analysis of a study (its sections 5.5 and 5.7), for any database.

mod chart;
mod figures;
mod page;

pub use figures::Figures;
pub use page::page;

use crate::error::{Error, Result};
use crate::files::programs::{Entry, Record};
use crate::grid::Grid;
use crate::measure::CellMask;
use crate::terrain::Terrain;
use std::hash::{DefaultHasher, Hasher};
use std::time::Instant;

/// What the report needs of one database row.
pub struct Row {
    number: usize,
    record: Record,
    terrain: Terrain,
    grid: Grid,
    pub generations: Option<f64>,
    sample_ms: f64,
    accessible: CellMask,
    /// A hash of every height's bits.
    heights: u64,
}

impl Row {
    pub fn measure(entry: &Entry, terrain: &Terrain) -> Result<Self> {
        let Some(record) = entry.record.clone() else {
            return Err(Error::new("is a program, not a row of a database")
                .with_remedy("give the output of `orogen study`, or a published database"));
        };
        let (grid, goal, start) = (terrain.grid()?, terrain.goal(), Instant::now());
        // A copy, so that the row does not hold on to compiled code.
        let map = terrain.rewritten(terrain.program().clone()).sample(&grid)?;
        let sample_ms = start.elapsed().as_secs_f64() * 1e3;
        let mut heights = DefaultHasher::new();
        map.heights()
            .iter()
            .for_each(|&height| heights.write_u64(if height.is_nan() { 1 } else { (height + 0.0).to_bits() }));
        let generations =
            record.extra("generations").and_then(|text| text.parse().ok()).filter(|count: &f64| count.is_finite());
        let accessible = map.accessible(goal.slope, goal.stencil);
        Ok(Self {
            number: entry.row,
            record,
            terrain: terrain.clone(),
            grid,
            generations,
            sample_ms,
            accessible,
            heights: heights.finish(),
        })
    }

    /// The fields that name its run.
    pub fn key(&self) -> String {
        self.record.key()
    }
}
