//! Where water stands and runs, by a flood that rises from the border (Barnes, Lehman and Mulla 2014).

use super::{DIRECTIONS, Unscaled};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// In cell widths. Anything shallower is within the error of a survey.
const POND_DEPTH: f64 = 0.1;

pub struct Drainage {
    /// The surface once every depression is full.
    pub filled: Vec<f64>,
    /// How many cells drain through each, itself included.
    pub catchments: Vec<u32>,
}

impl Drainage {
    pub fn of(land: &Unscaled) -> Self {
        let (mut filled, count) = (land.heights.clone(), land.heights.len());
        let mut is_reached = vec![true; count];
        land.inner_cells(1).for_each(|cell| is_reached[cell] = false);
        // No height is negative, so their bits are in their order. A tie goes to the first cell.
        let waiting = |level: f64, cell: usize| Reverse((level.to_bits(), cell));
        let mut shore: BinaryHeap<_> =
            (0..count).filter(|&cell| is_reached[cell]).map(|cell| waiting(filled[cell], cell)).collect();
        // Each cell and the one that it drains into, from the mouths upward.
        let mut links = Vec::with_capacity(count);
        while let Some(Reverse((_, cell))) = shore.pop() {
            for above in DIRECTIONS.into_iter().filter_map(|direction| land.beside(cell, direction)) {
                if !std::mem::replace(&mut is_reached[above], true) {
                    filled[above] = filled[above].max(filled[cell]);
                    links.push([above as u32, cell as u32]);
                    shore.push(waiting(filled[above], above));
                }
            }
        }
        let mut catchments = vec![1; count];
        for [above, below] in links.into_iter().rev() {
            catchments[below as usize] += catchments[above as usize];
        }
        Self { filled, catchments }
    }

    pub fn is_ponded(&self, land: &Unscaled, cell: usize) -> bool {
        self.filled[cell] - land.heights[cell] > POND_DEPTH
    }
}
