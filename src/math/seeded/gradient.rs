//! One octave of gradient noise, in units of 1 / [`UNIT`](super::hash::UNIT).
//!
//! It is blended along each row of the lattice first. What is left for a sample is then a few steps that depend only
//! on its y, which is what makes [tiles](super::tile) cheap, and both ways give the same bits.

use super::hash::{Span, vector};

/// 10t³ − 15t⁴ + 6t⁵, lowest power first. It has no slope or bend at 0 and 1, so lattice lines do not show in relief.
pub const FADE: [f32; 6] = [0.0, 0.0, 0.0, 10.0, -15.0, 6.0];

#[inline(always)]
pub fn fade(t: f32) -> f32 {
    (t * t * t) * t.mul_add(t.mul_add(6.0, -15.0), 10.0)
}

#[inline(always)]
fn fade_slope(t: f32) -> f32 {
    let hump = t.mul_add(-t, t);
    30.0 * hump * hump
}

/// What the gradients on either side of a sample count for, along one axis.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    /// For the gradients' parts along this axis, and across it.
    along: [f32; 2],
    across: [f32; 2],
}

impl Weights {
    #[inline(always)]
    pub fn at(t: f32) -> Self {
        let far = fade(t);
        Self { along: [t.mul_add(-far, t), t.mul_add(far, -far)], across: [1.0 - far, far] }
    }

    /// The first derivative of [`Self::at`].
    #[inline(always)]
    fn slope_at(t: f32) -> Self {
        let (far, rate) = (fade(t), fade_slope(t));
        let gain = t.mul_add(rate, far);
        Self { along: [1.0 - gain, gain - rate], across: [-rate, rate] }
    }

    /// Any derivative of [`Self::at`].
    #[inline(always)]
    fn derivative_at(t: f32, order: u32) -> Self {
        let of_fade = |order: u32| {
            let factor = |power: u32| (power + 1 - order..=power).product::<u32>() as f32;
            (order..FADE.len() as u32)
                .rev()
                .fold(0.0, |sum: f32, power| sum.mul_add(t, FADE[power as usize] * factor(power)))
        };
        let far = of_fade(order);
        // Leibniz's rule for t · fade(t), and the derivatives of t and of 1.
        let gain = t.mul_add(far, order as f32 * of_fade(order.saturating_sub(1)));
        let (line, level) = ([t, 1.0, 0.0][order.min(2) as usize], f32::from(order == 0));
        Self { along: [line - gain, gain - far], across: [level - far, far] }
    }
}

/// One row of the lattice at a sample's x, where the noise is a straight line in y: its height and its slope.
#[inline(always)]
pub fn edge(columns: [u32; 2], weights: Weights, row: u32) -> [f32; 2] {
    blend([vector(columns[0], row), vector(columns[1], row)], weights)
}

/// An [`edge`], from the gradients at its ends.
#[inline(always)]
pub fn blend([west, east]: [[f32; 2]; 2], Weights { along, across }: Weights) -> [f32; 2] {
    [east[0].mul_add(along[1], west[0] * along[0]), east[1].mul_add(across[1], west[1] * across[0])]
}

/// The noise at a share `t` of the way from one [`edge`] to the next, where `faded` is [`fade`] of that.
#[inline(always)]
pub fn between(north: [f32; 2], south: [f32; 2], t: f32, faded: f32) -> f32 {
    let (near, far) = (north[1].mul_add(t, north[0]), south[1].mul_add(t - 1.0, south[0]));
    (far - near).mul_add(faded, near)
}

#[inline(always)]
fn edges(x: Span, weights: Weights, y: Span) -> [[f32; 2]; 2] {
    [edge(x.lines, weights, y.lines[0]), edge(x.lines, weights, y.lines[1])]
}

#[inline(always)]
pub fn value(x: Span, y: Span) -> f32 {
    let [north, south] = edges(x, Weights::at(x.fraction), y);
    between(north, south, y.fraction, fade(y.fraction))
}

#[inline(always)]
fn weighted([north, south]: [[f32; 2]; 2], Weights { along, across }: Weights) -> f32 {
    south[1].mul_add(along[1], north[1].mul_add(along[0], south[0].mul_add(across[1], north[0] * across[0])))
}

/// Eastward and southward, for each cell of the lattice.
#[inline(always)]
pub fn slopes(x: Span, y: Span) -> [f32; 2] {
    let [north, south] = edges(x, Weights::slope_at(x.fraction), y);
    let southward = weighted(edges(x, Weights::at(x.fraction), y), Weights::slope_at(y.fraction));
    [between(north, south, y.fraction, fade(y.fraction)), southward]
}

/// The derivative of these orders in x and in y.
#[inline(always)]
pub fn derivative(x: Span, y: Span, orders: [u32; 2]) -> f32 {
    weighted(edges(x, Weights::derivative_at(x.fraction, orders[0]), y), Weights::derivative_at(y.fraction, orders[1]))
}
