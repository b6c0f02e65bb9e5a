//! Starting shapes for the terminal set T4. Random trees rarely look like land, so the search begins from these.

use crate::grid::Grid;
use crate::math::{random::Random, significant};
use crate::program::Program;

/// Recipes in infix form. `{a..b}` is a number drawn from that range, `@a..b@` a pair of coordinates with that many
/// noise cells across the map, and `$` the value of the second text, which is drawn once.
const RECIPES: &[(&str, &str)] = &[
    // Peaks on a plain
    ("max(0, $ - {0.02..0.2})^{1.1..1.6} + {0.03..0.1}*$", "fbm(@2.5..4.5@, {0.36..0.46})"),
    // Mountain ranges above lowland
    ("max(0, $ + {-0.15..0.1})*ridged(@4..7@, {0.35..0.45})^{1..2} + {0.03..0.1}*$", "fbm(@1.8..3.2@, {0.25..0.4})"),
    // Mesas
    ("atan({12..35}*($ - {0..0.22})) + {0.3..1}*$", "fbm(@2..3.5@, {0.36..0.48})"),
    // Canyons in a plateau
    ("{0.1..0.25}*$ - exp(-({9..18}*($ - {-0.2..0.2}))^2)*{0.3..0.7}", "fbm(@1.3..2.4@, {0.33..0.45})"),
    // Long ridges
    ("max(0, $ - {0.55..0.72})^{1.1..1.6} + {0.02..0.08}*fbm(@2..4@, {0.35..0.45})", "ridged(@1.4..2.6@, {0.3..0.42})"),
    // Terraced hills
    ("atan({15..30}*($ + {0.1..0.3})) + atan({15..30}*($ - {0.1..0.3})) + {0.5..2}*$", "fbm(@1.4..2.4@, {0.33..0.45})"),
    // Volcanic cones
    (
        "max(0, {0.3..0.48} - cellNoise(@1.8..3@) + {0.35..0.6}*$)^{1.1..1.5} + {0.03..0.07}*$",
        "fbm(@4..7@, {0.4..0.48})",
    ),
    // Rolling hills
    ("exp({2..4.5}*(valueNoise(@2.5..4.5@)*{0.3..0.6} + $))", "fbm(@2.5..4.5@, {0.33..0.43})"),
    // Basins sunk in an upland
    ("{0.05..0.15}*$ - atan({5..12}*max(0, $ - {0.02..0.2}))^{1.3..2}*{0.3..0.6}", "fbm(@2.2..4@, {0.36..0.46})"),
    // Craggy highlands over an escarpment
    (
        "(1.5 + atan({8..20}*($ - {0.05..0.25})))*({0.6..1.6} + ridged(@3..6@, {0.33..0.43})) + {0.3..1}*$",
        "fbm(@1.5..2.8@, {0.33..0.43})",
    ),
];

/// In radians: at least 11° from either axis.
const TURNS: (f64, f64) = (0.2, 1.35);
/// The noises repeat after this many cells, so a larger offset shows nothing new.
const NOISE_PERIOD: f64 = 256.0;

pub const STYLES: usize = RECIPES.len();

/// A random landscape of one of the [`STYLES`], sized for the grid's view.
pub fn landscape(style: usize, grid: &Grid, random: &mut Random) -> Program {
    let (recipe, field) = RECIPES[style % STYLES];
    let text = fill(&recipe.replace('$', &fill(field, grid, random)), grid, random);
    Program::parse(&text).expect("every recipe parses")
}

fn fill(recipe: &str, grid: &Grid, random: &mut Random) -> String {
    let (mut text, mut rest) = (String::new(), recipe);
    while let Some(open) = rest.find(['{', '@']) {
        let (range, after) = rest[open + 1..].split_once(['}', '@']).unwrap_or_default();
        let (low, high) = range.split_once("..").unwrap_or_default();
        let value = random.between(low.parse().unwrap_or_default(), high.parse().unwrap_or_default());
        text += &rest[..open];
        text += &if rest[open..].starts_with('{') {
            format!("({})", significant(value, 3))
        } else {
            coordinates(value, grid, random)
        };
        rest = after;
    }
    text + rest
}

/// Turned by a random angle, so that the noise's lattice does not line up with the map.
fn coordinates(cells: f64, grid: &Grid, random: &mut Random) -> String {
    let (frequency, angle) = (cells / grid.span()[0], random.between(TURNS.0, TURNS.1));
    let [cos, sin] = [crate::math::cos(angle), crate::math::sin(angle)].map(|part| significant(part * frequency, 3));
    let [east, south] = [(); 2].map(|()| significant(random.between(1.0, NOISE_PERIOD), 4));
    format!("{cos:e}*x + {east} - {sin:e}*y, {sin:e}*x + {south} + {cos:e}*y")
}
