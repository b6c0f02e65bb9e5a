//! Where on Earth a map lies, as its file said, so that it can be written to the same place.

use std::sync::Arc;

/// GeoTIFF's description of a coordinate system: a directory, and the numbers and text that it points into.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GeoKeys {
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

/// A coordinate reference system, in the form that it came in.
#[derive(Clone, Debug, PartialEq)]
pub enum Crs {
    Keys(GeoKeys),
    /// A `.prj` file's text.
    Text(String),
}

/// All in the file's own units, with y growing northward.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub crs: Option<Arc<Crs>>,
    /// The north-west corner of the first cell.
    pub corner: [f64; 2],
    /// Both positive.
    pub step: [f64; 2],
    /// The metres in one of the file's units of height, if the file or the user said.
    pub height_unit: Option<f64>,
}

impl Place {
    /// The place of a part that starts at this cell.
    pub fn starting_at(&self, column: usize, row: usize) -> Self {
        let corner = [self.corner[0] + column as f64 * self.step[0], self.corner[1] - row as f64 * self.step[1]];
        Self { corner, ..self.clone() }
    }

    /// The centre of the first cell.
    pub fn first_cell(&self) -> [f64; 2] {
        [self.corner[0] + self.step[0] / 2.0, self.corner[1] - self.step[1] / 2.0]
    }

    /// With another number of cells between the same corner cells.
    pub fn resized(&self, from: [usize; 2], to: [usize; 2]) -> Self {
        let step = [0, 1].map(|axis| self.step[axis] * ((from[axis] - 1) as f64 / (to[axis] - 1) as f64));
        let grown = [0, 1].map(|axis| (step[axis] - self.step[axis]) / 2.0);
        Self { corner: [self.corner[0] - grown[0], self.corner[1] + grown[1]], step, ..self.clone() }
    }
}
