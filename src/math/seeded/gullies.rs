//! Gullies that run downhill, at a single point (after Clay John 2020, Grenier et al. 2024 and Johansen 2025).
//!
//! Each corner of a lattice cell has a wave, whose crests run down the slope. Their blend makes one octave. Its sides
//! then turn the slope for the next octave, so that gullies branch, and its crests and beds are left uncut.

use super::hash::{self, Axis, Spans};
use super::{Points, Settings};

/// The waves across one cell of the lattice. With fewer a gully is no longer than it is wide; with more they look ruled.
pub const WAVES: f32 = 1.4;
/// How steep the side of a gully is, beside the slope that it is cut in.
pub const TURN: f32 = 1.4;
/// Each octave's depth, as a share of the one before.
pub const GAIN: f32 = 0.52;
/// Keeps a division by the size of a wave finite where the four cancel.
pub const TINY: f32 = 1e-9;

/// The cosine and sine of an angle in turns, as parabolas, which are within 6%.
#[inline(always)]
fn wave(turns: f32) -> [f32; 2] {
    let near = turns - (turns + 0.5).floor();
    let arch = |turns: f32| turns * turns.abs().mul_add(-16.0, 8.0);
    [arch(0.25 - near.abs()), arch(near)]
}

/// How much of its own square brings a [`wave`] within a thousandth of the true one.
pub const CORRECTION: f32 = 0.225;

/// The way that an angle in radians points.
#[inline(always)]
pub fn direction(angle: f64) -> [f32; 2] {
    let corrected = |rough: f32| CORRECTION.mul_add(rough.mul_add(rough.abs(), -rough), rough);
    let [east, south] = wave((angle * (1.0 / std::f64::consts::TAU)) as f32);
    [corrected(east), corrected(south)]
}

#[inline(always)]
fn blend(near: [f32; 2], far: [f32; 2], share: f32) -> [f32; 2] {
    let eased = share * share * share.mul_add(-2.0, 3.0);
    [(far[0] - near[0]).mul_add(eased, near[0]), (far[1] - near[1]).mul_add(eased, near[1])]
}

/// From about −2 in a bed to 2 on a crest. `uphill` has the eastward and the southward parts of unit vectors.
#[inline(always)]
pub fn sum<const N: usize>(points: &Points<N>, uphill: [[f32; N]; 2], settings: Settings) -> [f32; N] {
    let ([mut east, mut south], [mut sums, mut shapes], mut open, mut depth) =
        (uphill, [[0.0_f32; N]; 2], [1.0_f32; N], 1.0);
    for octave in 0..settings.octaves {
        let [columns, rows] = Axis::both(settings.key, octave);
        let (xs, ys) = (Spans::new(columns, &points.x), Spans::new(rows, &points.y));
        let [mut cosines, mut sines] = [[0.0_f32; N]; 2];
        for lane in 0..N {
            let (x, y, across) = (xs.get(lane), ys.get(lane), [-WAVES * south[lane], WAVES * east[lane]]);
            let phase = x.fraction.mul_add(across[0], y.fraction * across[1]);
            let corner = |column: usize, row: usize, phase: f32| {
                wave((hash::point(x.lines[column], y.lines[row]) as i32 as f32).mul_add(0.5 * hash::UNIT, phase))
            };
            let edge =
                |row: usize, phase: f32| blend(corner(0, row, phase), corner(1, row, phase - across[0]), x.fraction);
            [cosines[lane], sines[lane]] = blend(edge(0, phase), edge(1, phase - across[1]), y.fraction);
        }
        for lane in 0..N {
            let (cosine, sine) = (cosines[lane], sines[lane]);
            let size = cosine.mul_add(cosine, sine * sine).sqrt();
            // Nearly a triangle, so that crests and beds are sharp and the sides between them straight.
            let zigzag = size * cosine / (cosine.abs() + sine.abs() + TINY);
            shapes[lane] = (zigzag - shapes[lane]).mul_add(open[lane], shapes[lane]);
            sums[lane] = shapes[lane].mul_add(depth, sums[lane]);

            let turn = (TURN * open[lane] * size).copysign(sine);
            let shrink = 1.0 / turn.mul_add(turn, 1.0).sqrt();
            (east[lane], south[lane]) =
                (south[lane].mul_add(turn, east[lane]) * shrink, east[lane].mul_add(-turn, south[lane]) * shrink);
            // This is 0 just where the turn changes sides, so no later octave jumps there.
            open[lane] *= sine.abs() * (2.0 - sine.abs());
        }
        depth *= GAIN;
    }
    sums
}
