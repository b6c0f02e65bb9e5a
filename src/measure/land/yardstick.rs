//! Distance from real land, by the figures of 91 windows of 16 real places.

use super::shape::Figures;
use crate::measure::quantile;
use std::sync::LazyLock;

/// One lucky neighbour should not be enough.
const NEIGHBOURS: usize = 3;
/// The percentiles that lie one standard deviation either side of the middle, which outliers cannot move.
const SPREAD: [f64; 2] = [0.16, 0.84];
/// This share of real windows is within a distance of 1 from other places.
const WITHIN_ONE: f64 = 0.9;

pub struct Yardstick {
    pub windows: Vec<(&'static str, Figures)>,
    spreads: Figures,
    unit: f64,
}

pub static REAL: LazyLock<Yardstick> = LazyLock::new(|| {
    let rows = include_str!("real.csv").lines().filter(|line| !line.starts_with('#')).skip(1);
    let window = |row: &'static str| {
        let mut fields = row.split(',');
        let place = fields.next().unwrap_or_default();
        (place, std::array::from_fn(|_| fields.next().and_then(|field| field.parse().ok()).unwrap_or(f64::NAN)))
    };
    Yardstick::new(rows.map(window).collect())
});

impl Yardstick {
    fn new(windows: Vec<(&'static str, Figures)>) -> Self {
        let spreads = std::array::from_fn(|figure| {
            let mut values: Vec<_> = windows.iter().map(|(_, figures)| figures[figure]).collect();
            let [low, high] = SPREAD.map(|share| quantile(&mut values, share));
            (high - low) / 2.0
        });
        let unscaled = Self { windows, spreads, unit: 1.0 };
        Self { unit: quantile(&mut unscaled.distances_between_places(), WITHIN_ONE), ..unscaled }
    }

    /// Each window's distance from those of other places.
    pub fn distances_between_places(&self) -> Vec<f64> {
        self.windows.iter().map(|(place, figures)| self.distance(figures, Some(place))).collect()
    }

    fn gap(&self, first: &Figures, second: &Figures) -> f64 {
        let differences = first.iter().zip(second).zip(self.spreads).map(|((a, b), spread)| (a - b) / spread);
        differences.map(|difference| difference * difference).sum::<f64>().sqrt()
    }

    fn distance(&self, figures: &Figures, left_out: Option<&str>) -> f64 {
        let others = self.windows.iter().filter(|(place, _)| Some(*place) != left_out);
        let mut gaps: Vec<_> = others.map(|(_, other)| self.gap(figures, other)).collect();
        gaps.sort_by(f64::total_cmp);
        gaps[..NEIGHBOURS].iter().sum::<f64>() / NEIGHBOURS as f64 / self.unit
    }
}

pub fn distance(figures: &Figures) -> f64 {
    REAL.distance(figures, None)
}

/// How unlike two maps are, in the units of [`distance`].
pub fn gap(first: &Figures, second: &Figures) -> f64 {
    REAL.gap(first, second) / REAL.unit
}
