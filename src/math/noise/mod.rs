//! Gradient, value, cell and fractal noise, all on one lattice. Each is NaN where x or y is not finite.

mod slopes;

pub use slopes::{cell_with_slopes, fractal_with_slopes, gradient_with_slopes, value_with_slopes};

use super::lanes::{Lanes, Mask, ROUNDER};
use super::lattice::{GRADIENTS, SHIFT};

pub const OCTAVES: usize = 6;
/// Each octave turns the plane by about 37° and doubles the frequency, so that no two lattices line up.
pub const OCTAVE_TURN: [f64; 2] = [1.6, 1.2];
pub const OCTAVE_SHIFT: [f64; 2] = [17.3, 5.9];

/// Each row's gradient beside that of the next: both ends of one lattice edge in one load.
static EDGES: [[f64; 4]; 256] = {
    let mut edges = [[0.0; 4]; 256];
    let mut row = 0;
    while row < 256 {
        let (near, far) = (GRADIENTS[row], GRADIENTS[(row + 1) % 256]);
        edges[row] = [near[0], near[1], far[0], far[1]];
        row += 1;
    }
    edges
};

#[inline(always)]
fn edge(i: u64, j: u64) -> &'static [f64; 4] {
    &EDGES[SHIFT[i as usize & 255].wrapping_add(j as u8) as usize]
}

/// A whole number modulo 256, in the low bits.
#[inline(always)]
fn wrap<V: Lanes>(whole: V) -> V {
    (whole * V::splat(1.0 / 256.0)).floor().mul_add(V::splat(-256.0), whole) + V::splat(ROUNDER)
}

/// A coordinate's [wrapped](wrap) lattice index, and the fraction past it.
#[inline(always)]
fn locate<V: Lanes>(x: V) -> (V, V) {
    (wrap(x.floor()), x - x.floor())
}

#[inline(always)]
fn splat_edge<V: Lanes>(edge: &[f64; 4]) -> [V; 4] {
    [V::splat(edge[0]), V::splat(edge[1]), V::splat(edge[2]), V::splat(edge[3])]
}

/// Every gx, and every gy, each followed by its first three again so that any four rows are one load.
static PARTS: [[f64; 259]; 2] = {
    let mut parts = [[0.0; 259]; 2];
    let mut row = 0;
    while row < 259 {
        [parts[0][row], parts[1][row]] = GRADIENTS[row % 256];
        row += 1;
    }
    parts
};

/// One part of the gradients at a lattice point and at the three south of it.
#[inline(always)]
fn four_rows(part: usize, i: u8, j: u8) -> &'static [f64; 4] {
    let row = usize::from(SHIFT[usize::from(i)].wrapping_add(j));
    PARTS[part][row..].first_chunk().unwrap_or(&[0.0; 4])
}

/// That part at the 4 × 4 lattice points from (i, j), column by column.
#[inline(always)]
fn window(part: usize, i: u8, j: u8) -> [&'static [f64; 4]; 4] {
    let [second, third, fourth] = [i.wrapping_add(1), i.wrapping_add(2), i.wrapping_add(3)];
    [four_rows(part, i, j), four_rows(part, second, j), four_rows(part, third, j), four_rows(part, fourth, j)]
}

/// The edges of each lane's cell with no load for each lane, if all are in the 3 × 3 cells around the one at (i, j).
#[inline(always)]
fn edges_nearby<V: Lanes>(i: u64, j: u64, across: V, down: V) -> Option<([V; 4], [V; 4])> {
    let (west, north) = ((i as u8).wrapping_sub(1), (j as u8).wrapping_sub(1));
    let (gx, gy) = (window(0, west, north), window(1, west, north));
    let north_west = across.mul_add(V::splat(4.0), down) + V::splat(ROUNDER + 5.0);
    let [south_west, north_east, south_east] =
        [north_west.int_add(V::from_bits(1)), north_west.int_add(V::from_bits(4)), north_west.int_add(V::from_bits(5))];
    let edges = (
        [north_west.permute(gx)?, north_west.permute(gy)?, south_west.permute(gx)?, south_west.permute(gy)?],
        [north_east.permute(gx)?, north_east.permute(gy)?, south_east.permute(gx)?, south_east.permute(gy)?],
    );
    across.mul_add(across, down * down).le(V::splat(2.0)).all().then_some(edges)
}

/// Where some samples are on the lattice.
#[derive(Clone, Copy)]
struct Located<V> {
    x: V,
    y: V,
    /// The wrapped column and row of the middle sample.
    middle: [u64; 2],
    /// Neighbouring samples mostly share a cell. These are its west and east edges, if they do.
    shared: Option<[&'static [f64; 4]; 2]>,
}

impl<V: Lanes> Located<V> {
    #[inline(always)]
    fn new(x: V, y: V) -> Self {
        let (column, row) = (x.floor(), y.floor());
        let middle @ [i, j] = [wrap(column.middle()).to_bits(), wrap(row.middle()).to_bits()];
        let is_shared = column.eq(V::splat(column.middle())).and(row.eq(V::splat(row.middle()))).all();
        Self { x, y, middle, shared: is_shared.then_some([edge(i, j), edge(i.wrapping_add(1), j)]) }
    }

