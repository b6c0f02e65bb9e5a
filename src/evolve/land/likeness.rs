//! What new land should be like: a landform, or a real place.

use super::landforms::{self, COUNTRY, LANDFORMS, VOLCANO};
use crate::error::{Error, Result, ensure};
use crate::evolve::windows::{prepared, windows};
use crate::files::heights::import;
use crate::grid::HeightMap;
use crate::math;
use crate::measure::land::{self, Figures, Land};
use crate::measure::{Outline, RELATED};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// Land this near is as real as most real land is. To ask for more would only fit the yardstick's own figures.
const REAL_ENOUGH: f64 = 0.6;
/// The share of cells that may be ponded at no cost, which is about that of real land, and the cost of each more.
const FEW_PONDS: f64 = 0.004;
const COST_OF_PONDS: f64 = 10.0;
/// For a landform, whose fullness is what tells it from others at a glance, and for a place.
const COST_OF_FULLNESS: [f64; 2] = [3.0, 0.7];
const COST_OF_LOWNESS: f64 = 0.6;
const COST_OF_COPYING: f64 = 2.0;
/// For land e times as high as the place, or as low, for the same slopes. It tells broad shapes from fine ones.
const COST_OF_STATURE: f64 = 0.25;
/// A place whose height falls with the distance from its top as closely as this is a cone.
const LEAST_CONE: f64 = 0.8;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Likeness {
    /// A place in [`LANDFORMS`].
    Landform(usize),
    Place(Character),
}

/// All that is kept of a real place: means over its windows, and the outline of each.
#[derive(Clone, Serialize, Deserialize)]
pub struct Character {
    figures: Figures,
    fullness: f64,
    stature: f64,
    outlines: Vec<Outline>,
}

fn fullness(map: &HeightMap) -> f64 {
    let (extremes, mean) = (map.extremes(), map.heights().iter().sum::<f64>() / map.heights().len() as f64);
    (mean - extremes.low) / (extremes.high - extremes.low)
}

impl Character {
    fn of(map: HeightMap) -> Result<Self> {
        let map = prepared(map)?;
        let windows = windows(&map)?;
        let shaped: Vec<_> = windows.iter().filter_map(|window| Some((Land::of(window)?, fullness(window)))).collect();
        ensure!(!shaped.is_empty(), "it is mostly level, so it has no shape to go by", "crop it to its land");
        let mean = |value: &dyn Fn(&(Land, f64)) -> f64| shaped.iter().map(value).sum::<f64>() / shaped.len() as f64;
        Ok(Self {
            figures: std::array::from_fn(|figure| mean(&|window| window.0.figures[figure])),
            fullness: mean(&|window| window.1),
            stature: mean(&|window| window.0.stature),
            outlines: windows.iter().chain([&map]).map(Outline::of).collect(),
        })
    }
}

impl Likeness {
    /// The name of a landform, or else the path of a height file.
    pub fn named(name: &str) -> Result<Self> {
        let path = Path::new(name);
        if let Some(landform) = landforms::named(name) {
            return Ok(Self::Landform(landform));
        }
        if path.extension().is_none() && !path.exists() {
            let cause = format!("`{}` is neither a landform nor a file", name.escape_debug());
            return Err(Error::new(cause).with_remedy(format!("give a height file, or one of {}", landforms::names())));
        }
        Character::of(import::read_map(path)?).map(Self::Place).map_err(|error| error.about(path.display()))
    }

    /// The places in [`LANDFORMS`] of the recipes to try, each as often as it deserves.
    pub fn landforms(&self) -> Vec<usize> {
        match self {
            Self::Landform(number) => vec![*number],
            Self::Place(place) => {
                let is_cone = place.outlines.last().is_some_and(|whole| whole.likeness_to_a_cone() > LEAST_CONE);
                let others = (0..VOLCANO).flat_map(|landform| [COUNTRY, landform, COUNTRY]);
                if is_cone { vec![VOLCANO] } else { others.collect() }
            }
        }
    }

    /// What the winner is called.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Landform(number) => LANDFORMS.get(*number).map_or("terrain", |landform| landform.title()),
            Self::Place(_) => "place",
        }
    }

    /// For land of this [stature](landforms::Landform::stature). Without it, the search would settle for a model of the landform.
    pub fn cost_of_lowness(&self, stature: f64) -> f64 {
        match self {
            Self::Landform(number) => COST_OF_LOWNESS * (1.0 - stature / LANDFORMS[*number].stature).max(0.0),
            Self::Place(_) => 0.0,
        }
    }

    /// How unlike it a map is, on about the scale of [`Land::distance`].
    pub fn cost(&self, map: &HeightMap, land: &Land) -> f64 {
        match self {
            Self::Landform(number) => {
                let [least, most] = LANDFORMS[*number].fullness;
                let misshapen = (least - fullness(map)).max(fullness(map) - most).max(0.0);
                let ponds = (land.ponded - FEW_PONDS).max(0.0);
                land.distance.max(REAL_ENOUGH) + COST_OF_PONDS * ponds + COST_OF_FULLNESS[0] * misshapen
            }
            Self::Place(place) => {
                let outline = Outline::of(map);
                let copying = place.outlines.iter().map(|other| outline.correlation(other).abs() - RELATED);
                land::gap(&land.figures, &place.figures)
                    + COST_OF_FULLNESS[1] * (fullness(map) - place.fullness).abs()
                    + COST_OF_STATURE * math::log(land.stature / place.stature).abs()
                    + COST_OF_COPYING * copying.fold(0.0, f64::max)
            }
        }
    }
}
