//! Seeded random numbers that are the same on every machine and in every release.
//!
//! The generator is xoshiro256++. Ranges are mapped here, since libraries change those mappings between versions.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// Mixes a seed and the indices that name one use of it into a new seed.
pub fn derive_seed(keys: &[u64]) -> u64 {
    keys.iter().fold(0, |state, key| SplitMix64::seed_from_u64(state ^ key).next_u64())
}

/// The top 53 bits, as a value in [0, 1).
pub fn unit_from_bits(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

#[derive(Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// A stream named by its keys, such as a seed, a generation and a slot: never by a thread.
    pub fn keyed(keys: &[u64]) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(derive_seed(keys)))
    }

    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in [0, 1).
    pub fn unit(&mut self) -> f64 {
        unit_from_bits(self.bits())
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// One of `items`, each as likely as its weight.
    pub fn weighted<T: Copy>(&mut self, items: &[(T, f64)]) -> T {
        let mut left = self.unit() * items.iter().map(|item| item.1).sum::<f64>();
        let chosen = items.iter().find(|item| {
            left -= item.1;
            left < 0.0
        });
        chosen.unwrap_or(&items[items.len() - 1]).0
    }

    /// A bell curve of mean 0 and variance 1: the sum of three uniform draws.
    pub fn bell(&mut self) -> f64 {
        2.0 * (self.unit() + self.unit() + self.unit()) - 3.0
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