    /// The west and east edges of each lane's cell, and the fractions past its corner.
    #[inline(always)]
    fn corners(self) -> ([V; 4], [V; 4], V, V) {
        let (column, row) = (self.x.floor(), self.y.floor());
        let (u, v, [i, j]) = (self.x - column, self.y - row, self.middle);
        if let Some([west, east]) = self.shared {
            return (splat_edge(west), splat_edge(east), u, v);
        }
        if let Some((west, east)) = edges_nearby(i, j, column - V::splat(column.middle()), row - V::splat(row.middle()))
        {
            return (west, east, u, v);
        }
        let (i, j) = (wrap(column), wrap(row));
        (V::gather(i, j, edge), V::gather(i, j, |i, j| edge(i.wrapping_add(1), j)), u, v)
    }

    #[inline(always)]
    fn gradient(self) -> V {
        let (west, east, u, v) = self.corners();
        blend(line(west, v), line(east, v), u)
    }
}

#[inline(always)]
fn corners<V: Lanes>(x: V, y: V) -> ([V; 4], [V; 4], V, V) {
    Located::new(x, y).corners()
}

#[inline(always)]
fn ease<V: Lanes>(t: V) -> V {
    (t * t) * t.mul_add(V::splat(-2.0), V::splat(3.0))
}

#[inline(always)]
fn mix<V: Lanes>(from: V, to: V, share: V) -> V {
    (to - from).mul_add(share, from)
}

/// At a fixed y, one edge's share of the noise is a straight line in x: its slope and its offset.
#[inline(always)]
fn line<V: Lanes>(edge: [V; 4], v: V) -> (V, V) {
    let share = ease(v);
    (mix(edge[0], edge[2], share), mix(edge[1] * v, edge[3] * (v - V::splat(1.0)), share))
}

#[inline(always)]
fn blend<V: Lanes>(west: (V, V), east: (V, V), u: V) -> V {
    let half = mix(west.0.mul_add(u, west.1), east.0.mul_add(u - V::splat(1.0), east.1), ease(u));
    (half + half).clamp(-1.0, 1.0)
}

/// `myNoise`: gradient noise in [−1, 1].
#[inline(always)]
pub fn gradient<V: Lanes>(x: V, y: V) -> V {
    Located::new(x, y).gradient()
}

#[inline(always)]
fn ease_slope<V: Lanes>(t: V) -> V {
    t * t.mul_add(V::splat(-6.0), V::splat(6.0))
}

/// How fast [`gradient`] changes at a velocity of (`east`, `south`). It is 0 where the noise is clamped.
#[inline(always)]
pub fn gradient_slope<V: Lanes>(x: V, y: V, east: V, south: V) -> V {
    let (west_edge, east_edge, u, v) = corners(x, y);
    let (west_value, west_rate) = along_edge(west_edge, u, v, east, south);
    let (east_value, east_rate) = along_edge(east_edge, u - V::splat(1.0), v, east, south);
    let half = (east_value - west_value).mul_add(ease_slope(u) * east, mix(west_rate, east_rate, ease(u)));
    let is_clamped = V::splat(0.5).lt(mix(west_value, east_value, ease(u)).abs());
    V::select(is_clamped, V::splat(0.0), half + half)
}

/// One edge's share of the noise at `u` from that edge, and how fast it changes.
#[inline(always)]
fn along_edge<V: Lanes>(edge: [V; 4], u: V, v: V, east: V, south: V) -> (V, V) {
    let (near, far) = (edge[0].mul_add(u, edge[1] * v), edge[2].mul_add(u, edge[3] * (v - V::splat(1.0))));
    let rate = mix(edge[0].mul_add(east, edge[1] * south), edge[2].mul_add(east, edge[3] * south), ease(v));
    (mix(near, far, ease(v)), (far - near).mul_add(ease_slope(v) * south, rate))
}

/// The gradient at the lattice point north-west of (x, y), times (`east`, `south`).
#[inline(always)]
pub fn lattice<V: Lanes>(x: V, y: V, east: V, south: V) -> V {
    let ((i, u), (j, v)) = (locate(x), locate(y));
    let [gx, gy, ..] = V::gather(i, j, edge);
    // The last term is 0, unless x or y is not finite.
    gx.mul_add(east, gy.mul_add(south, (u + v) * V::splat(0.0)))
}

/// [`gradient`] along a row, where y is the same in every lane and a cell's two lines serve many samples.
pub struct Row {
    y: f64,
    /// ⌊x⌋ of the cell that `lines` describe.
    column: f64,
    lines: [(f64, f64); 2],
}

impl Row {
    #[inline(always)]
    pub fn new(y: f64) -> Self {
        Self { y, column: f64::NAN, lines: [(0.0, 0.0); 2] }
    }

