//! What shapes land on a board, a folder each.

pub mod erosion;
mod field;
