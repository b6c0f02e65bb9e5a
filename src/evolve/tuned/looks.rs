//! Measures of whether a map reads as a landscape, and whether two maps differ.

use crate::grid::HeightMap;
use crate::measure::{Goal, Steepness, quantile};

/// 0 for a map with no spikes, absurd cliffs, stripes, streaks, dead-level floor or empty middle; more for each.
///
/// `limit` is the steepness at which cells stop being accessible, and `open` the share of cells that should be.
pub fn blemish(map: &HeightMap, steepness: &Steepness, relief: f64, limit: f64, open: f64) -> f64 {
    let over = |value: f64, allowed: f64| (value / allowed - 1.0).clamp(0.0, 2.0);
    let (extremes, grid) = (map.extremes(), map.grid());
    let spread =
        |values: &mut dyn Iterator<Item = &f64>| values.map(|value| (value / limit).sqrt()).collect::<Vec<_>>();
    let mut slopes = spread(&mut steepness.rows().flat_map(|row| row.iter().step_by(3)));
    let [gentle, steep] = [0.15, 0.995].map(|share| quantile(&mut slopes, share));
    let rows = steepness.rows().skip(grid.height() / 5).take((3 * grid.height()).div_ceil(5));
    let middle = spread(&mut rows.flat_map(|row| row[row.len() / 5..row.len() - row.len() / 5].iter().step_by(3)));
    let features = middle.iter().filter(|&&slope| slope > 1.5).count() as f64 / middle.len() as f64;
    let faults = [
        over((extremes.high - extremes.low) / relief, 2.6),
        over(steep, 13.0),
        over(0.12, gentle),
        over(0.5 * (1.0 - open) + 0.1, features + 0.1),
        over(grain(map, 3, 0.0), 0.4),
        over(grain(map, 1, 0.0), 0.3),
        over(grain(map, 1, 2.0 * limit), 0.4),
    ];
    // NaN, from a map with holes, counts as the worst.
    faults.into_iter().map(|fault| 0.5 * fault.min(2.0)).sum()
}

/// From 0 where the ground bends alike in every direction over `reach` cells, to 1 where it bends in only one.
///
/// Every place of at least the given steepness has an equal vote, so that faint streaks count as much as bold ones.
fn grain(map: &HeightMap, reach: usize, steepness: f64) -> f64 {
    let (width, height) = (map.grid().width(), map.grid().height());
    let (mut sums, mut votes) = ([0.0; 4], 1.0);
    for row in (reach..height.saturating_sub(reach)).step_by(3) {
        for column in (reach..width.saturating_sub(reach)).step_by(3) {
            let at = |down: usize, across: usize| map.at(row + down * reach - reach, column + across * reach - reach);
            // The direction of the strongest bend, with its angle doubled.
            let cos = (at(1, 0) + at(1, 2)) - (at(0, 1) + at(2, 1));
            let sin = ((at(0, 0) + at(2, 2)) - (at(0, 2) + at(2, 0))) / 2.0;
            let mean = (at(1, 0) + at(1, 2)) + (at(0, 1) + at(2, 1)) - 4.0 * at(1, 1);
            let length = (cos * cos + sin * sin).sqrt().copysign(mean);
            let [p, q] = map.grid().gradient(column, row, |column, row| map.at(row, column));
            if length != 0.0 && p * p + q * q >= steepness {
                let (cos, sin) = (cos / length, sin / length);
                // Doubled again, it shows a lattice's two axes.
                sums.iter_mut()
                    .zip([cos, sin, cos * cos - sin * sin, 2.0 * cos * sin])
                    .for_each(|(sum, part)| *sum += part);
                votes += 1.0;
            }
        }
    }
    (sums[0] * sums[0] + sums[1] * sums[1]).max(sums[2] * sums[2] + sums[3] * sums[3]).sqrt() / votes
}

/// Whether two terrains differ both in where they can be walked and in shape.
///
/// Their overlap (the thesis's Eq. 5.20) must be under 50%, or under half way from chance to 100% where chance alone
/// would give over 40%. Their heights, without their tilts, must correlate by less than 0.5 either way.
pub fn are_distinct(a: &HeightMap, b: &HeightMap, goal: &Goal) -> bool {
    let [mask_a, mask_b] = [a, b].map(|map| map.accessible(goal.slope, goal.stencil));
    let by_chance = 100.0 - goal.accessible;
    let is_apart = goal.accessible == 100.0
        || mask_a.overlap(&mask_b) < if by_chance > 40.0 { 50.0 + by_chance / 2.0 } else { 50.0 };
    let (a, b) = (a.detrended().0, b.detrended().0);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    is_apart && dot(&a, &b).abs() < 0.5 * dot(&a, &a).sqrt() * dot(&b, &b).sqrt()
}
