//! The plain definition: visit every node of the program as written, once for each point.

use super::{Cells, Engine};
use crate::math::{Function, Isa};
use crate::program::{Meaning, Op, Program};
use std::mem::MaybeUninit;

pub struct Tree {
    program: Program,
    isa: &'static Isa,
}

impl Tree {
    pub fn new(program: &Program, isa: &'static Isa) -> Self {
        Self { program: program.clone(), isa }
    }

    fn walk(&self, x: f64, y: f64, input: impl Fn(usize) -> f64) -> f64 {
        self.program.fold(|_, node, arguments: &[f64]| match (node.op, node.op.meaning()) {
            (_, Meaning::Pointwise(function)) => {
                self.isa.apply(function, std::array::from_fn(|k| arguments.get(k).copied().unwrap_or_default()))
            }
            (Op::X, _) => x,
            (Op::Y, _) => y,
            (Op::NoiseXy, _) => self.isa.apply(Function::Noise, [x, y, 0.0, 0.0]),
            (Op::Input, _) => input(node.value as usize),
            _ => node.value,
        })
    }
}

// SAFETY: the loop writes each element of `out`.
unsafe impl Engine for Tree {
    fn fill(&self, cells: Cells, out: &mut [MaybeUninit<f64>]) {
        let width = cells.xs.len();
        for (index, height) in out.iter_mut().enumerate() {
            let input = |map: usize| cells.inputs[map][cells.first_row * width + index];
            height.write(self.walk(cells.xs[index % width], cells.ys[index / width], input));
        }
    }

    fn point(&self, x: f64, y: f64) -> f64 {
        self.walk(x, y, |_| f64::NAN)
    }
}
