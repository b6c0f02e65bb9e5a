//! What `simplify` did to each program, and to them all.

use crate::cli::console::{self, counted, rounded};
use crate::files::programs::Entry;
use crate::measure::Score;
use crate::simplify::RuleCounts;
use crate::terrain::Terrain;

pub struct Simplified {
    pub terrain: Terrain,
    pub nodes_before: usize,
    pub fired: RuleCounts,
    pub change: Option<Change>,
}

/// What `--algebraic` did to the terrain.
#[derive(Clone, Copy)]
pub struct Change {
    pub largest_difference: f64,
    /// That difference, as a share of the height range.
    pub share: f64,
    pub before: Score,
    pub after: Score,
}

#[derive(Default)]
pub struct Totals {
    programs: usize,
    nodes_before: usize,
    nodes_after: usize,
    largest_difference: f64,
    largest_share: f64,
    changed_scores: usize,
    fired: RuleCounts,
}

impl Totals {
    pub fn add(&mut self, entry: &Entry, result: Simplified) {
        self.programs += 1;
        self.nodes_before += result.nodes_before;
        self.nodes_after += result.terrain.program().node_count();
        result.fired.into_iter().for_each(|(rule, count)| *self.fired.entry(rule).or_default() += count);
        if let Some(Change { largest_difference, share, before, after }) = result.change {
            self.largest_difference = self.largest_difference.max(largest_difference);
            self.largest_share = self.largest_share.max(share);
            if before != after {
                self.changed_scores += 1;
                console::warn(format!(
                    "{}: the score changes from {:.6} to {:.6}",
                    entry.title(),
                    before.score,
                    after.score
                ));
            }
        }
    }

    pub fn show(&self, is_algebraic: bool, explains: bool) {
        let Self { programs, nodes_before, nodes_after, .. } = *self;
        if programs == 0 {
            return;
        }
        let saved = 100.0 * (nodes_before - nodes_after) as f64 / nodes_before as f64;
        let effect = match is_algebraic {
            true => format!(
                "largest height difference {} (at most {} of a map's range), {} changed",
                rounded(self.largest_difference),
                rounded(self.largest_share),
                counted(self.changed_scores, "score")
            ),
            false => "every height is unchanged".into(),
        };
        console::note(format!(
            "{}: {nodes_before} nodes to {nodes_after} ({saved:.1}% fewer); {effect}",
            counted(programs, "program")
        ));
        self.fired.iter().filter(|_| explains).for_each(|(rule, count)| console::note(format!("{count:8}  {rule}")));
    }
}
