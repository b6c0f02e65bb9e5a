//! One member of a search for land, and its text.

use super::landforms::LANDFORMS;
use super::recipe::{Recipe, tidy};
use crate::error::Result;
use crate::evolve::Settings;
use crate::math::random::Random;
use crate::syntax::number;
use crate::terrain::Setup;
use serde::{Deserialize, Serialize};

/// Seeds stay short enough to read out.
const SEEDS: usize = 1_000_000;
/// The spreads of a small mutation and of a large one, as a share of a knob's range.
const MUTATIONS: [f64; 2] = [0.08, 0.2];
/// A new seed is a new place in the same style. The old one lets its numbers be refined.
const CHANCE_OF_A_NEW_SEED: f64 = 0.35;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// A place in [`LANDFORMS`].
    pub landform: usize,
    /// For each knob of its recipe, from 0 to 1.
    places: Vec<f64>,
    seed: u64,
}

/// What turns a recipe's `land` into heights. It is solved for, and not searched.
#[derive(Clone, Copy)]
pub struct Scale {
    pub foot: f64,
    pub tall: f64,
}

impl Scale {
    pub const UNIT: Self = Self { foot: 0.0, tall: 1.0 };
}

fn recipe(landform: usize, settings: &Settings) -> Recipe {
    Recipe::new(if settings.endless { LANDFORMS[landform].endless } else { LANDFORMS[landform].bounded })
}

/// A named number, with its comment in the column of the recipes' own.
fn line(name: &str, value: f64, comment: &str) -> String {
    format!("{:16} # {comment}\n", format!("{name} = {}", number(value)))
}

fn less(name: &str, value: f64) -> String {
    format!("({name} {} {})", if value < 0.0 { '+' } else { '-' }, number(value.abs()))
}

impl Design {
    pub fn draw(landform: usize, settings: &Settings, random: &mut Random) -> Self {
        Self { landform, places: recipe(landform, settings).draw(random), seed: random.below(SEEDS) as u64 }
    }

    /// With some knobs of `mate` if that has the same recipe, and then every knob nudged.
    pub fn child(&self, mate: &Self, random: &mut Random) -> Self {
        let others = if mate.landform == self.landform { &mate.places } else { &self.places };
        let spread = *random.pick(&MUTATIONS);
        let place = |(&own, &other): (&f64, &f64)| {
            let inherited = if random.chance(1.0 / 3.0) { other } else { own };
            // Mirrored at the ends, where knobs would otherwise pile up.
            let nudged = (inherited + spread * random.bell()).abs();
            tidy(1.0 - (1.0 - nudged).abs(), 4)
        };
        let places = self.places.iter().zip(others).map(place).collect();
        let seed = if random.chance(CHANCE_OF_A_NEW_SEED) { random.below(SEEDS) as u64 } else { self.seed };
        Self { landform: self.landform, places, seed }
    }

    pub fn text(&self, name: &str, scale: Scale, settings: &Settings) -> Result<String> {
        let bounds = settings.grid()?.bounds();
        let [east, south] = [0, 1].map(|axis| bounds.origin[axis] + bounds.extent[axis] / 2.0);
        let text = recipe(self.landform, settings).text_at(&self.places);
        let (numbers, parts) = text.split_once("\n\n").unwrap_or_default();
        let text = [
            Setup { seed: Some(self.seed), ..settings.setup() }.to_header() + "\n",
            line("width", bounds.extent[0].max(bounds.extent[1]), "Other lengths are shares of this"),
            line("tall", scale.tall, "The scale of the heights; less makes more of it walkable"),
            line("foot", scale.foot, "The level of the land that is given a height of 0"),
            format!("{numbers}\n\nu = {}/width\nv = {}/width\n", less("x", east), less("y", south)),
            format!("{parts}{name} = tall*(land - foot)\n"),
        ];
        Ok(text.concat())
    }
}
