//! The loop that applies one function to a strip of cells.

use super::function::{Formula, Function, MAX_ARITY};
use super::lanes::{BLOCK, Lanes};
use super::noise;

/// Applies a function to a strip: `(shape, out, a, b, c, d)`.
///
/// `shape` is the length, a multiple of [`BLOCK`], plus bit k if argument k is uniform. A uniform argument is one
/// value repeated `BLOCK` times; the others and `out` hold the whole length. `out` may be one of the arguments.
/// Arguments past the function's arity are ignored.
pub type StripKernel = unsafe extern "C" fn(usize, *mut f64, *const f64, *const f64, *const f64, *const f64);

/// Applies a function at one point. Arguments past its arity are ignored.
pub type PointKernel = unsafe extern "C" fn(f64, f64, f64, f64) -> f64;

/// Works in `V`, or in `Wide` where noise runs along a row.
///
/// # Safety
/// The pointers must be as [`StripKernel`] describes.
#[inline(always)]
pub unsafe fn apply_to_strip<Wide: Lanes, V: Lanes, F: Formula>(
    out: *mut f64,
    sources: [*const f64; MAX_ARITY],
    shape: usize,
) {
    let length = shape & !(BLOCK - 1);
    // SAFETY: every offset is below `length`, or 0 for a uniform argument. Each load ends before the next write.
    unsafe {
        let mut at = 0;
        if F::FUNCTION == Function::Noise && shape & 3 == 2 {
            let mut row = noise::Row::new(*sources[1]);
            while at < length {
                row.gradient(load::<Wide>(sources[0].add(at))).write(out.add(at));
                at += Wide::WIDTH;
            }
        }
        while at < length {
            let mut arguments = [V::splat(0.0); MAX_ARITY];
            for k in 0..const { F::FUNCTION.arity() } {
                let moves = (shape >> k & 1).wrapping_sub(1);
                arguments[k] = load(sources[k].add(at & moves));
            }
            F::apply(arguments).write(out.add(at));
            at += V::WIDTH;
        }
    }
}

/// # Safety
/// `from` must point to `V::WIDTH` values.
#[inline(always)]
unsafe fn load<V: Lanes>(from: *const f64) -> V {
    // SAFETY: the caller vouches for the length.
    V::load(unsafe { std::slice::from_raw_parts(from, V::WIDTH) })
}