    #[inline(always)]
    fn enter(&mut self, column: f64) {
        let (i, (j, v)) = (locate(column).0.to_bits(), locate(self.y));
        self.column = column;
        self.lines = [line(*edge(i, j.to_bits()), v), line(*edge(i.wrapping_add(1), j.to_bits()), v)];
    }

    #[inline(always)]
    fn in_cell<V: Lanes>(&self, u: V) -> V {
        let [west, east] = self.lines;
        blend((V::splat(west.0), V::splat(west.1)), (V::splat(east.0), V::splat(east.1)), u)
    }

    #[inline(always)]
    pub fn gradient<V: Lanes>(&mut self, x: V) -> V {
        let whole = x.floor();
        if whole.first() != self.column {
            self.enter(whole.first());
        }
        let mut done = whole.eq(V::splat(self.column));
        let mut value = self.in_cell(x - whole);
        // A rising x crosses a few cells at most, unless the view is very wide.
        for _ in 0..3 {
            if done.all() {
                return value;
            }
            self.enter(self.column + 1.0);
            let here = whole.eq(V::splat(self.column));
            if !here.any() {
                break;
            }
            value = V::select(here, self.in_cell(x - whole), value);
            done = done.or(here);
        }
        if done.all() { value } else { gradient(x, V::splat(self.y)) }
    }
}

/// Value noise in [−1, 1], interpolated with cubic or with linear weights. A point's value is its gx.
#[inline(always)]
pub fn value<V: Lanes>(x: V, y: V, cubic: bool) -> V {
    let (west, east, u, v) = corners(x, y);
    let (u, v) = if cubic { (ease(u), ease(v)) } else { (u, v) };
    mix(mix(west[0], west[2], v), mix(east[0], east[2], v), u)
}

/// The distance to the nearest site, capped at 1. Each cell has a site, half a gradient from its centre.
///
/// Sites outside the 3 × 3 cells around a point are at least 1 away, so the cap makes the search exact.
#[inline(always)]
pub fn cell<V: Lanes>(x: V, y: V) -> V {
    let ((i, u), (j, v)) = (locate(x), locate(y));
    let mut nearest = V::splat(1.0);
    for column in [-1.0, 0.0, 1.0] {
        let (i, east) = (i + V::splat(column), V::splat(column + 0.5) - u);
        let [gx0, gy0, gx1, gy1] = V::gather(i, j, |i, j| edge(i, j.wrapping_sub(1)));
        let [_, _, gx2, gy2] = V::gather(i, j, edge);
        for (row, gx, gy) in [(-0.5, gx0, gy0), (0.5, gx1, gy1), (1.5, gx2, gy2)] {
            let (dx, dy) = (gx.mul_add(V::splat(0.5), east), gy.mul_add(V::splat(0.5), V::splat(row) - v));
            nearest = nearest.lesser(dx.mul_add(dx, dy * dy));
        }
    }
    nearest.sqrt()
}

/// A weighted mean of [`OCTAVES`] octaves of n = [`gradient`], or of (1 − |n|)² for ridges.
/// Each weighs `roughness` (clamped to [0, 1]) times the one before.
#[inline(always)]
pub fn fractal<V: Lanes>(mut x: V, mut y: V, roughness: V, ridges: bool) -> V {
    let roughness = roughness.clamp(0.0, 1.0);
    let (mut sum, mut total, mut weight) = (V::splat(0.0), V::splat(0.0), V::splat(1.0));
    // Finding a cell is a long chain of short steps, so all six are started before any is needed.
    let mut octaves = [Located::new(x, y); OCTAVES];
    for octave in &mut octaves[1..] {
        (x, y) = next_octave(x, y);
        *octave = Located::new(x, y);
    }
    for octave in &octaves {
        let mut layer = octave.gradient();
        if ridges {
            let crest = V::splat(1.0) - layer.abs();
            layer = crest * crest;
        }
        (sum, total, weight) = (weight.mul_add(layer, sum), total + weight, weight * roughness);
    }
    sum / total
}

#[inline(always)]
fn next_octave<V: Lanes>(x: V, y: V) -> (V, V) {
    let ([cos, sin], [east, south]) = (OCTAVE_TURN, OCTAVE_SHIFT);
    (
        x.mul_add(V::splat(cos), y.mul_add(V::splat(-sin), V::splat(east))),
        x.mul_add(V::splat(sin), y.mul_add(V::splat(cos), V::splat(south))),
    )
}
