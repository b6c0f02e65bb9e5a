//! Fills the cells of a map that have no height from those around them.

use crate::grid::{resample, tabulate};

/// Each void takes its height from a map half as fine, whose own voids are filled in the same way.
pub fn fill(heights: &mut [f64], size: [usize; 2]) {
    if heights.iter().all(|height| height.is_finite()) {
        return;
    }
    let mean = |values: &mut dyn Iterator<Item = f64>| {
        let (sum, count) =
            values.filter(|value| value.is_finite()).fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        sum / count
    };
    let patch = if size == [2; 2] {
        vec![mean(&mut heights.iter().copied()); 4]
    } else {
        let half = size.map(|cells| cells.div_ceil(2).max(2));
        // The cells within one of a coarse cell's place, which together leave none out.
        let around = |axis: usize, coarse: usize| {
            let (place, parts) = (coarse * (size[axis] - 1), half[axis] - 1);
            (place / parts).saturating_sub(1)..(place.div_ceil(parts) + 2).min(size[axis])
        };
        let mut coarse = tabulate(half, |column, row| {
            mean(&mut around(1, row).flat_map(|row| &heights[row * size[0]..][around(0, column)]).copied())
        });
        fill(&mut coarse, half);
        resample(&coarse, half, size)
    };
    heights.iter_mut().zip(patch).filter(|(height, _)| !height.is_finite()).for_each(|(height, patch)| *height = patch);
}
