//! What a strategy of `evolve` is given to make one generation.

use super::stored::Stored;
use super::{Resources, Settings};
use crate::grid::Grid;
use crate::math::random::Random;
use crate::measure::{Counts, Score};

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
