//! Measures of whether a map reads as a landscape, and whether two maps differ.

use crate::terrain::{Goal, HeightMap, Steepness, quantile};

/// 0 for a map with no spikes, cliffs of absurd height, stripes or dead-level floor; more for each of those.
///
/// `limit` is the steepness at which cells stop being accessible.
pub fn blemish(map: &HeightMap, steepness: &Steepness, relief: f64, limit: f64) -> f64 {
    let over = |value: f64, allowed: f64| (value / allowed - 1.0).clamp(0.0, 2.0);
    let extremes = map.extremes();
    let mut slopes: Vec<_> = steepness.rows().flat_map(|row| row.iter().step_by(3)).map(|value| (value / limit).sqrt()).collect();
    let [gentle, steep] = [0.15, 0.995].map(|share| quantile(&mut slopes, share));
    let faults = [over((extremes.high - extremes.low) / relief, 2.4), over(steep, 12.0), over(0.12, gentle), over(grain(map), 0.35)];
    // NaN, from a map with holes, counts as the worst.
    faults.into_iter().map(|fault| 0.5 * fault.min(2.0)).sum()
}

/// From 0 where slopes face every way alike, to 1 where they run along one or two axes.
fn grain(map: &HeightMap) -> f64 {
    let grid = map.grid();
    let (mut sums, mut total) = ([0.0; 4], 0.0);
    for cell in (0..grid.cell_count()).step_by(5) {
        let [p, q] = grid.gradient(cell % grid.width(), cell / grid.width(), |column, row| map.at(row, column));
        let length = (p * p + q * q).sqrt();
        if length > 0.0 {
            // The direction's angle doubled, then doubled again.
            let (cos, sin) = ((p * p - q * q) / (length * length), 2.0 * p * q / (length * length));
            let parts = [cos, sin, cos * cos - sin * sin, 2.0 * cos * sin];
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += length * part);
            total += length;
        }
    }
    (sums[0] * sums[0] + sums[1] * sums[1]).max(2.0 * (sums[2] * sums[2] + sums[3] * sums[3])).sqrt() / total
}

/// Whether two terrains differ both in where they can be walked and in shape.
///
/// Their overlap (the thesis's Eq. 5.20) must be under 50%, or under half way from chance to 100% where chance alone
/// would give over 40%. Their heights, without their tilts, must correlate by less than 0.5 either way.
pub fn are_distinct(a: &HeightMap, b: &HeightMap, goal: &Goal) -> bool {
    let [mask_a, mask_b] = [a, b].map(|map| map.accessible(goal.slope, goal.stencil));
    let by_chance = 100.0 - goal.accessible;
    let is_apart = goal.accessible == 100.0 || mask_a.overlap(&mask_b) < if by_chance > 40.0 { 50.0 + by_chance / 2.0 } else { 50.0 };
    let (a, b) = (a.detrended().0, b.detrended().0);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    is_apart && dot(&a, &b).abs() < 0.5 * dot(&a, &a).sqrt() * dot(&b, &b).sqrt()
}
