//! Replacements of subtrees, and a quick estimate of what one would do to the heights.

use crate::math::random::derive_seed;
use crate::math::{Function, Isa, MAX_ARITY};
use crate::program::{Meaning, Node, Op, Program};
use rustc_hash::FxHashMap;

/// The points at which edits are screened.
pub const PROBES: usize = 8;
/// How far up an edit's effect is followed, which keeps screening linear in the program's size.
const FARTHEST_ANCESTOR: usize = 24;

type Values = [f64; PROBES];

/// Part of a replacement, in prefix order.
#[derive(Clone, Copy)]
pub enum Piece {
    New(Node),
    /// The subtree at this index of the old program.
    Kept(usize),
}

pub struct Edit {
    pub rule: &'static str,
    pub at: usize,
    pub pieces: Vec<Piece>,
}

/// A program, and what is known of each of its subtrees.
pub struct Outline<'a> {
    pub nodes: &'a [Node],
    pub sizes: Vec<usize>,
    pub hashes: Vec<u64>,
    parents: Vec<usize>,
    /// NaN under a whole-map operator.
    pub values: Vec<Values>,
}

fn apply(op: Op, arguments: &[f64]) -> f64 {
    let Meaning::Pointwise(function) = op.meaning() else { return f64::NAN };
    Isa::active().apply(function, std::array::from_fn(|k| arguments.get(k).copied().unwrap_or_default()))
}

impl<'a> Outline<'a> {
    pub fn new(program: &'a Program, probes: &[[f64; 2]; PROBES]) -> Self {
        let count = program.node_count();
        let (mut hashes, mut parents, mut values) = (vec![0; count], vec![0; count], vec![[0.0; PROBES]; count]);
        program.fold(|index, node, children: &[usize]| {
            let own = derive_seed(&[
                node.op as u64,
                node.value.to_bits(),
                if node.op.is_generator() { index as u64 } else { 0 },
            ]);
            hashes[index] = children.iter().fold(own, |hash, &child| derive_seed(&[hash, hashes[child]]));
            children.iter().for_each(|&child| parents[child] = index);
            values[index] = std::array::from_fn(|probe| match (node.op, probes[probe]) {
                (Op::Constant, _) => node.value,
                (Op::X, [x, _]) => x,
                (Op::Y, [_, y]) => y,
                (Op::NoiseXy, [x, y]) => Isa::active().apply(Function::Noise, [x, y, x, x]),
                (op, _) => apply(
                    op,
                    &std::array::from_fn::<_, MAX_ARITY, _>(|k| {
                        children.get(k).map_or(0.0, |&child| values[child][probe])
                    }),
                ),
            });
            index
        });
        Self { nodes: program.nodes(), sizes: program.subtree_sizes(), hashes, parents, values }
    }

    pub fn children(&self, at: usize) -> impl Iterator<Item = usize> {
        (0..self.nodes[at].op.arity()).scan(at + 1, |next, _| Some(std::mem::replace(next, *next + self.sizes[*next])))
    }

    /// Names an edit by what it does and where, in a way that survives edits elsewhere.
    pub fn fingerprint(&self, edit: &Edit) -> u64 {
        let pieces = edit.pieces.iter().map(|piece| match *piece {
            Piece::New(node) => node.op as u64 ^ node.value.to_bits(),
            Piece::Kept(at) => self.hashes[at],
        });
        derive_seed(&pieces.chain([self.hashes[edit.at], self.hashes[self.parents[edit.at]]]).collect::<Vec<_>>())
    }

    /// The replacement's size once its constants are folded.
    pub fn size_of(&self, pieces: &[Piece]) -> usize {
        let mut stack: Vec<(usize, bool)> = Vec::new();
        for piece in pieces.iter().rev() {
            let entry = match *piece {
                Piece::Kept(at) => (self.sizes[at], self.nodes[at].op == Op::Constant),
                Piece::New(node) => {
                    let arguments = stack.drain(stack.len() - node.op.arity()..);
                    arguments.fold((1, true), |all, argument| (all.0 + argument.0, all.1 && argument.1))
                }
            };
            stack.push(if entry.1 { (1, true) } else { entry });
        }
        stack[0].0
    }

    fn value_of(&self, pieces: &[Piece], probe: usize) -> f64 {
        let mut stack = Vec::new();
        for piece in pieces.iter().rev() {
            let value = match *piece {
                Piece::Kept(at) => self.values[at][probe],
                Piece::New(Node { op: Op::Constant, value }) => value,
                Piece::New(node) => {
                    apply(node.op, &stack.drain(stack.len() - node.op.arity()..).rev().collect::<Vec<_>>())
                }
            };
            stack.push(value);
        }
        stack[0]
    }

    /// Whether the edit moves the height at no probe by more than `tolerance`.
    pub fn seems_harmless(&self, edit: &Edit, tolerance: f64) -> bool {
        (0..PROBES).all(|probe| {
            let (mut at, mut value) = (edit.at, self.value_of(&edit.pieces, probe));
            for _ in 0..FARTHEST_ANCESTOR {
                if at == 0 || value == self.values[at][probe] {
                    break;
                }
                let mut arguments = [0.0; MAX_ARITY];
                for (argument, child) in arguments.iter_mut().zip(self.children(self.parents[at])) {
                    *argument = if child == at { value } else { self.values[child][probe] };
                }
                at = self.parents[at];
                value = apply(self.nodes[at].op, &arguments);
            }
            let old = self.values[at][probe];
            let allowed = if at == 0 { tolerance } else { 1e-12 * old.abs() };
            value == old || (value - old).abs() <= allowed || (value.is_nan() && old.is_nan())
        })
    }

    /// The program with these edits made. One may lie inside a subtree that another keeps.
    pub fn edited<'e>(&self, edits: impl Iterator<Item = &'e Edit>) -> Program {
        let edits: FxHashMap<usize, &Edit> = edits.map(|edit| (edit.at, edit)).collect();
        let (mut nodes, mut pending) = (Vec::new(), vec![Piece::Kept(0)]);
        while let Some(piece) = pending.pop() {
            let before = pending.len();
            match piece {
                Piece::New(node) => nodes.push(node),
                Piece::Kept(at) if edits.contains_key(&at) => pending.extend(&edits[&at].pieces),
                Piece::Kept(at) => {
                    nodes.push(self.nodes[at]);
                    pending.extend(self.children(at).map(Piece::Kept));
                }
            }
            pending[before..].reverse();
        }
        Program::from_nodes(nodes)
    }
}
