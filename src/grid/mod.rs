//! Where cells lie, and maps of their heights.

mod cells;
mod height_map;
mod resample;

pub use cells::{Grid, MAX_CELLS_IN_MEMORY, normal_from_gradient};
pub use height_map::{Extremes, HeightMap};
pub use resample::{resample, tabulate};
