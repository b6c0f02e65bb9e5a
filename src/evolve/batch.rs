//! Scores a whole generation as one program with many roots.
//!
//! Children share most of their subtrees, so the generation is merged into one graph, in which each subtree is
//! computed once. It runs a row at a time, and each root keeps only its last three rows and its accessibility bits.
//! No map is ever stored, which keeps the work in cache and memory flat.

use crate::backend::{Backend, Machine};
use crate::error::Result;
use crate::grid::Grid;
use crate::math::Isa;
use crate::measure::{CellMask, Counts, Goal, RowWindow, steepness_limit};
use crate::program::Program;
use crate::simplify::Graph;
use crate::tape::{Plan, Tape};
use crate::terrain::Terrain;
use rayon::prelude::*;
use std::ops::Range;

/// More nodes than this in one graph gain nothing, and would let memory grow with the programs.
const MOST_NODES: usize = 100_000;
/// Each band of rows also computes the row above and below it.
const SHORTEST_BAND: usize = 16;

/// What a search may use. None of it changes a result.
#[derive(Clone, Copy)]
pub struct Resources {
    pub backend: Backend,
    /// In bytes.
    pub memory: usize,
}

impl Default for Resources {
    fn default() -> Self {
        Self { backend: Backend::Auto, memory: 1 << 30 }
    }
}

pub fn count_cells(programs: &[&Program], grid: &Grid, goal: &Goal, resources: Resources) -> Result<Vec<Counts>> {
    if matches!(resources.backend, Backend::Tree | Backend::Jit) {
        let alone = |program: &&Program| {
            Ok(Terrain::with_backend(program, resources.backend)?
                .sample(grid)?
                .accessible(goal.slope, goal.stencil)
                .counts())
        };
        return programs.par_iter().map(alone).collect();
    }
    let bands = rayon::current_num_threads().min(grid.height().div_ceil(SHORTEST_BAND));
    // At worst each node has a slot in each band, besides its share of the graph and the plan.
    let (node_bytes, root_bytes) =
        (bands * 8 * (grid.width() + 64) + 400, bands * 24 * (grid.width() + 48) + grid.cell_count() / 2);
    let (mut counts, mut rest) = (Vec::with_capacity(programs.len()), programs);
    while !rest.is_empty() {
        let (mut nodes, mut roots) = (0, 0);
        let fitting = rest.iter().take_while(|program| {
            (nodes, roots) = (nodes + program.node_count(), roots + 1);
            nodes <= MOST_NODES && nodes * node_bytes + roots * root_bytes <= resources.memory / 2
        });
        let (batch, later) = rest.split_at(fitting.count().max(1));
        counts.extend(count_together(batch, grid, goal, bands));
        rest = later;
    }
    Ok(counts)
}

fn count_together(programs: &[&Program], grid: &Grid, goal: &Goal, bands: usize) -> Vec<Counts> {
    let mut graph = Graph::with_capacity(programs.iter().map(|program| program.node_count()).sum::<usize>() / 3);
    let roots: Vec<_> = programs.iter().map(|program| graph.add(program)).collect();
    let mut distinct = roots.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let machine = Machine::with_strip(Plan::new(&Tape::lower(&graph, &distinct)), Isa::active(), grid.width());

    let band = |index: usize| {
        mark_band(
            &machine,
            distinct.len(),
            grid,
            goal,
            index * grid.height() / bands..(index + 1) * grid.height() / bands,
        )
    };
    let parts: Vec<_> = (0..bands).into_par_iter().map(band).collect();
    let words = grid.width().div_ceil(64);
    let rows = || parts.iter().flat_map(|part| part.chunks_exact(words * distinct.len()));
    let count = |root: usize| {
        let mut mask = CellMask::empty(grid.width(), grid.height());
        for (index, row) in rows().enumerate() {
            mask.row_mut(index).copy_from_slice(&row[root * words..][..words]);
        }
        mask.counts()
    };
    let counts: Vec<_> = (0..distinct.len()).into_par_iter().map(count).collect();
    roots.iter().map(|root| counts[distinct.partition_point(|other| other < root)]).collect()
}

/// The bits of the accessible cells: for each of these rows, each root's words.
fn mark_band(machine: &Machine, roots: usize, grid: &Grid, goal: &Goal, rows: Range<usize>) -> Vec<u64> {
    let (mut workspace, limit, ys) = (machine.workspace(), steepness_limit(goal.slope), grid.ys());
    let (mut window, words) = (RowWindow::new(grid, goal.stencil, roots), grid.width().div_ceil(64));
    let mut bits = vec![0; rows.len() * roots * words];
    workspace.set_columns(&grid.xs());
    let needed = rows.start.saturating_sub(1)..(rows.end + 1).min(grid.height());
    for (offset, row) in needed.clone().enumerate() {
        // A strip holds as many rows as columns.
        if offset % grid.width() == 0 {
            workspace.set_rows(&ys[row..(row + grid.width()).min(needed.end)]);
        }
        workspace.enter_row(offset % grid.width());
        for root in 0..=roots {
            if root < roots {
                window.write_row(root, row, |cells| workspace.run_root(root, cells));
            }
            // Slopes lag by one root: reading a row at an offset stalls while its stores are still in flight.
            let Some(earlier) = root.checked_sub(1) else { continue };
            for ready in window.ready_after(row).filter(|ready| rows.contains(ready)) {
                window.mark_accessible(
                    earlier,
                    ready,
                    limit,
                    &mut bits[((ready - rows.start) * roots + earlier) * words..][..words],
                );
            }
        }
    }
    bits
}
