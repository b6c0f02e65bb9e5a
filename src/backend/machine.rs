//! A [`Plan`] laid out in memory and bound to kernels. It runs a strip of cells at a time.

use super::Cells;
use crate::math::{Aligned, BLOCK, Function, Isa, MAX_ARITY, StripKernel};
use crate::tape::{Place, Plan, Step};
use std::mem::MaybeUninit;
use std::ops::Range;

/// A dozen slots of this many cells stay in a 32 KB cache.
const STRIP: usize = 256;
/// Huge programs get shorter strips rather than a workspace of more values than this.
const ROOMY_WORKSPACE: usize = 1 << 21;

/// A step with its places as offsets into the workspace.
pub(super) struct Call {
    #[cfg_attr(not(feature = "jit"), expect(dead_code, reason = "only the JIT reads it"))]
    pub function: Function,
    pub kernel: StripKernel,
    /// `None` for the caller's buffer.
    pub out: Option<usize>,
    pub arguments: [usize; MAX_ARITY],
    /// Bit k is set if argument k is uniform.
    pub uniform: usize,
}

pub struct Machine {
    plan: Plan,
    /// The cells in a strip slot, a multiple of [`BLOCK`].
    strip: usize,
    per_column: Vec<Call>,
    per_row: Vec<Call>,
    pub(super) per_cell: Vec<Call>,
    /// Each root's part of `per_cell`.
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only a search has several"))]
    roots: Vec<Range<usize>>,
}

impl Machine {
    pub fn new(plan: Plan, isa: &Isa) -> Self {
        let strip = (ROOMY_WORKSPACE / plan.strips).min(STRIP);
        Self::with_strip(plan, isa, strip)
    }

    /// A machine whose strips hold at least `cells`.
    pub fn with_strip(plan: Plan, isa: &Isa, cells: usize) -> Self {
        let strip = cells.max(1).next_multiple_of(BLOCK);
        let offset = |place| match place {
            Place::Strip(slot) => Some(slot as usize * strip),
            Place::Uniform(slot) => Some(plan.strips * strip + slot as usize * BLOCK),
            Place::Output => None,
        };
        let bind = |step: &Step| Call {
            function: step.function,
            kernel: isa.strip_kernel(step.function),
            out: offset(step.out),
            arguments: step.arguments.map(|place| offset(place).unwrap_or_default()),
            uniform: (0..step.function.arity())
                .map(|k| usize::from(matches!(step.arguments[k], Place::Uniform(_))) << k)
                .sum(),
        };
        let [per_column, per_row, per_cell] =
            [&plan.per_column, &plan.per_row, &plan.per_cell].map(|steps| steps.iter().map(bind).collect::<Vec<_>>());
        let ends = per_cell.iter().enumerate().filter(|(_, call)| call.out.is_none()).map(|(index, _)| index + 1);
        let roots = ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect();
        Self { plan, strip, per_column, per_row, per_cell, roots }
    }

    /// The values in a workspace. Its last strip is spare, for results that overhang the caller's buffer.
    pub fn workspace_length(&self) -> usize {
        (self.plan.strips + 1) * self.strip + self.plan.uniforms * BLOCK
    }

