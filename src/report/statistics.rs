//! Means with their intervals, and tests of whether two studies differ.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::erf::erfc;
use statrs::function::factorial::ln_binomial;

/// The normal deviate that leaves 2.5% on each side.
const Z: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Serialize)]
pub struct Estimate {
    pub mean: f64,
    /// `None` for a single value.
    pub standard_error: Option<f64>,
    pub count: usize,
    /// At 95%.
    pub interval: Option<[f64; 2]>,
}

fn successes(percentages: &[f64]) -> u64 {
    percentages.iter().filter(|&&value| value > 0.0).count() as u64
}

impl Estimate {
    /// With Student's interval.
    pub fn of_mean(values: &[f64]) -> Option<Self> {
        let (count, mean) = (values.len(), values.iter().sum::<f64>() / values.len() as f64);
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let standard_error = (count > 1).then(|| (squares / (count * (count - 1)) as f64).sqrt());
        let reach = |error: f64| Some(error * StudentsT::new(0.0, 1.0, (count - 1) as f64).ok()?.inverse_cdf(0.975));
        let interval = standard_error.and_then(reach).map(|reach| [mean - reach, mean + reach]);
        (count > 0).then_some(Self { mean, standard_error, count, interval })
    }

    /// Of values that are 0 or 100, with Wilson's interval, which stays honest near both ends.
    pub fn of_share(percentages: &[f64]) -> Option<Self> {
        let (count, hits) = (percentages.len() as f64, successes(percentages) as f64);
        let (middle, reach) = (hits + Z * Z / 2.0, Z * (hits * (count - hits) / count + Z * Z / 4.0).sqrt());
        let interval = [middle - reach, middle + reach].map(|end| (100.0 * end / (count + Z * Z)).clamp(0.0, 100.0));
        Self::of_mean(percentages).map(|estimate| Self { interval: Some(interval), ..estimate })
    }
}

/// The chance that `hits` fall between two samples in a way no likelier than with `found` in the first.
///
/// statrs's own drops the mirror table of two large samples of one size, and so halves the chance.
fn fishers_exact(found: u64, first: u64, second: u64, hits: u64) -> f64 {
    /// Tables that are equally likely differ by less than this in the logarithm of their chance, through rounding.
    const TIE: f64 = 1e-7;
    let log_chance = |in_first: u64| {
        ln_binomial(first, in_first) + ln_binomial(second, hits - in_first) - ln_binomial(first + second, hits)
    };
    let (tables, most) = (hits.saturating_sub(second)..=hits.min(first), log_chance(found) + TIE);
    tables.map(log_chance).filter(|&log| log <= most).map(f64::exp).sum::<f64>().min(1.0)
}

/// How a second sample differs from a first.
#[derive(Clone, Copy, Serialize)]
pub struct Difference {
    pub test: &'static str,
    /// Two-sided.
    pub p: f64,
    pub effect_name: &'static str,
    pub effect: f64,
}

impl Difference {
    /// Of values that are 0 or 100.
    pub fn of_shares(first: &[f64], second: &[f64]) -> Option<Self> {
        let [[a, b], [c, d]] = [first, second].map(|all| [successes(all), all.len() as u64 - successes(all)]);
        let p = fishers_exact(a, a + b, c + d, a + c);
        let angle = |hits: u64, misses: u64| 2.0 * (hits as f64 / (hits + misses) as f64).sqrt().asin();
        let effect = angle(c, d) - angle(a, b);
        effect.is_finite().then_some(Self { test: "Fisher's exact", p, effect_name: "Cohen's h", effect })
    }

    /// By ranks, since fitness and size are far from normal. The normal approximation allows for ties and continuity.
    pub fn of_ranks(first: &[f64], second: &[f64]) -> Option<Self> {
        let mut all: Vec<_> =
            first.iter().map(|&value| (value, false)).chain(second.iter().map(|&value| (value, true))).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut wins, mut below, mut ties) = (0.0, 0.0, 0.0);
        for tied in all.chunk_by(|a, b| a.0 == b.0) {
            let (count, seconds) = (tied.len() as f64, tied.iter().filter(|value| value.1).count() as f64);
            wins += seconds * (below + (count - seconds) / 2.0);
            below += count - seconds;
            ties += count * count * count - count;
        }
        let (pairs, count) = ((first.len() * second.len()) as f64, all.len() as f64);
        let variance = pairs / 12.0 * (count + 1.0 - ties / (count * (count - 1.0)));
        let excess = ((wins - pairs / 2.0).abs() - 0.5).max(0.0);
        let p = if variance > 0.0 { erfc(excess / (2.0 * variance).sqrt()) } else { 1.0 };
        (pairs > 0.0).then_some(Self {
            test: "Mann-Whitney U",
            p,
            effect_name: "Vargha and Delaney's A",
            effect: wins / pairs,
        })
    }
}
