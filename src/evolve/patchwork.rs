//! Breeds layouts of patches, whose genome is the grid of patch choices.

use super::tuned::{STYLES, landscape};
use crate::error::Result;
use crate::files::heights::layout::{Layout, Sample};
use crate::grid::{Grid, HeightMap};
use crate::math::random::Random;
use crate::measure::{Goal, Score};
use crate::memory;
use crate::parallel;

/// The defaults are those of Raffe, Zambetta and Li.
#[derive(Clone, Copy)]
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

#[derive(Clone)]
pub struct Judged {
    pub patches: Vec<usize>,
    pub score: Score,
    /// The typical height gap between neighbouring patches, as a share of the samples' mean relief.
    pub mismatch: f64,
}

/// An automatic search for a layout that meets a goal with well-matched neighbours.
pub struct Patchwork<'a> {
    /// Its patches are ignored.
    pub layout: &'a Layout,
    pub samples: &'a [Vec<f64>],
    pub goal: Goal,
    /// What a mismatch of 1 adds to the fitness.
    pub penalty: f64,
    pub rates: Rates,
    pub seed: u64,
}

impl Patchwork<'_> {
    /// Each generation's two best breed the next, as a designer's two choices would. `goes_on` hears of each.
    pub fn run(&self, generations: usize, mut goes_on: impl FnMut(&Judged) -> bool) -> Result<Judged> {
        let (tiling, grid) = (self.layout.tiling()?, self.layout.quarry.grid()?);
        // Each thread holds a map, and a copy for its relief.
        memory::check(2 * rayon::current_num_threads() * grid.cell_count() * size_of::<f64>())?;
        let reliefs = parallel::over(self.samples, |sample| Ok(HeightMap::new(grid, sample.clone())?.relief()))
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        let relief = (reliefs.iter().sum::<f64>() / reliefs.len() as f64).max(f64::MIN_POSITIVE);
        let judge = |patches: Vec<usize>| {
            let score = HeightMap::new(grid, tiling.stitch(self.samples, &patches))?.score(&self.goal)?;
            Ok(Judged { score, mismatch: (tiling.mismatch(self.samples, &patches) / relief).min(1e6), patches })
        };
        let (free, mut best) = (vec![false; tiling.slots()], Vec::<Judged>::new());
        for generation in 0..=generations {
            let parents: Vec<_> = best.iter().map(|parent| &parent.patches[..]).collect();
            let child = |slot: usize| {
                let random = &mut Random::keyed(&[self.seed, generation as u64, slot as u64]);
                self.rates.child(&parents, &free, self.samples.len() * tiling.slots(), random)
            };
            for judged in parallel::map(self.rates.candidates, |slot| judge(child(slot))) {
                best.push(judged?);
            }
            let cost = |judged: &Judged| judged.score.fitness + self.penalty * judged.mismatch;
            best.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
            best.dedup_by(|a, b| a.patches == b.patches);
            best.truncate(2);
            if !goes_on(&best[0]) {
                break;
            }
        }
        Ok(best.remove(0))
    }
}
