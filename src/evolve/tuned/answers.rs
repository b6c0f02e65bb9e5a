//! The finished programs of a search: those that meet the goal, or else the nearest miss.

use super::candidate::{Candidate, UNSOUND, drift_penalty};
use super::looks;
use super::survey::Survey;
use crate::error::Result;
use crate::evolve::context::Context;
use crate::evolve::stored::Stored;
use crate::evolve::winner::MOST_DRIFT;
use crate::evolve::{Settings, Winner};
use crate::measure::Counts;
use crate::program::Program;
use serde::{Deserialize, Serialize};

/// Keeps a miss from ever ranking with an answer.
const LEAST_SHORTFALL: f64 = 1e-9;
/// The drift allowed at the finest size, which has sixteen times the cells of `hold_at`.
const MOST_DRIFT_CLOSER_UP: f64 = 1.5 * MOST_DRIFT;

/// A finished program, scale included.
#[derive(Clone, Serialize, Deserialize)]
pub struct Answer {
    pub program: Stored,
    pub counts: Counts,
    /// 0 if it meets the goal and every constraint.
    pub shortfall: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Answers {
    /// Those that meet the goal and differ from each other.
    #[serde(rename = "answers")]
    hits: Vec<Answer>,
    #[serde(rename = "nearest")]
    nearest_miss: Option<Answer>,
}

impl Answers {
    pub fn found(&self) -> usize {
        self.hits.len()
    }

    pub fn best(&self) -> Option<&Answer> {
        self.hits.last().or(self.nearest_miss.as_ref())
    }

    pub fn all(&self) -> &[Answer] {
        if self.hits.is_empty() { self.nearest_miss.as_slice() } else { &self.hits }
    }

    /// Whether a shape with this error is nearer the goal than any miss so far.
    pub fn is_nearest(&self, error: f64) -> bool {
        self.nearest_miss.as_ref().is_none_or(|nearest| error < nearest.shortfall)
    }

    /// Finishes a shape and keeps it, as a hit or the nearest miss. Returns whether it is a new hit.
    pub fn consider(&mut self, candidate: &Candidate, context: &Context) -> Result<bool> {
        let winner = finish(candidate, context)?;
        let counts = Counts { accessible: winner.score.accessible, edges: winner.score.edges };
        let meets_goal = winner.misses(context.settings).is_empty() && candidate.violation < UNSOUND;
        if !(meets_goal && holds_closer_up(&winner, context.settings)?) {
            let error = Candidate { counts, ..candidate.clone() }.error(context);
            let shortfall = error + drift_penalty(winner.drift.unwrap_or_default(), MOST_DRIFT);
            self.keep_if_nearest(Answer {
                program: Stored(winner.program),
                counts,
                shortfall: shortfall.max(LEAST_SHORTFALL),
            });
            return Ok(false);
        }
        // A front sorts out its own repeats.
        let is_new = context.settings.pareto || self.differs_from_every_hit(&winner.program, context)?;
        if is_new {
            self.hits.push(Answer { program: Stored(winner.program), counts, shortfall: 0.0 });
        }
        Ok(is_new)
    }

    fn keep_if_nearest(&mut self, miss: Answer) {
        let nearer = self.nearest_miss.take().filter(|nearest| nearest.shortfall <= miss.shortfall);
        self.nearest_miss = nearer.or(Some(miss));
    }

    fn differs_from_every_hit(&self, program: &Program, context: &Context) -> Result<bool> {
        let map = program.render(&context.grid, 0)?;
        for hit in &self.hits {
            if !looks::are_distinct(&map, &hit.program.render(&context.grid, 0)?, &context.settings.goal()) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The shape times its scale, measured afresh.
pub fn finish(candidate: &Candidate, context: &Context) -> Result<Winner> {
    let scaled = Survey::of(&candidate.shape, context).map(|survey| survey.scaled(&candidate.shape, context));
    Winner::measure(scaled.unwrap_or_else(|| candidate.shape.0.clone()), context.settings)
}

/// Detail too fine for the `hold_at` size would still show in a game, so a closer view must hold nearly as well.
fn holds_closer_up(winner: &Winner, settings: &Settings) -> Result<bool> {
    if settings.finest_side() == settings.hold_at {
        return Ok(true);
    }
    let closer = Settings { hold_at: settings.finest_side(), ..settings.clone() };
    Ok(Winner::measure(winner.program.clone(), &closer)?.drift.unwrap_or_default() <= MOST_DRIFT_CLOSER_UP)
}
