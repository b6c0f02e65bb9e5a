//! Slopes, computed a row at a time so that a map need never be stored whole.

use super::CellMask;
use crate::grid::{Grid, HeightMap};
use crate::math::{self, Aligned, BLOCK, Isa, Lanes, Mask, VectorJob};

/// How the east-west slope is estimated from a cell's eight neighbours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Stencil {
    /// Horn's method: the true slope, as GIS tools compute it
    #[default]
    Horn,
    /// The same without its bottom row, which reproduces the thesis's published numbers
    Published,
}

impl std::fmt::Display for Stencil {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The slope in percent of a steepness, which is the squared length of the gradient.
pub fn percent(steepness: f64) -> f64 {
    100.0 * steepness.sqrt()
}

/// To a millionth of a point, so that 45° is 100 and a header stays readable.
pub fn percent_of_degrees(degrees: f64) -> f64 {
    (1e8 * math::sin(degrees.to_radians()) / math::cos(degrees.to_radians())).round() / 1e6
}

/// The least steepness whose slope is not below `slope` percent. Comparing with it needs no square root.
pub fn steepness_limit(slope: f64) -> f64 {
    let (mut low, mut high) = (0, f64::INFINITY.to_bits());
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) = if percent(f64::from_bits(middle)) < slope { (middle + 1, high) } else { (low, middle) };
    }
    f64::from_bits(low)
}

/// Room before and after each row for its repeated end cells. A whole vector, to keep rows aligned.
const MARGIN: usize = 8;

/// The last three rows of each of several maps. A row of all the maps is contiguous, so going through them streams.
pub struct RowWindow {
    rows: Aligned,
    maps: usize,
    width: usize,
    stride: usize,
    stencil: Stencil,
    /// 1 / (8 · step) for each axis.
    scale: [f64; 2],
    last_row: usize,
}

impl RowWindow {
    pub fn new(grid: &Grid, stencil: Stencil, maps: usize) -> Self {
        let (width, last_row) = (grid.width(), grid.height() - 1);
        let stride = width.next_multiple_of(BLOCK) + 2 * MARGIN;
        let scale = grid.step().map(|step| 1.0 / (8.0 * step));
        Self { rows: Aligned::zeros(3 * maps * stride), maps, width, stride, stencil, scale, last_row }
    }

    #[inline(always)]
    fn start(&self, map: usize, row: usize) -> usize {
        (row % 3 * self.maps + map) * self.stride + MARGIN
    }

    /// Lets `fill` write the heights of a row, with room to pad them to whole blocks.
    pub fn write_row(&mut self, map: usize, row: usize, fill: impl FnOnce(&mut [f64])) {
        let start = self.start(map, row);
        let cells = &mut self.rows[start - 1..][..self.stride - MARGIN];
        fill(&mut cells[1..]);
        (cells[0], cells[self.width + 1]) = (cells[1], cells[self.width]);
    }

    /// The rows whose slopes can be read once `row` is written.
    pub fn ready_after(&self, row: usize) -> std::ops::Range<usize> {
        row.saturating_sub(1)..if row == self.last_row { row + 1 } else { row }
    }

    /// Sets the bits of the row's cells that have a finite height and a steepness below `limit`.
    pub fn mark_accessible(&self, map: usize, row: usize, limit: f64, words: &mut [u64]) {
        Isa::active().run(Scan { window: self, map, row, sink: Bits { limit, words } });
        trim(words, self.width);
    }

    /// A row with one more cell at each end.
    #[inline(always)]
    fn padded(&self, map: usize, row: usize) -> &[f64] {
        &self.rows[self.start(map, row.min(self.last_row)) - 1..][..self.stride - 2 * MARGIN + 2]
    }
}

fn trim(words: &mut [u64], width: usize) {
    words[words.len() - 1] &= u64::MAX >> (width.next_multiple_of(64) - width);
}

/// Takes the steepnesses of a row, a [`BLOCK`] of cells at a time.
trait Sink {
    /// `offset` counts from the start of the block that starts at `column`. Returns the bits to pass to `end_block`.
    fn accept<V: Lanes>(&mut self, column: usize, offset: usize, steepness: V) -> u32;
    #[inline(always)]
    fn end_block(&mut self, _column: usize, _bits: u32) {}
}

struct Bits<'a> {
    limit: f64,
    /// Zero at first.
    words: &'a mut [u64],
}

impl Sink for Bits<'_> {
    #[inline(always)]
    fn accept<V: Lanes>(&mut self, _: usize, offset: usize, steepness: V) -> u32 {
        steepness.lt(V::splat(self.limit)).bits() << offset
    }

    #[inline(always)]
    fn end_block(&mut self, column: usize, bits: u32) {
        self.words[column / 64] |= u64::from(bits) << (column % 64);
    }
}

impl Sink for &mut [f64] {
    #[inline(always)]
    fn accept<V: Lanes>(&mut self, column: usize, offset: usize, steepness: V) -> u32 {
        steepness.store(&mut self[column..][..BLOCK][offset..]);
        0
    }
}

struct Scan<'a, S> {
    window: &'a RowWindow,
    map: usize,
    row: usize,
    sink: S,
}

