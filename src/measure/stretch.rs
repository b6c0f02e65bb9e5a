//! How far a map's heights can be stretched while enough of it stays walkable.

use super::{Goal, Steepness, quantile, steepness_limit};
use crate::grid::HeightMap;
use crate::math;

/// The slopes of this many cells tell their quantiles well enough to start from.
const SAMPLED_CELLS: usize = 1 << 16;
/// Halving a factor of 4 this often leaves a part in ten thousand.
const BISECTIONS: usize = 14;

/// The slopes of one map, or of several windows onto the same land.
pub struct Slopes(Vec<Steepness>);

/// Shares of the cells, in percent.
#[derive(Clone, Copy)]
pub struct Shares {
    pub gentle: f64,
    /// In the main region.
    pub walkable: f64,
    pub edges: f64,
}

impl Slopes {
    /// The goal's sea is in the heights of the maps, and is stretched with them.
    pub fn of(maps: &[HeightMap], goal: &Goal) -> Self {
        Self(
            maps.iter()
                .map(|map| {
                    goal.sea.into_iter().fold(map.steepness(goal.stencil), |slopes, sea| slopes.flooded(map, sea))
                })
                .collect(),
        )
    }

    /// Of each map, once its heights are multiplied by `factor`.
    pub fn shares(&self, factor: f64, slope: f64) -> impl Iterator<Item = Shares> {
        self.0.iter().map(move |steepness| {
            let mask = steepness.below(steepness_limit(slope) / (factor * factor));
            let (counts, percent) =
                (mask.counts(), |count: usize| 100.0 * count as f64 / (mask.width() * mask.height()) as f64);
            Shares { gentle: percent(mask.count()), walkable: percent(counts.accessible), edges: percent(counts.edges) }
        })
    }

    pub fn mean_shares(&self, factor: f64, slope: f64) -> Shares {
        let all: Vec<_> = self.shares(factor, slope).collect();
        let mean = |share: fn(&Shares) -> f64| all.iter().map(share).sum::<f64>() / all.len() as f64;
        Shares { gentle: mean(|of| of.gentle), walkable: mean(|of| of.walkable), edges: mean(|of| of.edges) }
    }

    /// The largest factor at which the main region holds the goal's share, on average. `None` for level land.
    ///
    /// The share jumps where two regions join, so it may then hold much more.
    pub fn stretch_for(&self, goal: &Goal) -> Option<f64> {
        let cells: usize = self.0.iter().flat_map(Steepness::rows).map(<[f64]>::len).sum();
        let stride = (cells / SAMPLED_CELLS) | 1;
        let sampled = self.0.iter().flat_map(Steepness::rows).flat_map(|row| row.iter().step_by(stride));
        let mut sampled: Vec<_> =
            sampled.copied().filter(|&steepness| steepness > 0.0 && steepness.is_finite()).collect();
        let typical = (!sampled.is_empty()).then(|| quantile(&mut sampled, goal.accessible / 100.0))?;
        let holds = |factor: f64| self.mean_shares(factor, goal.slope).walkable >= goal.accessible;
        let start = (steepness_limit(goal.slope) / typical).sqrt();
        let candidates = |step: f64| (0..40).map(move |count| start * math::power(step, f64::from(count)));
        let (mut low, mut high) =
            (candidates(0.5).find(|&factor| holds(factor))?, candidates(2.0).find(|&factor| !holds(factor))?);
        for _ in 0..BISECTIONS {
            let middle = (low * high).sqrt();
            *(if holds(middle) { &mut low } else { &mut high }) = middle;
        }
        Some(low)
    }
}
