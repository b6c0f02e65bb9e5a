//! Makes the board of each `erode` and `image`, so that what is left of a program only looks heights up.

use super::images::Images;
use super::renderer::Renderer;
use super::workshop::{Ingredients, Workshop};
use crate::backend::Backend;
use crate::error::{Result, ensure};
use crate::grid::{Bounds, Grid, HeightMap};
use crate::land::erosion::{Board, Controls, erode};
use crate::math::surface::{Layer, Surface};
use crate::program::{Dag, Id, Node, Op, Program, Term, dependencies};
use crate::tape::Bindings;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Each takes a tenth of a second or more, and stays in memory.
const MOST_BOARDS: usize = 32;

/// Makes the boards of one program, from the innermost out.
struct Maker<'a> {
    workshop: &'a Workshop,
    bounds: Bounds,
    /// What has been seen of the program, with lookups in place of its boards.
    dag: Dag,
    bindings: Bindings,
}

impl Maker<'_> {
    fn image(&self, file: &str) -> Result<Surface> {
        let heights = Images::get(self.workshop.images.as_deref(), file)?;
        let step = [0, 1].map(|axis| self.bounds.extent[axis] / (heights.size()[axis] - 1) as f64);
        Ok(Surface { heights, origin: self.bounds.origin, step, traces: None })
    }

    /// An argument of `erode` on its board. Outside the bounds, where it has no value, it takes the nearest inside.
    fn sample(&self, argument: Id, what: &str, grid: &Grid) -> Result<Vec<f64>> {
        let program = Program::sharing(argument, |id| self.dag.term(id));
        let mut values = Renderer::new(&program, Backend::Simd, &self.bindings)?.render(grid)?.into_heights();
        let nearest_inside = |axis: usize, index: usize| {
            let start = (self.bounds.origin[axis] - [grid.x(0), grid.y(0)][axis]) / grid.step()[axis];
            let first = start.floor() as usize + 1;
            let last = (start + self.bounds.extent[axis] / grid.step()[axis]).ceil() as usize - 1;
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

    fn erosion(&self, call: Term) -> Result<Surface> {
        let [uplift, age, hardness, sediment, hillslope, cells] = call.arguments;
        let number = |id: Id| self.dag.term(id).node.value;
        let board = Board::new(self.bounds, number(cells) as usize);
        let grid = board.grid()?;
        let controls = Controls { age: number(age), sediment: number(sediment), hillslope: number(hillslope) };
        let uplift = self.sample(uplift, "uplift", &grid)?;
        Ok(erode(&board, uplift, self.sample(hardness, "hardness", &grid)?, controls, self.bindings.seed))
    }

    /// `written` is the same call as it stands in the program, before any board under it became a lookup.
    fn board(&self, call: Term, written: Program, has_real_powers: bool) -> Result<Arc<Surface>> {
        if call.node.op == Op::Image {
            return self.image(&written.files()[0]).map(Arc::new);
        }
        let images = written.files().iter().map(|file| Images::get(self.workshop.images.as_deref(), file));
        let images = images.collect::<Result<_>>()?;
        let ingredients =
            Ingredients { call: written, bounds: self.bounds, seed: self.bindings.seed, has_real_powers, images };
        self.workshop.boards.get(ingredients, || self.erosion(call))
    }

    fn lookup(&mut self, board: Arc<Surface>) -> Term {
        let number = Node::constant(self.bindings.boards.len() as f64);
        self.bindings.boards.push(board);
        let leaves = [Op::X.into(), Op::Y.into(), Node::constant(Layer::Height.number()), number];
        Term::new(Op::Lookup, &leaves.map(|leaf| self.dag.add(Term::new(leaf, &[]))))
    }
}

/// The program with lookups in place of its boards, and those boards.
pub fn resolve(program: &Program, bounds: Bounds, seed: u64, workshop: &Workshop) -> Result<(Program, Bindings)> {
    let (given, root) = Dag::of(program);
    let order = dependencies(root, |id| given.term(id));
    let count = order.iter().filter(|&&id| given.term(id).node.op.is_board()).count();
    ensure!(
        count <= MOST_BOARDS,
        "this program has {count} calls of `erode` and `image`",
        "the limit is {MOST_BOARDS}"
    );
    let has_real_powers = program.has_generator();
    let mut maker = Maker { workshop, bounds, dag: Dag::default(), bindings: Bindings::of_seed(seed) };
    let mut made = FxHashMap::<Id, Id>::default();
    for id in order {
        let arguments: Vec<_> = given.term(id).arguments().iter().map(|argument| made[argument]).collect();
        let term = Term::new(given.term(id).node, &arguments);
        let term = match (term.node.op, &arguments[..]) {
            (op, _) if op.is_board() => {
                let written = Program::sharing(id, |id| given.term(id)).naming(program.files());
                maker.lookup(maker.board(term, written, has_real_powers)?)
            }
            (Op::ReadAt, &[board, x, y, layer]) => {
                Term::new(Op::Lookup, &[x, y, layer, maker.dag.term(board).arguments[3]])
            }
            // The parts are about to be parted from the generator that gives them this meaning.
            (Op::Power, _) if has_real_powers => Term::new(Op::RealPower, &arguments),
            _ => term,
        };
        made.insert(id, maker.dag.add(term));
    }
    Ok((Program::sharing(made[&root], |id| maker.dag.term(id)), maker.bindings))
}

impl Program {
    /// Samples any program, map programs included. Generators, seeded noises and erosion draw on `seed`.
    ///
    /// Eroded land covers the default view if that holds `grid`, and otherwise the view of `grid`.
    ///
    /// # Errors
    /// If the maps that it needs would not fit in memory, or it uses `image`.
    pub fn render(&self, grid: &Grid, seed: u64) -> Result<HeightMap> {
        if !self.has_board() {
            return Renderer::new(self, Backend::Auto, &Bindings::of_seed(seed))?.render(grid);
        }
        let (program, bindings) =
            resolve(self, Grid::default().bounds().or_those_of(grid), seed, &Workshop::default())?;
        Renderer::new(&program, Backend::Auto, &bindings)?.render(grid)
    }
}
