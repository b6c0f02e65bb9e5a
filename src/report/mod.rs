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
use crate::program::Program;
use std::hash::{DefaultHasher, Hasher};
use std::time::Instant;

/// What the report needs of one database row.
pub struct Row {
    number: usize,
    record: Record,
    program: Program,
    grid: Grid,
    pub generations: Option<f64>,
    sample_ms: f64,
    accessible: CellMask,
    /// A hash of every height's bits.
    terrain: u64,
}

impl Row {
    pub fn measure(entry: &Entry, program: &Program) -> Result<Self> {
        let (Some(record), Some(goal)) = (entry.record.clone(), entry.setup.goal) else {
            return Err(Error::new("is a program, not a row of a database")
                .with_remedy("give the output of `orogen study`, or a published database"));
        };
        let (grid, start) = (entry.setup.view.grid(128)?, Instant::now());
        let map = program.render(&grid, 1)?;
        let sample_ms = start.elapsed().as_secs_f64() * 1e3;
        let mut terrain = DefaultHasher::new();
        map.heights()
            .iter()
            .for_each(|&height| terrain.write_u64(if height.is_nan() { 1 } else { (height + 0.0).to_bits() }));
        let generations =
            record.extra("generations").and_then(|text| text.parse().ok()).filter(|count: &f64| count.is_finite());
        let accessible = map.accessible(goal.slope, goal.stencil);
        Ok(Self {
            number: entry.row,
            record,
            program: program.clone(),
            grid,
            generations,
            sample_ms,
            accessible,
            terrain: terrain.finish(),
        })
    }

    /// The fields that name its run.
    pub fn key(&self) -> String {
        self.record.key()
    }
}
