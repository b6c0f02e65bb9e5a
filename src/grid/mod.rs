//! Where cells lie, and maps of their heights.

mod average;
mod bounds;
mod cells;
mod height_map;
mod place;
mod resample;

pub use bounds::Bounds;
pub use cells::{Grid, MAX_CELLS_IN_MEMORY, MAX_SIDE, Window, normal_from_gradient};
pub use height_map::{Extremes, HeightMap};
pub use place::{Crs, GeoKeys, Place};
pub use resample::{resample, tabulate};
