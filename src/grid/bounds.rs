//! The part of the plane that a terrain's images and eroded land cover.

use super::Grid;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The north-west corner.
    pub origin: [f64; 2],
    pub extent: [f64; 2],
}

impl Grid {
    /// Those of the whole view, even for a window onto it, and whatever its number of cells.
    pub(crate) fn bounds(&self) -> Bounds {
        let (origin, extent) = self.view();
        Bounds { origin, extent }
    }
}

impl Bounds {
    pub fn middle(self) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.extent[axis] / 2.0)
    }

    pub fn longer_side(self) -> f64 {
        self.extent[0].max(self.extent[1])
    }

    pub fn shorter_side(self) -> f64 {
        self.extent[0].min(self.extent[1])
    }

    /// Whether no cell of `grid` is farther outside than a hundredth of the extent, which allows for a chunk's apron.
    pub fn hold(self, grid: &Grid) -> bool {
        let (first, last) = ([grid.x(0), grid.y(0)], [grid.x(grid.width() - 1), grid.y(grid.height() - 1)]);
        (0..2).all(|axis| {
            let (start, slack) = (self.origin[axis], self.extent[axis] / 100.0);
            first[axis] >= start - slack && last[axis] <= start + self.extent[axis] + slack
        })
    }

    /// The bounds for looking at `grid`: these if they hold it, and otherwise its own.
    pub fn or_those_of(self, grid: &Grid) -> Self {
        if self.hold(grid) { self } else { grid.bounds() }
    }
}

impl std::fmt::Display for Bounds {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ([x, y], [width, depth]) = (self.origin, self.extent);
        write!(f, "({x}, {y}) to ({}, {})", x + width, y + depth)
    }
}
