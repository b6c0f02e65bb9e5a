//! Breeds layouts of patches, whose genome is the grid of patch choices.

use super::driver::{Generation, Method, Status, Turn};
use super::tuned::{STYLES, landscape};
use super::{Overrides, overrides_of};
use crate::error::Result;
use crate::files::heights::layout::{Layout, Sample};
use crate::grid::{Grid, HeightMap};
use crate::math::random::Random;
use crate::measure::{Counts, Goal, Score, fitness_of};
use crate::memory;
use crate::parallel;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::path::Path;

/// The defaults are those of Raffe, Zambetta and Li.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Rates {
    pub candidates: usize,
    /// The chance that a patch comes from the other parent.
    pub crossover: f64,
    /// The chance that a patch is replaced, when none is locked.
    pub mutation: f64,
}

impl Rates {
    pub const PAPER: Self = Self { candidates: 8, crossover: 0.5, mutation: 0.1 };

    /// Rises as patches are locked, so that as many change as before, up to certainty for the last free one.
    pub fn mutation_for(self, slots: usize, free: usize) -> f64 {
        if free == slots { self.mutation } else { (self.mutation * slots as f64).max(1.0) / free.max(1) as f64 }
            .min(1.0)
    }

    /// A child of no, one or two parents. Locked slots keep the first parent's patch.
    pub fn child(self, parents: &[&[usize]], locked: &[bool], patches: usize, random: &mut Random) -> Vec<usize> {
        let rate = self.mutation_for(locked.len(), locked.iter().filter(|&&is_locked| !is_locked).count());
        let base = random.below(parents.len());
        let gene = |(slot, &is_locked): (usize, &bool)| match parents {
            [] => random.below(patches),
            [first, ..] if is_locked => first[slot],
            _ => {
                let gene = parents[(base + usize::from(random.chance(self.crossover))) % parents.len()][slot];
                if random.chance(rate) { (gene + 1 + random.below(patches - 1)) % patches } else { gene }
            }
        };
        locked.iter().enumerate().map(gene).collect()
    }
}

/// Varied landscapes to cut patches from, for when the user brings none.
pub fn default_samples(seed: u64) -> Vec<Sample> {
    let sample = |style: usize| {
        let program = landscape(style, &Grid::default(), &mut Random::keyed(&[seed, style as u64]));
        Sample::Program { program: program.to_string(), seed }
    };
    // These styles all rise from a low floor, so their patches meet well.
    [0, 1, 4, 6, 7, STYLES].map(sample).into()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Judged {
    pub patches: Vec<usize>,
    counts: Counts,
    /// The typical height gap between neighbouring patches, as a share of the samples' mean relief.
    pub mismatch: f64,
}

/// An automatic search for a layout that meets its goal with well-matched neighbours.
#[derive(Serialize, Deserialize)]
pub struct Patchwork {
    /// Its patches are ignored.
    pub layout: Layout,
    /// What a mismatch of 1 adds to the fitness.
    penalty: f64,
    rates: Rates,
    seed: u64,
    generations: usize,
    /// Each generation's two best breed the next, as a designer's two choices would.
    best: Vec<Judged>,
    /// The maps of the quarry, and their mean relief.
    #[serde(skip)]
    samples: (Vec<Vec<f64>>, f64),
}

impl Patchwork {
    pub fn new(layout: Layout, penalty: f64, rates: Rates, seed: u64, generations: usize) -> Self {
        Self { layout, penalty, rates, seed, generations, best: Vec::new(), samples: Default::default() }
    }

    /// Call it before any step. The quarry's files are named from `folder`.
    pub fn load_samples(&mut self, folder: &Path) -> Result<()> {
        let (maps, grid) = (self.layout.quarry.maps(Some(folder))?, self.layout.quarry.grid()?);
        // Each thread holds a map, and a copy for its relief.
        memory::check(2 * parallel::threads() * grid.cell_count() * size_of::<f64>())?;
        let reliefs = parallel::over(&maps, |map| Ok(HeightMap::new(grid, map.clone())?.relief()));
        let relief = reliefs.into_iter().sum::<Result<f64>>()? / maps.len() as f64;
        self.samples = (maps, relief.max(f64::MIN_POSITIVE));
        Ok(())
    }

    pub fn goal(&self) -> Goal {
        self.layout.goal.unwrap_or_default()
    }

    pub fn score(&self, judged: &Judged) -> Score {
        self.goal().score(judged.counts, self.layout.quarry.size.pow(2))
    }

    fn cost(&self, judged: &Judged) -> f64 {
        self.score(judged).fitness + self.penalty * judged.mismatch
    }
}

impl Method for Patchwork {
    const NAME: &str = "patches";
    type Answer = Judged;

    fn step(&mut self, turn: &mut Turn) -> Result<Generation> {
        let (tiling, grid) = (self.layout.tiling()?, self.layout.quarry.grid()?);
        let ((samples, relief), generation) = (&self.samples, turn.generation as u64);
        let parents: Vec<_> = self.best.iter().map(|parent| &parent.patches[..]).collect();
        let child = |slot: usize| {
            let random = &mut Random::keyed(&[self.seed, generation, slot as u64]);
            let patches =
                self.rates.child(&parents, &vec![false; tiling.slots()], samples.len() * tiling.slots(), random);
            let Score { accessible, edges, .. } =
                HeightMap::new(grid, tiling.stitch(samples, &patches))?.score(&self.goal())?;
            Ok(Judged {
                counts: Counts { accessible, edges },
                mismatch: (tiling.mismatch(samples, &patches) / relief).min(1e6),
                patches,
            })
        };
        let children = parallel::map(self.rates.candidates, child).into_iter().collect::<Result<Vec<_>>>()?;
        let summary = Generation::of(children.iter().map(|child| (0, self.cost(child))));
        let mut all = [self.best.clone(), children].concat();
        all.sort_by(|a, b| self.cost(a).total_cmp(&self.cost(b)));
        all.dedup_by(|a, b| a.patches == b.patches);
        all.truncate(2);
        self.best = all;
        Ok(summary)
    }

    fn status(&self, made: usize) -> Status {
        let best = self.best.first().map_or(1.0, |best| fitness_of(self.cost(best)));
        Status { best, found: 0, most_generations: self.generations + 1, is_finished: made > self.generations }
    }

    fn answers(&self) -> Result<Vec<Judged>> {
        Ok(self.best.clone())
    }

    fn settings(&self) -> Overrides {
        let Self { layout, penalty, rates, seed, generations, .. } = self;
        let own = json!({"penalty": penalty, "population": rates.candidates, "seed": seed, "generations": generations, "input": layout.quarry.samples});
        [json!(layout), json!(layout.quarry), json!(self.goal()), json!(rates), own]
            .into_iter()
            .flat_map(overrides_of)
            .collect()
    }

    fn set_generations(&mut self, generations: usize) {
        self.generations = generations;
    }
}
