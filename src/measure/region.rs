//! The largest 4-connected group of cells, found by joining runs of bits rather than single cells.

use super::CellMask;
use crate::error::Result;
use crate::math::{Isa, Lanes, VectorJob};
use crate::memory;

/// A union-find over numbered things, such as runs in row order. A group's root is its first.
pub(super) struct Groups {
    pub parents: Vec<u32>,
}

impl Groups {
    #[inline(always)]
    pub fn root(&mut self, mut run: u32) -> u32 {
        loop {
            let parent = self.parents[run as usize];
            let grandparent = self.parents[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parents[run as usize] = grandparent;
            run = grandparent;
        }
    }

    #[inline(always)]
    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b) as usize] = a.min(b);
    }
}

/// The first bit of each run in a word.
#[inline(always)]
fn starts(word: u64) -> u64 {
    word & !(word << 1)
}

/// Visits the bits of each run in a word, lowest first.
#[inline(always)]
fn for_each_run(mut word: u64, mut visit: impl FnMut(u64)) {
    while word != 0 {
        let rest = word & word.wrapping_add(word & word.wrapping_neg());
        visit(word ^ rest);
        word = rest;
    }
}

/// Runs are cut at word boundaries, so that each is one word's worth of bits, and joined again as neighbours.
#[inline(always)]
fn main_region(mask: &CellMask) -> CellMask {
    let (words, length) = (mask.words(), mask.words_per_row());
    let (mut first_runs, mut count) = (Vec::with_capacity(words.len()), 0);
    for &word in words {
        first_runs.push(count);
        count += starts(word).count_ones();
    }
    let mut groups = Groups { parents: (0..count).collect() };
    let mut sizes = Vec::with_capacity(count as usize);
    let mut column = 0;
    for (index, &word) in words.iter().enumerate() {
        for_each_run(word, |bits| sizes.push(bits.count_ones()));
        if column > 0 && word & words[index - 1] >> 63 == 1 {
            groups.join(first_runs[index] - 1, first_runs[index]);
        }
        column = if column + 1 == length { 0 } else { column + 1 };
        let Some(above) = index.checked_sub(length) else { continue };
        let mut contacts = starts(word & words[above]);
        while contacts != 0 {
            let up_to_here = contacts ^ (contacts - 1);
            let upper = first_runs[above] + (starts(words[above]) & up_to_here).count_ones() - 1;
            groups.join(upper, first_runs[index] + (starts(word) & up_to_here).count_ones() - 1);
            contacts &= contacts - 1;
        }
    }

    let mut roots = groups.parents;
    for run in 0..roots.len() {
        roots[run] = roots[roots[run] as usize];
        sizes[roots[run] as usize] += std::mem::take(&mut sizes[run]);
    }
    let largest = sizes.iter().max();
    let main = sizes.iter().position(|size| Some(size) == largest).unwrap_or_default() as u32;
    let mut region = CellMask::empty(mask.width(), mask.height());
    let mut run = 0;
    for (kept, &word) in region.words_mut().iter_mut().zip(words) {
        for_each_run(word, |bits| {
            *kept |= bits & u64::from(roots[run] == main).wrapping_neg();
            run += 1;
        });
    }
    region
}

/// The main region's size, and how many of its cells are on its edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "files", derive(serde::Serialize, serde::Deserialize))]
pub struct Counts {
    pub accessible: usize,
    pub edges: usize,
}

/// A job only so that it is compiled with the CPU's bit-counting instructions.
struct Count<'a>(&'a CellMask);

impl VectorJob for Count<'_> {
    type Output = Counts;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Counts {
        let region = main_region(self.0);
        Counts { accessible: region.count(), edges: region.edges().count() }
    }
}

impl CellMask {
    /// The largest 4-connected group of cells. On a tie, the first in row order.
    pub fn main_region(&self) -> Self {
        main_region(self)
    }

    /// Fails unless there is memory to find its regions: two numbers for each run, and one for each word.
    pub fn check_room_for_regions(&self) -> Result<()> {
        let runs: usize = self.words().iter().map(|&word| starts(word).count_ones() as usize).sum();
        memory::check((2 * runs + self.words().len()) * size_of::<u32>() + 2 * size_of_val(self.words()))
    }

    pub fn counts(&self) -> Counts {
        Isa::active().run(Count(self))
    }
}
