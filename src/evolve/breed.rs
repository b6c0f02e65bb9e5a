//! GenTP's interactive breeding (the thesis's Table 4.1), in which a person chooses the parents.

use super::variation::Primitives;
use super::{Terminals, tuned};
use crate::grid::{Grid, HeightMap};
use crate::math::random::Random;
use crate::measure::land::Land;
use crate::measure::quantile;
use crate::parallel;
use crate::program::{Node, Op, Program};
use serde::{Deserialize, Serialize};

pub const LITTER: usize = 12;
const FIRST_DEPTH: usize = 6;
/// GenTP has no limit, but a generation must show at once.
const MOST_NODES: usize = 300;
/// Each round redraws the children that failed the one before.
const ROUNDS: u64 = 40;
/// Fractal noise is about 1.3 from real land, and static is over 2.
const FARTHEST_FROM_LAND: f64 = 1.8;
/// A map that is higher than this for its usual slope is one step or one swell.
const MOST_STATURE: f64 = 0.3;
/// As a share of the range. With less, all of the range is in one bump.
const LEAST_RELIEF: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// GenTP's functions and generators.
    Map,
    /// Functions of x and y.
    Formula,
    /// Programs whose parts cannot be cut about, such as eroded land. [`family`](super::land::family) breeds them.
    Land,
}

impl Kind {
    pub fn of(program: &Program) -> Self {
        match program.has_board() || program.has_seeded_noise() {
            true => Self::Land,
            false if program.draws_on_seed() || program.is_map_program() => Self::Map,
            false => Self::Formula,
        }
    }
}

fn primitives(kind: Kind) -> Primitives {
    use Op::*;
    match kind {
        Kind::Formula | Kind::Land => Primitives::new(Terminals::T4, [0.0, 2.0]),
        Kind::Map => {
            let functions = [
                Plus, Minus, Multiply, Sin, Cos, Tan, Atan, Log, Power, Divide, Mod, Sqrt, Negative, Fft, Smooth,
                GradientX, GradientY,
            ];
            Primitives {
                functions: functions.map(|op| (op, 1.0)).into(),
                terminals: vec![Rand, FftGen, Gauss, Plane, Step, Sphere],
                constants: [0.0; 2],
            }
        }
    }
}

/// The nodes that can be cut: all but the numbers inside generators.
fn joints(nodes: &[Node]) -> Vec<usize> {
    let next = |&at: &usize| {
        Some(at + 1 + if nodes[at].op.is_generator() { nodes[at].op.arity() } else { 0 }).filter(|&at| at < nodes.len())
    };
    std::iter::successors(Some(0), next).collect()
}

/// Replace, shrink or swap mutation, with equal chances.
fn mutate(parent: &Program, primitives: &Primitives, random: &mut Random) -> Program {
    let places = joints(parent.nodes());
    let at = *random.pick(&places);
    let span = parent.span(at);
    let apart: Vec<_> =
        places.iter().copied().filter(|&other| other >= span.end || parent.span(other).end <= at).collect();
    match random.below(3) {
        0 => parent.with_subtree(at, parent.subtree(at + random.pick(&joints(parent.subtree(at))))),
        1 if !apart.is_empty() => {
            let other = *random.pick(&apart);
            let (first, second, nodes) = (parent.span(at.min(other)), parent.span(at.max(other)), parent.nodes());
            let parts = [0..first.start, second.clone(), first.end..second.start, first, second.end..nodes.len()];
            Program::from_nodes(parts.map(|part| &nodes[part]).concat())
        }
        _ => parent.with_subtree(at, primitives.tree(1 + random.below(3), false, random).nodes()),
    }
}

/// With one parent, GenTP mutates half the time and copies otherwise. A copy is a duplicate, so it is drawn again.
fn child(kind: Kind, parents: &[Program], random: &mut Random) -> Program {
    let primitives = primitives(kind);
    match parents {
        [] if kind == Kind::Formula && random.chance(0.75) => {
            tuned::landscape(random.below(tuned::STYLES), &Grid::default(), random)
        }
        [] if kind == Kind::Map && random.chance(0.75) => {
            // Of the generators, only this one is rough as land is.
            let terminals = vec![Op::FftGen, Op::FftGen, Op::FftGen, Op::FftGen, Op::Gauss, Op::Sphere];
            Primitives { terminals, ..primitives }.tree(1 + random.below(3), false, random)
        }
        [] => primitives.tree(1 + random.below(FIRST_DEPTH), false, random),
        [a, b] if random.chance(0.9) => {
            let (a, b) = if random.chance(0.5) { (a, b) } else { (b, a) };
            a.with_subtree(*random.pick(&joints(a.nodes())), b.subtree(*random.pick(&joints(b.nodes()))))
        }
        _ => mutate(random.pick(parents), &primitives, random),
    }
}

