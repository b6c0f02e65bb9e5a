//! Cuts a program at its whole-map operators, so that everything between them runs on the fast tape.

use crate::backend::{Backend, Cells, Compiled};
use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap, MAX_CELLS_IN_MEMORY};
use crate::maps::{bytes_needed, filters, generate};
use crate::math::Isa;
use crate::math::random::derive_seed;
use crate::memory;
use crate::program::{Node, Op, Program};

/// One step of a stack machine whose values are maps.
enum Stage {
    /// Pushes a map. Occurrences count from the start of the program, and each draws its own numbers.
    Generate { op: Op, parameters: Vec<f64>, occurrence: u64 },
    /// Replaces the top map.
    Filter(Op),
    /// Replaces the top `inputs` maps by one.
    Cells { compiled: Compiled, inputs: usize },
}

/// Any program, ready to be sampled as a whole map.
pub struct Renderer {
    stages: Vec<Stage>,
    /// The most maps that are held at once.
    live_maps: usize,
}

/// The per-cell expression under a filter, or at the root.
#[derive(Default)]
struct Part {
    filter: Option<Op>,
    /// The index just past its last node.
    end: usize,
    nodes: Vec<Node>,
    inputs: usize,
}

impl Part {
    fn read_next_map(&mut self) {
        self.nodes.push(Node { op: Op::Input, value: self.inputs as f64 });
        self.inputs += 1;
    }
}

impl Renderer {
    pub fn new(program: &Program, backend: Backend) -> Result<Self> {
        let compile = |program: &Program, inputs| {
            Ok(Stage::Cells { compiled: Compiled::new(program, backend, Isa::active())?, inputs })
        };
        if !program.is_map_program() {
            return Ok(Self { stages: vec![compile(program, 0)?], live_maps: 1 });
        }
        let (nodes, sizes, is_seeded) = (program.nodes(), program.subtree_sizes(), program.is_seeded());
        let (mut stages, mut parts) = (Vec::new(), vec![Part { end: nodes.len(), ..Part::default() }]);
        let (mut at, mut occurrence) = (0, 0);
        while let Some(part) = parts.last_mut() {
            if at == part.end {
                let part = parts.pop().unwrap_or_default();
                if part.nodes[0].op != Op::Input {
                    stages.push(compile(&Program::from_nodes(part.nodes), part.inputs)?);
                }
                stages.extend(part.filter.map(Stage::Filter));
                continue;
            }
            let op = nodes[at].op;
            if op.is_generator() {
                part.read_next_map();
                let parameters = nodes[at + 1..at + sizes[at]].iter().map(|node| node.value).collect();
                stages.push(Stage::Generate { op, parameters, occurrence });
                (at, occurrence) = (at + op.arity(), occurrence + 1);
            } else if op.needs_whole_map() {
                part.read_next_map();
                parts.push(Part { filter: Some(op), end: at + sizes[at], ..Part::default() });
            } else {
                part.nodes.push(if op == Op::Power && is_seeded { Op::RealPower.into() } else { nodes[at] });
            }
            at += 1;
        }
        let held_while_running = stages.iter().scan(0, |held, stage| {
            let (before, taken) = (
                *held,
                match stage {
                    Stage::Generate { .. } => 0,
                    Stage::Filter(_) => 1,
                    Stage::Cells { inputs, .. } => *inputs,
                },
            );
            *held = before + 1 - taken;
            Some(before + 1)
        });
        // Transforms need about two maps of working space.
        Ok(Self { live_maps: held_while_running.max().unwrap_or(1) + 2, stages })
    }

    /// The code of a program that has heights at lone points.
    #[inline]
    pub fn pointwise(&self) -> Option<&Compiled> {
        match &self.stages[..] {
            [Stage::Cells { compiled, .. }] => Some(compiled),
            _ => None,
        }
    }

    pub fn render(&self, grid: &Grid, seed: u64) -> Result<HeightMap> {
        grid.check_fits_in_memory()?;
        let (size @ [width, height], live) = ([grid.width(), grid.height()], self.live_maps);
        ensure!(
            live * grid.cell_count() <= 2 * MAX_CELLS_IN_MEMORY,
            "this map program holds {live} maps at once, which at {width}x{height} is over the limit of 4 GB",
            "use a smaller size, or fewer generators"
        );
        let (xs, ys) = (grid.xs(), grid.ys());
        let mut stack: Vec<Vec<f64>> = Vec::new();
        for stage in &self.stages {
            let map = match stage {
                Stage::Generate { op, parameters, occurrence } => {
                    memory::check(bytes_needed(*op, size))?;
                    generate(*op, parameters, size, derive_seed(&[seed, *occurrence]))
                }
                Stage::Filter(op) => {
                    memory::check(bytes_needed(*op, size))?;
                    filters::apply(*op, &stack.pop().unwrap_or_default(), size)
                }
                Stage::Cells { compiled, inputs } => {
                    let maps = stack.split_off(stack.len() - inputs);
                    compiled.try_sample(Cells {
                        inputs: &maps.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                        ..Cells::new(&xs, &ys)
                    })?
                }
            };
            stack.push(map);
        }
        HeightMap::new(*grid, stack.pop().unwrap_or_default())
    }
}

impl Program {
    /// Samples any program, map programs included. Generators such as `fftGen` draw on `seed`; others ignore it.
    ///
    /// # Errors
    /// If the maps that it needs would not fit in memory.
    pub fn render(&self, grid: &Grid, seed: u64) -> Result<HeightMap> {
        Renderer::new(self, Backend::Auto)?.render(grid, seed)
    }
}
