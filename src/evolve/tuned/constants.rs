//! Tunes a shape's constants. The scale already fixes the accessible count, so one more number can fix the edges.

use super::candidate::{Candidate, Precision};
use super::scale::significant;
use crate::evolve::generation::Context;
use crate::evolve::variation::Variation;
use crate::math::random::Random;
use crate::program::{Node, Op, Program};

/// The shapes that one call of [`tune`] may judge.
const BUDGET: usize = 48;
/// The most of those spent on one constant.
const TRIES_PER_CONSTANT: usize = 12;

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
    let moves = if values.is_empty() { 0 } else { 1 + random.below(3) };
    (0..moves).fold(shape.clone(), |shape, _| {
        let old = *random.pick(&values);
        with_constant(&shape, old, significant(old + 0.15 * random.bell() * reach(old), 5))
    })
}

/// The size of a natural change to a constant. Large ones are mostly offsets, which a small share would move far.
fn reach(value: f64) -> f64 {
    if value.abs() > 40.0 && value.abs() < 300.0 { 2.0 } else { value.abs() }
}

/// The best shape found near `start`, and the summed sizes of those that were judged.
pub fn tune(start: &Candidate, context: &Context, variation: &Variation, random: &mut Random) -> (Candidate, usize) {
    let mut best = Candidate::judge(start.shape.0.clone(), Precision::Exact, context);
    let (mut spent, mut nodes) = (1, best.shape.node_count());
    let is_answer = |candidate: &Candidate| context.score(candidate.counts).score == 0.0 && candidate.violation == 0.0;
    let merit = |candidate: &Candidate| candidate.error(context) + candidate.blemish;
    while spent < BUDGET && !is_answer(&best) {
        let values = constants(&best.shape);
        let (shape, old) = match random.below(values.len() + 1) {
            // A factor of almost 1 changes nothing yet, and is a constant of its own.
            0 => (with_factor(&best.shape, 1.000_000_1, random), 1.000_000_1),
            pick => (best.shape.0.clone(), values[pick - 1]),
        };
        let mut line = Line::new(old, best.excess_edges(context), random);
        spent += 1;
        for _ in (0..TRIES_PER_CONSTANT).take_while(|_| variation.allows(&shape)) {
            let Some(value) = line.next_value() else { break };
            let trial = Candidate::judge(with_constant(&shape, old, value), Precision::Exact, context);
            (spent, nodes) = (spent + 1, nodes + shape.node_count());
            let is_useful = line.record(value, trial.excess_edges(context)) && trial.violation <= best.violation + 0.1;
            if merit(&trial) < merit(&best) || (is_answer(&trial) && trial.blemish <= best.blemish + 0.02) {
                best = trial;
            }
            if is_answer(&best) || !is_useful {
                break;
            }
        }
    }
    (best, nodes)
}

/// A search for the value of one constant at which the excess of edges is 0: secant steps, then false position.
struct Line {
    /// The value whose excess is nearest 0, and that excess.
    near: (f64, f64),
    /// The latest other point. Once its excess has the opposite sign, the two bracket the answer.
    other: Option<(f64, f64)>,
    first_step: f64,
    setbacks: usize,
}

impl Line {
    fn new(value: f64, excess: f64, random: &mut Random) -> Self {
        let size = (excess.abs() + 0.003).min(0.15) * random.between(0.5, 1.5);
        Self {
            near: (value, excess),
            other: None,
            first_step: size * reach(value) * random.pick(&[-1.0, 1.0]),
            setbacks: 0,
        }
    }

    fn next_value(&self) -> Option<f64> {
        let (value, excess) = self.near;
        let next = match self.other {
            None => value + self.first_step,
            Some((other, other_excess)) => {
                let share = excess / (excess - other_excess);
                value
                    + (other - value)
                        * if excess * other_excess < 0.0 { share.clamp(0.1, 0.9) } else { share.clamp(-3.0, -0.3) }
            }
        };
        Some(significant(next, 8)).filter(|&next| next.is_finite() && next != value)
    }

    /// Returns whether the line is still worth following.
    fn record(&mut self, value: f64, excess: f64) -> bool {
        let (new, is_nearer) = ((value, excess), excess.abs() < self.near.1.abs());
        let bracket = self.other.filter(|other| other.1 * self.near.1 < 0.0);
        let is_same_side = excess * self.near.1 > 0.0;
        let is_stuck = excess == self.near.1 && bracket.is_none();
        self.setbacks += usize::from(!is_nearer && is_same_side && bracket.is_none());
        (self.near, self.other) = match bracket {
            Some(far) if is_same_side => (new, Some(far)),
            _ if is_nearer => (new, Some(self.near)),
            _ => (self.near, Some(new)),
        };
        self.setbacks < 2 && !is_stuck
    }
}