/// Whether a map is worth showing: finite everywhere, neither flat nor a bare plane, and not just static.
fn is_sound(map: &HeightMap, allows_static: bool) -> bool {
    let (extremes, relief) = (map.extremes(), map.relief());
    let typical_step = |stride: usize| {
        quantile(
            &mut map.heights().windows(stride + 1).map(|run| (run[stride] - run[0]).abs()).collect::<Vec<_>>(),
            0.75,
        )
    };
    extremes.non_finite == 0
        && !extremes.is_flat()
        && relief > 1e-3 * (extremes.high - extremes.low)
        && (allows_static || typical_step(1).max(typical_step(map.grid().width())) < 0.16 * relief)
}

/// Rather than a bare step, a single bump or static.
fn is_land(map: &HeightMap) -> bool {
    let (extremes, is_like_land) =
        (map.extremes(), |land: Land| land.distance < FARTHEST_FROM_LAND && land.stature < MOST_STATURE);
    map.relief() > LEAST_RELIEF * (extremes.high - extremes.low) && Land::of(map).is_some_and(is_like_land)
}

/// Whether two maps, apart from scale and offset, are everywhere within `margin` of their range.
fn looks_the_same(a: &HeightMap, b: &HeightMap, margin: f64) -> bool {
    let shares = |map: &HeightMap| {
        let extremes = map.extremes();
        map.heights()
            .iter()
            .step_by(7)
            .map(|height| (height - extremes.low) / (extremes.high - extremes.low))
            .collect::<Vec<_>>()
    };
    shares(a).iter().zip(shares(b)).all(|(a, b)| (a - b).abs() < margin)
}

/// The parents, then children until there are [`LITTER`]. Flat, broken and duplicate children are redrawn.
///
/// `seed` decides the breeding, and `map_seed` is what the programs are sampled with.
pub fn litter(kind: Kind, parents: &[Program], grid: &Grid, seed: u64, map_seed: u64) -> Vec<(Program, HeightMap)> {
    let with_map = |program: Program| program.render(grid, map_seed).ok().map(|map| (program, map));
    let mut members: Vec<_> = parents.iter().cloned().filter_map(with_map).collect();
    let allows_static = members.iter().any(|parent| !is_sound(&parent.1, false));
    let most_nodes = parents.iter().map(|parent| parent.node_count() + 20).fold(MOST_NODES, usize::max);
    for round in 0..2 * ROUNDS {
        // Parents that have no sound children make way for strangers.
        let parents = if round < ROUNDS { parents } else { &[] };
        // Siblings may differ a little, but strangers should offer a real choice.
        let margin = if parents.is_empty() { 0.35 } else { 0.01 };
        let draw = |slot: usize| child(kind, parents, &mut Random::keyed(&[seed, round, slot as u64]));
        let needs_land = kind == Kind::Map && parents.is_empty() && round < ROUNDS;
        let is_fit = |map: &HeightMap| is_sound(map, allows_static) && (!needs_land || is_land(map));
        let first = members.len();
        if first >= LITTER {
            break;
        }
        // Few maps are both land and new, so the last places need as many draws as the first.
        let draws = if needs_land { LITTER } else { LITTER - first };
        let sound = parallel::map(draws, |slot| {
            let child = Some(draw(first + slot)).filter(|child| child.node_count() <= most_nodes)?;
            with_map(child).filter(|child| is_fit(&child.1))
        });
        for child in sound.into_iter().flatten() {
            let is_twin =
                |member: &(Program, HeightMap)| member.0 == child.0 || looks_the_same(&member.1, &child.1, margin);
            if members.len() < LITTER && !members.iter().any(is_twin) {
                members.push(child);
            }
        }
    }
    members
}
