//! Random trees, crossover and mutation, for the automatic searches.

use super::{Settings, Terminals};
use crate::math::random::Random;
use crate::program::{Node, Op, Program};

const THESIS_FUNCTIONS: [Op; 13] = {
    use Op::*;
    [Plus, Minus, Multiply, Divide, Power, Negative, Sin, Cos, Tan, Atan, Exp, Log, Sqrt]
};

/// T4's functions and how often each is drawn. Steps and poles meet a goal cheaply and look bad, so they are rare.
#[rustfmt::skip]
const WEIGHTED_FUNCTIONS: [(Op, f64); 25] = {
    use Op::*;
    [
        (Plus, 3.0), (Minus, 2.0), (Multiply, 3.0), (Divide, 0.4), (Power, 0.8), (Negative, 0.5), (Sin, 0.8), (Cos, 0.8),
        (Tan, 0.1), (Atan, 1.5), (Exp, 0.8), (Log, 0.2), (Sqrt, 0.4), (Abs, 1.0), (Min, 1.2), (Max, 1.2), (Floor, 0.1),
        (Mod, 0.1), (IfLess, 0.1), (Noise, 1.0), (ValueNoise, 1.0), (LinearNoise, 0.2), (CellNoise, 0.6), (Fbm, 1.2), (Ridged, 1.0),
    ]
};

/// The constant of a generator, from the values that give it a visible shape.
fn draw_parameter(op: Op, random: &mut Random) -> Option<f64> {
    let (first, step, count) = match op {
        Op::FftGen => (1.5, 0.25, 11),
        Op::Gauss | Op::Sphere => (0.25, 0.25, 4),
        Op::Plane => (1.0, 1.0, 8),
        Op::Step => (1.0, 1.0, 4),
        _ => return None,
    };
    Some(first + step * random.below(count) as f64)
}

/// What trees are made of.
pub struct Primitives {
    pub functions: Vec<(Op, f64)>,
    /// Each has weight 1.
    pub terminals: Vec<Op>,
    pub constants: [f64; 2],
}

impl Primitives {
    pub fn new(terminals: Terminals, constants: [f64; 2]) -> Self {
        let functions = if terminals == Terminals::T4 {
            WEIGHTED_FUNCTIONS.into()
        } else {
            THESIS_FUNCTIONS.map(|op| (op, 1.0)).into()
        };
        let terminals = match terminals {
            Terminals::T1 => vec![Op::Constant, Op::NoiseXy],
            Terminals::T2 => vec![Op::Constant, Op::X, Op::Y],
            Terminals::T3 | Terminals::T4 => vec![Op::Constant, Op::X, Op::Y, Op::NoiseXy],
        };
        Self { functions, terminals, constants }
    }

    /// A full tree has every leaf at `depth`. A grown one draws from functions and terminals alike until then.
    pub fn tree(&self, depth: usize, is_full: bool, random: &mut Random) -> Program {
        let function_weight: f64 = self.functions.iter().map(|function| function.1).sum();
        let leaf_chance = self.terminals.len() as f64 / (self.terminals.len() as f64 + function_weight);
        let (mut nodes, mut pending) = (Vec::new(), vec![depth]);
        while let Some(depth) = pending.pop() {
            if depth > 0 && (is_full || !random.chance(leaf_chance)) {
                let op = random.weighted(&self.functions);
                nodes.push(op.into());
                pending.extend(std::iter::repeat_n(depth - 1, op.arity()));
                continue;
            }
            let op = *random.pick(&self.terminals);
            nodes.extend((op != Op::Constant).then_some(Node::from(op)));
            if op == Op::Constant {
                nodes.push(Node::constant((random.between(self.constants[0], self.constants[1]) * 1e5).round() / 1e5));
            } else if op.is_generator() {
                nodes.extend(draw_parameter(op, random).map(Node::constant));
            }
        }
        Program::from_nodes(nodes)
    }

    pub fn half_and_half(&self, [least, most]: [usize; 2], random: &mut Random) -> Program {
        self.tree(least + random.below(most - least + 1), random.chance(0.5), random)
    }
}

/// The operators of a search, and the limits that they keep to.
pub struct Variation<'a> {
    pub primitives: Primitives,
    settings: &'a Settings,
    max_depth: usize,
    max_nodes: usize,
}

impl<'a> Variation<'a> {
    /// With `leaves_room`, every result can still be multiplied by a scale within the limits.
    pub fn new(settings: &'a Settings, leaves_room: bool) -> Self {
        let room = usize::from(leaves_room);
        let primitives = Primitives::new(settings.terminals, settings.constants);
        Self { primitives, settings, max_depth: settings.max_depth - room, max_nodes: settings.max_nodes - 2 * room }
    }

    pub fn allows(&self, program: &Program) -> bool {
        program.node_count() <= self.max_nodes && program.depth() <= self.max_depth
    }

    /// A member of the first generation. One that breaks a limit is drawn again, less deep.
    pub fn first(&self, random: &mut Random) -> Program {
        let mut depths = self.settings.first_depth.map(|depth| depth.min(self.max_depth));
        loop {
            let tree = self.primitives.half_and_half(depths, random);
            if self.allows(&tree) {
                return tree;
            }
            depths = depths.map(|depth| depth.saturating_sub(1));
        }
    }

    pub fn cut_point(&self, program: &Program, random: &mut Random) -> usize {
        let wants_function = random.chance(self.settings.function_bias) && program.node_count() > 1;
        let mut candidates =
            (0..program.node_count()).filter(|&index| (program.nodes()[index].op.arity() > 0) == wants_function);
        candidates.nth(random.below(candidates.clone().count())).unwrap_or_default()
    }

    /// `child`, or its parent if it breaks a limit.
    pub fn or_parent(&self, child: Program, parent: &Program) -> Program {
        if self.allows(&child) { child } else { parent.clone() }
    }

    pub fn cross(&self, a: &Program, b: &Program, random: &mut Random) -> [Program; 2] {
        let (in_a, in_b) = (self.cut_point(a, random), self.cut_point(b, random));
        [
            self.or_parent(a.with_subtree(in_a, b.subtree(in_b)), a),
            self.or_parent(b.with_subtree(in_b, a.subtree(in_a)), b),
        ]
    }

    pub fn mutate(&self, parent: &Program, random: &mut Random) -> Program {
        let graft = self.primitives.half_and_half(self.settings.mutation_depth, random);
        self.or_parent(parent.with_subtree(self.cut_point(parent, random), graft.nodes()), parent)
    }
}
