//! What a level designer asks of a map, beside how much of it is walkable.

mod conflicts;
mod survey;

pub use survey::{Survey, dry_border, sea_level};

use super::walker::Walker;
use crate::error::{Result, ensure};
use crate::grid::Bounds;

const MOST_SITES: usize = 32;
/// A summit is the highest ground within this many of its radii.
pub const SUMMIT_REACH: f64 = 5.0;
/// A harbour lies at most this many metres above the sea.
pub const HIGHEST_QUAY: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
pub enum Purpose {
    Site,
    Summit,
    Harbour,
}

/// A disc that must be level and walkable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Site {
    pub purpose: Purpose,
    pub x: f64,
    pub y: f64,
    pub radius: f64,
}

impl Site {
    pub fn new(purpose: Purpose, [x, y, radius]: [f64; 3]) -> Self {
        Self { purpose, x, y, radius }
    }

    pub fn disc(&self) -> [f64; 3] {
        [self.x, self.y, self.radius]
    }

    pub fn distance_to(&self, x: f64, y: f64) -> f64 {
        ((x - self.x) * (x - self.x) + (y - self.y) * (y - self.y)).sqrt()
    }
}

impl std::fmt::Display for Site {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} at {},{}", format!("{:?}", self.purpose).to_lowercase(), self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
pub enum Border {
    /// Sea all round
    Sea,
    /// Cliffs that keep the player in
    Cliffs,
}

/// What a program's `fit` says of walking.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Promise {
    /// The percentage of the map in the main region, if one was asked for.
    pub walkable: Option<f64>,
    /// In percent.
    pub slope: f64,
    pub agent: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Brief {
    /// Heights run from 0 to this.
    pub height: Option<f64>,
    /// The percentage of the map that is under the sea.
    pub water: Option<f64>,
    pub sites: Vec<Site>,
    /// The name of a height file whose large shapes the land follows.
    pub sketch: Option<String>,
    pub promise: Option<Promise>,
    pub border: Option<Border>,
    /// How many equal turns about the middle leave the map as it was.
    pub folds: Option<usize>,
}

/// A place after some of the `folds` equal turns about a middle, each from east toward south.
pub fn turned<T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T>>(
    place: [T; 2],
    middle: [T; 2],
    turns: usize,
    folds: usize,
) -> [T; 2] {
    let [east, south] = [place[0] - middle[0], place[1] - middle[1]];
    match 4 * turns / folds % 4 {
        0 => place,
        1 => [middle[0] - south, middle[1] + east],
        2 => [middle[0] - east, middle[1] - south],
        _ => [middle[0] + south, middle[1] - east],
    }
}

impl Brief {
    pub fn validate(&self) -> Result<()> {
        let (height, water, count) = (self.height.unwrap_or(1.0), self.water.unwrap_or_default(), self.sites.len());
        ensure!(height > 0.0 && height.is_finite(), "the height is {height}", "it must be a positive number");
        ensure!((0.0..100.0).contains(&water), "the water is {water}", "it must be a percentage from 0 to under 100");
        ensure!(count <= MOST_SITES, "there are {count} sites", "the limit is {MOST_SITES}");
        for Site { x, y, radius, .. } in &self.sites {
            let is_sound = x.is_finite() && y.is_finite() && radius.is_finite() && *radius > 0.0;
            ensure!(is_sound, "a site is {x},{y},{radius}", "give its x, its y and a positive radius");
        }
        Ok(())
    }

    /// Takes from `other` whatever this leaves out.
    pub fn or(self, other: Self) -> Self {
        Self {
            height: self.height.or(other.height),
            water: self.water.or(other.water),
            sites: if self.sites.is_empty() { other.sites } else { self.sites },
            sketch: self.sketch.or(other.sketch),
            promise: self.promise.or(other.promise),
            border: self.border.or(other.border),
            folds: self.folds.or(other.folds),
        }
    }

    pub fn discs(&self) -> Vec<[f64; 3]> {
        self.sites.iter().map(Site::disc).collect()
    }

    /// Where `fit` puts the sea: a quarter as far up the heights as it reaches across the map. It depends on the brief
    /// alone, so it is known before anything is solved.
    pub fn sea(&self) -> Option<f64> {
        Some(self.height? * self.water.filter(|&water| water > 0.0)? / 400.0)
    }

    pub fn walker(&self) -> Option<Walker> {
        self.promise.map(|promise| Walker { slope: promise.slope, radius: promise.agent, sea: self.sea() })
    }

    /// Its sites, and then the copies that its symmetry makes, apart from any that is already there.
    pub fn all_sites(&self, bounds: Bounds) -> Vec<Site> {
        let (mut all, folds) = (self.sites.clone(), self.folds.unwrap_or(1));
        for (site, turns) in self.sites.iter().flat_map(|site| (1..folds).map(move |turns| (site, turns))) {
            let [x, y] = turned([site.x, site.y], bounds.middle(), turns, folds);
            let is_same = |other: &Site| {
                other.distance_to(x, y) < 1e-6 * site.radius
                    && (other.radius, other.purpose) == (site.radius, site.purpose)
            };
            if !all.iter().any(is_same) {
                all.push(Site { x, y, ..*site });
            }
        }
        all
    }
}
