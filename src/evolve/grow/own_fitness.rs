//! Turns a caller's fitness, which may be in any unit, into a cost beside the judge's.

use crate::math;
use crate::measure::quantile;
use serde::{Deserialize, Serialize};

/// The cost of being worse by the spread of the first generation. It outweighs the usual differences in realism.
const WEIGHT: f64 = 1.0;
/// For a fitness that is NaN or infinite: more than any finite one costs.
const WORST: f32 = 1e3;

#[derive(Default, Serialize, Deserialize)]
pub struct OwnFitness {
    /// The median and the spread of the first fitnesses that differed.
    usual: Option<[f64; 2]>,
}

fn median_and_spread(fitnesses: &[f64]) -> Option<[f64; 2]> {
    let mut finite: Vec<_> = fitnesses.iter().copied().filter(|fitness| fitness.is_finite()).collect();
    finite.first()?;
    let median = quantile(&mut finite, 0.5);
    // Those that equal it are left out, since a fitness may be a yes or a no.
    let mut gaps: Vec<_> = finite.iter().map(|fitness| (fitness - median).abs().min(f64::MAX)).collect();
    gaps.retain(|&gap| gap > 0.0);
    gaps.first()?;
    Some([median, quantile(&mut gaps, 0.5)])
}

impl OwnFitness {
    pub fn costs(&mut self, fitnesses: &[f64]) -> Vec<f32> {
        self.usual = self.usual.or_else(|| median_and_spread(fitnesses));
        let cost = |&fitness: &f64| match self.usual {
            _ if fitness.is_nan() || fitness == f64::INFINITY => WORST,
            None => 0.0,
            Some([median, spread]) => {
                let spreads = ((fitness - median) / spread).clamp(-f64::MAX, f64::MAX);
                // It grows ever more slowly, so that no fitness is worth land that is junk.
                (WEIGHT * math::log(1.0 + spreads.abs()).copysign(spreads)) as f32
            }
        };
        fitnesses.iter().map(cost).collect()
    }
}
