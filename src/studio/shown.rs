//! What the page asks to see, and the limits on the work that one request may cause.

use super::lock;
use crate::error::{Error, Result, ensure};
use crate::files::heights::layout::{Layout, Quarry, Sample};
use crate::grid::{Grid, HeightMap};
use crate::program::{Op, Program};
use crate::terrain::Terrain;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex};

/// The most work for one request, in nanoseconds of one core, roughly.
const MOST_WORK: usize = 5_000_000_000;
const MOST_NODES: usize = 10_000;
const MOST_SAMPLES: usize = 48;

/// As the page sends it and the project stores it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Shown {
    /// The text of a terrain, and the seed that the page has chosen for it.
    Program {
        program: String,
        seed: u64,
    },
    Patches {
        layout: Layout,
    },
}

fn work(program: &Program, cells: usize) -> usize {
    let of_node = |op: Op| match op {
        Op::Erode | Op::ReadAt => 40 * cells,
        Op::Island => 200_000_000 + 10 * cells,
        Op::FftGen | Op::Fft | Op::DiamondSquare => 60 * cells,
        Op::Fbm | Op::Ridged => 20 * cells,
        _ if op.is_seeded_noise() => 10 * cells,
        _ if op.needs_whole_map() || op == Op::CellNoise => 10 * cells,
        _ => cells,
    };
    let mut boards = 0;
    program.fold(|_, node, values: &[f64]| {
        if let (Op::Erode, &[.., cells]) = (node.op, values) {
            // Whatever shapes a board is sampled on it.
            boards += (cells as usize).next_power_of_two().pow(2) * (500 + 10 * program.node_count());
        }
        node.value
    });
    program.nodes().iter().map(|node| of_node(node.op)).sum::<usize>() + boards
}

/// Refuses to sample these programs on this many cells if it would keep the studio busy for long.
pub fn check_work<'a>(programs: impl IntoIterator<Item = &'a Program>, cells: usize) -> Result<()> {
    let (nodes, work) = programs
        .into_iter()
        .fold((0, 0), |sums, program| (sums.0.max(program.node_count()), sums.1 + work(program, cells)));
    ensure!(
        nodes <= MOST_NODES,
        "a program of {nodes} nodes is over the studio's limit of {MOST_NODES}",
        "use `orogen sample`"
    );
    ensure!(
        work <= MOST_WORK,
        "that is too much work for the studio at this size",
        "lower the resolution, or use `orogen sample`"
    );
    Ok(())
}

/// The maps of the last quarry, since each round of patches asks for the same ones many times.
#[derive(Default)]
pub struct QuarryCache(Mutex<Option<(Quarry, Maps)>>);

type Maps = Arc<Vec<Vec<f64>>>;

impl QuarryCache {
    pub fn maps(&self, quarry: &Quarry) -> Result<Maps> {
        if let Some((_, maps)) = lock(&self.0).as_ref().filter(|cached| cached.0 == *quarry) {
            return Ok(maps.clone());
        }
        ensure!(quarry.size <= 513, "the studio's patch terrains are at most 513 cells a side", "use `orogen patches`");
        ensure!(
            quarry.samples.len() <= MOST_SAMPLES,
            "the studio holds at most {MOST_SAMPLES} samples",
            "start afresh"
        );
        let texts = quarry
            .samples
            .iter()
            .filter_map(|sample| if let Sample::Program { program, .. } = sample { Some(program) } else { None });
        check_work(&texts.map(|text| Program::parse(text)).collect::<Result<Vec<_>>>()?, quarry.size * quarry.size)?;
        // With no folder, a layout cannot make the studio read a file.
        let maps = Arc::new(quarry.maps(None)?);
        *lock(&self.0) = Some((quarry.clone(), maps.clone()));
        Ok(maps)
    }
}

impl Shown {
    /// `None` for patches.
    pub fn terrain(&self) -> Result<Option<Terrain>> {
        let Self::Program { program, seed } = self else { return Ok(None) };
        let terrain: Terrain = program.parse()?;
        Ok(Some(if terrain.program().draws_on_seed() { terrain.with_seed(*seed) } else { terrain }))
    }

    /// All of it, on `side` × `side` cells.
    pub fn render(&self, side: usize, cache: &QuarryCache) -> Result<HeightMap> {
        if let Self::Patches { layout } = self {
            let map = layout.stitch(&cache.maps(&layout.quarry)?)?;
            let grid = map.grid().resized(side, side)?;
            return map.resampled(grid);
        }
        let terrain = self.terrain()?.ok_or_else(|| Error::new("there is nothing to show"))?;
        sample(&terrain, &terrain.grid()?.resized(side, side)?)
    }
}

/// Unless that is too much work.
pub fn sample(terrain: &Terrain, grid: &Grid) -> Result<HeightMap> {
    check_work([terrain.program()], grid.cell_count()).and_then(|()| terrain.sample(grid))
}
