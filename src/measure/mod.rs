//! What a height map is like: its slopes, its walkable regions and its score.

mod levels;
mod mask;
mod quantile;
mod region;
mod relief;
mod score;
mod slope;
#[cfg(test)]
mod tests;

pub use levels::{Levels, SURVEY_SIDE, survey_lines, trimmed_range};
pub use mask::CellMask;
pub use quantile::quantile;
pub use region::Counts;
pub use score::{Goal, Score, fitness_of};
pub use slope::{RowWindow, Steepness, Stencil, percent, steepness_limit};
