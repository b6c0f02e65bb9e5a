//! How much a map is like real land: where its water goes, its landforms, and its distance from real places.

mod bend;
mod drainage;
mod landforms;
mod shape;
#[cfg(test)]
mod tests;
mod unscaled;
mod yardstick;

pub use drainage::Drainage;
pub use landforms::Landform;
pub use shape::Figures;
pub use unscaled::Unscaled;
pub use yardstick::gap;

use crate::error::Result;
use crate::grid::{Grid, HeightMap};

/// The real places were measured in windows of this many cells a side, and every measure depends on it.
pub const SIDE: usize = 256;
/// The measures leave out a margin, and a narrower map would be little else.
pub const NARROWEST: usize = 64;

pub struct Land {
    /// The share of cells that would be under water once every depression was full.
    pub ponded: f64,
    /// The share of cells of each of [`Landform::ALL`].
    pub landforms: [f64; Landform::ALL.len()],
    /// At 1, a map is as far from real land as nine in ten real windows are from those of other places.
    pub distance: f64,
    /// What that is worked out from.
    pub figures: Figures,
    /// Its range of heights, as a share of what its usual slope would climb straight across it.
    pub stature: f64,
}

impl Land {
    /// The grid to measure a view on: about as many cells as a real window, and as nearly square as they can be.
    pub fn grid_for(view: &Grid) -> Result<Grid> {
        let ([across, down], widest) = (view.span(), (SIDE / NARROWEST) as f64);
        let stretch = (across / down).sqrt().clamp(1.0 / widest, widest);
        view.resized((SIDE as f64 * stretch).round() as usize, (SIDE as f64 / stretch).round() as usize)
    }

    /// `map` lies on a [grid for it](Self::grid_for). `None` if it has holes, or is mostly level, and so has no shape.
    pub fn of(map: &HeightMap) -> Option<Self> {
        let land = Unscaled::of(map);
        if map.extremes().non_finite > 0 || !land.has_slopes {
            return None;
        }
        let (drainage, landforms) = (Drainage::of(&land), landforms::shares(&land));
        let cells = land.heights.len();
        let ponded = (0..cells).filter(|&cell| drainage.is_ponded(&land, cell)).count() as f64 / cells as f64;
        let figures = shape::figures(&land, &drainage, ponded, &landforms);
        let top = land.heights.iter().copied().fold(0.0, f64::max);
        let stature = top / (unscaled::USUAL_SLOPE * land.width.max(land.height) as f64);
        Some(Self { ponded, landforms, distance: yardstick::distance(&figures), figures, stature })
    }
}

/// From a cell to each of its neighbours, as columns and rows.
const DIRECTIONS: [[isize; 2]; 8] = [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];
