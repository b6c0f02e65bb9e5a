//! Geomorphons (Jasiewicz and Stepinski 2013): a cell's landform, from whether the land rises or falls each way.

use super::{DIRECTIONS, Unscaled};
use std::f64::consts::SQRT_2;

/// A cell looks this many steps away, as with `search=10` in GRASS.
const REACH: usize = 10;
/// The tangent of one degree, under which a direction is level.
const LEVEL: f64 = 0.017_455_064_928_217_585;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landform {
    Flat,
    Peak,
    Ridge,
    Shoulder,
    Spur,
    Slope,
    Hollow,
    Footslope,
    Valley,
    Pit,
}

impl Landform {
    pub const ALL: [Self; 10] = {
        use Landform::*;
        [Flat, Peak, Ridge, Shoulder, Spur, Slope, Hollow, Footslope, Valley, Pit]
    };

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The paper's table, for a cell with this many directions that fall and that rise.
    fn with(falling: usize, rising: usize) -> Self {
        use Landform::*;
        match (falling, rising) {
            (8, _) => Peak,
            (_, 8) => Pit,
            (6.., _) | (5, ..=1) => Ridge,
            (_, 6..) | (..=1, 5) => Valley,
            (5, _) | (4, 2) => Spur,
            (_, 5) | (2, 4) => Hollow,
            (2.., 2..) => Slope,
            (3.., _) | (2, 1) => Shoulder,
            (_, 3..) | (1, 2) => Footslope,
            _ => Flat,
        }
    }

    /// A step is `stride` cells long. Near the border, a cell sees only as far as the map goes.
    pub fn at(land: &Unscaled, cell: usize, stride: usize) -> Self {
        let (mut falling, mut rising) = (0, 0);
        for [across, down] in DIRECTIONS {
            let step = if across != 0 && down != 0 { SQRT_2 } else { 1.0 };
            let in_reach = (1..).take_while(|&steps| steps as f64 * step < REACH as f64);
            let slopes = in_reach.map_while(|steps: usize| {
                let cells = (steps * stride) as isize;
                let other = land.beside(cell, [across * cells, down * cells])?;
                Some((land.heights[other] - land.heights[cell]) / (cells as f64 * step))
            });
            let extremes = slopes.map(|slope| (slope, slope)).reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)));
            let (up, down) = extremes.map_or((0.0, 0.0), |(highest, lowest)| (highest.abs(), lowest.abs()));
            rising += usize::from(up > LEVEL && up > down);
            falling += usize::from(down > LEVEL && down > up);
        }
        Self::with(falling, rising)
    }
}

/// The share of each of [`Landform::ALL`], among the cells that can see their whole reach.
pub fn shares(land: &Unscaled) -> [f64; Landform::ALL.len()] {
    let mut counts = [0_u32; Landform::ALL.len()];
    land.inner_cells(REACH).for_each(|cell| counts[Landform::at(land, cell, 1) as usize] += 1);
    let total: u32 = counts.iter().sum();
    counts.map(|count| f64::from(count) / f64::from(total))
}
