//! Looks for what makes a valid program a poor terrain.

use super::Terrain;
use crate::backend::Backend;
use crate::error::{Diagnostic, Result};
use crate::grid::{Extremes, Grid};
use crate::program::{Op, Program};
use crate::syntax::number;
use std::ops::Range;

/// The rows and columns that a quick review samples.
const PROBE_SIDE: usize = 16;

#[derive(Clone, Copy)]
pub enum Weakness {
    Constant(f64),
    LostStep,
    Flat(f64),
    NonFinite { count: usize, cells: usize },
    NonFiniteInProbe(usize),
}

impl Weakness {
    /// Of a map with these extremes.
    pub fn all_of(extremes: Extremes, grid: &Grid) -> Vec<Self> {
        let (count, cells) = (extremes.non_finite, grid.cell_count());
        let checks = [
            (grid.loses_step(), Self::LostStep),
            (count < cells && extremes.is_flat(), Self::Flat(extremes.low)),
            (count > 0, Self::NonFinite { count, cells }),
        ];
        checks.into_iter().filter_map(|(applies, weakness)| applies.then_some(weakness)).collect()
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Constant(_) => "use X, Y or a noise",
            Self::LostStep => "move the origin nearer 0, or widen the extent",
            Self::Flat(_) => "try another view, or look for a term that swamps or cancels the rest",
            Self::NonFinite { .. } | Self::NonFiniteInProbe(_) => "look for an `exp` or `myPower` that overflows",
        }
    }
}

impl std::fmt::Display for Weakness {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Constant(value) => {
                let kind = if value.is_finite() { "flat" } else { "non-finite" };
                write!(f, "the program is constant, so the map is {kind}: every height is {}", number(value))
            }
            Self::LostStep => write!(f, "the origin is so far out that the step between cells is lost to rounding"),
            Self::Flat(height) => write!(f, "the map is flat: every finite height is {}", number(height)),
            Self::NonFinite { count, cells } => write!(f, "{count} of {cells} cells are non-finite (NaN or infinite)"),
            Self::NonFiniteInProbe(count) => {
                write!(f, "{count} of {} probed cells are non-finite (NaN or infinite)", PROBE_SIDE * PROBE_SIDE)
            }
        }
    }
}

/// Warnings, all placed at `span`. If `is_quick`, the whole grid is sampled only when a coarse probe is flat.
pub fn review(
    program: &Program,
    grid: &Grid,
    seed: u64,
    is_quick: bool,
    span: Range<usize>,
) -> Result<Vec<Diagnostic>> {
    let warn = |weakness: Weakness| Diagnostic::new(span.clone(), weakness.to_string()).with_hint(weakness.hint());
    if is_quick && !program.is_map_program() && !grid.loses_step() {
        let spread = |cells: usize| (0..PROBE_SIDE).map(move |k| k * (cells - 1) / (PROBE_SIDE - 1));
        let xs: Vec<_> = spread(grid.width()).map(|column| grid.x(column)).collect();
        let ys: Vec<_> = spread(grid.height()).map(|row| grid.y(row)).collect();
        let probe = Extremes::of(&Terrain::with_backend(program, Backend::Simd)?.sample_at(&xs, &ys));
        if !probe.is_flat() {
            let gaps = (probe.non_finite > 0).then_some(Weakness::NonFiniteInProbe(probe.non_finite));
            return Ok(gaps.into_iter().map(warn).collect());
        }
    }
    let found = match program.simplified().nodes() {
        [node] if node.op == Op::Constant => vec![Weakness::Constant(node.value)],
        _ => Weakness::all_of(program.render(grid, seed)?.extremes(), grid),
    };
    Ok(found.into_iter().map(warn).collect())
}
