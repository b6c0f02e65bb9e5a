//! Sine, cosine, tangent and arctangent. Each is exactly odd or even, which the simplifier relies on.
//!
//! A shortcut here is taken only when it gives every lane the bits that the general path would.

use super::constants::{ATAN, ATAN_TABLE, COS, SIN, TAN_ABOVE, TAN_BELOW};
use super::lanes::{Lanes, Mask};
use super::reduce::quarter_turns;

/// Just under π/4: smaller angles are their own remainder.
const SMALL: f64 = 0.785;

/// A polynomial of degree 13 or 12 on the reduced angle. Within 2 ULP.
#[inline(always)]
pub fn sin<V: Lanes>(x: V) -> V {
    let angle = x.abs();
    if angle.lt(V::splat(SMALL)).all() {
        return small_sin(angle).xor(x.sign_bit());
    }
    let (turns, rest) = quarter_turns(angle);
    sin_of_turns(turns, rest).xor(x.sign_bit())
}

/// The sine a quarter turn further on. Within 2 ULP.
#[inline(always)]
pub fn cos<V: Lanes>(x: V) -> V {
    let angle = x.abs();
    if angle.lt(V::splat(SMALL)).all() {
        return small_cos(angle);
    }
    let (turns, rest) = quarter_turns(angle);
    sin_of_turns(turns.int_add(V::from_bits(1)), rest)
}

/// Both, from one reduction, with the bits of each alone.
#[inline(always)]
pub fn sin_and_cos<V: Lanes>(x: V) -> (V, V) {
    let angle = x.abs();
    if angle.lt(V::splat(SMALL)).all() {
        return (small_sin(angle).xor(x.sign_bit()), small_cos(angle));
    }
    let (turns, rest) = quarter_turns(angle);
    let (sin, cos, odd) = (small_sin(rest), small_cos(rest), turns.odd());
    let sign_after = |turns: V| turns.shift_left(62).sign_bit();
    (
        V::select(odd, cos, sin).xor(sign_after(turns)).xor(x.sign_bit()),
        V::select(odd, sin, cos).xor(sign_after(turns.int_add(V::from_bits(1)))),
    )
}

#[inline(always)]
fn small_sin<V: Lanes>(r: V) -> V {
    let square = r * r;
    (r * square).mul_add(square.polynomial(&SIN), r)
}

#[inline(always)]
fn small_cos<V: Lanes>(r: V) -> V {
    let square = r * r;
    square.mul_add(square.polynomial(&COS), V::splat(1.0))
}

#[inline(always)]
fn sin_of_turns<V: Lanes>(turns: V, r: V) -> V {
    let odd = turns.odd();
    let value = if odd.all() {
        small_cos(r)
    } else if !odd.any() {
        small_sin(r)
    } else {
        V::select(odd, small_cos(r), small_sin(r))
    };
    value.xor(turns.shift_left(62).sign_bit())
}

/// A ratio of polynomials of degrees 7 and 6, turned over in odd quadrants. Within 4 ULP.
#[inline(always)]
pub fn tan<V: Lanes>(x: V) -> V {
    let angle = x.abs();
    if angle.lt(V::splat(SMALL)).all() {
        let (above, below) = tan_ratio(angle);
        return (above / below).xor(x.sign_bit());
    }
    let (turns, rest) = quarter_turns(angle);
    let (above, below) = tan_ratio(rest);
    let odd = turns.odd();
    (V::select(odd, below, above) / V::select(odd, above, below)).xor(turns.shift_left(63)).xor(x.sign_bit())
}

#[inline(always)]
fn tan_ratio<V: Lanes>(r: V) -> (V, V) {
    let square = r * r;
    let above = (r * square).mul_add(square.polynomial(&TAN_ABOVE), r);
    (above, square.mul_add(square.polynomial(&TAN_BELOW), V::splat(1.0)))
}

/// atan x = atan c + atan((x − c) / (1 + xc)), for the nearest of 16 centres c. Within 2 ULP.
#[inline(always)]
pub fn atan<V: Lanes>(x: V) -> V {
    const FIRST: f64 = 1.0 / 16.0;
    let size = V::splat(1e18).lesser(x.abs());
    let row = size.clamp(FIRST, 12.0).int_add(V::from_bits(FIRST.to_bits().wrapping_neg())).shift_right(51);
    let [centre, base, ..] = row.lookup(&ATAN_TABLE);
    let t = (size - centre) / size.mul_add(centre, V::splat(1.0));
    let square = t * t;
    (base + (t * square).mul_add(square.polynomial(&ATAN), t)).xor(x.sign_bit())
}
