//! What shapes land on a board, a folder each.

mod dice;
pub mod erosion;
mod field;
