//! A search for the value of one constant at which the excess of edges is 0: secant steps, then false position.

use crate::math::{random::Random, significant};

/// The first step is about as large a share of the constant's reach as the excess is of its target. It is at least
/// enough to move a few cells, and at most what leaves the shape recognisable.
const FIRST_STEP: (f64, f64) = (0.003, 0.15);
/// The excess is a staircase, so a guess keeps this far inside a bracket, which then always shrinks.
const INSIDE_A_BRACKET: (f64, f64) = (0.1, 0.9);
/// Without a bracket, a guess goes away from the worse point by this many times the gap between the two.
const BEYOND_THE_NEARER: (f64, f64) = (-3.0, -0.3);
/// After a step each way has made things worse, the constant is at its best.
const MOST_SETBACKS: usize = 2;
/// Enough to tell apart values that differ by one cell.
const DIGITS: usize = 8;

#[derive(Clone, Copy)]
struct Point {
    value: f64,
    excess: f64,
}

pub struct Line {
    /// The point whose excess is nearest 0.
    near: Point,
    /// The latest other point. Once its excess has the opposite sign, the two bracket the answer.
    other: Option<Point>,
    first_step: f64,
    setbacks: usize,
}

impl Line {
    /// `reach` is the size of a natural change to `value`.
    pub fn new(value: f64, reach: f64, excess: f64, random: &mut Random) -> Self {
        let share = (excess.abs() + FIRST_STEP.0).min(FIRST_STEP.1) * random.between(0.5, 1.5);
        let first_step = share * reach * random.pick(&[-1.0, 1.0]);
        Self { near: Point { value, excess }, other: None, first_step, setbacks: 0 }
    }

    /// The far end of the bracket, if there is one.
    fn bracket(&self) -> Option<Point> {
        self.other.filter(|other| other.excess * self.near.excess < 0.0)
    }

    pub fn next_value(&self) -> Option<f64> {
        let Point { value, excess } = self.near;
        let step = self.other.map_or(self.first_step, |other| {
            let (least, most) = if self.bracket().is_some() { INSIDE_A_BRACKET } else { BEYOND_THE_NEARER };
            let share_to_zero = excess / (excess - other.excess);
            (other.value - value) * share_to_zero.clamp(least, most)
        });
        Some(significant(value + step, DIGITS)).filter(|&next| next.is_finite() && next != value)
    }

    /// Returns whether the line is still worth following.
    pub fn record(&mut self, value: f64, excess: f64) -> bool {
        let (new, bracket) = (Point { value, excess }, self.bracket());
        let is_nearer = excess.abs() < self.near.excess.abs();
        let is_same_side = excess * self.near.excess > 0.0;
        let has_no_effect = excess == self.near.excess && bracket.is_none();
        self.setbacks += usize::from(!is_nearer && is_same_side && bracket.is_none());
        (self.near, self.other) = match bracket {
            Some(far) if is_same_side => (new, Some(far)),
            _ if is_nearer => (new, Some(self.near)),
            _ => (self.near, Some(new)),
        };
        self.setbacks < MOST_SETBACKS && !has_no_effect
    }
}
