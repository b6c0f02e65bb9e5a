//! Cellular noise, for `N` samples in step: each cell of the lattice has a site, and each sample belongs to the nearest.

use super::Points;
use super::hash::{self, Axis, UNIT};

/// How far a site may be from the middle of its cell. Short of a half, so that no two are ever at one place.
pub const JITTER: f32 = 0.45;
/// A sample's own site is under 1.4 away, and any that is more than this many cells off is over 2.
const REACH: i32 = 2;

/// Each sample's place on the lattice.
pub struct Neighbourhood<const N: usize> {
    axes: [Axis; 2],
    points: Points<N>,
}

/// The site nearest each sample.
pub struct Nearest<const N: usize> {
    /// From the sample to the site.
    pub east: [f32; N],
    pub south: [f32; N],
    pub hashes: [u32; N],
}

impl<const N: usize> Neighbourhood<N> {
    #[inline(always)]
    pub fn new(points: &Points<N>, key: u32) -> Self {
        let axes = Axis::both(key, 0);
        Self { axes, points: Points { x: points.x.on(axes[0]), y: points.y.on(axes[1]) } }
    }

    /// The way to the site of the cell this many columns and rows off, and its hash.
    #[inline(always)]
    fn site(&self, lane: usize, across: i32, down: i32) -> (f32, f32, u32) {
        let (x, y) = (self.points.x.get(lane), self.points.y.get(lane));
        let (column, row) = (
            self.axes[0].line(x.cell.wrapping_add_signed(across)),
            self.axes[1].line(y.cell.wrapping_add_signed(down)),
        );
        let [east, south] = hash::vector(column, row);
        let east = east.mul_add(JITTER * UNIT, (across as f32 + 0.5) - x.fraction);
        (east, south.mul_add(JITTER * UNIT, (down as f32 + 0.5) - y.fraction), hash::point(column, row))
    }

    /// The way is NaN where a coordinate is not finite.
    #[inline(always)]
    pub fn nearest(&self) -> Nearest<N> {
        let (mut nearest, mut least) =
            (Nearest { east: [f32::NAN; N], south: [f32::NAN; N], hashes: [0; N] }, [f32::INFINITY; N]);
        for down in -REACH..REACH + 1 {
            for across in -REACH..REACH + 1 {
                for (lane, least) in least.iter_mut().enumerate() {
                    let (east, south, hash) = self.site(lane, across, down);
                    let square = east.mul_add(east, south * south);
                    let is_nearer = square < *least;
                    *least = if is_nearer { square } else { *least };
                    nearest.east[lane] = if is_nearer { east } else { nearest.east[lane] };
                    nearest.south[lane] = if is_nearer { south } else { nearest.south[lane] };
                    nearest.hashes[lane] = if is_nearer { hash } else { nearest.hashes[lane] };
                }
            }
        }
        nearest
    }

    /// The distance to the nearest border between sites, and its slopes eastward and southward.
    #[inline(always)]
    pub fn border(&self) -> [[f32; N]; 3] {
        let nearest = self.nearest();
        let (mut least, [mut eastward, mut southward]) = ([f32::INFINITY; N], [[f32::NAN; N]; 2]);
        for down in -REACH..REACH + 1 {
            for across in -REACH..REACH + 1 {
                for lane in 0..N {
                    let (east, south, _) = self.site(lane, across, down);
                    let (own_east, own_south) = (nearest.east[lane], nearest.south[lane]);
                    let (gap_east, gap_south) = (own_east - east, own_south - south);
                    // For the nearest site itself these are NaN, which is never less.
                    let inverse = 1.0 / gap_east.mul_add(gap_east, gap_south * gap_south).sqrt();
                    let (inward_east, inward_south) = (gap_east * inverse, gap_south * inverse);
                    let distance = -0.5 * (own_east + east).mul_add(inward_east, (own_south + south) * inward_south);
                    let is_nearer = distance < least[lane];
                    least[lane] = if is_nearer { distance } else { least[lane] };
                    eastward[lane] = if is_nearer { inward_east } else { eastward[lane] };
                    southward[lane] = if is_nearer { inward_south } else { southward[lane] };
                }
            }
        }
        for lane in 0..N {
            // Rounding can put a sample just over the border.
            least[lane] = least[lane].abs() + 0.0 * eastward[lane];
        }
        [least, eastward, southward]
    }
}

impl<const N: usize> Nearest<N> {
    #[inline(always)]
    pub fn distance(&self, lane: usize) -> f32 {
        self.east[lane].mul_add(self.east[lane], self.south[lane] * self.south[lane]).sqrt()
    }

    /// From 0 to under 1, and unrelated to where the site is in its cell.
    #[inline(always)]
    pub fn value(&self, lane: usize) -> f32 {
        (hash::scramble(self.hashes[lane]) >> 8) as i32 as f32 / (1 << 24) as f32 + 0.0 * self.east[lane]
    }
}
