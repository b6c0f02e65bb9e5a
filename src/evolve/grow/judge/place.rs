//! All that a search keeps of a real place.

use super::character::{Character, some};
use super::{Layout, above_sea, field_of};
use crate::error::{Result, ensure};
use crate::evolve::grow::scale::WINDOW;
use crate::evolve::windows::{prepared, windows};
use crate::grid::HeightMap;
use crate::land::field::{Field, quantile};
use crate::measure::Outline;

/// Less of the map than this is a pond, or only its lowest ground.
const LEAST_SEA: f64 = 0.01;
/// A window with more sea than this tells little of the land.
const WETTEST_WINDOW: f64 = 0.8;

pub struct Place {
    /// Of each window.
    pub characters: Vec<Character>,
    pub layouts: Vec<Layout>,
    /// Nine tenths of each window's slopes are under this.
    pub slopes: Vec<f32>,
    /// Of each window, and of the whole.
    pub outlines: Vec<Outline>,
    /// The percentage that is sea.
    pub water: f64,
}

fn share_under(map: &HeightMap, level: f64) -> f64 {
    map.heights().iter().filter(|&&height| height <= level).count() as f64 / map.heights().len() as f64
}

/// Height 0, if there is ground on both sides of it, or else the lowest ground if that is level.
fn sea_level(map: &HeightMap) -> Option<f64> {
    let extremes = map.extremes();
    let levels = [0.0, extremes.low].into_iter().filter(|&level| level < extremes.high);
    levels.into_iter().find(|&level| share_under(map, level) >= LEAST_SEA)
}

/// On the nodes that a character needs, and how many of those there are to a cell. A small window is enlarged.
fn on_nodes(mut heights: Field) -> (Field, f32) {
    /// The last rows may be repeated to make up this share of the side.
    const PADDING: f32 = 0.03;
    let side = heights.size[0].min(heights.size[1]) - 1;
    let enlargement = if side as f32 >= (1.0 - PADDING) * WINDOW as f32 { 1.0 } else { WINDOW as f32 / side as f32 };
    let mut spacing = 1.0 / enlargement;
    // Straight lines between nodes that are far apart would leave creases.
    while spacing < 1.0 {
        heights = heights.doubled();
        spacing *= 2.0;
    }
    let at = |column: usize, row: usize| heights.between([column, row].map(|node| node as f32 * spacing));
    (Field::tabulate([WINDOW + 1; 2], at), enlargement)
}

impl Place {
    pub fn of(map: &HeightMap) -> Result<Self> {
        let sea = sea_level(map);
        let floor = sea.unwrap_or(f64::NEG_INFINITY);
        let filled = map.heights().iter().map(|&height| if height < floor { floor } else { height });
        let land = prepared(HeightMap::new(*map.grid(), filled.collect())?)?;
        let cell = map.grid().span()[0] / land.grid().width() as f64;
        let water = (100.0 * share_under(map, floor)).round().min(95.0);
        let mut place = Self {
            characters: Vec::new(),
            layouts: Vec::new(),
            slopes: Vec::new(),
            outlines: vec![Outline::of(&land)],
            water,
        };
        let windows = windows(&land)?;
        let driest = windows.iter().map(|window| share_under(window, floor)).fold(WETTEST_WINDOW, f64::min);
        let wettest = if driest < WETTEST_WINDOW { WETTEST_WINDOW } else { 1.0 };
        for window in windows.iter().filter(|window| share_under(window, floor) < wettest) {
            let Some((heights, enlargement)) = field_of(window).map(on_nodes) else { continue };
            let range = (window.extremes().high - window.extremes().low) as f32;
            let slopes = heights.slopes([cell as f32 / enlargement / range; 2]);
            place.slopes.push(quantile(some(&slopes).filter(|&slope| slope > 0.0), 0.9));
            place.characters.push(Character::of(&heights, false));
            place.layouts.push(Layout::of(&above_sea(&heights.thinned(2), 0.0)));
            place.outlines.push(Outline::of(window));
        }
        ensure!(!place.characters.is_empty(), "it is level, so it has no shape to go by", "crop it to its land");
        Ok(place)
    }
}

#[cfg(all(test, feature = "rasters"))]
mod tests {
    use super::super::Glance;
    use super::super::character::{BANDS, OF_A_BAND, OF_THE_WHOLE};
    use super::*;

    /// Writes the rows of `real.csv` from the PNG files in the folder `OROGEN_PLACES`.
    #[test]
    #[ignore = "the maps are not part of the project"]
    fn print_real_windows() {
        let folder = std::fs::read_dir(std::env::var("OROGEN_PLACES").unwrap()).unwrap();
        let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "png"));
        paths.sort();
        let of_bands = (0..BANDS).flat_map(|band| OF_A_BAND.map(|name| format!("{name}_{band}")));
        println!(
            "place,slope,{},{},{}",
            Glance::NAMES.join(","),
            of_bands.collect::<Vec<_>>().join(","),
            OF_THE_WHOLE.join(",")
        );
        for path in paths {
            let place = Place::of(&crate::files::heights::import::read_map(&path).unwrap()).unwrap();
            assert_eq!(place.slopes.len(), place.characters.len());
            for ((character, layout), slope) in place.characters.iter().zip(place.layouts).zip(place.slopes) {
                let figures: Vec<_> =
                    layout.glance().0.iter().chain(&character.0).map(|figure| format!("{figure:.3}")).collect();
                println!("{},{slope:.2},{}", path.file_stem().unwrap().display(), figures.join(","));
            }
        }
    }
}
