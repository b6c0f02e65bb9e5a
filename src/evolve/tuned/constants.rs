//! Tunes a shape's constants. The scale already fixes the accessible count, so one more number can fix the edges.

use super::candidate::{Candidate, Precision};
use super::line::Line;
use crate::evolve::context::Context;
use crate::evolve::variation::Variation;
use crate::math::{random::Random, significant};
use crate::program::{Node, Op, Program};

/// The shapes that one call of [`tune`] may judge.
const BUDGET: usize = 48;
/// The most of those spent on one constant.
const TRIES_PER_CONSTANT: usize = 12;
/// A factor that changes nothing yet, but is a constant of its own, which simplifying would not drop.
const NEARLY_ONE: f64 = 1.000_000_1;
/// A constant that adds this much violation is breaking the shape, and is followed no further.
const MOST_ADDED_VIOLATION: f64 = 0.1;
/// An exact hit is worth a blemish this much worse, which does not show.
const BLEMISH_FOR_A_HIT: f64 = 0.02;
/// The most constants that one jitter moves, and the deviation of a move as a share of the constant's [`reach`].
const JITTER: (usize, f64) = (3, 0.15);
/// Recipes place their noises with offsets of up to 256. Few other constants are this large.
const OFFSETS: (f64, f64) = (40.0, 300.0);
/// In noise cells: enough to bring other land into view.
const REACH_OF_AN_OFFSET: f64 = 2.0;

/// `shape` with every use of one constant changed. Recipes repeat subtrees, and this keeps them shared.
fn with_constant(shape: &Program, old: f64, new: f64) -> Program {
    let change = |&node: &Node| if node == Node::constant(old) { Node::constant(new) } else { node };
    Program::from_nodes(shape.nodes().iter().map(change).collect())
}

fn constants(shape: &Program) -> Vec<f64> {
    shape
        .nodes()
        .iter()
        .filter(|node| node.op == Op::Constant && node.value.is_normal())
        .map(|node| node.value)
        .collect()
}

/// `shape` with one of its subtrees multiplied by `factor`.
pub fn with_factor(shape: &Program, factor: f64, random: &mut Random) -> Program {
    let at = random.below(shape.node_count());
    shape.with_subtree(at, &[&[Op::Multiply.into(), Node::constant(factor)], shape.subtree(at)].concat())
}

/// `shape` with a few constants moved a little.
pub fn jitter(shape: &Program, random: &mut Random) -> Program {
    let values = constants(shape);
    let moves = if values.is_empty() { 0 } else { 1 + random.below(JITTER.0) };
    (0..moves).fold(shape.clone(), |shape, _| {
        let old = *random.pick(&values);
        with_constant(&shape, old, significant(old + JITTER.1 * random.bell() * reach(old), 5))
    })
}

/// The size of a natural change to a constant. Large ones are mostly offsets, which a small share would move far.
fn reach(value: f64) -> f64 {
    let is_offset = value.abs() > OFFSETS.0 && value.abs() < OFFSETS.1;
    if is_offset { REACH_OF_AN_OFFSET } else { value.abs() }
}

/// The best shape found near `start`, and the summed sizes of those that were judged.
pub fn tune(start: &Candidate, context: &Context, variation: &Variation, random: &mut Random) -> (Candidate, usize) {
    let best = Candidate::judge(start.shape.0.clone(), Precision::Exact, context);
    let mut tuning = Tuning { context, spent: 1, nodes: best.shape.node_count(), best };
    while tuning.spent < BUDGET && !tuning.is_hit(&tuning.best) {
        let (shape, constant) = choose_constant(&tuning.best.shape, random);
        let line = Line::new(constant, reach(constant), tuning.best.excess_edges(context), random);
        // Choosing costs a turn too, or a shape that is always too large would never use up its budget.
        tuning.spent += 1;
        if variation.allows(&shape) {
            tuning.follow(line, &shape, constant);
        }
    }
    (tuning.best, tuning.nodes)
}

/// One of the shape's constants, or a new one, and the shape that has it.
fn choose_constant(shape: &Program, random: &mut Random) -> (Program, f64) {
    let values = constants(shape);
    match random.below(values.len() + 1) {
        0 => (with_factor(shape, NEARLY_ONE, random), NEARLY_ONE),
        pick => (shape.clone(), values[pick - 1]),
    }
}

struct Tuning<'a> {
    context: &'a Context<'a>,
    best: Candidate,
    /// Of the [`BUDGET`].
    spent: usize,
    nodes: usize,
}

impl Tuning<'_> {
    fn is_hit(&self, candidate: &Candidate) -> bool {
        candidate.has_exact_counts(self.context) && candidate.violation == 0.0
    }

    fn is_improvement(&self, trial: &Candidate) -> bool {
        let merit = |candidate: &Candidate| candidate.error(self.context) + candidate.blemish;
        let is_presentable_hit = self.is_hit(trial) && trial.blemish <= self.best.blemish + BLEMISH_FOR_A_HIT;
        merit(trial) < merit(&self.best) || is_presentable_hit
    }

    /// Tries the values that `line` suggests for one constant, until it hits the goal or leads nowhere.
    fn follow(&mut self, mut line: Line, shape: &Program, constant: f64) {
        for _ in 0..TRIES_PER_CONSTANT {
            let Some(value) = line.next_value() else { break };
            let trial = Candidate::judge(with_constant(shape, constant, value), Precision::Exact, self.context);
            self.spent += 1;
            self.nodes += shape.node_count();
            let is_promising = line.record(value, trial.excess_edges(self.context));
            let is_harmless = trial.violation <= self.best.violation + MOST_ADDED_VIOLATION;
            if self.is_improvement(&trial) {
                self.best = trial;
            }
            if self.is_hit(&self.best) || !(is_promising && is_harmless) {
                break;
            }
        }
    }
}
