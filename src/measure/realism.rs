//! A map's likeness to real land, for callers of the library.

use super::land::Land;
use crate::grid::HeightMap;

/// How much a map is like real land.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Realism {
    /// From real places, nine in ten of which are within 1 of the others.
    pub distance: f64,
    /// The share of cells, from 0 to 1, that would be under water once every depression was full.
    pub ponded: f64,
}

impl HeightMap {
    /// What `orogen score --land` reports of a height file. `None` if it has holes or is mostly level.
    pub fn realism(&self) -> Option<Realism> {
        let Land { distance, ponded, .. } = Land::of(&self.interpolated(Land::grid_for(self.grid()).ok()?).ok()?)?;
        Some(Realism { distance, ponded })
    }
}
