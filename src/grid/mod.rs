//! Where cells lie, and maps of their heights.

mod bounds;
mod cells;
mod height_map;
mod resample;

pub use bounds::Bounds;
#[cfg(feature = "cli")]
pub use cells::MAX_SIDE;
pub use cells::{Grid, MAX_CELLS_IN_MEMORY, normal_from_gradient};
#[cfg(feature = "tools")]
pub use height_map::Extremes;
pub use height_map::HeightMap;
pub use resample::{resample, tabulate};
