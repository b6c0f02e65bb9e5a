//! What is certain about a value whatever X and Y are, infinities and NaN included.

use super::Op;
use crate::math;
use std::f64::consts::{FRAC_PI_2, PI};

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    /// Bounds on every result that is not NaN.
    pub low: f64,
    pub high: f64,
    pub may_be_nan: bool,
    pub may_be_negative_zero: bool,
}

/// Covers the error of an elementary function, which need not be monotonic to the last bit.
fn widen(low: f64, high: f64) -> (f64, f64) {
    let (below, above) = (1.0 - 1e-14_f64.copysign(low), 1.0 + 1e-14_f64.copysign(high));
    ((low * below).min(f64::MAX) - 1e-300, (high * above).max(f64::MIN) + 1e-300)
}

fn hull(values: [f64; 4]) -> (f64, f64) {
    if values.iter().any(|value| value.is_nan()) {
        return (-INFINITY, INFINITY);
    }
    (values.into_iter().fold(INFINITY, f64::min), values.into_iter().fold(-INFINITY, f64::max))
}

fn corners(a: (f64, f64), b: (f64, f64), op: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    hull([op(a.0, b.0), op(a.0, b.1), op(a.1, b.0), op(a.1, b.1)])
}

impl Facts {
    pub const UNKNOWN: Self = Self { low: -INFINITY, high: INFINITY, may_be_nan: true, may_be_negative_zero: true };

    pub fn of_constant(value: f64) -> Self {
        let may_be_negative_zero = value == 0.0 && value.is_sign_negative();
        if value.is_nan() {
            Self::UNKNOWN
        } else {
            Self { low: value, high: value, may_be_nan: false, may_be_negative_zero }
        }
    }

    fn bounds(self) -> (f64, f64) {
        (self.low, self.high)
    }

    /// Bounds on the absolute value.
    pub fn sizes(self) -> (f64, f64) {
        (self.low.max(-self.high).max(0.0), self.low.abs().max(self.high.abs()))
    }

