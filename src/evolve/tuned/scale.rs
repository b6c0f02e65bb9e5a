//! Solves for a terrain's vertical scale. Scaling by k divides the slope threshold by k, so one slope map serves all k.

use crate::math::significant;
use crate::measure::{Counts, Steepness};

/// Each row's samples start this much further along than the last row's, so that they fall in no columns.
const STAGGER: usize = 5;
/// A rough search may miss its target by this many of its strides: about its own sampling error.
const ROUGH_MISS: usize = 4;
/// Every fourth guess halves the bracket, since a region that jumps in size misleads the others.
const HALVE_EVERY: usize = 4;
/// Outside these, the scale that a limit needs would overflow.
const USABLE_LIMITS: std::ops::Range<f64> = 1e-200..1e200;
/// How many neighbouring limits are tried for the same counts. Each try costs a search for regions.
const FARTHEST: usize = 16;

pub struct Solution {
    /// The steepness that, as the limit, brings the main region nearest its target.
    pub limit: f64,
    pub counts: Counts,
}

/// The possible limits: `values[n]` admits the cells that are less steep than it.
pub struct Limits<'a> {
    steepness: &'a Steepness,
    /// Sorted and finite.
    values: Vec<f64>,
    /// Each value stands for this many cells.
    stride: usize,
}

impl<'a> Limits<'a> {
    /// With a `stride` above 1, solving is quicker, but only comes near the target.
    pub fn new(steepness: &'a Steepness, stride: usize) -> Self {
        let sampled = steepness
            .rows()
            .enumerate()
            .flat_map(|(row, values)| values.iter().skip(row * STAGGER % stride).step_by(stride));
        let mut bits: Vec<u64> = sampled.filter(|value| value.is_finite()).map(|value| value.to_bits()).collect();
        bits.sort_unstable();
        let mut values: Vec<_> = bits.into_iter().map(f64::from_bits).collect();
        // One more, which admits every cell.
        values.extend(values.last().map(|steepest| steepest * 2.0));
        Self { steepness, values, stride }
    }

    fn counts(&self, index: usize) -> Counts {
        self.steepness.below(self.values[index]).counts()
    }

    /// The main region only grows with the limit, so this is a bracketed search, led by the shortfall.
    fn search(&self, target: usize) -> Option<(usize, Counts)> {
        let (mut low, mut high) = (0, self.values.len().checked_sub(1)?);
        let (mut index, mut best) = ((target / self.stride).min(high), None::<(usize, Counts)>);
        for turn in 1.. {
            let counts = self.counts(index);
            let gap = counts.accessible.abs_diff(target);
            if best.is_none_or(|(_, best)| gap < best.accessible.abs_diff(target)) {
                best = Some((index, counts));
            }
            // Each value admits about one stride of cells more than the one before.
            let guess = if counts.accessible < target {
                low = index + 1;
                index + gap / self.stride
            } else {
                high = index.saturating_sub(1);
                index.saturating_sub(gap / self.stride)
            };
            let is_near_enough = gap <= ROUGH_MISS * (self.stride - 1);
            let is_exhausted = low > high || (index == 0 && low == 0);
            if is_near_enough || is_exhausted {
                break;
            }
            let trusts_guess = (low..=high).contains(&guess) && turn % HALVE_EVERY != 0;
            index = if trusts_guess { guess } else { low + (high - low) / 2 };
        }
        best.filter(|&(index, counts)| counts.accessible > 0 && USABLE_LIMITS.contains(&self.values[index]))
    }

    pub fn solve(&self, target: usize) -> Option<Solution> {
        self.search(target).map(|(index, counts)| Solution { limit: self.values[index], counts })
    }

    /// A short decimal from the middle of the range of scales that turn `goal_limit` into the best limit.
    pub fn scale(&self, target: usize, goal_limit: f64) -> Option<f64> {
        let (index, counts) = self.search(target)?;
        let is_same = |other: &usize| self.counts(*other) == counts;
        let first = (index.saturating_sub(FARTHEST)..index).rev().take_while(is_same).last().unwrap_or(index);
        let last = (index + 1..self.values.len().min(index + FARTHEST)).take_while(is_same).last().unwrap_or(index);
        let next_lower = self.values[..first].iter().rev().find(|&&value| value < self.values[first]);
        // A quarter of the steepness is twice the scale, which bounds the range when nothing lower is near.
        let (highest, lowest) =
            (self.values[last], next_lower.map_or(0.0, |&value| value).max(self.values[last] / 4.0));
        let [least, most] = [highest, lowest].map(|limit| (goal_limit / limit).sqrt());
        Some(shortest_near_middle(least, most))
    }
}

/// The decimal with the fewest digits in the middle quarter of a range.
fn shortest_near_middle(least: f64, most: f64) -> f64 {
    let middle = (least + most) / 2.0;
    let mut roundings = (1..=f64::DIGITS as usize + 1).map(|digits| significant(middle, digits));
    roundings.find(|rounded| (rounded - middle).abs() <= (most - least) / 8.0).unwrap_or(middle)
}
