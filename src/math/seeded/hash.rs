//! The lattice of the seeded noises: a hash of each point's column and row, with no table.
//!
//! Columns and rows are mixed apart and meet in one multiplication, so that a grid pays little for each point.

/// Odd, with no pattern in their bits: for the columns and the rows, and for the layers.
pub const STRIDES: [u32; 2] = [0x8DA6_B343, 0xD816_3841];
pub const STIR: u32 = 0x9E37_79B1;
/// Far enough that a line's top bit reaches well into the low half of a point's hash, which is one part of its gradient.
pub const FOLD: u32 = 20;
/// What each octave adds to its keys: 2³² over the plastic number and its square, whose multiples fall most evenly.
pub const OCTAVE_STEPS: [u32; 2] = [0xC13F_A9A9, 0x91E1_0DA5];
/// The multipliers of MurmurHash3's last step.
pub const SCRAMBLERS: [u32; 2] = [0x85EB_CA6B, 0xC2B2_AE35];

/// Changes half the bits for any change of one. 0 stays 0.
#[inline(always)]
pub fn scramble(bits: u32) -> u32 {
    let bits = (bits ^ bits >> 16).wrapping_mul(SCRAMBLERS[0]);
    let bits = (bits ^ bits >> 13).wrapping_mul(SCRAMBLERS[1]);
    bits ^ bits >> 16
}

/// A seed in the 32 bits that a shader can work with. One that already fits is unchanged.
pub fn narrow_seed(seed: u64) -> u32 {
    seed as u32 ^ scramble((seed >> 32) as u32)
}

/// The key of the columns. That of the rows is this scrambled again.
pub fn key(seed: u64, layer: u32) -> u32 {
    scramble(scramble(narrow_seed(seed)).wrapping_add(layer.wrapping_add(1).wrapping_mul(STIR)))
}

/// A coordinate as its lattice cell, modulo 2³², and the fraction past that. The split is what keeps f32 fine far out.
#[derive(Clone, Copy, Default)]
pub struct Split {
    pub cell: u32,
    /// NaN unless the coordinate is finite.
    pub fraction: f32,
}

impl Split {
    #[inline(always)]
    pub fn of(coordinate: f64) -> Self {
        let whole = coordinate.floor();
        Self { cell: (whole + crate::math::lanes::ROUNDER).to_bits() as u32, fraction: (coordinate - whole) as f32 }
    }
}

/// Each field is an array, so that it is a few vectors.
pub struct Splits<const N: usize> {
    cells: [u32; N],
    fractions: [f32; N],
}

impl<const N: usize> Splits<N> {
    #[inline(always)]
    pub fn of(coordinates: &[f64; N]) -> Self {
        let mut splits = Self { cells: [0; N], fractions: [0.0; N] };
        for (lane, &coordinate) in coordinates.iter().enumerate() {
            Split { cell: splits.cells[lane], fraction: splits.fractions[lane] } = Split::of(coordinate);
        }
        splits
    }

    /// The same coordinates on one octave's lattice.
    #[inline(always)]
    pub fn on(&self, axis: Axis) -> Self {
        let mut splits = Self { cells: [0; N], fractions: [0.0; N] };
        for lane in 0..N {
            Split { cell: splits.cells[lane], fraction: splits.fractions[lane] } = axis.locate(self.get(lane));
        }
        splits
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Split {
        Split { cell: self.cells[lane], fraction: self.fractions[lane] }
    }
}

/// One axis of one octave.
#[derive(Clone, Copy, Default)]
pub struct Axis {
    stride: u32,
    key: u32,
    octave: u32,
    frequency: f32,
    /// How far its lattice is shifted, as a share of a cell, so that no two octaves have a line in common.
    offset: f32,
}

/// Where a coordinate lies between two lines of a lattice.
#[derive(Clone, Copy, Default)]
pub struct Span {
    /// The hashes of the line before it and of the line after.
    pub lines: [u32; 2],
    pub fraction: f32,
}

/// Each field is an array, so that it is a few vectors.
#[derive(Clone, Copy)]
pub struct Spans<const N: usize> {
    lines: [[u32; N]; 2],
    fractions: [f32; N],
}

impl<const N: usize> Spans<N> {
    #[inline(always)]
    pub fn new(axis: Axis, splits: &Splits<N>) -> Self {
        let mut spans = Self { lines: [[0; N]; 2], fractions: [0.0; N] };
        for lane in 0..N {
            let span = axis.span(splits.get(lane));
            ([spans.lines[0][lane], spans.lines[1][lane]], spans.fractions[lane]) = (span.lines, span.fraction);
        }
        spans
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Span {
        Span { lines: [self.lines[0][lane], self.lines[1][lane]], fraction: self.fractions[lane] }
    }
}

impl Axis {
    /// The columns, and then the rows.
    #[inline(always)]
    pub fn both(key: u32, octave: u32) -> [Self; 2] {
        let axis = |index: usize, key: u32| {
            let key = key.wrapping_add(OCTAVE_STEPS[index].wrapping_mul(octave));
            let offset = (key >> 16) as f32 / 65536.0;
            Self { stride: STRIDES[index], key, octave, frequency: (1 << octave) as f32, offset }
        };
        [axis(0, key), axis(1, scramble(key))]
    }

    /// The hash of a line, before it is folded.
    #[inline(always)]
    fn walk_to(self, cell: u32) -> u32 {
        cell.wrapping_mul(self.stride).wrapping_add(self.key)
    }

    #[inline(always)]
    pub fn line(self, cell: u32) -> u32 {
        fold(self.walk_to(cell))
    }

    /// The coordinate on this octave's lattice.
    #[inline(always)]
    fn locate(self, at: Split) -> Split {
        /// Adding this to a small whole number leaves it in the low bits, more cheaply than a checked conversion.
        const ROUNDER: f32 = 12_582_912.0;
        let place = at.fraction.mul_add(self.frequency, self.offset);
        let whole = place.floor();
        let cells = (whole + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
        Split { cell: (at.cell << self.octave).wrapping_add(cells), fraction: place - whole }
    }

    #[inline(always)]
    pub fn span(self, at: Split) -> Span {
        let Split { cell, fraction } = self.locate(at);
        let near = self.walk_to(cell);
        Span { lines: [fold(near), fold(near.wrapping_add(self.stride))], fraction }
    }
}

/// Brings a product's high bits, which are its best, down among the low ones. An odd result loses no bits of another
/// that it multiplies.
#[inline(always)]
fn fold(bits: u32) -> u32 {
    (bits ^ bits >> FOLD) | 1
}

/// What a [`vector`] must be multiplied by to lie from −1 to 1.
pub const UNIT: f32 = 1.0 / (1_u32 << 31) as f32;

#[inline(always)]
pub fn point(column: u32, row: u32) -> u32 {
    column.wrapping_mul(row)
}

/// The two halves of a point's hash. They are uniform in a square, so their spread is the same in every direction.
#[inline(always)]
pub fn vector(column: u32, row: u32) -> [f32; 2] {
    let bits = point(column, row);
    [bits as i32 as f32, (bits << 16) as i32 as f32]
}