    pub fn may_be_zero(self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    pub fn may_be_infinite(self) -> bool {
        self.sizes().1 == INFINITY
    }

    pub fn is_finite(self) -> bool {
        !self.may_be_nan && !self.may_be_infinite()
    }

    /// Its sign bit is clear, unless it is NaN.
    pub fn is_unsigned(self) -> bool {
        self.low >= 0.0 && !self.may_be_negative_zero
    }

    /// Of `op` applied to values with these facts. Arguments past its arity repeat the first.
    pub fn of_call(op: Op, arguments: [Self; 4]) -> Self {
        let [a, b, c, d] = arguments;
        let (least, most) = a.sizes();
        let (low, high) = match op {
            // Rounding is monotonic, so bounds computed in f64 hold exactly.
            Op::Plus => corners(a.bounds(), b.bounds(), |a, b| a + b),
            Op::Minus => corners(a.bounds(), b.bounds(), |a, b| a - b),
            Op::Multiply | Op::Divide if a.low >= 0.0 && b.low >= 0.0 && (b.may_be_zero() || a.may_be_zero()) => {
                (0.0, if op == Op::Multiply { corners(a.bounds(), b.bounds(), |a, b| a * b).1 } else { INFINITY })
            }
            Op::Multiply => corners(a.bounds(), b.bounds(), |a, b| a * b),
            Op::Divide if !b.may_be_zero() => corners(a.bounds(), b.bounds(), |a, b| a / b),
            Op::Negative => (-a.high, -a.low),
            Op::Abs => (least, most),
            Op::Sqrt => (least.sqrt(), most.sqrt()),
            Op::Floor => (a.low.floor(), a.high.floor()),
            Op::Min => (a.low.min(b.low), a.high.min(b.high)),
            Op::Max => (a.low.max(b.low), a.high.max(b.high)),
            Op::IfLess => (c.low.min(d.low), c.high.max(d.high)),
            Op::Sin if a.low >= 0.0 && most <= 3.0 => (0.5 * math::sin(a.low).min(math::sin(most)), 1.0),
            Op::Cos if most <= 1.57 => (0.99 * math::cos(most), 1.0),
            Op::Sin | Op::Cos | Op::Noise | Op::NoiseXy => (-1.0, 1.0),
            Op::Tan if most <= 1.0 => (if a.low >= 0.0 { 0.5 * a.low } else { -1.6 }, 1.6),
            Op::Tan => (-1e20, 1e20),
            Op::Atan => (if a.low >= 0.0 { 0.5 * a.low.min(1.0) } else { -FRAC_PI_2 }, FRAC_PI_2),
            Op::Exp => {
                let (low, high) = widen(math::exp(a.low), math::exp(a.high));
                (low.max(0.0), high)
            }
            Op::Log if least > 0.0 => widen(math::log(least), math::log(most)),
            Op::Log => (-745.0, math::log(most).max(0.0) + 1e-12),
            Op::Power if least > 0.0 && a.is_finite() => {
                let (low, high) = corners((least, most), b.bounds(), math::power);
                (widen(low, high).0.max(0.0), widen(low, high).1)
            }
            Op::Power if b.low >= 0.0 => (0.0, widen(0.0, math::power(most.max(1.0), b.high)).1),
            Op::Power => (0.0, INFINITY),
            Op::ValueNoise | Op::LinearNoise | Op::Fbm | Op::Gradient | Op::Fractal => (-1.001, 1.001),
            Op::CellNoise | Op::Ridged | Op::Ridges | Op::CellValue => (0.0, 1.001),
            Op::CellDistance | Op::CellBorder => (0.0, 2.0),
            Op::PlainSqrt => (a.low.max(0.0).sqrt(), a.high.max(0.0).sqrt()),
            Op::Hypot => (least.max(b.sizes().0) * 0.99, (most + b.sizes().1) * 1.01),
            Op::Pow if a.low >= 0.0 && !a.may_be_negative_zero && b.low >= 0.0 => {
                (0.0, widen(0.0, math::power(most.max(1.0), b.high)).1)
            }
            Op::Pow if b.low == b.high && b.low % 2.0 == 0.0 => (0.0, INFINITY),
            Op::Ln | Op::Log2 | Op::Log10 if a.low >= 1.0 => (0.0, INFINITY),
            Op::Expm1 => (a.low.clamp(-1.0, 0.0), INFINITY),
            Op::Atan2 => (-PI, PI),
            Op::Remainder if b.low > 0.0 => (0.0, b.high),
            _ => (-INFINITY, INFINITY),
        };
        let makes_nan = match op {
            Op::Plus | Op::Minus | Op::Divide => a.may_be_infinite() && b.may_be_infinite(),
            Op::Multiply => (a.may_be_infinite() && b.may_be_zero()) || (b.may_be_infinite() && a.may_be_zero()),
            Op::Sin | Op::Cos | Op::Tan => a.may_be_infinite(),
            Op::Negative | Op::Abs | Op::Sqrt | Op::Floor | Op::Min | Op::Max | Op::IfLess => false,
            Op::Atan | Op::Exp | Op::Log | Op::Power => false,
            _ => true,
        };
        let keeps_sign_clear = match op {
            Op::Plus => !a.may_be_negative_zero || !b.may_be_negative_zero,
            Op::Minus | Op::Floor | Op::Atan => !a.may_be_negative_zero,
            Op::Sin | Op::Tan => !a.may_be_negative_zero,
            Op::Multiply | Op::Divide => a.is_unsigned() && b.is_unsigned(),
            Op::Min | Op::Max => !a.may_be_negative_zero && !b.may_be_negative_zero,
            Op::Abs | Op::Sqrt | Op::Exp | Op::Power | Op::Log | Op::Cos | Op::CellNoise | Op::Ridged => true,
            _ => false,
        };
        Self {
            low,
            high,
            may_be_nan: makes_nan || arguments.iter().any(|argument| argument.may_be_nan),
            may_be_negative_zero: !keeps_sign_clear && low <= 0.0 && high >= 0.0,
        }
    }
}
