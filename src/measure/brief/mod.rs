//! What a level designer asks of a map, beside how much of it is walkable.

mod survey;

pub use survey::{Survey, sea_level};

use crate::error::{Result, ensure};

const MOST_SITES: usize = 32;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Brief {
    /// Heights run from 0 to this.
    pub height: Option<f64>,
    /// The percentage of the map that is under the sea.
    pub water: Option<f64>,
    /// The x, the y and the radius of each disc that must be level and walkable.
    pub sites: Vec<[f64; 3]>,
    /// The name of a height file whose large shapes the land follows.
    pub sketch: Option<String>,
}

impl Brief {
    pub fn validate(&self) -> Result<()> {
        let (height, water, count) = (self.height.unwrap_or(1.0), self.water.unwrap_or_default(), self.sites.len());
        ensure!(height > 0.0 && height.is_finite(), "the height is {height}", "it must be a positive number");
        ensure!((0.0..100.0).contains(&water), "the water is {water}", "it must be a percentage from 0 to under 100");
        ensure!(count <= MOST_SITES, "there are {count} sites", "the limit is {MOST_SITES}");
        for [x, y, radius] in &self.sites {
            let is_sound = x.is_finite() && y.is_finite() && radius.is_finite() && *radius > 0.0;
            ensure!(is_sound, "a site is {x},{y},{radius}", "give its x, its y and a positive radius");
        }
        Ok(())
    }

    /// Takes from `other` whatever this leaves out.
    pub fn or(self, other: Self) -> Self {
        let sites = if self.sites.is_empty() { other.sites } else { self.sites };
        Self {
            height: self.height.or(other.height),
            water: self.water.or(other.water),
            sites,
            sketch: self.sketch.or(other.sketch),
        }
    }
}
