//! The JSON file beside an integer raster, which says how to turn its levels back into heights.

use super::Encoding;
use crate::files::{Versioned, with_suffix};
use crate::grid::Grid;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RowOrder {
    NorthFirst,
    SouthFirst,
}

#[derive(Serialize, Deserialize)]
pub struct Sidecar {
    pub width: usize,
    pub height: usize,
    /// The heights of level 0 and of the top level.
    pub range: [f64; 2],
    /// The distance between columns, and between rows.
    pub spacing: [f64; 2],
    /// The x and y of the north-west cell.
    pub origin: [f64; 2],
    pub row_order: RowOrder,
}

impl Versioned for Sidecar {
    const FORMAT: &str = "sidecar";
    const VERSION: u32 = 1;
    const REMEDY: &str = "export the map again, or remove this file and give --input-range";
}

impl Sidecar {
    pub fn new(grid: &Grid, encoding: Encoding) -> Self {
        Self {
            width: grid.width(),
            height: grid.height(),
            range: [encoding.levels.low, encoding.levels.high],
            spacing: grid.step(),
            origin: [grid.x(0), grid.y(0)],
            row_order: if encoding.south_first { RowOrder::SouthFirst } else { RowOrder::NorthFirst },
        }
    }

    pub fn path_for(raster: &Path) -> PathBuf {
        with_suffix(raster, ".json")
    }
}
