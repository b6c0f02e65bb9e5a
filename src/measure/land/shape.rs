//! Twelve figures of a map's shape. Shares are taken as square roots and ratios as logarithms, to even out their spread.

use super::bend::bend;
use super::unscaled::USUAL_SLOPE;
use super::{Drainage, Landform, Unscaled};
use crate::math;
use crate::measure::quantile;
use std::f64::consts::LN_2;

/// In the order of the columns of `real.csv`.
pub type Figures = [f64; 12];

/// Curvature is left out this near the border, where the widest blur sees mostly its mirror image.
const MARGIN: usize = 16;
/// A stream drains at least this many cells.
const STREAM: u32 = 100;
/// Keeps the logarithms of a plane finite.
const LEAST_BEND: f64 = 1e-12;

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    sum / f64::from(count.max(1))
}

fn log2(value: f64) -> f64 {
    math::log(value) / LN_2
}

/// The inverse hyperbolic sine of the skewness, which tames its long tails.
fn skew(values: &[f64]) -> f64 {
    let middle = mean(values.iter().copied());
    let deviations = || values.iter().map(|value| value - middle);
    let spread = mean(deviations().map(|d| d * d)).sqrt() + LEAST_BEND;
    let skewness = mean(deviations().map(|d| d * d * d)) / (spread * spread * spread);
    math::log(skewness.abs() + (skewness * skewness + 1.0).sqrt()).copysign(skewness)
}

/// From 0 to 1: the length of the mean of the slopes' directions, each turned to four times its angle.
fn grid_bias(land: &Unscaled) -> f64 {
    let doubled = |[p, q]: [f64; 2]| match p * p + q * q {
        0.0 => [1.0, 0.0],
        square => [(p * p - q * q) / square, 2.0 * p * q / square],
    };
    let turned: Vec<_> = (0..land.heights.len()).map(|cell| doubled(doubled(land.gradient(cell)))).collect();
    let [east, south] = [0, 1].map(|axis| mean(turned.iter().map(|direction| direction[axis])));
    (east * east + south * south).sqrt()
}

pub fn figures(land: &Unscaled, drainage: &Drainage, ponded: f64, landforms: &[f64]) -> Figures {
    let [fine, middling, coarse] = [1, 2, 8].map(|blur| {
        let bends = bend(land, blur);
        land.inner_cells(MARGIN).map(|cell| bends[cell]).collect::<Vec<_>>()
    });
    let size = |bends: &[f64]| mean(bends.iter().map(|bend| bend.abs())) + LEAST_BEND;
    let streams = land.inner_cells(MARGIN).zip(&middling).filter(|&(cell, _)| drainage.catchments[cell] >= STREAM);
    let streams_in_valleys = mean(streams.map(|(_, &bend)| bend)) / size(&middling);
    let mut slopes = land.slopes();
    let [gentle, steep] = [0.25, 0.99].map(|share| quantile(&mut slopes, share) / USUAL_SLOPE);
    let [ridge, valley, spur, hollow] = [Landform::Ridge, Landform::Valley, Landform::Spur, Landform::Hollow]
        .map(|form| landforms[form as usize].sqrt());
    [
        ponded.sqrt(),
        streams_in_valleys,
        gentle,
        log2(steep),
        log2(size(&fine) / size(&middling)),
        log2(size(&middling) / size(&coarse)),
        skew(&middling),
        grid_bias(land),
        ridge,
        valley,
        spur,
        hollow,
    ]
}
