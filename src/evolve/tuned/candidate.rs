//! A shape, judged at the scale that suits it best.

use super::looks;
use super::scale::Limits;
use crate::backend::Backend;
use crate::evolve::generation::Context;
use crate::evolve::stored::Stored;
use crate::evolve::winner::MOST_DRIFT;
use crate::evolve::{Settings, Terminals};
use crate::grid::{Grid, HeightMap};
use crate::measure::{Counts, Steepness, Stencil, steepness_limit};
use crate::program::{Node, Op, Program};
use crate::terrain::Terrain;
use serde::{Deserialize, Serialize};

/// The error of a shape that no scale makes walkable.
pub const HOPELESS: f64 = 100.0;
const COST_OF_A_NODE: f64 = 0.002;

#[derive(Clone, Serialize, Deserialize)]
pub struct Candidate {
    /// The program without its scale.
    pub shape: Stored,
    pub counts: Counts,
    /// 0 if nothing depends on it.
    pub relief: f64,
    /// How far it is from the constraints, counting chaos as far.
    pub violation: f64,
    /// How far it is from looking like a landscape.
    pub blemish: f64,
    /// How often tuning has failed to bring it to the goal.
    pub failures: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Rough,
    Exact,
}

/// A shape's heights and slopes.
pub struct Survey {
    terrain: Terrain,
    map: HeightMap,
    steepness: Steepness,
}

impl Survey {
    pub fn of(shape: &Program, context: &Context) -> Option<Self> {
        let terrain = Terrain::with_backend(shape, context.resources.backend).ok()?;
        let map = terrain.sample(&context.grid).ok()?;
        Some(Self { terrain, steepness: map.steepness(context.settings.stencil), map })
    }

    /// The shape times its scale.
    pub fn scaled(&self, shape: &Program, settings: &Settings) -> Program {
        let target = settings.goal().targets(self.map.grid().cell_count()).accessible;
        let scale = Limits::new(&self.steepness, 1).scale(target, steepness_limit(settings.slope));
        scale.map_or_else(|| shape.clone(), |scale| Program::call(Op::Multiply, &[&Program::constant(scale), shape]))
    }

    /// Whether changing the inputs by one part in 10^13 moves heights by enough to change slopes.
    fn is_chaotic(&self, shape: &Program, limit: f64) -> bool {
        const NUDGE: f64 = 1.0 + 1e-13;
        let (grid, [columns, rows]) = (self.map.grid(), probes(self.map.grid(), 12));
        let nudged =
            Program::from_nodes(shape.nodes().iter().map(|node| Node { value: node.value * NUDGE, ..*node }).collect());
        let xs: Vec<_> = columns.iter().map(|&column| grid.x(column) * NUDGE).collect();
        let ys: Vec<_> = rows.iter().map(|&row| grid.y(row) * NUDGE).collect();
        let Ok(terrain) = Terrain::with_backend(&nudged, Backend::Simd) else { return true };
        let before = rows.iter().flat_map(|&row| columns.iter().map(move |&column| self.map.at(row, column)));
        let tolerance = 1e-6 * limit.sqrt() * grid.step()[0];
        terrain.sample_at(&xs, &ys).into_iter().zip(before).any(|(after, before)| (after - before).abs() > tolerance)
    }

