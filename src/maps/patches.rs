//! Terrain stitched from patches of other maps by roof tiling (Raffe, Zambetta and Li, 2011).

use crate::error::{Result, ensure};
use rayon::prelude::*;

/// How one patch fades into the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "lowercase"))]
pub enum Blend {
    /// Evenly, which leaves a crease at each end of the overlap
    Linear,
    /// Along an S curve, so that the slope has no jump
    Cubic,
}

/// How square maps are cut into `across` × `across` patches, and put together again.
///
/// Patches are cut with the same overlap as they are laid with, so laying them in order gives the map back.
/// Patch n is from sample n / across², and is the (n mod across²)th of that sample, row by row.
#[derive(Clone, Copy)]
pub struct Tiling {
    side: usize,
    across: usize,
    /// From one patch's start to the next.
    stride: usize,
    overlap: usize,
    blend: Blend,
}

impl Tiling {
    /// The overlap is widened by under `across` cells, if that is needed for the patches to fit exactly.
    pub fn new(side: usize, across: usize, overlap: usize, blend: Blend) -> Result<Self> {
        ensure!((2..=16).contains(&across), "a map cannot be {across} patches across", "choose from 2 to 16");
        ensure!(
            (4 * across * across..=4097).contains(&side),
            "{across} patches across do not suit a size of {side}",
            "choose a size from 4 times its square up to 4097"
        );
        let most = (side - across * across) / (across + 1);
        ensure!(
            overlap <= most,
            "an overlap of {overlap} cells would reach past the next patch",
            "the most here is {most}"
        );
        let stride = (side - overlap) / across;
        Ok(Self { side, across, stride, overlap: side - across * stride, blend })
    }

    pub fn default_overlap(side: usize, across: usize) -> usize {
        side / (2 * across.clamp(2, 16) + 1)
    }

    pub fn overlaps(&self) -> bool {
        self.overlap > 0
    }

    /// The patches in a layout, which is also how many each sample gives.
    pub fn slots(&self) -> usize {
        self.across * self.across
    }

    pub fn check(&self, genes: &[usize], samples: usize) -> Result<()> {
        let (given, slots, patches) = (genes.len(), self.slots(), samples * self.slots());
        ensure!(given == slots, "the layout has {given} patches", "it needs {slots}");
        ensure!(
            genes.iter().all(|&gene| gene < patches),
            "the layout names a patch that no sample has",
            "they are numbered below {patches}"
        );
        Ok(())
    }

    fn patch_row<'a>(&self, samples: &'a [Vec<f64>], gene: usize, row: usize) -> &'a [f64] {
        let (top, left) = (gene % self.slots() / self.across * self.stride, gene % self.across * self.stride);
        &samples[gene / self.slots()][(top + row) * self.side + left..][..self.stride + self.overlap]
    }

    /// The later patch's share, at each cell of an overlap.
    fn weights(&self) -> Vec<f64> {
        let shares = (1..=self.overlap).map(|cell| cell as f64 / (self.overlap + 1) as f64);
        shares.map(|t| if self.blend == Blend::Cubic { t * t * (3.0 - 2.0 * t) } else { t }).collect()
    }

    /// Lays each row of patches from west to east, and each such row over the one north of it.
    pub fn stitch(&self, samples: &[Vec<f64>], genes: &[usize]) -> Vec<f64> {
        let weights = self.weights();
        let lay_row = |course: usize, row: usize, out: &mut [f64]| {
            for (slot, &gene) in genes[course * self.across..][..self.across].iter().enumerate() {
                let (patch, out) = (self.patch_row(samples, gene, row), &mut out[slot * self.stride..]);
                let shared = if slot == 0 { 0 } else { self.overlap };
                out.iter_mut()
                    .zip(&patch[..shared])
                    .zip(&weights)
                    .for_each(|((under, over), weight)| *under += (over - *under) * weight);
                out[shared..patch.len()].copy_from_slice(&patch[shared..]);
            }
        };
        let mut map = vec![0.0; self.side * self.side];
        map.par_chunks_mut(self.side).with_min_len(32).enumerate().for_each_init(
            || vec![0.0; self.side],
            |north, (row, out)| {
                let course = (row / self.stride).min(self.across - 1);
                let within = row - course * self.stride;
                lay_row(course, within, out);
                if let Some(weight) = weights.get(within).filter(|_| course > 0) {
                    lay_row(course - 1, within + self.stride, north);
                    out.iter_mut().zip(north.iter()).for_each(|(over, under)| *over = under + (*over - under) * weight);
                }
            },
        );
        map
    }

    /// The root mean square of the height gaps between neighbouring patches, along the middle of their overlaps.
    pub fn mismatch(&self, samples: &[Vec<f64>], genes: &[usize]) -> f64 {
        let at = |slot: usize, row: usize, column: usize| self.patch_row(samples, genes[slot], row)[column];
        let (near, far) = (self.overlap / 2, self.stride + self.overlap / 2 - usize::from(self.overlap == 0));
        let (mut sum, mut count) = (0.0, 0.0);
        for (slot, along) in (0..self.slots()).flat_map(|slot| (0..self.stride).map(move |along| (slot, along))) {
            let east = (slot % self.across + 1 < self.across).then(|| at(slot, along, far) - at(slot + 1, along, near));
            let south =
                (slot + self.across < self.slots()).then(|| at(slot, far, along) - at(slot + self.across, near, along));
            for gap in east.into_iter().chain(south) {
                (sum, count) = (sum + gap * gap, count + 1.0);
            }
        }
        f64::sqrt(sum / count)
    }
}
