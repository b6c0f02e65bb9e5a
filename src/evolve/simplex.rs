//! Nelder and Mead's search for the least value of a function of two numbers, which needs no gradient.

use crate::error::Result;
use std::cmp::Ordering;

type Corner = ([f64; 2], f64);

/// Lower first, and NaN last.
pub fn order(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or(a.is_nan().cmp(&b.is_nan()))
}

/// From a point whose value is known, in about `calls` calls. It is for `value` to remember the best.
pub fn minimise(
    start: Corner,
    steps: [f64; 2],
    calls: usize,
    mut value: impl FnMut([f64; 2]) -> Result<f64>,
) -> Result<()> {
    let [x, y] = start.0;
    let mut corner = |point: [f64; 2]| value(point).map(|value| (point, value));
    let mut corners = [start, corner([x + steps[0], y])?, corner([x, y + steps[1]])?];
    let is_better = |a: Corner, b: Corner| order(a.1, b.1).is_lt();
    let between =
        |from: [f64; 2], to: [f64; 2], share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    // A move takes about two calls.
    for _ in 0..calls / 2 {
        corners.sort_by(|a, b| order(a.1, b.1));
        let [best, middle, worst] = corners;
        let centre = between(best.0, middle.0, 0.5);
        let reflected = corner(between(centre, worst.0, -1.0))?;
        corners[2] = if is_better(reflected, best) {
            let expanded = corner(between(centre, worst.0, -2.0))?;
            if is_better(expanded, reflected) { expanded } else { reflected }
        } else if is_better(reflected, middle) {
            reflected
        } else {
            let nearer = if is_better(reflected, worst) { reflected } else { worst };
            let contracted = corner(between(centre, nearer.0, 0.5))?;
            if !is_better(contracted, nearer) {
                corners[1] = corner(centre)?;
            }
            contracted
        };
    }
    Ok(())
}
