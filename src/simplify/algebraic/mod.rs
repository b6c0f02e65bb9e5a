//! Rewrites that are true of real numbers, or nearly true on one view. Each is kept only if the heights bear it out.

mod edit;
mod identities;

pub use edit::PROBES;

use super::{RuleCounts, exactly};
use crate::program::{Node, Op, Program};
use edit::{Edit, Outline, Piece};
use rustc_hash::FxHashSet;

/// What decides whether a rewritten program is still the same terrain.
pub struct Trial<'a> {
    /// Points of the view, at which most bad edits are caught cheaply.
    pub probes: [[f64; 2]; PROBES],
    /// How far a height may move.
    pub tolerance: f64,
    /// Whether a program is within that of the original on the whole view.
    pub accepts: &'a dyn Fn(&Program) -> bool,
}

/// The smallest program found that `trial` accepts.
pub fn simplify(program: &Program, trial: &Trial, fired: &mut RuleCounts) -> Program {
    let mut program = exactly(program, fired);
    let mut refused = FxHashSet::default();
    // Each trial samples the whole program, so large ones get fewer, and the time stays about linear.
    let mut trials_left = (200_000 / program.node_count()).clamp(4, 600);
    while trials_left > 0 {
        let outline = Outline::new(&program, &trial.probes);
        let edits = propose(&outline, trial.tolerance, !program.is_formula(), &refused);
        if edits.is_empty() {
            break;
        }
        // Try all at once, and halve any group that fails.
        let (mut kept, mut groups) = (Vec::new(), vec![&edits[..]]);
        while trials_left > 0
            && let Some(group) = groups.pop()
        {
            trials_left -= 1;
            if (trial.accepts)(&outline.edited(kept.iter().copied().chain(group))) {
                kept.extend(group);
            } else if let [edit] = group {
                refused.insert(outline.fingerprint(edit));
            } else {
                let (first, second) = group.split_at(group.len() / 2);
                groups.extend([second, first]);
            }
        }
        kept.iter().for_each(|edit| *fired.entry(edit.rule).or_default() += 1);
        program = exactly(&outline.edited(kept.into_iter()), fired);
    }
    program
}

/// From the root down, the edit that saves most at each node that the edits above it keep.
fn propose(outline: &Outline, tolerance: f64, is_unprobed: bool, refused: &FxHashSet<u64>) -> Vec<Edit> {
    let (mut edits, mut pending) = (Vec::new(), vec![0]);
    while let Some(at) = pending.pop() {
        if outline.nodes[at].op.arity() == 0 {
            continue;
        }
        // Probes say nothing of a whole map or a seed, so such programs get no guesses.
        let guesses = if is_unprobed { Vec::new() } else { guesses(outline, at) };
        let best = (identities::rewrites(outline, at).chain(guesses))
            .map(|(rule, pieces)| Edit { rule, at, pieces })
            .filter(|edit| is_unprobed || outline.seems_harmless(edit, tolerance))
            .filter(|edit| {
                outline.size_of(&edit.pieces) < outline.sizes[at] && !refused.contains(&outline.fingerprint(edit))
            })
            .min_by_key(|edit| outline.size_of(&edit.pieces));
        match best {
            Some(edit) => {
                pending.extend(
                    edit.pieces.iter().filter_map(|piece| if let Piece::Kept(at) = piece { Some(*at) } else { None }),
                );
                edits.push(edit);
            }
            None => pending.extend(outline.children(at)),
        }
    }
    edits
}

/// Smaller things that the subtree may be indistinguishable from: a constant, or a part of itself.
fn guesses(outline: &Outline, at: usize) -> Vec<(&'static str, Vec<Piece>)> {
    let mut values = outline.values[at];
    values.sort_by(f64::total_cmp);
    let typical = values[PROBES / 2];
    let constants = [typical.round(), typical].into_iter().filter(|value| value.is_finite());
    let mut guesses: Vec<_> =
        constants.map(|value| ("constant-on-view", vec![Piece::New(Node::constant(value))])).collect();
    for child in outline.children(at) {
        for part in outline.children(child).chain([child]) {
            guesses.push(("drop-negligible", vec![Piece::Kept(part)]));
            guesses.push(("drop-negligible", vec![Piece::New(Op::Negative.into()), Piece::Kept(part)]));
        }
    }
    guesses
}
