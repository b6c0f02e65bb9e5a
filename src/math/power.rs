//! The exponential, the logarithm and powers, with the protection that terrain programs give them.

use super::constants::{EXP, EXP_TABLE, LN_2, LOG, LOG_PRECISE, LOG_TABLE};
use super::lanes::{Lanes, Mask, ROUNDER};
use super::reduce::two_sum;
use std::f64::consts;

/// Exponents smaller than this give a normal number.
const ORDINARY: f64 = 700.0;
const TWO_TO_52: f64 = 4_503_599_627_370_496.0;

/// e^x = 2^(k/16) · e^r, with a table for the first factor and degree 6 for the second. Within 1 ULP.
#[inline(always)]
pub fn exp<V: Lanes>(x: V) -> V {
    let (steps, count) = sixteenths(x);
    let r = count.mul_add(V::splat(-LN_2[1] / 16.0), count.mul_add(V::splat(-LN_2[0] / 16.0), x));
    let mantissa = exp_mantissa(steps, r);
    if x.abs().lt(V::splat(ORDINARY)).all() { scale(mantissa, steps) } else { scale_with_care(mantissa, count, x) }
}

/// The nearest number of sixteenths of ln 2: in the low bits, and as a value.
#[inline(always)]
fn sixteenths<V: Lanes>(x: V) -> (V, V) {
    let steps = x.mul_add(V::splat(16.0 * consts::LOG2_E), V::splat(ROUNDER));
    (steps, steps - V::splat(ROUNDER))
}

#[inline(always)]
fn exp_mantissa<V: Lanes>(steps: V, r: V) -> V {
    let [base, base_error, ..] = steps.lookup(&EXP_TABLE);
    let growth = r.mul_add(r.mul_add(r.polynomial(&EXP), V::splat(1.0)), base_error);
    base.mul_add(growth, base)
}

#[inline(always)]
fn scale<V: Lanes>(mantissa: V, steps: V) -> V {
    mantissa.int_add(steps.shift_left(48).and(V::from_bits(0xfff << 52)))
}

/// Scales in two halves, so that overflow and gradual underflow happen as they should.
#[inline(always)]
fn scale_with_care<V: Lanes>(mantissa: V, count: V, exponent: V) -> V {
    let whole = (count * V::splat(1.0 / 16.0)).floor();
    let half = (whole * V::splat(0.5)).floor();
    let bias = V::splat(ROUNDER + 1023.0);
    let value = mantissa * (half + bias).shift_left(52) * (whole - half + bias).shift_left(52);
    let value = V::select(V::splat(715.0).lt(exponent), V::splat(f64::INFINITY), value);
    V::select(exponent.lt(V::splat(-750.0)), V::splat(0.0), value)
}

/// A positive number as 2^exponent · c · (1 + r), exactly, where c is a row of [`LOG_TABLE`].
struct Factors<V> {
    exponent: V,
    row: [V; 4],
    r: V,
    /// Whether every lane was a normal number.
    ordinary: bool,
}

#[inline(always)]
fn factors<V: Lanes>(size: V) -> Factors<V> {
    // Puts 1 in the middle of its interval, so that logarithms near 0 keep their relative accuracy.
    const START: u64 = 0.75_f64.to_bits() - (1 << 47);
    let normal = V::splat(f64::MIN_POSITIVE).le(size);
    let ordinary = normal.and(size.lt(V::splat(f64::INFINITY))).all();
    let mut shifted = size.int_add(V::from_bits((1023 << 52) - START));
    let mut exponent = shifted.shift_right(52).xor(V::splat(TWO_TO_52)) - V::splat(TWO_TO_52 + 1023.0);
    if !ordinary {
        std::hint::cold_path();
        let enlarged = (size * V::splat(TWO_TO_52)).int_add(V::from_bits((1023 << 52) - START));
        let lowered = enlarged.shift_right(52).xor(V::splat(TWO_TO_52)) - V::splat(TWO_TO_52 + 1075.0);
        (shifted, exponent) = (V::select(normal, shifted, enlarged), V::select(normal, exponent, lowered));
    }
    let mantissa = shifted.and(V::from_bits((1 << 52) - 1)).int_add(V::from_bits(START));
    let row = shifted.shift_right(48).lookup(&LOG_TABLE);
    Factors { exponent, row, r: mantissa.mul_sub(row[0], V::splat(1.0)), ordinary }
}

/// ln |x|, or 0 at 0: a table of 16 rows and degree 9. Within 3 ULP.
#[inline(always)]
pub fn log<V: Lanes>(x: V) -> V {
    let size = x.abs();
    let Factors { exponent, row, r, ordinary } = factors(size);
    let value = exponent.mul_add(V::splat(consts::LN_2), row[3]) + (r * r).mul_add(r.polynomial(&LOG), r);
    if ordinary { value } else { V::select(size.is_finite().and(V::splat(0.0).lt(size)), value, size) }
}

/// ln |x| as a sum of two parts, good to about 63 bits. At 0, ∞ and NaN the first is −∞, ∞ and NaN.
#[inline(always)]
pub fn precise_log<V: Lanes>(x: V) -> (V, V) {
    let size = x.abs();
    let Factors { exponent, row, r, ordinary } = factors(size);
    let half = r * V::splat(-0.5);
    let head = half.mul_add(r, r);
    let head_error = half.mul_add(r, r - head);
    let (high, sum_error) = two_sum(exponent.mul_add(V::splat(LN_2[0]), row[1]), head);
    let errors = exponent.mul_add(V::splat(LN_2[1]), row[2]) + head_error + sum_error;
    let low = (half * (r * r)).mul_add(r.polynomial(&LOG_PRECISE), errors);
    if ordinary {
        return (high, low);
    }
    let high = V::select(size.is_zero(), V::splat(f64::NEG_INFINITY), V::select(size.is_finite(), high, size));
    (high, low)
}

/// `myPower`, given the [`precise_log`] of its base. Within 2 ULP.
#[inline(always)]
pub fn power_from_log<V: Lanes>(high: V, low: V, b: V) -> V {
    let exponent = b * (high + low);
    let (steps, count) = sixteenths(exponent);
    let r = b.mul_sub(high, count * V::splat(LN_2[0] / 16.0));
    let r = count.mul_add(V::splat(-LN_2[1] / 16.0), b.mul_add(low, r));
    let mantissa = exp_mantissa(steps, r);
    if exponent.abs().lt(V::splat(ORDINARY)).all() {
        return scale(mantissa, steps);
    }
    let value = scale_with_care(mantissa, count, exponent);
    let value = V::select(high.eq(V::splat(f64::NEG_INFINITY)), V::splat(0.0), value);
    V::select(b.is_zero().or(high.is_zero()), V::splat(1.0), value)
}

/// 1 if b = 0; else 0 if a = 0; else |a|^b.
#[inline(always)]
pub fn power<V: Lanes>(a: V, b: V) -> V {
    let (high, low) = precise_log(a);
    power_from_log(high, low, b)
}

/// GenTP's power: a^b, or 0 where that is not a finite real number.
#[inline(always)]
pub fn real_power<V: Lanes>(a: V, b: V) -> V {
    let (zero, size, half) = (V::splat(0.0), power(a, b), b * V::splat(0.5));
    let of_negative = V::select(b.floor().eq(b), V::select(half.floor().eq(half), size, size.negate()), zero);
    V::select(size.is_finite(), V::select(a.lt(zero), of_negative, size), zero)
}
