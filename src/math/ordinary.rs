//! Functions with their ordinary meaning, as in C and NumPy, where the thesis's operators are protected.

use super::lanes::{BLOCK, Lanes, Mask};
use super::power::{exp, power, precise_log};
use super::trig::atan;
use std::f64::consts::{FRAC_PI_4, LOG2_E, LOG10_E, PI};

/// Each as a double and the rest.
const ONE_OVER_LN_2: [f64; 2] = [LOG2_E, 2.035_527_374_093_103_3e-17];
const ONE_OVER_LN_10: [f64; 2] = [LOG10_E, 1.098_319_650_216_765e-17];
const HALF_TURN: [f64; 2] = [PI, 1.224_646_799_147_353_2e-16];

/// The lanes whose sign bit is set, −0 included.
#[inline(always)]
fn is_signed<V: Lanes>(x: V) -> V::Mask {
    x.sign_bit().xor(V::splat(1.0)).lt(V::splat(0.0))
}

/// The precise logarithm times a precise factor, rounded once, so that whole results are exact. Within 1 ULP.
#[inline(always)]
fn scaled_log<V: Lanes>(x: V, [factor, rest]: [f64; 2]) -> V {
    let (high, low) = precise_log(x);
    let value = high.mul_add(V::splat(factor), high.mul_add(V::splat(rest), low * V::splat(factor)));
    V::select(x.lt(V::splat(0.0)), V::splat(f64::NAN), V::select(high.is_finite(), value, high))
}

#[inline(always)]
pub fn ln<V: Lanes>(x: V) -> V {
    scaled_log(x, [1.0, 0.0])
}

#[inline(always)]
pub fn log2<V: Lanes>(x: V) -> V {
    scaled_log(x, ONE_OVER_LN_2)
}

#[inline(always)]
pub fn log10<V: Lanes>(x: V) -> V {
    scaled_log(x, ONE_OVER_LN_10)
}

/// C's `pow`. Squares, cubes and fourth powers are products, which is what lowering makes of them. Within 2 ULP.
#[inline(always)]
pub fn pow<V: Lanes>(a: V, b: V) -> V {
    let (zero, infinity) = (V::splat(0.0), V::splat(f64::INFINITY));
    let size = V::select(a.is_zero().and(b.lt(zero)), infinity, power(a, b));
    let (half, is_whole) = (b * V::splat(0.5), b.floor().eq(b));
    let signed = V::select(is_whole.and(half.floor().lt(half)), size.xor(a.sign_bit()), size);
    let has_no_real_root = a.lt(zero).and(a.is_finite()).and(b.floor().lt(b));
    // Only a base of exactly 1 ignores an exponent that is NaN.
    let signed = V::select(b.eq(b).or(a.eq(V::splat(1.0))), signed, b);
    let mut value = V::select(has_no_real_root, V::splat(f64::NAN), signed);
    let square = a * a;
    for (exponent, product) in [(1.0, a), (2.0, square), (3.0, square * a), (4.0, square * square)] {
        value = V::select(b.eq(V::splat(exponent)), product, value);
    }
    value
}

/// e^x − 1: Taylor's series to degree 17 where the subtraction would cancel. Within 2 ULP.
#[inline(always)]
pub fn expm1<V: Lanes>(x: V) -> V {
    /// Just over ln 2, beyond which subtracting 1 loses at most one bit.
    const SMALL: f64 = 0.7;
    /// 1/2!, 1/3! and so on.
    const SERIES: [f64; 16] = {
        let (mut terms, mut factorial, mut k) = ([0.0; 16], 1.0, 0);
        while k < terms.len() {
            factorial *= (k + 2) as f64;
            terms[k] = 1.0 / factorial;
            k += 1;
        }
        terms
    };
    let near_zero = V::select(x.is_zero(), x, (x * x).mul_add(x.polynomial(&SERIES), x));
    V::select(x.abs().lt(V::splat(SMALL)), near_zero, exp(x) - V::splat(1.0))
}

/// The arctangent of the ratio, turned into the right quadrant. Within 3 ULP.
#[inline(always)]
pub fn atan2<V: Lanes>(y: V, x: V) -> V {
    let (rise, run) = (y.abs(), x.abs());
    // These cover 0/0 and ∞/∞.
    let diagonal = V::select(rise.is_zero(), rise, V::splat(FRAC_PI_4));
    let angle = V::select(rise.eq(run), diagonal, atan(rise / run));
    let mirrored = V::splat(HALF_TURN[0]) - (angle - V::splat(HALF_TURN[1]));
    V::select(is_signed(x), mirrored, angle).xor(y.sign_bit())
}

/// Scaled by a power of two wherever the squares would overflow or vanish. Within 1 ULP.
#[inline(always)]
pub fn hypot<V: Lanes>(a: V, b: V) -> V {
    const SAFE: (f64, f64) = (1e-140, 1e140);
    /// 2^600, which brings any size outside that range inside it.
    const SCALE: f64 = f64::from_bits((1023 + 600) << 52);
    let (a, b, infinity) = (a.abs(), b.abs(), V::splat(f64::INFINITY));
    let (is_tiny, is_huge) = ((a + b).lt(V::splat(SAFE.0)), V::splat(SAFE.1).lt(a + b));
    let (one, up, down) = (V::splat(1.0), V::splat(SCALE), V::splat(1.0 / SCALE));
    let (scale, undo) =
        (V::select(is_tiny, up, V::select(is_huge, down, one)), V::select(is_tiny, down, V::select(is_huge, up, one)));
    let (x, y) = (a * scale, b * scale);
    V::select(a.eq(infinity).or(b.eq(infinity)), infinity, x.mul_add(x, y * y).sqrt() * undo)
}

/// The remainder with the sign of `b`, as in Python. It is exact, apart from the last addition of `b`.
#[inline(always)]
pub fn modulo<V: Lanes>(a: V, b: V) -> V {
    /// Past this, a quotient may be out by more than 1.
    const LARGEST_QUOTIENT: f64 = (1_u64 << 52) as f64;
    let quotient = (a / b).floor();
    let mut rest = quotient.negate().mul_add(b, a);
    let is_ordinary = quotient.abs().lt(V::splat(LARGEST_QUOTIENT)).and(b.is_finite());
    if !is_ordinary.all() {
        rest = V::select(is_ordinary, rest, long_division(a, b));
    }
    let has_wrong_sign = is_signed(rest.xor(b.sign_bit()));
    V::select(rest.is_zero(), b.sign_bit(), V::select(has_wrong_sign, rest + b, rest))
}

/// A lane at a time. IEEE 754 makes this remainder exact, so it is the same on every platform.
#[inline(always)]
fn long_division<V: Lanes>(a: V, b: V) -> V {
    std::hint::cold_path();
    let (mut rests, mut divisors) = ([0.0; BLOCK], [0.0; BLOCK]);
    a.store(&mut rests);
    b.store(&mut divisors);
    rests.iter_mut().zip(divisors).take(V::WIDTH).for_each(|(rest, divisor)| *rest %= divisor);
    V::load(&rests)
}
