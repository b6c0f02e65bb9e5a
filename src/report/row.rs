//! What a report needs of one database row.

use crate::error::{Error, Result};
use crate::evolve::Settings;
use crate::files::programs::{Entry, Record};
use crate::grid::Grid;
use crate::measure::CellMask;
use crate::terrain::Terrain;
use std::hash::{DefaultHasher, Hasher};
use std::sync::LazyLock;
use std::time::Instant;

/// The names of the extras that set a search up. Another seed only repeats an experiment, and `generations` is a result.
static SETTINGS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let names = Settings::THESIS.to_overrides().into_iter().map(|(name, _)| name).chain(["max_generations".into()]);
    names.filter(|name| !["seed", "generations"].contains(&name.as_str())).collect()
});

pub struct Row {
    pub number: usize,
    pub record: Record,
    /// Its strategy, and the settings that are not that strategy's own.
    pub experiment: String,
    pub terrain: Terrain,
    pub grid: Grid,
    pub generations: Option<f64>,
    sample_ms: f64,
    pub accessible: CellMask,
    /// A hash of every height's bits.
    pub heights: u64,
}

fn experiment_of(record: &Record) -> String {
    let strategy = record.setting("strategy");
    let others = SETTINGS.iter().filter(|&name| name != "strategy" && !record.has_usual(name));
    others.fold(strategy, |label, name| format!("{label} {name}={}", record.setting(name)))
}

impl Row {
    pub fn measure(entry: &Entry, terrain: &Terrain) -> Result<Self> {
        let Some(record) = entry.record.clone() else {
            return Err(Error::new("is a program, not a row of a database")
                .with_remedy("give the output of `orogen study` or a published database; a front goes after --front"));
        };
        let (grid, goal, start) = (terrain.grid()?, terrain.goal(), Instant::now());
        // A copy, so that the row does not hold on to compiled code.
        let map = terrain.clone().edited(|new| new.workshop.boards = Default::default()).sample(&grid)?;
        let sample_ms = start.elapsed().as_secs_f64() * 1e3;
        let mut heights = DefaultHasher::new();
        map.heights()
            .iter()
            .for_each(|&height| heights.write_u64(if height.is_nan() { 1 } else { (height + 0.0).to_bits() }));
        let generations =
            record.extra("generations").and_then(|text| text.parse().ok()).filter(|count: &f64| count.is_finite());
        Ok(Self {
            number: entry.row,
            experiment: experiment_of(&record),
            record,
            terrain: terrain.clone(),
            grid,
            generations,
            sample_ms,
            accessible: map.accessible(goal.slope, goal.stencil),
            heights: heights.finish(),
        })
    }

    /// The fields that name its run.
    pub fn key(&self) -> String {
        self.record.key()
    }

    /// Its value of each of the report's measures.
    pub fn measures(&self, overlap: Option<f64>) -> [Option<f64>; 7] {
        let (fitness, program) = (self.record.fitness, self.terrain.program());
        let [at_zero, nodes, depth] =
            [100 * usize::from(fitness == 0.0), program.node_count(), program.depth()].map(|count| Some(count as f64));
        [at_zero, Some(fitness), nodes, depth, self.generations, Some(self.sample_ms), overlap]
    }
}
