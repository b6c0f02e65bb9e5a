//! Sums of octaves, for `N` samples in step. The loops over samples are plain, for the compiler to vectorise.

use super::gradient;
use super::hash::{Axis, Spans, Split, UNIT};
use super::{Points, Settings};
use std::ops::RangeInclusive;

/// A ridge falls to 0 where the noise is this far from 0, which one sample in a hundred is.
pub const RIDGE_WIDTH: f32 = 0.5;

/// What each octave of noise is turned into.
pub trait Shape {
    /// What the weighted mean of the octaves must be multiplied by.
    const SCALE: f32;
    fn of(noise: f32) -> f32;
    /// How fast [`Self::of`] changes with the noise.
    fn rate(noise: f32) -> f32;
}

pub struct Plain;

impl Shape for Plain {
    const SCALE: f32 = UNIT;

    #[inline(always)]
    fn of(noise: f32) -> f32 {
        noise
    }

    #[inline(always)]
    fn rate(_: f32) -> f32 {
        1.0
    }
}

pub struct Ridged;

#[inline(always)]
fn crest(noise: f32) -> f32 {
    let crest = noise.abs().mul_add(-UNIT / RIDGE_WIDTH, 1.0);
    if crest < 0.0 { 0.0 } else { crest }
}

impl Shape for Ridged {
    const SCALE: f32 = 1.0;

    #[inline(always)]
    fn of(noise: f32) -> f32 {
        crest(noise) * crest(noise)
    }

    #[inline(always)]
    fn rate(noise: f32) -> f32 {
        (2.0 * UNIT / RIDGE_WIDTH * crest(noise)).copysign(-noise)
    }
}

/// From 0 to 1, or NaN.
#[inline(always)]
pub fn usable_roughness(roughness: f64) -> f32 {
    (roughness as f32).clamp(0.0, 1.0)
}

/// What turns a sum of octaves into their weighted mean.
#[inline(always)]
pub fn normaliser<S: Shape, const N: usize>(roughness: &[f32; N], octaves: u32) -> [f32; N] {
    let mut totals = [0.0_f32; N];
    for _ in 0..octaves {
        for lane in 0..N {
            totals[lane] = totals[lane].mul_add(roughness[lane], 1.0);
        }
    }
    for total in &mut totals {
        *total = S::SCALE / *total;
    }
    totals
}

/// By Horner's rule, from the finest octave.
#[inline(always)]
pub fn sum<S: Shape, const N: usize>(points: &Points<N>, roughness: &[f32; N], settings: Settings) -> [f32; N] {
    if N == 1 && IN_STEP.contains(&settings.octaves) {
        return [sum_at_point::<S>(points.x.get(0), points.y.get(0), roughness[0], settings)[0]; N];
    }
    let mut sums = [0.0_f32; N];
    for octave in (0..settings.octaves).rev() {
        let [columns, rows] = Axis::both(settings.key, octave);
        // In loops of their own, which are short enough for the CPU to overlap several vectors.
        let (xs, ys) = (Spans::new(columns, &points.x), Spans::new(rows, &points.y));
        for lane in 0..N {
            let noise = gradient::value(xs.get(lane), ys.get(lane));
            sums[lane] = sums[lane].mul_add(roughness[lane], S::of(noise));
        }
    }
    sums
}

/// The [`sum`], and its slopes eastward and southward. What the caller does not use is never computed.
#[inline(always)]
pub fn sum_and_slopes<S: Shape, const N: usize>(
    points: &Points<N>,
    roughness: &[f32; N],
    settings: Settings,
) -> [[f32; N]; 3] {
    if N == 1 && IN_STEP.contains(&settings.octaves) {
        let [sum, east, south] = sum_at_point::<S>(points.x.get(0), points.y.get(0), roughness[0], settings);
        return [[sum; N], [east; N], [south; N]];
    }
    let [mut sums, mut eastward, mut southward] = [[0.0_f32; N]; 3];
    for octave in (0..settings.octaves).rev() {
        let [columns, rows] = Axis::both(settings.key, octave);
        for lane in 0..N {
            let (x, y) = (columns.span(points.x.get(lane)), rows.span(points.y.get(lane)));
            let (noise, slopes) = (gradient::value(x, y), gradient::slopes(x, y));
            // Each octave is twice as steep for its height as the one before.
            let (rate, steeper) = (S::rate(noise), 2.0 * roughness[lane]);
            sums[lane] = sums[lane].mul_add(roughness[lane], S::of(noise));
            eastward[lane] = eastward[lane].mul_add(steeper, rate * slopes[0]);
            southward[lane] = southward[lane].mul_add(steeper, rate * slopes[1]);
        }
    }
    [sums, eastward, southward]
}

/// A lone sample fills a vector with its octaves instead, if it has about a vector of them.
const IN_STEP: RangeInclusive<u32> = 3..=8;

/// [`sum_and_slopes`] for one sample.
#[inline(always)]
fn sum_at_point<S: Shape>(x: Split, y: Split, roughness: f32, settings: Settings) -> [f32; 3] {
    let [mut heights, mut eastward, mut southward] = [[0.0_f32; *IN_STEP.end() as usize]; 3];
    for octave in 0..heights.len() {
        let [columns, rows] = Axis::both(settings.key, octave as u32);
        let (x, y) = (columns.span(x), rows.span(y));
        let (noise, [east, south]) = (gradient::value(x, y), gradient::slopes(x, y));
        (heights[octave], eastward[octave], southward[octave]) =
            (S::of(noise), S::rate(noise) * east, S::rate(noise) * south);
    }
    let ([mut sum, mut east, mut south], steeper) = ([0.0_f32; 3], 2.0 * roughness);
    for octave in (0..heights.len().min(settings.octaves as usize)).rev() {
        sum = sum.mul_add(roughness, heights[octave]);
        (east, south) = (east.mul_add(steeper, eastward[octave]), south.mul_add(steeper, southward[octave]));
    }
    [sum, east, south]
}

/// A derivative of the last of the octaves alone, which runs from −1 to 1.
#[inline(always)]
pub fn derivative_of_last<const N: usize>(points: &Points<N>, settings: Settings, orders: [u32; 2]) -> [f64; N] {
    let octave = settings.octaves - 1;
    let [columns, rows] = Axis::both(settings.key, octave);
    let scale = f64::from(UNIT) * f64::from_bits(u64::from(1023 + octave * (orders[0] + orders[1])) << 52);
    let mut values = [0.0; N];
    for (lane, value) in values.iter_mut().enumerate() {
        *value = scale
            * f64::from(gradient::derivative(columns.span(points.x.get(lane)), rows.span(points.y.get(lane)), orders));
    }
    values
}
