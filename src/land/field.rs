//! A value at each node of a board, and the ways between a coarse board and one twice as fine.

use crate::math::{Isa, Lanes, VectorJob};
use crate::parallel;
use rayon::prelude::*;

/// A thread's share of a pass is at least this many nodes, so that coarse boards stay on one.
const LEAST_SHARE: usize = 1 << 14;

#[derive(Clone)]
pub struct Field {
    pub size: [usize; 2],
    /// Row by row.
    pub values: Vec<f32>,
}

/// The rows of `values`, each with its number, for the threads to share.
pub fn rows<T: Send>(values: &mut [T], width: usize) -> impl IndexedParallelIterator<Item = (usize, &mut [T])> {
    values.par_chunks_mut(width).with_min_len(parallel::share(LEAST_SHARE.div_ceil(width))).enumerate()
}

/// Nothing here is NaN, and `f32::max` takes three steps to allow for that.
#[inline(always)]
pub fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Catmull and Rom's cubic, halfway between the middle two of four values.
fn halfway([a, b, c, d]: [f32; 4]) -> f32 {
    (9.0 * (b + c) - (a + d)) / 16.0
}

struct Combining<'a, F, const N: usize> {
    values: &'a mut [f32],
    others: [&'a [f32]; N],
    change: &'a F,
}

impl<F: Fn(f32, [f32; N]) -> f32, const N: usize> VectorJob for Combining<'_, F, N> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let others = self.others.map(|other| &other[..self.values.len()]);
        for (at, value) in self.values.iter_mut().enumerate() {
            let mut beside = [0.0; N];
            (0..N).for_each(|k| beside[k] = others[k][at]);
            *value = (self.change)(*value, beside);
        }
    }
}

impl Field {
    pub fn filled(size: [usize; 2], value: f32) -> Self {
        Self { size, values: vec![value; size[0] * size[1]] }
    }

    fn each_row(&mut self, work: &(dyn Fn(usize, &mut [f32]) + Sync)) {
        parallel::rows(&mut self.values, self.size[0], LEAST_SHARE.div_ceil(self.size[0]), work);
    }

    fn by_rows(size: [usize; 2], fill: impl Fn(usize, &mut [f32]) + Sync) -> Self {
        let mut field = Self::filled(size, 0.0);
        field.each_row(&fill);
        field
    }

    /// From each node's column and row.
    pub fn tabulate(size: [usize; 2], value: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        Self::by_rows(size, |row, values| {
            values.iter_mut().enumerate().for_each(|(column, out)| *out = value(column, row));
        })
    }

    /// Replaces each value, given its node's index.
    pub fn update(&mut self, change: impl Fn(usize, f32) -> f32 + Sync) {
        let width = self.size[0];
        self.each_row(&|row, values| {
            (row * width..).zip(values).for_each(|(node, value)| *value = change(node, *value));
        });
    }

    /// Replaces each value, given those of some other fields at its node. Unlike [`Self::update`], it runs in vectors.
    pub fn combine<const N: usize>(&mut self, others: [&Self; N], change: impl Fn(f32, [f32; N]) -> f32 + Sync) {
        self.each_row(&|row, values| {
            Isa::active().run(Combining {
                values,
                others: others.map(|other| other.row_beside(row, 0)),
                change: &change,
            });
        });
    }

    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.size[0] + column]
    }

    /// The row `offset` from another, or the nearest that there is.
    pub fn row_beside(&self, row: usize, offset: isize) -> &[f32] {
        let row = row.saturating_add_signed(offset).min(self.size[1] - 1);
        &self.values[row * self.size[0]..][..self.size[0]]
    }

    /// Bilinear, at a place in columns and rows. Outside the board, its edge goes on.
    #[inline(always)]
    pub fn between(&self, place: [f32; 2]) -> f32 {
        let locate = |axis: usize| {
            let last = (self.size[axis] - 1) as f32;
            let place = lesser(greater(place[axis], 0.0), last);
            let before = (place as i32).min(self.size[axis] as i32 - 2);
            (before as usize, place - before as f32)
        };
        let ((column, across), (row, down)) = (locate(0), locate(1));
        let along = |row: usize| self.at(column, row) + (self.at(column + 1, row) - self.at(column, row)) * across;
        along(row) + (along(row + 1) - along(row)) * down
    }

    /// Smoothed by the weights 1, 4, 1 on each axis, which add a third of a cell² to the variance in every direction.
    pub fn blurred(&self) -> Self {
        let weighted = |before: f32, own: f32, after: f32| (4.0 * own + (before + after)) * (1.0 / 6.0);
        Self::by_rows(self.size, |row, values| {
            let [north, own, south] = [-1, 0, 1].map(|offset| self.row_beside(row, offset));
            let column: Vec<_> = north.iter().zip(own).zip(south).map(|((&a, &b), &c)| weighted(a, b, c)).collect();
            let last = values.len() - 1;
            for (value, three) in values[1..].iter_mut().zip(column.windows(3)) {
                *value = weighted(three[0], three[1], three[2]);
            }
            values[0] = weighted(column[0], column[0], column[1]);
            values[last] = weighted(column[last - 1], column[last], column[last]);
        })
    }

    /// Every other node, with the weights 1, 2, 1, in which each finer node counts the same.
    pub fn halved(&self) -> Self {
        Self::by_rows(self.size.map(|nodes| nodes / 2 + 1), |row, values| {
            let [north, own, south] = [-1, 0, 1].map(|offset| self.row_beside(2 * row, offset));
            let down = |column: usize| north[column] + 2.0 * own[column] + south[column];
            for (column, value) in (0_usize..).step_by(2).zip(values) {
                let (west, east) = (column.saturating_sub(1), (column + 1).min(own.len() - 1));
                *value = (down(west) + 2.0 * down(column) + down(east)) / 16.0;
            }
        })
    }

    /// With a node between each pair, on a smooth curve.
    pub fn doubled(&self) -> Self {
        Self::by_rows(self.size.map(|nodes| 2 * nodes - 1), |row, values| {
            let [a, b, c, d] = [-1, 0, 1, 2].map(|offset| self.row_beside(row / 2, offset));
            let down = |column: usize| halfway([a[column], b[column], c[column], d[column]]);
            let mut line = vec![0.0];
            if row % 2 == 0 {
                line.extend(b)
            } else {
                line.extend((0..b.len()).map(down))
            };
            line[0] = line[1];
            line.push(line[b.len()]);
            for (pair, four) in values.chunks_exact_mut(2).zip(line.windows(4)) {
                (pair[0], pair[1]) = (four[1], halfway([four[0], four[1], four[2], four[3]]));
            }
            values[values.len() - 1] = line[b.len()];
        })
    }
}
