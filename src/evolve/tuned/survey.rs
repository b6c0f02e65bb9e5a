//! A shape's heights and slopes, and the quick checks that need more samples of it.

use super::scale::Limits;
use crate::backend::Backend;
use crate::evolve::context::Context;
use crate::grid::{Grid, HeightMap};
use crate::measure::{Steepness, Stencil, steepness_limit};
use crate::program::{Node, Op, Program};
use crate::terrain::Terrain;

/// A few hundred units in the last place: what another maths library might do to a chain of functions.
const NUDGE: f64 = 1.0 + 1e-13;
/// A nudge may move a height by this share of the greatest walkable rise over one cell.
const MOST_MOVEMENT: f64 = 1e-6;
/// Chaos covers whole regions, so this many rows and columns find it.
const PROBES_FOR_CHAOS: usize = 12;
/// Their 576 cells tell drift to within about a point.
const PROBES_FOR_DRIFT: usize = 24;

pub struct Survey {
    terrain: Terrain,
    pub map: HeightMap,
    pub steepness: Steepness,
}

/// Evenly spread columns and rows.
fn probes(grid: &Grid, count: usize) -> [Vec<usize>; 2] {
    [grid.width(), grid.height()].map(|cells| (0..count).map(|k| (2 * k + 1) * cells / (2 * count)).collect())
}

impl Survey {
    pub fn of(shape: &Program, context: &Context) -> Option<Self> {
        let terrain = Terrain::with_backend(shape, context.resources.backend).ok()?;
        let map = terrain.sample(&context.grid).ok()?;
        Some(Self { terrain, steepness: map.steepness(context.settings.stencil), map })
    }

    /// The shape times its scale.
    pub fn scaled(&self, shape: &Program, context: &Context) -> Program {
        let goal_limit = steepness_limit(context.settings.slope);
        let scale = Limits::new(&self.steepness, 1).scale(context.targets().accessible, goal_limit);
        scale.map_or_else(|| shape.clone(), |scale| Program::call(Op::Multiply, &[&Program::constant(scale), shape]))
    }

    /// Whether nudging the coordinates and constants moves heights by enough to change slopes.
    pub fn is_chaotic(&self, shape: &Program, limit: f64) -> bool {
        let (grid, [columns, rows]) = (self.map.grid(), probes(self.map.grid(), PROBES_FOR_CHAOS));
        let nudged =
            Program::from_nodes(shape.nodes().iter().map(|node| Node { value: node.value * NUDGE, ..*node }).collect());
        let xs: Vec<_> = columns.iter().map(|&column| grid.x(column) * NUDGE).collect();
        let ys: Vec<_> = rows.iter().map(|&row| grid.y(row) * NUDGE).collect();
        let Ok(terrain) = Terrain::with_backend(&nudged, Backend::Simd) else { return true };
        let before = rows.iter().flat_map(|&row| columns.iter().map(move |&column| self.map.at(row, column)));
        let tolerance = MOST_MOVEMENT * limit.sqrt() * grid.step()[0];
        terrain.sample_at(&xs, &ys).into_iter().zip(before).any(|(after, before)| (after - before).abs() > tolerance)
    }

    /// An estimate of the drift at a size of `side`, in points, from a few hundred cells.
    pub fn estimated_drift(&self, limit: f64, side: usize) -> f64 {
        let [columns, rows] = probes(self.map.grid(), PROBES_FOR_DRIFT);
        let Some(patches) = self.finer_patches(&columns, &rows, side) else { return 100.0 };
        let [fine, coarse] = [&patches, &self.map].map(|map| map.steepness(Stencil::Horn).below(limit));
        let middle_of_patch = |probe: usize| 3 * probe + 1;
        let mut gained = 0.0;
        for (j, &row) in rows.iter().enumerate() {
            for (i, &column) in columns.iter().enumerate() {
                let is_open_closer_up = fine.contains(middle_of_patch(j), middle_of_patch(i));
                gained += f64::from(is_open_closer_up) - f64::from(coarse.contains(row, column));
            }
        }
        100.0 * gained.abs() / (columns.len() * rows.len()) as f64
    }

    /// Each probed cell with its eight neighbours at the finer step, side by side in one map.
    fn finer_patches(&self, columns: &[usize], rows: &[usize], side: usize) -> Option<HeightMap> {
        let grid = self.map.grid();
        let [dx, dy] = grid.span().map(|span| span / (side - 1) as f64);
        let xs: Vec<_> =
            columns.iter().flat_map(|&column| [-dx, 0.0, dx].map(|offset| grid.x(column) + offset)).collect();
        let ys: Vec<_> = rows.iter().flat_map(|&row| [-dy, 0.0, dy].map(|offset| grid.y(row) + offset)).collect();
        let patches = Grid::new(xs.len(), ys.len()).ok()?.with_steps([dx, dy], [0.0; 2]).ok()?;
        HeightMap::new(patches, self.terrain.sample_at(&xs, &ys)).ok()
    }
}
