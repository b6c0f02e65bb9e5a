//! What a height map is like: its slopes, its walkable regions, its score, and its likeness to real land.

pub mod brief;
#[cfg(feature = "tools")]
pub mod land;
#[cfg(feature = "tools")]
mod levels;
mod mask;
#[cfg(feature = "cli")]
pub mod masks;
#[cfg(feature = "tools")]
mod outline;
mod quantile;
#[cfg(feature = "tools")]
mod realism;
mod region;
mod relief;
mod score;
mod slope;
#[cfg(feature = "tools")]
pub mod stretch;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod trim;

#[cfg(feature = "tools")]
pub use levels::Levels;
pub use mask::CellMask;
#[cfg(feature = "tools")]
pub use outline::Outline;
#[cfg(feature = "tools")]
pub use quantile::quantile;
#[cfg(feature = "tools")]
pub use realism::Realism;
pub use region::Counts;
#[cfg(feature = "tools")]
pub use score::fitness_of;
pub use score::{Goal, Score};
#[cfg(feature = "tools")]
pub use slope::{RowWindow, Steepness, steepness_limit};
pub use slope::{Stencil, percent};
#[cfg(feature = "cli")]
pub use trim::{SURVEY_SIDE, survey_lines, trimmed_range};
