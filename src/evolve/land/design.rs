//! One member of a search for land.

use crate::genome::{Genome, SEEDS};
use crate::math::{random::Random, significant};
use serde::{Deserialize, Serialize};

/// The spreads of a small mutation and of a large one, as a share of a knob's range.
const MUTATIONS: [f64; 2] = [0.08, 0.2];
/// A new seed is a new place in the same style. The old one lets its numbers be refined.
pub const CHANCE_OF_A_NEW_SEED: f64 = 0.35;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// A place in [`LANDFORMS`](super::landforms::LANDFORMS).
    pub landform: usize,
    /// For each knob of its recipe, from 0 to 1.
    pub places: Vec<f64>,
    pub seed: u64,
}

impl Design {
    pub fn draw(landform: usize, recipe: &Genome, random: &mut Random) -> Self {
        let places = recipe.knobs().iter().map(|_| random.unit()).collect();
        Self { landform, places, seed: random.below(SEEDS) as u64 }
    }

    /// The recipe with these numbers and this seed.
    pub fn apply(&self, mut recipe: Genome) -> Genome {
        for ((knob, range), &place) in recipe.knobs().into_iter().zip(&self.places) {
            recipe.definitions[knob].set_in_column(range.at(place));
        }
        recipe.seed = Some(self.seed);
        recipe
    }

    /// With some knobs of `mate` if that has the same recipe, and then every knob nudged.
    pub fn child(&self, mate: &Self, random: &mut Random) -> Self {
        let others = if mate.landform == self.landform { &mate.places } else { &self.places };
        let spread = *random.pick(&MUTATIONS);
        let place = |(&own, &other): (&f64, &f64)| {
            let inherited = if random.chance(1.0 / 3.0) { other } else { own };
            // Mirrored at the ends, where knobs would otherwise pile up.
            let nudged = (inherited + spread * random.bell()).abs();
            significant(1.0 - (1.0 - nudged).abs(), 4)
        };
        let places = self.places.iter().zip(others).map(place).collect();
        let seed = if random.chance(CHANCE_OF_A_NEW_SEED) { random.below(SEEDS) as u64 } else { self.seed };
        Self { landform: self.landform, places, seed }
    }
}
