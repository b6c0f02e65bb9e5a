//! Writes an angle as a number of quarter turns plus a remainder of about π/4 at most.
//!
//! Below 2^40, three fused steps subtract multiples of π/2 (Cody and Waite). Above, the mantissa is multiplied
//! by the 202 bits of 2/π that matter at that exponent (Payne and Hanek). The remainder is good to half an ULP.

use super::constants::{HALF_PI, TWO_OVER_PI};
use super::lanes::{Lanes, Mask, ROUNDER};
use std::f64::consts::FRAC_2_PI;

const HUGE_EXPONENT: usize = 1023 + 40;
const HUGE: f64 = f64::from_bits((HUGE_EXPONENT as u64) << 52);

/// For each exponent e from [`HUGE`] up, 2^(e − 52) · 2/π mod 4, cut so that the first products stay exact.
static TURNS: [[f64; 4]; 2048 - HUGE_EXPONENT] = {
    let mut table = [[0.0; 4]; 2048 - HUGE_EXPONENT];
    let mut row = 0;
    while row < table.len() {
        let scale = (row + HUGE_EXPONENT) as i32 - 1075;
        table[row] =
            [digits(scale, 1, -50), digits(scale, -51, -99), digits(scale, -100, -148), digits(scale, -149, -200)];
        row += 1;
    }
    table
};

/// The part of 2^scale · 2/π held by the bits of weight 2^top down to 2^bottom.
const fn digits(scale: i32, top: i32, bottom: i32) -> f64 {
    // Counted from one word of zeros before the point.
    let position = (scale - top + 63) as usize;
    let high = if position < 64 { 0 } else { TWO_OVER_PI[position / 64 - 1] };
    let window = ((high as u128) << 64 | TWO_OVER_PI[position / 64] as u128) << (position % 64);
    (window >> (127 - (top - bottom))) as f64 * f64::from_bits(((1023 + bottom) as u64) << 52)
}

/// Returns the quarter turns, in the low bits, and the remainder. `angle` is not negative.
#[inline(always)]
pub fn quarter_turns<V: Lanes>(angle: V) -> (V, V) {
    let turns = angle.mul_add(V::splat(FRAC_2_PI), V::splat(ROUNDER));
    let count = turns - V::splat(ROUNDER);
    let mut rest = angle;
    for part in HALF_PI {
        rest = count.mul_add(V::splat(-part), rest);
    }
    let huge = V::splat(HUGE).le(angle);
    if huge.any() {
        std::hint::cold_path();
        // An infinite angle has already become NaN.
        let huge = huge.and(angle.is_finite());
        if huge.any() {
            let (huge_turns, huge_rest) = reduce_huge(angle);
            return (V::select(huge, huge_turns, turns), V::select(huge, huge_rest, rest));
        }
    }
    (turns, rest)
}

#[inline(always)]
fn reduce_huge<V: Lanes>(angle: V) -> (V, V) {
    let [t0, t1, t2, t3] =
        V::gather(angle, angle, |bits, _| &TURNS[((bits >> 52) as usize & 2047).saturating_sub(HUGE_EXPONENT)]);
    let mantissa = angle.and(V::from_bits((1 << 52) - 1)).xor(V::from_bits(1075 << 52));

    let product = mantissa * t0;
    let coarse = (product * V::splat(0.25)).floor().mul_add(V::splat(-4.0), product) + mantissa.mul_sub(t0, product);
    // Adding 16 rounds to a multiple of 2^-48, so the fraction below is exact.
    let middle = mantissa.mul_add(t1, V::splat(16.0)) - V::splat(16.0);
    let turns = (coarse + middle) + V::splat(ROUNDER);
    let fraction = (middle - (turns - V::splat(ROUNDER))) + coarse;

    let (fraction, first_error) = two_sum(fraction, mantissa.mul_sub(t1, middle));
    let fine = mantissa * t2;
    let (fraction, second_error) = two_sum(fraction, fine);
    let tail = mantissa.mul_add(t3, mantissa.mul_sub(t2, fine)) + (first_error + second_error);

    let (high, low) = (V::splat(HALF_PI[0]), V::splat(HALF_PI[1]));
    (turns, fraction.mul_add(high, tail.mul_add(high, fraction * low)))
}

/// A sum and its rounding error, given that `coarse` is a multiple of the last place of `fine`.
#[inline(always)]
pub fn two_sum<V: Lanes>(coarse: V, fine: V) -> (V, V) {
    let sum = coarse + fine;
    (sum, (coarse - sum) + fine)
}
