//! What a strategy is given to make one generation, and what it reports of it.

use super::stored::Stored;
use super::{Resources, Settings};
use crate::grid::Grid;
use crate::math::random::Random;
use crate::measure::{Counts, Score, fitness_of};

/// What a strategy needs to make one generation.
pub struct Context<'a> {
    pub settings: &'a Settings,
    pub grid: Grid,
    pub generation: usize,
    /// The user's programs, for the first generation.
    pub start: &'a [Stored],
    pub resources: Resources,
}

impl Context<'_> {
    /// The random numbers of one slot of this generation.
    pub fn random(&self, slot: usize) -> Random {
        Random::keyed(&[self.settings.seed, self.generation as u64, slot as u64])
    }

    /// Those for work other than breeding, whose keys count down from the top so that they are no slot's.
    pub fn spare_random(&self, index: usize) -> Random {
        Random::keyed(&[self.settings.seed, self.generation as u64, u64::MAX - index as u64])
    }

    /// The counts that meet the goal.
    pub fn targets(&self) -> Counts {
        self.settings.goal().targets(self.grid.cell_count())
    }

    pub fn score(&self, counts: Counts) -> Score {
        self.settings.goal().score(counts, self.grid.cell_count())
    }
}

/// A summary of one generation's population. Its fitness is whatever the strategy selects by, from 0 to 1.
#[derive(Clone, Copy)]
pub struct Generation {
    pub best_fitness: f64,
    pub mean_fitness: f64,
    pub mean_nodes: f64,
    /// The summed sizes of the programs that it scored.
    pub nodes_scored: u64,
}

impl Generation {
    /// From each member's size and its score, where 0 is best.
    pub fn of(members: impl Iterator<Item = (usize, f64)>) -> Self {
        let (sizes, fitness): (Vec<_>, Vec<_>) = members.map(|(size, score)| (size as u64, fitness_of(score))).unzip();
        let (nodes_scored, count) = (sizes.iter().sum(), sizes.len().max(1) as f64);
        let best_fitness = fitness.iter().copied().fold(1.0, f64::min);
        Self {
            best_fitness,
            mean_fitness: fitness.iter().sum::<f64>() / count,
            mean_nodes: nodes_scored as f64 / count,
            nodes_scored,
        }
    }
}
