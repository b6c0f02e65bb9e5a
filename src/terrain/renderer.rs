//! Cuts a program at its whole-map operators, so that everything between them runs on the fast tape.

use crate::backend::{Backend, Cells, Compiled};
use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap, MAX_CELLS_IN_MEMORY};
use crate::maps::{bytes_needed, filters, generate};
use crate::math::Isa;
use crate::math::random::derive_seed;
use crate::memory;
use crate::program::{Dag, Id, Node, Op, Program, Term, dependencies};
use crate::tape::Bindings;
use rustc_hash::{FxHashMap, FxHashSet};

/// The maps of working space that a transform needs, roughly.
const WORKING_MAPS: usize = 2;

enum Work {
    /// Occurrences count from the start of the program, and each draws its own numbers.
    Generate {
        op: Op,
        parameters: Vec<f64>,
        occurrence: u64,
    },
    Filter(Op),
    Cells(Compiled),
}

/// Makes one map.
struct Stage {
    work: Work,
    /// The earlier stages whose maps it reads.
    inputs: Vec<usize>,
    /// Those of them that no later stage reads.
    releases: Vec<usize>,
}

/// Any program, ready to be sampled as a whole map.
pub struct Renderer {
    stages: Vec<Stage>,
    /// The most maps that are held at once.
    live_maps: usize,
    seed: u64,
}

/// The terms that become maps: whole-map operators, what filters read, the root, and whatever would otherwise have
/// to be worked out again from several maps.
fn cuts(dag: &Dag, order: &[Id]) -> FxHashSet<Id> {
    let (mut cuts, mut reads_maps, mut used) = <(FxHashSet<Id>, FxHashSet<Id>, FxHashSet<Id>)>::default();
    for &id in order {
        let term = dag.term(id);
        let is_whole = term.node.op.needs_whole_map();
        for &argument in term.arguments().iter().filter(|_| !term.node.op.is_generator()) {
            let is_shared = !used.insert(argument) && reads_maps.contains(&argument);
            cuts.extend((is_whole || is_shared).then_some(argument));
        }
        if is_whole || term.arguments().iter().any(|argument| reads_maps.contains(argument)) {
            reads_maps.insert(id);
        }
        cuts.extend(is_whole.then_some(id));
    }
    cuts.extend(order.last());
    cuts
}

/// The program of `top` down to the terms that `stages` make, and the stages that it reads.
fn part(dag: &Dag, top: Id, stages: &FxHashMap<Id, usize>, is_seeded: bool) -> (Program, Vec<usize>) {
    let shallow = |id| if stages.contains_key(&id) { Term::new(Op::Input, &[]) } else { dag.term(id) };
    let inputs: Vec<_> = dependencies(top, shallow).into_iter().filter(|id| stages.contains_key(id)).collect();
    let numbers: FxHashMap<Id, u32> = inputs.iter().copied().zip(0..).collect();
    let term = |id| match (numbers.get(&id), dag.term(id)) {
        (Some(&number), _) => Term::new(Node { op: Op::Input, value: number.into() }, &[]),
        (_, term) if term.node.op == Op::Power && is_seeded => Term { node: Op::RealPower.into(), ..term },
        (_, term) => term,
    };
    (Program::sharing(top, term), inputs.iter().map(|id| stages[id]).collect())
}

impl Renderer {
    pub fn new(program: &Program, backend: Backend, bindings: &Bindings) -> Result<Self> {
        let seed = bindings.seed;
        let compile = |program: &Program| Compiled::new(program, backend, Isa::active(), bindings).map(Work::Cells);
        if !program.is_map_program() {
            let stage = Stage { work: compile(program)?, inputs: Vec::new(), releases: Vec::new() };
            return Ok(Self { stages: vec![stage], live_maps: 1, seed });
        }
        let ((dag, root), is_seeded) = (Dag::of(program), program.has_generator());
        let order = dependencies(root, |id| dag.term(id));
        let (cuts, mut occurrences) = (cuts(&dag, &order), 0..);
        let (mut stages, mut stage_of) = (Vec::new(), FxHashMap::default());
        for id in order.into_iter().filter(|id| cuts.contains(id)) {
            let (term, op) = (dag.term(id), dag.term(id).node.op);
            let (work, inputs) = if op.is_generator() {
                let parameters = term.arguments().iter().map(|&argument| dag.term(argument).node.value).collect();
                (Work::Generate { op, parameters, occurrence: occurrences.next().unwrap_or_default() }, Vec::new())
            } else if op.needs_whole_map() {
                (Work::Filter(op), vec![stage_of[&term.arguments[0]]])
            } else {
                let (program, inputs) = part(&dag, id, &stage_of, is_seeded);
                (compile(&program)?, inputs)
            };
            stage_of.insert(id, stages.len());
            stages.push(Stage { work, inputs, releases: Vec::new() });
        }
        Ok(Self::releasing_early(stages, seed))
    }

    fn releasing_early(mut stages: Vec<Stage>, seed: u64) -> Self {
        let mut read_later = FxHashSet::default();
        for stage in stages.iter_mut().rev() {
            stage.releases = stage.inputs.iter().copied().filter(|&input| read_later.insert(input)).collect();
        }
        let (mut held, mut most) = (0, 0);
        for stage in &stages {
            most = most.max(held + 1);
            held = held + 1 - stage.releases.len();
        }
        Self { stages, live_maps: most + WORKING_MAPS, seed }
    }

    /// The code of a program that has heights at lone points.
    #[inline]
    pub fn pointwise(&self) -> Option<&Compiled> {
        match &self.stages[..] {
            [Stage { work: Work::Cells(compiled), .. }] => Some(compiled),
            _ => None,
        }
    }

    pub fn render(&self, grid: &Grid) -> Result<HeightMap> {
        grid.check_fits_in_memory()?;
        let (size @ [width, height], live) = ([grid.width(), grid.height()], self.live_maps);
        ensure!(
            live * grid.cell_count() <= 2 * MAX_CELLS_IN_MEMORY,
            "this map program holds {live} maps at once, which at {width}x{height} is over the limit of 4 GB",
            "use a smaller size, or fewer generators"
        );
        let (xs, ys) = (grid.xs(), grid.ys());
        let mut maps: Vec<Vec<f64>> = Vec::new();
        for stage in &self.stages {
            let inputs: Vec<_> = stage.inputs.iter().map(|&input| &maps[input][..]).collect();
            let map = match &stage.work {
                Work::Generate { op, parameters, occurrence } => {
                    memory::check(bytes_needed(*op, size))?;
                    generate(*op, parameters, size, derive_seed(&[self.seed, *occurrence]))
                }
                Work::Filter(op) => {
                    memory::check(bytes_needed(*op, size))?;
                    filters::apply(*op, inputs[0], size)
                }
                Work::Cells(compiled) => compiled.try_sample(Cells { inputs: &inputs, ..Cells::new(&xs, &ys) })?,
            };
            stage.releases.iter().for_each(|&input| maps[input] = Vec::new());
            maps.push(map);
        }
        HeightMap::new(*grid, maps.pop().unwrap_or_default())
    }
}
