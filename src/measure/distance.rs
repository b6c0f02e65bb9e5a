//! The exact distance from each cell to the nearest of a set (Felzenszwalb and Huttenlocher 2012).

use crate::parallel;

/// Stands for no cell at all, and can still be squared.
const FAR: f32 = 1e15;

/// Replaces each distance down a column with the least over the whole row, by the lower envelope of their parabolas.
fn along_row(row: &mut [f32], step: f64) {
    let squares: Vec<f64> = row.iter().map(|&down| (f64::from(down) / step) * (f64::from(down) / step)).collect();
    let lifted = |column: usize| squares[column] + (column * column) as f64;
    // The columns whose parabolas are lowest somewhere, each with where that starts.
    let mut lowest: Vec<(usize, f64)> = Vec::new();
    for column in 0..row.len() {
        let crossing = |other: usize| (lifted(column) - lifted(other)) / (2 * (column - other)) as f64;
        while lowest.pop_if(|&mut (other, start)| crossing(other) <= start).is_some() {}
        lowest.push((column, lowest.last().map_or(f64::MIN, |&(other, _)| crossing(other))));
    }
    for (column, distance) in row.iter_mut().enumerate().rev() {
        while lowest.pop_if(|&mut (_, start)| start > column as f64).is_some() {}
        let (nearest, _) = lowest[lowest.len() - 1];
        *distance = (step * (squares[nearest] + column.abs_diff(nearest).pow(2) as f64).sqrt()) as f32;
    }
}

/// `is_in` tells of each cell, counting row by row.
pub fn distances([width, height]: [usize; 2], step: [f64; 2], is_in: impl Fn(usize) -> bool) -> Vec<f32> {
    let mut all: Vec<_> = (0..width * height).map(|cell| if is_in(cell) { 0.0 } else { FAR }).collect();
    for cell in width..all.len() {
        all[cell] = all[cell].min(all[cell - width] + step[1] as f32);
    }
    for cell in (0..all.len() - width).rev() {
        all[cell] = all[cell].min(all[cell + width] + step[1] as f32);
    }
    parallel::rows(&mut all, width, 64, &|_, row| along_row(row, step[0]));
    all
}
