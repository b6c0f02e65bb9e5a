//! Which parts of each square lie within a radius of an obstacle. A word holds a bit for each of 31 points in it.

use super::{NORTH_EAST, Obstacles, SOUTH_WEST};
use crate::parallel;

/// Eight points stand for the area of each triangle, and five for each of three sides.
pub const AREAS: [u32; 2] = [0xFF, 0xFF << 8];
pub const WEST_SIDE: u32 = 0x1F << 16;
pub const DIAGONAL: u32 = 0x1F << 21;
pub const NORTH_SIDE: u32 = 0x1F << 26;
pub const WHOLE: u32 = u32::MAX >> 1;

const TRIANGLES: [[[f64; 2]; 3]; 2] = [[[0.0, 0.0], [0.0, 1.0], [1.0, 1.0]], [[0.0, 0.0], [1.0, 1.0], [1.0, 0.0]]];
/// The rows that a thread shades at once.
const BAND: usize = 128;
/// The words that are shaded in one step.
const BLOCK: usize = 4;

/// In the order of the bits. No two of the first sixteen share a row or a column, so thin strips count fairly.
pub fn points() -> Vec<[f64; 2]> {
    let lattice = (0..16).map(|k: u32| [k, (7 * k + 3) % 16].map(|at| (f64::from(at) + 0.5) / 16.0));
    let (south_west, north_east): (Vec<_>, Vec<_>) = lattice.partition(|[x, y]| y > x);
    let side = |[east, south]: [f64; 2]| [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| [east * share, south * share]);
    [south_west, north_east, [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0]].map(side).concat()].concat()
}

pub fn bits_where(points: &[[f64; 2]], holds: impl Fn([f64; 2]) -> bool) -> u32 {
    points.iter().enumerate().map(|(bit, &point)| u32::from(holds(point)) << bit).sum()
}

fn square_to_segment(point: [f64; 2], from: [f64; 2], to: [f64; 2]) -> f64 {
    let ([east, south], [across, down]) =
        ([point[0] - from[0], point[1] - from[1]], [to[0] - from[0], to[1] - from[1]]);
    let share = ((east * across + south * down) / (across * across + down * down)).clamp(0.0, 1.0);
    (east - share * across) * (east - share * across) + (south - share * down) * (south - share * down)
}

/// What a square shades of those around it.
struct Stamps {
    /// In squares, to each side.
    reach: [usize; 2],
    /// The words of a row, with enough empty ones after them to make whole blocks.
    width: usize,
    /// By the square's bits, row by row.
    words: [Vec<u32>; 4],
}

impl Stamps {
    fn new(radius: f64, step: [f64; 2]) -> Self {
        let reach = step.map(|step| (radius / step) as usize + 1);
        let width = (2 * reach[0] + 1).next_multiple_of(BLOCK);
        // The margin makes a triangle shade its own sides, even with no radius.
        let most = (radius + 1e-6 * step[0].min(step[1])).powi(2);
        let points = points();
        let [south_west, north_east]: [Vec<_>; 2] = TRIANGLES.map(|triangle| {
            let corners = triangle.map(|[x, y]| [x * step[0], y * step[1]]);
            let is_shaded = |place: [f64; 2]| {
                (0..3).any(|side| square_to_segment(place, corners[side], corners[(side + 1) % 3]) <= most)
            };
            let shade = |word: usize| {
                let east = (word % width) as f64 - reach[0] as f64;
                let south = (word / width) as f64 - reach[1] as f64;
                bits_where(&points, |[x, y]| is_shaded([(east + x) * step[0], (south + y) * step[1]]))
            };
            (0..width * (2 * reach[1] + 1)).map(shade).collect()
        });
        let both = south_west.iter().zip(&north_east).map(|(one, other)| one | other).collect();
        Self { reach, width, words: [Vec::new(), south_west, north_east, both] }
    }

    /// Adds the shade of a row of squares to a row that lies under one `line` of their stamps. That row starts
    /// `reach` words early, and has room for a stamp after its end.
    fn press(&self, exposed: &[(usize, u8)], line: usize, row: &mut [u32]) {
        for &(column, triangles) in exposed {
            let (stamp, _) = self.words[usize::from(triangles)][line * self.width..][..self.width].as_chunks::<BLOCK>();
            let (shaded, _) = row[column..][..self.width].as_chunks_mut::<BLOCK>();
            for block in 0..stamp.len() {
                shaded[block] = std::array::from_fn(|word| shaded[block][word] | stamp[block][word]);
            }
        }
    }
}

impl Obstacles {
    /// The columns of a row's squares that shade others, each with the triangles that do: those that are blocked and
    /// have an open one beside them.
    fn exposed(&self, row: usize) -> Vec<(usize, u8)> {
        const BOTH: u8 = SOUTH_WEST | NORTH_EAST;
        let [width, height] = self.size;
        let squares_of = |row: usize| &self.squares[row * width..][..width];
        let [north, own, south] = [row.saturating_sub(1), row, (row + 1).min(height - 1)].map(squares_of);
        let padded = [&[BOTH], own, &[BOTH]].concat();
        let (west, east) = (&padded[..width], &padded[2..][..width]);
        let triangles = (0..width).map(|at| {
            let south_west = u8::from(own[at] & west[at] & south[at] & NORTH_EAST == 0) * SOUTH_WEST;
            let north_east = u8::from(own[at] & east[at] & north[at] & SOUTH_WEST == 0) * NORTH_EAST;
            own[at] & (south_west | north_east)
        });
        let triangles: Vec<_> = triangles.collect();
        triangles.into_iter().enumerate().filter(|&(_, triangles)| triangles != 0).collect()
    }

    /// What the border shades of each column (for axis 0) or row of squares.
    fn border(&self, axis: usize, radius: f64) -> Vec<u32> {
        let (points, count) = (points(), self.size[axis] as f64);
        let inset = |at: f64| at.min(count - at) * self.step[axis];
        (0..self.size[axis])
            .map(|square| bits_where(&points, |point| inset(square as f64 + point[axis]) <= radius))
            .collect()
    }

    /// A word for each square, row by row.
    pub(super) fn shadows(&self, radius: f64) -> Vec<u32> {
        const OWN: [u32; 4] = [0, AREAS[0] | WEST_SIDE | DIAGONAL, AREAS[1] | NORTH_SIDE | DIAGONAL, WHOLE];
        let [width, height] = self.size;
        let stamps = Stamps::new(radius, self.step);
        let [across, down] = stamps.reach;
        let [columns, rows] = [0, 1].map(|axis| self.border(axis, radius));
        let mut words = vec![0; width * height];
        parallel::rows(&mut words, BAND * width, 1, &|band, words| {
            let top = band * BAND;
            let near = top.saturating_sub(down)..(top + BAND + down).min(height);
            let exposed: Vec<_> = near.clone().map(|row| self.exposed(row)).collect();
            let mut shade = vec![0; width + stamps.width];
            for (row, words) in (top..).zip(words.chunks_mut(width)) {
                shade.fill(rows[row]);
                for other in row.saturating_sub(down)..(row + down + 1).min(height) {
                    stamps.press(&exposed[other - near.start], row + down - other, &mut shade);
                }
                let (squares, shade) = (&self.squares[row * width..][..width], &shade[across..][..width]);
                for at in 0..width {
                    words[at] = OWN[usize::from(squares[at] & 3)] | columns[at] | shade[at];
                }
            }
        });
        words
    }
}
