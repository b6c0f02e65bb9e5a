//! What a height map is like: its slopes, its walkable regions, its score, and its likeness to real land.

pub mod brief;
mod distance;
pub mod land;
mod levels;
mod mask;
pub mod masks;
mod outline;
mod quantile;
mod realism;
mod region;
mod relief;
mod score;
mod slope;
pub mod stretch;
#[cfg(test)]
mod tests;
mod trim;
pub mod walker;

pub use distance::distances;
pub use levels::Levels;
pub use mask::CellMask;
pub use outline::{Outline, RELATED};
pub use quantile::quantile;
pub use realism::Realism;
pub use region::Counts;
pub use score::{Goal, Score, fitness_of};
pub use slope::{RowWindow, Steepness, Stencil, percent, percent_of_degrees, steepness_limit};
pub use trim::{SURVEY_SIDE, survey_lines, trimmed_range};