impl<S: Sink> VectorJob for Scan<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        match self.window.stencil {
            Stencil::Horn => self.with_stencil::<V::Register, true>(),
            Stencil::Published => self.with_stencil::<V::Register, false>(),
        }
    }
}

impl<S: Sink> Scan<'_, S> {
    #[inline(always)]
    fn with_stencil<V: Lanes, const IS_HORN: bool>(mut self) {
        let Self { window, map, row, .. } = self;
        let (north, middle, south) =
            (window.padded(map, row.saturating_sub(1)), window.padded(map, row), window.padded(map, row + 1));
        let (two, [east_scale, south_scale]) = (V::splat(2.0), window.scale);
        for column in (0..window.width).step_by(BLOCK) {
            let (north, middle, south) = (block(north, column), block(middle, column), block(south, column));
            let mut bits = 0;
            for vector in 0..BLOCK / V::WIDTH {
                let at = vector * V::WIDTH;
                let ([z1, z2, z3], [z4, z5, z6], [z7, z8, z9]) =
                    (three::<V>(north, at), three::<V>(middle, at), three::<V>(south, at));
                let (east, west) = (z6.mul_add(two, z3), z4.mul_add(two, z1));
                let across = if IS_HORN { (east + z9) - (west + z7) } else { east - west };
                let down = (z8.mul_add(two, z7) + z9) - (z2.mul_add(two, z1) + z3);
                let (p, q) = (across * V::splat(east_scale), down * V::splat(south_scale));
                // Adding 0 times the height changes nothing, unless the height is not finite.
                bits |= self.sink.accept(column, at, z5.mul_add(V::splat(0.0), p * p + q * q));
            }
            self.sink.end_block(column, bits);
        }
    }
}

/// A known length, so that the loads inside need no bounds checks.
#[inline(always)]
fn block(row: &[f64], column: usize) -> &[f64] {
    &row[column..][..BLOCK + 2]
}

#[inline(always)]
fn three<V: Lanes>(cells: &[f64], at: usize) -> [V; 3] {
    [V::load(&cells[at..]), V::load(&cells[at + 1..]), V::load(&cells[at + 2..])]
}

/// Every cell's steepness: NaN where its height is not finite.
pub struct Steepness {
    /// Rows are padded to whole blocks.
    values: Vec<f64>,
    width: usize,
}

impl Steepness {
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.width.next_multiple_of(BLOCK)).map(|row| &row[..self.width])
    }

    /// Makes every cell of `map` that is under `sea` too steep for any limit.
    pub fn flooded(mut self, map: &HeightMap, sea: f64) -> Self {
        for (values, heights) in self.values.chunks_exact_mut(self.width.next_multiple_of(BLOCK)).zip(map.rows()) {
            values
                .iter_mut()
                .zip(heights)
                .filter(|(_, height)| **height < sea)
                .for_each(|(value, _)| *value = f64::INFINITY);
        }
        self
    }

    pub fn below(&self, limit: f64) -> CellMask {
        Isa::active().run(Threshold { steepness: self, limit })
    }
}

struct Threshold<'a> {
    steepness: &'a Steepness,
    limit: f64,
}

impl VectorJob for Threshold<'_> {
    type Output = CellMask;

    #[inline(always)]
    fn run<V: Lanes>(self) -> CellMask {
        let Steepness { values, width } = self.steepness;
        let rows = values.chunks_exact(width.next_multiple_of(BLOCK));
        let mut mask = CellMask::empty(*width, rows.len());
        for (index, row) in rows.enumerate() {
            let mut bits = Bits { limit: self.limit, words: mask.row_mut(index) };
            for column in (0..*width).step_by(V::WIDTH) {
                let accessible = bits.accept(column, 0, V::load(&row[column..]));
                bits.end_block(column, accessible);
            }
            trim(bits.words, *width);
        }
        mask
    }
}

impl HeightMap {
    fn scan(&self, stencil: Stencil, mut visit: impl FnMut(&RowWindow, usize)) {
        let mut window = RowWindow::new(self.grid(), stencil, 1);
        for (row, heights) in self.rows().enumerate() {
            window.write_row(0, row, |cells| cells[..heights.len()].copy_from_slice(heights));
            window.ready_after(row).for_each(|ready| visit(&window, ready));
        }
    }

    /// The cells whose height is finite and whose slope is below `slope` percent.
    pub(crate) fn accessible(&self, slope: f64, stencil: Stencil) -> CellMask {
        let (limit, mut mask) = (steepness_limit(slope), CellMask::empty(self.grid().width(), self.grid().height()));
        self.scan(stencil, |window, row| window.mark_accessible(0, row, limit, mask.row_mut(row)));
        mask
    }

    pub(crate) fn steepness(&self, stencil: Stencil) -> Steepness {
        let (width, stride) = (self.grid().width(), self.grid().width().next_multiple_of(BLOCK));
        let mut values = vec![0.0; stride * self.grid().height()];
        self.scan(stencil, |window, row| {
            Isa::active().run(Scan { window, map: 0, row, sink: &mut values[row * stride..] })
        });
        Steepness { values, width }
    }

    /// Every cell's slope in percent, row by row. Past the border, the nearest cell repeats.
    pub fn slopes(&self, stencil: Stencil) -> Vec<f64> {
        self.steepness(stencil).rows().flatten().map(|&steepness| percent(steepness)).collect()
    }
}
