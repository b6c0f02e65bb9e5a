//! A shape, judged at the scale that suits it best.

use super::looks;
use super::scale::Limits;
use super::survey::Survey;
use crate::evolve::context::Context;
use crate::evolve::stored::Stored;
use crate::evolve::winner::MOST_DRIFT;
use crate::measure::{Counts, steepness_limit};
use crate::program::Program;
use serde::{Deserialize, Serialize};

// Errors are in the unit of missing the edge count by the whole of its target.

/// The error of a shape that no scale makes walkable.
pub const HOPELESS: f64 = 100.0;
/// The error of a chaotic shape, or one with holes. Nothing with this much violation can be an answer.
pub const UNSOUND: f64 = 1.0;
/// The scale alone should fix the accessible count, so a miss there is a fault that tuning will not mend.
const WEIGHT_OF_AREA: f64 = 4.0;
/// For each point over the limit, so that a few points put a shape beyond the reach of tuning.
const COST_OF_DRIFT: f64 = 0.05;
/// Fifty nodes weigh as much as a tenth of the edge count: enough to stop bloat, but not to outweigh the goal.
const COST_OF_A_NODE: f64 = 0.002;
/// For each failed tuning, so that untried shapes go first.
const COST_OF_A_FAILURE: f64 = 0.1;

/// The estimate of drift is noisy, so it is held to less than a winner is.
const MOST_ESTIMATED_DRIFT: f64 = 0.75 * MOST_DRIFT;
/// The exact scale may differ a little from the rough one, and relief with it.
const RELIEF_MARGIN: f64 = 1.002;
/// Keeps relief finite, as a checkpoint needs.
const GREATEST_RELIEF: f64 = 1e100;
/// A rough judgement solves for the scale on about this many cells.
const ROUGH_CELLS: usize = 1500;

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

pub fn drift_penalty(drift: f64, allowed: f64) -> f64 {
    COST_OF_DRIFT * (drift - allowed).max(0.0)
}

/// The share of the wanted relief that is missing.
fn relief_penalty(relief: f64, least: f64) -> f64 {
    let wanted = least * RELIEF_MARGIN;
    if relief < wanted { 1.0 - relief / wanted } else { 0.0 }
}

impl Candidate {
    pub fn judge(shape: Program, precision: Precision, context: &Context) -> Self {
        let (settings, counts) = (context.settings, Counts::default());
        let mut candidate =
            Self { shape: Stored(shape), counts, relief: 0.0, violation: HOPELESS, blemish: 0.0, failures: 0 };
        let Some(survey) = Survey::of(&candidate.shape, context) else { return candidate };
        let stride = if precision == Precision::Rough { context.grid.cell_count() / ROUGH_CELLS + 1 } else { 1 };
        let Some(solution) = Limits::new(&survey.steepness, stride).solve(context.targets().accessible) else {
            return candidate;
        };

        let is_unsound = survey.map.extremes().non_finite > 0 || survey.is_chaotic(&candidate.shape, solution.limit);
        candidate.counts = solution.counts;
        candidate.violation = if is_unsound { UNSOUND } else { 0.0 };
        let needs_relief = settings.min_relief > 0.0 || settings.pareto || settings.has_recipes();
        if needs_relief {
            let (unscaled, scale) = (survey.map.relief(), (steepness_limit(settings.slope) / solution.limit).sqrt());
            candidate.relief = (scale * unscaled).min(GREATEST_RELIEF);
            candidate.violation += relief_penalty(candidate.relief, settings.min_relief);
            if settings.has_recipes() {
                candidate.blemish = looks::blemish(&survey, unscaled, solution.limit, settings.accessible / 100.0);
            }
        }
        if settings.hold_at > 0 {
            let drift = survey.estimated_drift(solution.limit, settings.hold_at);
            candidate.violation += drift_penalty(drift, MOST_ESTIMATED_DRIFT);
        }
        candidate
    }

    pub fn has_exact_counts(&self, context: &Context) -> bool {
        context.score(self.counts).score == 0.0
    }

    /// The edge count's distance from its target, as a share of that target. Positive if there are too many.
    pub fn excess_edges(&self, context: &Context) -> f64 {
        let do_edges_count = context.settings.weight < 1.0;
        if do_edges_count { self.counts.edges as f64 / context.targets().edges as f64 - 1.0 } else { 0.0 }
    }

    /// The same for the accessible count.
    fn excess_area(&self, context: &Context) -> f64 {
        let does_area_count = context.settings.weight > 0.0;
        if does_area_count { self.counts.accessible as f64 / context.targets().accessible as f64 - 1.0 } else { 0.0 }
    }

    /// How far it is from being an answer.
    pub fn error(&self, context: &Context) -> f64 {
        self.excess_edges(context).abs() + WEIGHT_OF_AREA * self.excess_area(context).abs() + self.violation
    }

    /// Everything that is wrong with it, apart from its counts.
    pub fn faults(&self) -> f64 {
        self.violation + self.blemish
    }

    /// What selection goes by: its error, its looks, its size, and its record of failing.
    pub fn rank(&self, context: &Context) -> f64 {
        self.error(context)
            + self.blemish
            + COST_OF_A_NODE * self.shape.node_count() as f64
            + COST_OF_A_FAILURE * self.failures as f64
    }
}
