//! A search's answer, measured from its program alone.

use super::Settings;
use crate::error::Result;
use crate::math::Function;
use crate::measure::Score;
use crate::program::Program;
use crate::tape::Tape;
use crate::terrain::Terrain;

/// The most that the walkable share may move at the `hold_at` size, in percentage points.
pub const MOST_DRIFT: f64 = 2.0;

#[derive(Clone)]
pub struct Winner {
    pub program: Program,
    pub score: Score,
    pub relief: f64,
    /// At the `hold_at` size, if there is one.
    pub drift: Option<f64>,
}

/// The work for each cell, in tenths of a nanosecond on a core with AVX-512. Fixed, so that searches repeat.
pub fn cost(program: &Program) -> usize {
    use Function::*;
    let of_call = |function| match function {
        Fbm | Ridged => 160,
        CellNoise => 60,
        Noise | ValueNoise | LinearNoise | Power | RealPower | Pow | NoiseSlope | Lattice => 15,
        Sin | Cos | Tan | Atan | Exp | Log | LogHigh | LogLow | PowerFromLog | Sqrt => 6,
        PlainSqrt | Ln | Log2 | Log10 | Expm1 | Atan2 | Hypot => 8,
        Divide | Modulo | Remainder => 3,
        _ => 1,
    };
    Tape::of(program, 0).calls_per_cell().map(of_call).sum()
}

impl Winner {
    pub fn measure(program: Program, settings: &Settings) -> Result<Self> {
        let (terrain, grid, side) = (Terrain::new(&program)?, settings.grid()?, settings.hold_at);
        let map = terrain.sample(&grid)?;
        let finer = (side > 0).then(|| terrain.sample(&grid.resized(side, side)?)).transpose()?;
        let drift = finer.map(|finer| map.drift(&finer, settings.slope)).transpose()?;
        Ok(Self { program, score: map.score(&settings.goal())?, relief: map.relief(), drift })
    }

    /// Each part of the goal or the constraints that it misses, and by how much.
    pub fn misses(&self, settings: &Settings) -> Vec<String> {
        let cells = settings.size[0] * settings.size[1];
        let (targets, mut misses) = (settings.goal().targets(cells), Vec::new());
        let counts = [
            ("accessible", settings.weight, self.score.accessible, targets.accessible),
            ("edges", 1.0 - settings.weight, self.score.edges, targets.edges),
        ];
        for (name, _, count, target) in
            counts.into_iter().filter(|&(_, weight, count, target)| weight > 0.0 && count != target)
        {
            let (gap, side) = (count.abs_diff(target), if count < target { "under" } else { "over" });
            misses.push(format!(
                "{name} is {count} cells, {gap} {side} the target of {target} ({:.2} points)",
                100.0 * gap as f64 / cells as f64
            ));
        }
        if self.relief < settings.min_relief {
            misses.push(format!(
                "relief is {:.3}, {:.3} under the least of {}",
                self.relief,
                settings.min_relief - self.relief,
                settings.min_relief
            ));
        }
        if let Some(drift) = self.drift.filter(|&drift| drift > MOST_DRIFT) {
            misses.push(format!(
                "drift at {} is {drift:.2} points, {:.2} over the most of {MOST_DRIFT}",
                settings.hold_at,
                drift - MOST_DRIFT
            ));
        }
        misses
    }
}
