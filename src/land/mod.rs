//! What shapes land on a board, a folder each.

mod dice;
pub mod erosion;
pub mod field;
pub mod level;
mod plan;
mod plane;
mod ways;

pub use plan::Plan;
