//! Sums of octaves, for `N` samples in step. The loops over samples are plain, for the compiler to vectorise.

use super::gradient;
use super::hash::{Axis, Spans, UNIT};
use super::{Points, Settings};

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
