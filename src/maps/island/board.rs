//! The ground that the island's agents share.

use crate::backend::{Cells, Compiled};
use crate::math;
use crate::math::random::Random;
use crate::program::{Op, Program};

pub const SIDE: usize = 512;
/// The least height of any land.
pub const SHORE: f64 = 1e-4;

/// A place on the board, in cells.
#[derive(Clone, Copy)]
pub struct Point(pub f64, pub f64);

impl Point {
    pub fn of(cell: usize) -> Self {
        Self((cell % SIDE) as f64, (cell / SIDE) as f64)
    }

    /// The nearest cell.
    pub fn cell(self) -> usize {
        let index = |at: f64| ((at + 0.5) as usize).min(SIDE - 1);
        index(self.1) * SIDE + index(self.0)
    }

    pub fn moved(self, heading: f64, distance: f64) -> Self {
        Self(self.0 + distance * math::cos(heading), self.1 + distance * math::sin(heading))
    }

    pub fn distance(self, other: Self) -> f64 {
        ((self.0 - other.0) * (self.0 - other.0) + (self.1 - other.1) * (self.1 - other.1)).sqrt()
    }

    /// The cells within `radius`, and their distances.
    pub fn disc(self, radius: f64) -> impl Iterator<Item = (usize, f64)> {
        let span = move |centre: f64| (centre - radius) as usize..((centre + radius + 1.0) as usize).min(SIDE);
        let square = span(self.1).flat_map(move |row| span(self.0).map(move |column| row * SIDE + column));
        square.map(move |cell| (cell, self.distance(Self::of(cell)))).filter(move |near| near.1 < radius)
    }
}

/// The cells beside one, without diagonals.
pub fn neighbours(cell: usize) -> impl Iterator<Item = usize> {
    let (column, row) = (cell % SIDE, cell / SIDE);
    let sides = [
        (column > 0, cell.wrapping_sub(1)),
        (column + 1 < SIDE, cell + 1),
        (row > 0, cell.wrapping_sub(SIDE)),
        (row + 1 < SIDE, cell + SIDE),
    ];
    sides.into_iter().filter_map(|(exists, cell)| exists.then_some(cell))
}

/// The water that is connected to the map's corner.
pub fn open_sea(is_land: &[bool]) -> Vec<bool> {
    let (mut is_sea, mut pending) = (vec![false; SIDE * SIDE], vec![0]);
    while let Some(cell) = pending.pop() {
        pending.extend(neighbours(cell).filter(|&next| !is_land[next] && !std::mem::replace(&mut is_sea[next], true)));
    }
    is_sea
}

/// `fbm` or `ridged` over the board, with about `features` across it.
pub fn texture(op: Op, features: f64, random: &mut Random) -> Vec<f64> {
    let [x, y] = [Op::X, Op::Y].map(|leaf| Program::call(leaf, &[]));
    let noise = Compiled::interpreted(&Program::call(op, &[&x, &y, &Program::constant(0.5)]));
    let [xs, ys] = [(); 2].map(|()| {
        let start = random.between(0.0, 256.0);
        (0..SIDE).map(|cell| start + features * cell as f64 / SIDE as f64).collect::<Vec<_>>()
    });
    noise.sample(Cells::new(&xs, &ys))
}

pub struct Board {
    pub heights: Vec<f64>,
    /// The distance to the coast in cells: positive on land, and negative in water.
    pub inland: Vec<f64>,
    /// The land cells beside the open sea, rather than a lake.
    pub shore: Vec<usize>,
    pub is_sea: Vec<bool>,
}

impl Board {
    /// Land that rises gently from the coast, and a sea floor that falls away from it.
    pub fn new(is_land: Vec<bool>, random: &mut Random) -> Self {
        let (to_water, to_land) = (distances(&is_land, false), distances(&is_land, true));
        let inland: Vec<f64> = to_water.iter().zip(&to_land).map(|(water, land)| water - land).collect();
        let rolling = texture(Op::Fbm, 7.0, random);
        let height = |(&inland, &rolling): (&f64, &f64)| (1.0 + rolling) * 0.22 * inland / (inland.abs() + 50.0);
        let heights = inland.iter().zip(&rolling).map(height).collect();

        let is_sea = open_sea(&is_land);
        let shore =
            (0..SIDE * SIDE).filter(|&cell| is_land[cell] && neighbours(cell).any(|next| is_sea[next])).collect();
        Self { heights, inland, shore, is_sea }
    }

    pub fn is_land(&self, cell: usize) -> bool {
        self.inland[cell] > 0.0
    }

    /// Changes a cell's height, if it is land, and keeps it above the sea.
    pub fn reshape(&mut self, cell: usize, change: impl FnOnce(f64) -> f64) {
        if self.is_land(cell) {
            self.heights[cell] = change(self.heights[cell]).max(SHORE);
        }
    }

    /// A land cell, the farthest inland of `tries` random ones.
    pub fn land_point(&self, tries: usize, random: &mut Random) -> Point {
        let cells = std::iter::repeat_with(|| random.below(SIDE * SIDE)).filter(|&cell| self.is_land(cell));
        Point::of(cells.take(tries).max_by(|&a, &b| self.inland[a].total_cmp(&self.inland[b])).unwrap_or_default())
    }
}

/// About how far each cell is from one whose flag is `target`: two sweeps that pass on the nearest one found.
fn distances(flags: &[bool], target: bool) -> Vec<f64> {
    const FAR: [i32; 2] = [10_000; 2];
    let place = |cell: usize| [(cell % SIDE) as i32, (cell / SIDE) as i32];
    let gap = |a: [i32; 2], b: [i32; 2]| (a[0] - b[0]).pow(2) + (a[1] - b[1]).pow(2);
    let mut nearest: Vec<_> =
        (0..flags.len()).map(|cell| if flags[cell] == target { place(cell) } else { FAR }).collect();
    for sign in [1, -1, 1] {
        for step in 0..flags.len() {
            let cell = if sign == 1 { step } else { flags.len() - 1 - step };
            for back in [1, SIDE - 1, SIDE, SIDE + 1] {
                let offered = nearest.get(cell.wrapping_add_signed(-sign * back as isize)).copied().unwrap_or(FAR);
                if gap(offered, place(cell)) < gap(nearest[cell], place(cell)) {
                    nearest[cell] = offered;
                }
            }
        }
    }
    nearest.iter().enumerate().map(|(cell, &near)| f64::from(gap(near, place(cell))).sqrt()).collect()
}
