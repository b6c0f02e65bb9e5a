//! Tells heights that are only rounding errors, such as those of sin(πx) at whole numbers, from small real ones.

use super::Terrain;
use crate::grid::Grid;
use crate::math::{Function, Isa, MAX_ARITY};
use crate::program::{Meaning, Op, Program};

/// A range of more than this share of the view's width shows as relief, whatever its cause.
const VISIBLE: f64 = 1e-3;
/// Cells that share no row or column, as shares of the width and of the depth.
const PROBES: [[f64; 2]; 5] = [[0.5, 0.7], [0.9, 0.3], [0.3, 0.9], [0.7, 0.5], [0.15, 0.15]];
/// Errors take either sign and grow toward the far corner, so pure noise spans a few times the typical one.
const ERRORS_IN_A_RANGE: f64 = 4.0;

#[derive(Clone, Copy, Default)]
struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    /// A value that has been rounded once more.
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + value.abs() * f64::EPSILON / 2.0 }
    }

    /// To first order: each argument's error counts by how far it moves the result.
    fn of_call(function: Function, arguments: &[Self]) -> Self {
        let values: [f64; MAX_ARITY] = std::array::from_fn(|k| arguments.get(k).map_or(0.0, |argument| argument.value));
        let value = Isa::active().apply(function, values);
        let moved_by = |(k, argument): (usize, &Self)| {
            // Half a unit in the last place would be rounded away, so the nudge is four times that.
            let mut nudged = values;
            nudged[k] += 4.0 * argument.error;
            (Isa::active().apply(function, nudged) - value).abs() / 4.0
        };
        Self::rounded(value, arguments.iter().enumerate().map(moved_by).sum())
    }
}

fn error_at(program: &Program, x: f64, y: f64) -> f64 {
    let [x, y] = [x, y].map(|coordinate| Estimate::rounded(coordinate, 0.0));
    let estimate = program.fold(|_, node, arguments| match (node.op, node.op.meaning()) {
        (_, Meaning::Pointwise(function)) => Estimate::of_call(function, arguments),
        (Op::X, _) => x,
        (Op::Y, _) => y,
        (Op::NoiseXy, _) => Estimate::of_call(Function::Noise, &[x, y]),
        _ => Estimate::rounded(node.value, 0.0),
    });
    estimate.error
}

/// Whether heights that span `range` on this grid differ by no more than rounding explains at most of its cells.
pub fn is_rounding_noise(terrain: &Terrain, grid: &Grid, range: f64) -> bool {
    if range > VISIBLE * grid.span()[0] || !terrain.program().is_formula() {
        return false;
    }
    let is_explained = |[across, down]: &[f64; 2]| {
        let (column, row) = (across * grid.width() as f64, down * grid.height() as f64);
        range <= ERRORS_IN_A_RANGE * error_at(terrain.program(), grid.x(column as usize), grid.y(row as usize))
    };
    let mut doubts = PROBES.iter().filter(|probe| !is_explained(probe));
    doubts.nth(PROBES.len() / 2).is_none()
}
