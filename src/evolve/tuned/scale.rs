//! Solves for a terrain's vertical scale. Scaling by k divides the slope threshold by k, so one slope map serves all k.

use crate::measure::{Counts, Steepness};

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
        let sampled =
            steepness.rows().enumerate().flat_map(|(row, values)| values.iter().skip(row * 5 % stride).step_by(stride));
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
        for turn in 0.. {
            let counts = self.counts(index);
            let gap = counts.accessible.abs_diff(target);
            if best.is_none_or(|best| gap < best.1.accessible.abs_diff(target)) {
                best = Some((index, counts));
            }
            let guess = if counts.accessible < target {
                index + gap / self.stride
            } else {
                index.saturating_sub(gap / self.stride)
            };
            (low, high) = if counts.accessible < target { (index + 1, high) } else { (low, index.saturating_sub(1)) };
            if gap <= 4 * (self.stride - 1) || low > high || (index == 0 && low == 0) {
                break;
            }
            index = if (low..=high).contains(&guess) && turn % 4 != 3 { guess } else { low + (high - low) / 2 };
        }
        best.filter(|best| best.1.accessible > 0 && (1e-200..1e200).contains(&self.values[best.0]))
    }

    pub fn solve(&self, target: usize) -> Option<Solution> {
        self.search(target).map(|(index, counts)| Solution { limit: self.values[index], counts })
    }

    /// The shortest decimal in the middle of the range of scales that turn `goal_limit` into the best limit.
    pub fn scale(&self, target: usize, goal_limit: f64) -> Option<f64> {
        const FARTHEST: usize = 16;
        let (index, counts) = self.search(target)?;
        let is_same = |other: &usize| self.counts(*other) == counts;
        let first = (index.saturating_sub(FARTHEST)..index).rev().take_while(is_same).last().unwrap_or(index);
        let last = (index + 1..self.values.len().min(index + FARTHEST)).take_while(is_same).last().unwrap_or(index);
        let below =
            self.values[..first].iter().rev().find(|&&value| value < self.values[first]).copied().unwrap_or_default();
        let [least, most] =
            [self.values[last], below.max(self.values[last] / 4.0)].map(|limit| (goal_limit / limit).sqrt());
        let middle = (least + most) / 2.0;
        (1..17)
            .map(|digits| significant(middle, digits))
            .find(|scale| (scale - middle).abs() <= (most - least) / 8.0)
            .or(Some(middle))
    }
}

pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
