//! Refuses a brief that no land could meet, before any time is spent on it.

use super::drafting::stature;
use crate::error::{Result, ensure};
use crate::evolve::Settings;
use crate::math::significant;
use std::f64::consts::PI;

/// The range of [`stature`] that land has been found for. Under it, even rills are not steep enough to block a quarter of
/// the map; over it, the land is a plain with a spike.
const STATURES: [f64; 2] = [0.015, 1.5];
/// A site needs this many cells of the grid across its radius, or its slopes cannot be told.
const CELLS_IN_A_SITE: f64 = 2.0;

pub fn check(settings: &Settings) -> Result<()> {
    let (&Settings { accessible, slope, .. }, water) = (settings, settings.water.unwrap_or_default());
    let (dry, roomy) = (100.0 - water, (0.9 * (100.0 - water)).floor());
    ensure!(
        accessible <= dry && (water == 0.0 || accessible < dry),
        "--water {water} leaves {dry}% of the map dry, but --accessible asks for {accessible}% of it",
        "use --accessible {roomy} or less, or less water"
    );
    ensure!(
        !(settings.endless && settings.sketch.is_some()),
        "a sketch has edges, and --endless land has none",
        "choose one"
    );
    ensure!(
        !settings.sketch.as_ref().is_some_and(|name| name.contains(['"', '“', '”']) || name.contains(char::is_control)),
        "the sketch's name cannot be written in a program",
        "rename it, with no quotes"
    );
    if let Some((stature, height)) = stature(settings).zip(settings.height) {
        let ([least, most], extent) = (STATURES.map(|limit| significant(height * limit / stature, 2)), settings.extent);
        let [widest, narrowest] = STATURES.map(|limit| significant(extent * stature / limit, 2));
        let conflict =
            format!("--height {height} does not suit --extent {extent} and --slope {}%", significant(slope, 3));
        ensure!(
            stature <= STATURES[1],
            "{conflict}: land that high cannot be {accessible}% walkable",
            "use a height under {most}, an extent over {narrowest}, or a steeper slope"
        );
        ensure!(
            stature >= STATURES[0] || accessible >= dry,
            "{conflict}: land that low is walkable all over, and not only {accessible}% of it",
            "use a height over {least}, an extent under {widest}, or --accessible 100"
        );
    }
    let grid = settings.grid()?;
    let (bounds, cell) = (grid.bounds(), grid.step()[0].max(grid.step()[1]));
    for &[x, y, radius] in &settings.site {
        let is_inside = |axis: usize, at: f64| {
            at - radius >= bounds.origin[axis] && at + radius <= bounds.origin[axis] + bounds.extent[axis]
        };
        ensure!(
            is_inside(0, x) && is_inside(1, y),
            "the site {x},{y},{radius} reaches outside the map, which runs from {bounds}",
            "move it, or raise --extent"
        );
        ensure!(
            radius >= CELLS_IN_A_SITE * cell,
            "the site {x},{y},{radius} is too small for cells {cell:.3} wide",
            "widen it, or raise --size"
        );
    }
    let taken =
        settings.site.iter().map(|[.., radius]| 100.0 * PI * radius * radius / (bounds.extent[0] * bounds.extent[1]));
    let largest = taken.fold(0.0, f64::max);
    ensure!(
        largest < accessible,
        "a site takes {largest:.0}% of the map, but --accessible allows only {accessible}% to be walkable",
        "make it smaller, or raise --accessible"
    );
    Ok(())
}
