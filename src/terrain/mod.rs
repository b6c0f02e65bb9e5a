//! Grids, height maps, and the measures of walkable land.

mod grid;
mod height_map;
mod mask;
mod region;
mod relief;
mod sampler;
mod score;
mod slope;
#[cfg(test)]
mod tests;

pub use grid::{Grid, MAX_CELLS_IN_MEMORY};
pub use height_map::{Extremes, HeightMap};
pub use mask::CellMask;
pub use region::Counts;
pub use relief::quantile;
pub use sampler::{Terrain, normal_from_gradient};
pub use score::{Goal, Score};
pub use slope::{RowWindow, Steepness, Stencil, percent, steepness_limit};
