//! The height range of a file or a picture, and how heights are fitted into it.

use crate::grid::Extremes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    /// Finite, and `low <= high`.
    pub low: f64,
    pub high: f64,
    /// Whether the user chose the range, so that formats with real heights are clamped to it too.
    pub is_chosen: bool,
}

impl Levels {
    pub fn spanning(extremes: Extremes) -> Self {
        let (low, high) = if extremes.low <= extremes.high { (extremes.low, extremes.high) } else { (0.0, 0.0) };
        Self { low, high, is_chosen: false }
    }

    pub fn chosen([low, high]: [f64; 2]) -> Self {
        Self { low, high, is_chosen: true }
    }

    /// The height within the range. NaN becomes the lowest.
    #[inline]
    pub fn filled(self, height: f64) -> f64 {
        let raised = if height > self.low { height } else { self.low };
        if raised < self.high { raised } else { self.high }
    }

    /// For formats that can say that a cell has no height.
    pub fn kept(self, height: f64) -> f64 {
        if self.is_chosen && height.is_finite() { self.filled(height) } else { height }
    }

    /// From 0 at `low` to 1 at `high`. Halving first keeps the widest ranges from overflowing.
    #[inline]
    pub fn share(self, height: f64) -> f64 {
        let span = self.high / 2.0 - self.low / 2.0;
        (self.filled(height) / 2.0 - self.low / 2.0) / if span > 0.0 { span } else { 1.0 }
    }

    pub fn height_at(self, share: f64) -> f64 {
        self.low * (1.0 - share) + self.high * share
    }

    /// Each height as the nearest of 65,536 levels.
    pub fn quantise(self, heights: &[f64], bytes: impl Fn(u16) -> [u8; 2]) -> Vec<u8> {
        // Adding 2^52 rounds to an integer in the low bits, in a way that compilers vectorise.
        let level = |&height: &f64| bytes((self.share(height) * 65535.0 + (1_u64 << 52) as f64).to_bits() as u16);
        heights.iter().map(level).collect::<Vec<_>>().into_flattened()
    }
}
