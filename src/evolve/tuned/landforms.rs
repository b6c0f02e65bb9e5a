//! Starting shapes for the terminal set T4. Random trees rarely look like land, so the search begins from these.

use crate::genome::{Definition, Genome, Tree};
use crate::grid::Grid;
use crate::math::{self, random::Random, significant};
use crate::program::{Op, Program};

/// In radians: at least 11° from either axis.
const TURNS: (f64, f64) = (0.2, 1.35);
/// The noises repeat after this many cells, so a larger offset shows nothing new.
const NOISE_PERIOD: f64 = 256.0;

/// Each draws its numbers in the order in which they are written.
const RECIPES: [fn(&mut Draw) -> Tree; 10] = [
    |draw| {
        let ground = draw.fbm([2.5, 4.5], [0.36, 0.46]);
        let peaks = power(above_0(ground.clone() - draw.between(0.02, 0.2)), draw.between(1.1, 1.6));
        peaks + draw.between(0.03, 0.1) * ground
    },
    |draw| {
        let ground = draw.fbm([1.8, 3.2], [0.25, 0.4]);
        let upland = above_0(ground.clone() + draw.between(-0.15, 0.1));
        let ranges = upland * power(draw.ridged([4.0, 7.0], [0.35, 0.45]), draw.between(1.0, 2.0));
        ranges + draw.between(0.03, 0.1) * ground
    },
    |draw| {
        let ground = draw.fbm([2.0, 3.5], [0.36, 0.48]);
        let mesas = atan(draw.between(12.0, 35.0) * (ground.clone() - draw.between(0.0, 0.22)));
        mesas + draw.between(0.3, 1.0) * ground
    },
    |draw| {
        let ground = draw.fbm([1.3, 2.4], [0.33, 0.45]);
        let plateau = draw.between(0.1, 0.25) * ground.clone();
        let across = draw.between(9.0, 18.0) * (ground - draw.between(-0.2, 0.2));
        let canyons = Tree::call(Op::Exp, [Tree::call(Op::Negative, [power(across, 2.0.into())])]);
        plateau - canyons * draw.between(0.3, 0.7)
    },
    |draw| {
        let crests = draw.ridged([1.4, 2.6], [0.3, 0.42]);
        let ridges = power(above_0(crests - draw.between(0.55, 0.72)), draw.between(1.1, 1.6));
        ridges + draw.between(0.02, 0.08) * draw.fbm([2.0, 4.0], [0.35, 0.45])
    },
    |draw| {
        let ground = draw.fbm([1.4, 2.4], [0.33, 0.45]);
        let low_terrace = atan(draw.between(15.0, 30.0) * (ground.clone() + draw.between(0.1, 0.3)));
        let high_terrace = atan(draw.between(15.0, 30.0) * (ground.clone() - draw.between(0.1, 0.3)));
        low_terrace + high_terrace + draw.between(0.5, 2.0) * ground
    },
    |draw| {
        let ground = draw.fbm([4.0, 7.0], [0.4, 0.48]);
        let cones = draw.between(0.3, 0.48) - Tree::call(Op::CellNoise, draw.coordinates([1.8, 3.0]));
        let rough = above_0(cones + draw.between(0.35, 0.6) * ground.clone());
        power(rough, draw.between(1.1, 1.5)) + draw.between(0.03, 0.07) * ground
    },
    |draw| {
        let (ground, contrast) = (draw.fbm([2.5, 4.5], [0.33, 0.43]), draw.between(2.0, 4.5));
        let hills = Tree::call(Op::ValueNoise, draw.coordinates([2.5, 4.5])) * draw.between(0.3, 0.6);
        Tree::call(Op::Exp, [contrast * (hills + ground)])
    },
    |draw| {
        let ground = draw.fbm([2.2, 4.0], [0.36, 0.46]);
        let upland = draw.between(0.05, 0.15) * ground.clone();
        let basins = atan(draw.between(5.0, 12.0) * above_0(ground - draw.between(0.02, 0.2)));
        upland - power(basins, draw.between(1.3, 2.0)) * draw.between(0.3, 0.6)
    },
    |draw| {
        let ground = draw.fbm([1.5, 2.8], [0.33, 0.43]);
        let scarp = Tree::from(1.5) + atan(draw.between(8.0, 20.0) * (ground.clone() - draw.between(0.05, 0.25)));
        let crags = draw.between(0.6, 1.6) + draw.ridged([3.0, 6.0], [0.33, 0.43]);
        scarp * crags + draw.between(0.3, 1.0) * ground
    },
];

pub const STYLES: usize = RECIPES.len();

fn above_0(tree: Tree) -> Tree {
    Tree::call(Op::Max, [0.0.into(), tree])
}

fn atan(tree: Tree) -> Tree {
    Tree::call(Op::Atan, [tree])
}

fn power(base: Tree, exponent: Tree) -> Tree {
    Tree::call(Op::Power, [base, exponent])
}

struct Draw<'a> {
    width: f64,
    random: &'a mut Random,
}

impl Draw<'_> {
    fn between(&mut self, low: f64, high: f64) -> Tree {
        significant(self.random.between(low, high), 3).into()
    }

    /// With this many of a noise's cells across the map, and turned so that its lattice does not line up with that.
    fn coordinates(&mut self, [fewest, most]: [f64; 2]) -> [Tree; 2] {
        let frequency = self.random.between(fewest, most) / self.width;
        let angle = self.random.between(TURNS.0, TURNS.1);
        let [cos, sin] = [math::cos(angle), math::sin(angle)].map(|part| significant(part * frequency, 3));
        let [east, south] = [(); 2].map(|()| significant(self.random.between(1.0, NOISE_PERIOD), 4));
        let times = |factor: f64, axis: Op| Tree::from(factor) * Tree::call(axis, []);
        [times(cos, Op::X) + east - times(sin, Op::Y), times(sin, Op::X) + south + times(cos, Op::Y)]
    }

    fn fbm(&mut self, cells: [f64; 2], [smoothest, roughest]: [f64; 2]) -> Tree {
        Tree::call(Op::Fbm, self.coordinates(cells).into_iter().chain([self.between(smoothest, roughest)]))
    }

    fn ridged(&mut self, cells: [f64; 2], [smoothest, roughest]: [f64; 2]) -> Tree {
        Tree::call(Op::Ridged, self.coordinates(cells).into_iter().chain([self.between(smoothest, roughest)]))
    }
}

/// A random landscape of one of the [`STYLES`], sized for the grid's view.
pub fn landscape(style: usize, grid: &Grid, random: &mut Random) -> Program {
    let tree = RECIPES[style % STYLES](&mut Draw { width: grid.span()[0], random });
    Genome::of([Definition::new("land", tree)]).program().expect("every recipe is a program")
}
