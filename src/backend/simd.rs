//! The vectorised interpreter: one kernel call for each step and strip.

use super::machine::{Machine, run};
use super::{Cells, Engine};
use crate::math::Isa;
use crate::tape::{Plan, Tape, Value};
use std::mem::MaybeUninit;

pub struct Simd {
    pub tape: Tape,
    pub machine: Machine,
    pub isa: &'static Isa,
}

impl Simd {
    pub fn new(tape: Tape, isa: &'static Isa) -> Self {
        Self { machine: Machine::new(Plan::new(&tape), isa), tape, isa }
    }
}

// SAFETY: the machine visits every cell, and its last call for each strip writes the output.
unsafe impl Engine for Simd {
    fn fill(&self, cells: Cells, out: &mut [MaybeUninit<f64>]) {
        // SAFETY: the machine passes its own workspace, and room for `length` results.
        self.machine.fill(cells, out, |base, out, length| unsafe { run(&self.machine.per_cell, base, out, length) });
    }

    fn point(&self, x: f64, y: f64) -> f64 {
        let mut results: Vec<f64> = Vec::with_capacity(self.tape.values.len());
        for value in &self.tape.values {
            results.push(match *value {
                Value::X => x,
                Value::Y => y,
                Value::Constant(bits) => f64::from_bits(bits),
                Value::Input(_) => f64::NAN,
                Value::Call(function, arguments) => self.isa.apply(function, arguments.map(|k| results[k as usize])),
            });
        }
        results[self.tape.roots[0].0 as usize]
    }
}
