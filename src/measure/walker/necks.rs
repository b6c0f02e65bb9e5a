//! How wide the narrowest place is on the widest way between two places.

use super::{NORTH_EAST, Obstacles, SOUTH_WEST};
use crate::measure::distances;
use crate::measure::region::Groups;

/// Widths are told apart to this share of a cell.
const PRECISION: f64 = 1.0 / 8.0;

/// How far each height is from a blocked triangle or the border.
fn clearances(obstacles: &Obstacles) -> Vec<f32> {
    let ([width, height], squares) = (obstacles.size, &obstacles.squares);
    distances([width + 1, height + 1], obstacles.step, |cell| {
        let (column, row) = (cell % (width + 1), cell / (width + 1));
        if column == 0 || row == 0 || column == width || row == height {
            return true;
        }
        let (south_east, north_east) = (row * width + column, (row - 1) * width + column);
        squares[south_east]
            | squares[north_east - 1]
            | squares[south_east - 1] & NORTH_EAST
            | squares[north_east] & SOUTH_WEST
            != 0
    })
}

/// For each pair of `places`, which are columns and rows: by their numbers, with 0 if there is no way at all.
///
/// The gap across a side that two open triangles share is its length and the clearances of its ends. Triangles are joined
/// across the widest gaps first, as in Kruskal's method, until each pair meets.
pub fn narrowest_passes(obstacles: &Obstacles, places: &[[usize; 2]]) -> Vec<([usize; 2], f64)> {
    let (clearances, [width, height], [across, down]) = (clearances(obstacles), obstacles.size, obstacles.step);
    let is_open = |triangle: usize| obstacles.squares[triangle / 2] & [SOUTH_WEST, NORTH_EAST][triangle % 2] == 0;
    // A square's west side, its diagonal and its north side: the triangles that each parts, its far end and its length.
    let side = |number: usize| match (number / 3, number % 3) {
        (square, 0) => ([2 * square, (2 * square).saturating_sub(1)], width + 1, down),
        (square, 1) => ([2 * square, 2 * square + 1], width + 2, (across * across + down * down).sqrt()),
        (square, _) => ([2 * square + 1, 2 * square.saturating_sub(width)], 1, across),
    };
    let (unit, mut by_gap) = (PRECISION * across.max(down), Vec::<Vec<u32>>::new());
    for number in 0..3 * width * height {
        let (square, (triangles, far_end, length)) = (number / 3, side(number));
        let is_on_border = [square % width == 0, false, square < width][number % 3];
        if !is_on_border && triangles.into_iter().all(is_open) {
            let near_end = square + square / width;
            let gap = ((f64::from(clearances[near_end] + clearances[near_end + far_end]) + length) / unit) as usize;
            by_gap.resize(by_gap.len().max(gap + 1), Vec::new());
            by_gap[gap].push(number as u32);
        }
    }
    let pairs = (0..places.len()).flat_map(|first| (first + 1..places.len()).map(move |second| ([first, second], 0.0)));
    let mut passes: Vec<_> = pairs.collect();
    let mut groups = Groups { parents: (0..(2 * width * height) as u32).collect() };
    for (gap, sides) in by_gap.iter().enumerate().rev() {
        sides.iter().map(|&number| side(number as usize).0).for_each(|[a, b]| groups.join(a as u32, b as u32));
        let root =
            |&[column, row]: &[usize; 2]| groups.root(2 * (row.min(height - 1) * width + column.min(width - 1)) as u32);
        let roots: Vec<_> = places.iter().map(root).collect();
        for (_, narrowest) in passes.iter_mut().filter(|([a, b], found)| *found == 0.0 && roots[*a] == roots[*b]) {
            *narrowest = gap as f64 * unit;
        }
        if passes.iter().all(|(_, narrowest)| *narrowest > 0.0) {
            break;
        }
    }
    passes
}
