//! A person's program, as a search goes on from it.

use super::emitters::end_with_stub;
use crate::error::{Result, ensure};
use crate::genome::Genome;
use crate::program::Op;
use crate::terrain::Terrain;
use serde::{Deserialize, Serialize};

/// Starts the line that says how a file was grown, which is not true of what is grown from it.
pub const PROVENANCE: &str = "# Grown by orogen with";
/// A longer program would make each candidate slow.
const MOST_NODES: usize = 5000;

#[derive(Clone, Serialize, Deserialize)]
pub struct Start {
    /// Its last definition has a name, and its files are named from the working folder.
    text: String,
    seed: u64,
    /// Every child has all of these.
    pub names: Vec<String>,
    is_level: bool,
    pub is_eroded: bool,
}

impl Start {
    pub fn of(terrain: &Terrain) -> Result<Self> {
        let (program, mut genome) = (terrain.program(), terrain.genome());
        let nodes = program.node_count();
        ensure!(nodes <= MOST_NODES, "the program to grow from has {nodes} nodes", "the limit is {MOST_NODES}");
        // It says for itself why it cannot be sampled, if it reads a file that it may not.
        terrain.sample(&terrain.grid()?.resized(2, 2)?)?;
        if let Some(images) = &terrain.blueprint().workshop.images {
            genome.rename_files(|name| images.path_of(name).to_string_lossy().into());
        }
        let root = genome.root();
        if genome.definitions[root].name.is_none() {
            genome.rename(root, &genome.unused_name("original"));
        }
        Ok(Self {
            text: genome.to_string().split_inclusive('\n').filter(|line| !line.starts_with(PROVENANCE)).collect(),
            seed: terrain.seed(),
            names: genome.definitions.iter().filter_map(|definition| definition.name.clone()).collect(),
            is_level: program.nodes()[0].op.is_level(),
            is_eroded: program.uses(Op::Erode),
        })
    }

    pub fn genome(&self) -> Genome {
        let mut genome = Genome::read(&self.text);
        genome.seed = Some(self.seed);
        if !self.is_level {
            let land = genome.use_of_root();
            end_with_stub(&mut genome, land);
        }
        genome
    }
}