    pub fn workspace(&self) -> Workspace<'_> {
        let mut workspace = Workspace { machine: self, values: Aligned::zeros(self.workspace_length()), length: 0 };
        for &(slot, value) in &self.plan.constants {
            workspace.uniform(slot).fill(value);
        }
        workspace
    }

    /// Samples the first root. `run_cells(workspace, out, length)` must do what `per_cell` says.
    pub(super) fn fill(
        &self,
        cells: Cells,
        out: &mut [MaybeUninit<f64>],
        run_cells: impl Fn(*mut f64, *mut f64, usize),
    ) {
        let (mut workspace, width) = (self.workspace(), cells.xs.len());
        assert_eq!(out.len(), cells.count());
        let spare = self.workspace_length() - self.strip;
        for (band, ys) in cells.ys.chunks(self.strip).enumerate() {
            workspace.set_rows(ys);
            for (strip, xs) in cells.xs.chunks(self.strip).enumerate() {
                workspace.set_columns(xs);
                for row in 0..ys.len() {
                    let start = (band * self.strip + row) * width + strip * self.strip;
                    workspace.enter_row(row);
                    for &(slot, input) in &self.plan.inputs {
                        workspace.load(slot, &cells.inputs[input][cells.first_row * width + start..][..xs.len()]);
                    }
                    let (out, base) = (&mut out[start..][..xs.len()], workspace.values.as_mut_ptr());
                    if xs.len() == workspace.length {
                        run_cells(base, out.as_mut_ptr().cast(), xs.len());
                    } else {
                        run_cells(base, base.wrapping_add(spare), workspace.length);
                        out.write_copy_of_slice(&workspace.values[spare..][..xs.len()]);
                    }
                }
            }
        }
    }
}

/// # Safety
/// `base` must be a workspace of the calls' machine, and `length` a multiple of [`BLOCK`] no longer than its strips.
/// If a call writes the output, `out` must have room for `length` values.
pub(super) unsafe fn run(calls: &[Call], base: *mut f64, out: *mut f64, length: usize) {
    for call in calls {
        // SAFETY: every offset starts a whole slot inside the workspace, and `Isa` vouches for the kernel.
        unsafe {
            let [a, b, c, d] = call.arguments.map(|offset| base.add(offset).cast_const());
            (call.kernel)(length | call.uniform, call.out.map_or(out, |offset| base.add(offset)), a, b, c, d);
        }
    }
}

/// One thread's slots.
pub struct Workspace<'a> {
    machine: &'a Machine,
    values: Aligned,
    /// The current columns, rounded up to whole blocks.
    length: usize,
}

impl Workspace<'_> {
    fn uniform(&mut self, slot: u32) -> &mut [f64] {
        &mut self.values[self.machine.plan.strips * self.machine.strip + slot as usize * BLOCK..][..BLOCK]
    }

    /// Fills a strip slot and returns its padded length. The padding repeats the last value, so that it takes no
    /// slower path than the real cells do.
    fn load(&mut self, slot: u32, values: &[f64]) -> usize {
        let length = values.len().next_multiple_of(BLOCK);
        let strip = &mut self.values[slot as usize * self.machine.strip..][..self.machine.strip];
        strip[..values.len()].copy_from_slice(values);
        strip[values.len()..length].fill(values.last().copied().unwrap_or_default());
        length
    }

    /// Does the per-column work for at most one strip of columns.
    pub fn set_columns(&mut self, xs: &[f64]) {
        self.length = self.load(Plan::X, xs);
        // SAFETY: `load` checked the length, and these calls do not write the output.
        unsafe { run(&self.machine.per_column, self.values.as_mut_ptr(), std::ptr::null_mut(), self.length) }
    }

    /// Does the per-row work for at most one strip of rows.
    pub fn set_rows(&mut self, ys: &[f64]) {
        let length = self.load(Plan::Y, ys);
        // SAFETY: `load` checked the length, and these calls do not write the output.
        unsafe { run(&self.machine.per_row, self.values.as_mut_ptr(), std::ptr::null_mut(), length) }
    }

    /// Moves to one of the rows that were last set.
    pub fn enter_row(&mut self, row: usize) {
        for &(strip, uniform) in &self.machine.plan.row_values {
            let value = self.values[strip as usize * self.machine.strip + row];
            self.uniform(uniform).fill(value);
        }
    }

    /// Computes one root along the current row. Roots must be run in order, and `out` padded to whole blocks.
    #[cfg(feature = "tools")]
    pub fn run_root(&mut self, root: usize, out: &mut [f64]) {
        let calls = &self.machine.per_cell[self.machine.roots[root].clone()];
        // SAFETY: `load` checked the length, and the slice has room for it.
        unsafe { run(calls, self.values.as_mut_ptr(), out[..self.length].as_mut_ptr(), self.length) }
    }
}
