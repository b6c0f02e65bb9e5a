//! Makes the board of each `erode` and `image`, so that what is left of a program only looks heights up.

use super::images::Images;
use super::renderer::Renderer;
use crate::backend::Backend;
use crate::error::{Error, Result, ensure};
use crate::grid::{Bounds, Grid, HeightMap};
use crate::land::erosion::{Board, Controls, erode};
use crate::math::surface::{Layer, Shelved, Surface};
use crate::program::{Dag, Id, Node, Op, Program, Term, dependencies};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Each takes a tenth of a second or more, and stays in memory.
const MOST_BOARDS: usize = 32;

/// What boards depend on, beside their program.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub bounds: Bounds,
    pub seed: u64,
    pub images: Option<&'a Images>,
    /// Those of a terrain that this one is an edit of, which are used again wherever they still fit.
    pub earlier: &'a [Made],
}

/// A board, and all that it was made from.
#[derive(Clone)]
pub struct Made {
    recipe: (Program, Bounds, u64, bool),
    board: Arc<Shelved>,
}

/// A program whose boards are made.
pub struct Resolved {
    pub program: Program,
    /// The program can read them only while these live.
    pub boards: Arc<[Made]>,
}

impl Site<'_> {
    fn image(&self, file: &str) -> Result<Surface> {
        let heights = Images::get(self.images, file)?;
        let step = [0, 1].map(|axis| self.bounds.extent[axis] / (heights.size()[axis] - 1) as f64);
        Ok(Surface { heights, origin: self.bounds.origin, step, traces: None })
    }

    /// An argument of `erode` on its board. Outside the bounds, where it has no value, it takes the nearest inside.
    fn sample(&self, program: &Program, what: &str, grid: &Grid) -> Result<Vec<f64>> {
        let mut values = Renderer::new(program, Backend::Simd, self.seed)?.render(grid)?.into_heights();
        let nearest_inside = |axis: usize, index: usize| {
            let start = (self.bounds.origin[axis] - [grid.x(0), grid.y(0)][axis]) / grid.step()[axis];
            let (first, last) = (
                start.floor() as usize + 1,
                (start + self.bounds.extent[axis] / grid.step()[axis]).ceil() as usize - 1,
            );
            index.min(last).max(first.min(last))
        };
        for node in 0..values.len() {
            if !values[node].is_finite() {
                let (column, row) = (nearest_inside(0, node % grid.width()), nearest_inside(1, node / grid.width()));
                let (x, y, value) = (grid.x(column), grid.y(row), values[row * grid.width() + column]);
                ensure!(
                    value.is_finite(),
                    "the {what} of `erode` is {value} at ({x:.4}, {y:.4})",
                    "give it a finite value all over the terrain, for instance with `max` or `clamp`"
                );
                values[node] = value;
            }
        }
        Ok(values)
    }

    fn erosion(&self, dag: &Dag, call: Term) -> Result<Surface> {
        let ([uplift, age, hardness, sediment, hillslope, cells], number) =
            (call.arguments, |id: Id| dag.term(id).node.value);
        let board = Board::new(self.bounds, number(cells) as usize);
        let grid = board.grid()?;
        let sample = |id: Id, what: &str| self.sample(&Program::sharing(id, |id| dag.term(id)), what, &grid);
        let controls = Controls { age: number(age), sediment: number(sediment), hillslope: number(hillslope) };
        Ok(erode(&board, sample(uplift, "uplift")?, sample(hardness, "hardness")?, controls, self.seed))
    }

    pub fn resolve(&self, program: &Program) -> Result<Resolved> {
        let ((given, root), has_real_powers) = (Dag::of(program), program.has_generator());
        let order = dependencies(root, |id| given.term(id));
        let count = order.iter().filter(|&&id| given.term(id).node.op.is_board()).count();
        ensure!(
            count <= MOST_BOARDS,
            "this program has {count} calls of `erode` and `image`",
            "the limit is {MOST_BOARDS}"
        );

        let (mut dag, mut made, mut boards) = (Dag::default(), FxHashMap::<Id, Id>::default(), Vec::new());
        let here = [Op::X.into(), Op::Y.into(), Node::constant(Layer::Height.number())]
            .map(|leaf| dag.add(Term::new(leaf, &[])));
        for id in order {
            let arguments: Vec<_> = given.term(id).arguments().iter().map(|argument| made[argument]).collect();
            let term = Term::new(given.term(id).node, &arguments);
            let term = match (term.node.op, &arguments[..]) {
                (op @ (Op::Image | Op::Erode), &[first, ..]) => {
                    let recipe = (
                        Program::sharing(id, |id| given.term(id)).naming(program.files()),
                        self.bounds,
                        self.seed,
                        has_real_powers,
                    );
                    let board = match self.earlier.iter().find(|made| made.recipe == recipe) {
                        Some(made) => made.board.clone(),
                        None if op == Op::Image => {
                            Shelved::new(self.image(&program.files()[dag.term(first).node.value as usize])?).into()
                        }
                        None => Shelved::new(self.erosion(&dag, term)?).into(),
                    };
                    let number = dag.add(Term::new(Node::constant(board.number()), &[]));
                    boards.push(Made { recipe, board });
                    Term::new(Op::Lookup, &[here[0], here[1], here[2], number])
                }
                (Op::ReadAt, &[board, x, y, layer]) => {
                    Term::new(Op::Lookup, &[x, y, layer, dag.term(board).arguments[3]])
                }
                // The parts are about to be parted from the generator that gives them this meaning.
                (Op::Power, _) if has_real_powers => Term::new(Op::RealPower, &arguments),
                _ => term,
            };
            made.insert(id, dag.add(term));
        }
        Ok(Resolved { program: Program::sharing(made[&root], |id| dag.term(id)), boards: boards.into() })
    }

    /// The same, on threads of its own. Those of the caller's pool may all be waiting for this very terrain, and one
    /// that shared this work could be handed another query of it meanwhile.
    pub fn resolve_apart(&self, program: &Program) -> Result<Resolved> {
        let no_threads = |cause: &dyn std::fmt::Display| Error::new(format!("no thread could be started: {cause}"));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
        let pool = pool.map_err(|error| no_threads(&error))?;
        std::thread::scope(|scope| {
            let work = std::thread::Builder::new().spawn_scoped(scope, || pool.install(|| self.resolve(program)));
            work.map_err(|error| no_threads(&error))?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

impl Program {
    /// Samples any program, map programs included. Generators, seeded noises and erosion draw on `seed`.
    ///
    /// Eroded land covers the default view if that holds `grid`, and otherwise the view of `grid`.
    ///
    /// # Errors
    /// If the maps that it needs would not fit in memory, or it uses `image`.
    pub fn render(&self, grid: &Grid, seed: u64) -> Result<HeightMap> {
        let site = Site { bounds: Grid::default().bounds().or_those_of(grid), seed, images: None, earlier: &[] };
        let resolved = self.has_board().then(|| site.resolve(self)).transpose()?;
        Renderer::new(resolved.as_ref().map_or(self, |resolved| &resolved.program), Backend::Auto, seed)?.render(grid)
    }
}
