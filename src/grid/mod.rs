//! Where cells lie, and maps of their heights.

#[cfg(feature = "cli")]
mod average;
mod bounds;
mod cells;
mod height_map;
#[cfg(feature = "tools")]
mod place;
mod resample;

pub use bounds::Bounds;
#[cfg(feature = "cli")]
pub use cells::MAX_SIDE;
pub use cells::{Grid, MAX_CELLS_IN_MEMORY, normal_from_gradient};
#[cfg(feature = "tools")]
pub use height_map::Extremes;
pub use height_map::HeightMap;
pub use resample::{resample, tabulate};
#[cfg(feature = "tools")]
pub use {
    cells::Window,
    place::{Crs, GeoKeys, Place},
};