    /// An estimate of drift from a few hundred cells, each with its neighbours at the finer step.
    fn estimated_drift(&self, limit: f64, settings: &Settings) -> f64 {
        let (grid, [columns, rows]) = (self.map.grid(), probes(self.map.grid(), 24));
        let [dx, dy] = grid.span().map(|span| span / (settings.hold_at - 1) as f64);
        let xs: Vec<_> =
            columns.iter().flat_map(|&column| [-dx, 0.0, dx].map(|offset| grid.x(column) + offset)).collect();
        let ys: Vec<_> = rows.iter().flat_map(|&row| [-dy, 0.0, dy].map(|offset| grid.y(row) + offset)).collect();
        let patches = Grid::new(xs.len(), ys.len()).and_then(|patches| patches.with_steps([dx, dy], [0.0; 2]));
        let Ok(fine) = patches.and_then(|patches| HeightMap::new(patches, self.terrain.sample_at(&xs, &ys))) else {
            return 100.0;
        };
        let [fine, coarse] = [&fine, &self.map].map(|map| map.steepness(Stencil::Horn).below(limit));
        let pairs = rows.iter().enumerate().flat_map(|row| columns.iter().enumerate().map(move |column| (row, column)));
        let moved: f64 = pairs
            .map(|((j, &row), (i, &column))| {
                f64::from(fine.contains(3 * j + 1, 3 * i + 1)) - f64::from(coarse.contains(row, column))
            })
            .sum();
        100.0 * moved.abs() / (columns.len() * rows.len()) as f64
    }
}

/// Evenly spread columns and rows.
fn probes(grid: &Grid, count: usize) -> [Vec<usize>; 2] {
    [grid.width(), grid.height()].map(|cells| (0..count).map(|k| (2 * k + 1) * cells / (2 * count)).collect())
}

impl Candidate {
    pub fn judge(shape: Program, precision: Precision, context: &Context) -> Self {
        let (settings, counts) = (context.settings, Counts::default());
        let mut candidate =
            Self { shape: Stored(shape), counts, relief: 0.0, violation: HOPELESS, blemish: 0.0, failures: 0 };
        let Some(survey) = Survey::of(&candidate.shape, context) else { return candidate };
        let stride = if precision == Precision::Rough { context.grid.cell_count() / 1500 + 1 } else { 1 };
        let target = settings.goal().targets(context.grid.cell_count()).accessible;
        let Some(solution) = Limits::new(&survey.steepness, stride).solve(target) else { return candidate };

        let is_unsound = survey.map.extremes().non_finite > 0 || survey.is_chaotic(&candidate.shape, solution.limit);
        (candidate.counts, candidate.violation) = (solution.counts, f64::from(is_unsound));
        let scale = (steepness_limit(settings.slope) / solution.limit).sqrt();
        if settings.min_relief > 0.0 || settings.pareto || settings.terminals == Terminals::T4 {
            let relief = survey.map.relief();
            candidate.relief = (scale * relief).min(1e100);
            // A little margin, since the exact scale may differ.
            let wanted = settings.min_relief * 1.002;
            candidate.violation += if candidate.relief < wanted { 1.0 - candidate.relief / wanted } else { 0.0 };
            if settings.terminals == Terminals::T4 {
                candidate.blemish =
                    looks::blemish(&survey.map, &survey.steepness, relief, solution.limit, settings.accessible / 100.0);
            }
        }
        if settings.hold_at > 0 {
            candidate.violation +=
                0.05 * (survey.estimated_drift(solution.limit, settings) - 0.75 * MOST_DRIFT).max(0.0);
        }
        candidate
    }

    /// The edge count's distance from its target, as a share of that target. Positive if there are too many.
    pub fn excess_edges(&self, context: &Context) -> f64 {
        let target = context.settings.goal().targets(context.grid.cell_count()).edges;
        if context.settings.weight < 1.0 { self.counts.edges as f64 / target as f64 - 1.0 } else { 0.0 }
    }

    /// How far it is from being an answer.
    pub fn error(&self, context: &Context) -> f64 {
        let target = context.settings.goal().targets(context.grid.cell_count()).accessible;
        let area = if context.settings.weight > 0.0 {
            (self.counts.accessible as f64 / target as f64 - 1.0).abs()
        } else {
            0.0
        };
        self.excess_edges(context).abs() + 4.0 * area + self.violation
    }

    /// What selection goes by: its error, its looks, its size, and its record of failing.
    pub fn rank(&self, context: &Context) -> f64 {
        self.error(context)
            + self.blemish
            + COST_OF_A_NODE * self.shape.node_count() as f64
            + 0.1 * self.failures as f64
    }
}
