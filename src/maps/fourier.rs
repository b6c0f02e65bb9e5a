//! Discrete Fourier sums of any length (Bluestein's method), on eight sequences at a time.
//!
//! FFT libraries take their twiddle factors from the platform and their order of operations from the CPU, so their
//! bits vary between machines. These do not.

use crate::math::{self, Isa, Lanes, VectorJob};
use rayon::prelude::*;
use std::ops::Range;

pub type Complex = [f64; 2];

const BATCH: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Batch {
    re: [f64; BATCH],
    im: [f64; BATCH],
}

impl Batch {
    #[inline(always)]
    fn times(self, [re, im]: Complex) -> Self {
        let mut product = self;
        for k in 0..BATCH {
            (product.re[k], product.im[k]) = (self.re[k] * re - self.im[k] * im, self.re[k] * im + self.im[k] * re);
        }
        product
    }

    #[inline(always)]
    fn sum_and_difference(self, other: Self) -> (Self, Self) {
        let (mut sum, mut difference) = (self, self);
        for k in 0..BATCH {
            (sum.re[k], sum.im[k]) = (self.re[k] + other.re[k], self.im[k] + other.im[k]);
            (difference.re[k], difference.im[k]) = (self.re[k] - other.re[k], self.im[k] - other.im[k]);
        }
        (sum, difference)
    }
}

/// e^(2πi · numerator / denominator)
pub fn turn(numerator: i64, denominator: i64) -> Complex {
    let angle = std::f64::consts::TAU * numerator.rem_euclid(denominator) as f64 / denominator as f64;
    [math::cos(angle), math::sin(angle)]
}

/// out[j] = Σ in[k] · e^(2πi · (first + k) · j / period), for `inputs` values of k and `outputs` values of j.
pub struct Transform {
    twiddles: Vec<Complex>,
    before: Vec<Complex>,
    /// The spectrum of the chirp that the input is convolved with, in the order that `forward` leaves.
    filter: Vec<Complex>,
    after: Vec<Complex>,
}

impl Transform {
    pub fn new(first: i64, inputs: usize, outputs: usize, period: usize) -> Self {
        let length = (inputs + outputs - 1).next_power_of_two();
        let chirp = |m: i64| turn(m * m, 2 * period as i64);
        let twiddles: Vec<_> = (0..length / 2).map(|k| turn(k as i64, length as i64)).collect();
        let mut filter = vec![Batch::default(); length];
        for lag in 1 - inputs as i64..outputs as i64 {
            let ([re, im], slot) = (chirp(lag - first), &mut filter[lag.rem_euclid(length as i64) as usize]);
            (slot.re[0], slot.im[0]) = (re / length as f64, -im / length as f64);
        }
        forward(&mut filter, &twiddles, 0..length.trailing_zeros());
        Self {
            twiddles,
            before: (0..inputs as i64).map(|k| chirp(first + k)).collect(),
            filter: filter.iter().map(|slot| [slot.re[0], slot.im[0]]).collect(),
            after: (0..outputs as i64).map(chirp).collect(),
        }
    }

    /// Transforms `count` sequences, where `input(sequence, k)` gives their values, into one row each.
    pub fn rows<T: Copy + Default + Send>(
        &self,
        count: usize,
        input: impl Sync + Fn(usize, usize) -> Complex,
        finish: impl Sync + Fn(Complex) -> T,
    ) -> Vec<T> {
        let outputs = self.after.len();
        let mut result = vec![T::default(); count * outputs];
        let batches = result.par_chunks_mut(BATCH * outputs).with_min_len(crate::parallel::share(1));
        batches.enumerate().for_each_init(Vec::new, |buffer, (batch, rows)| {
            buffer.clear();
            buffer.resize(self.filter.len(), Batch::default());
            for (k, slot) in buffer.iter_mut().enumerate().take(self.before.len()) {
                for lane in 0..rows.len() / outputs {
                    [slot.re[lane], slot.im[lane]] = input(batch * BATCH + lane, k);
                }
            }
            Isa::active().run(Convolve { transform: self, buffer });
            for (lane, row) in rows.chunks_mut(outputs).enumerate() {
                row.iter_mut().zip(buffer.iter()).for_each(|(out, slot)| *out = finish([slot.re[lane], slot.im[lane]]));
            }
        });
        result
    }
}

struct Convolve<'a> {
    transform: &'a Transform,
    buffer: &'a mut [Batch],
}

impl VectorJob for Convolve<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Transform { twiddles, before, filter, after } = self.transform;
        multiply(self.buffer, before);
        // The low levels work within short blocks, so each block does all of its own while it is in cache.
        let levels = self.buffer.len().trailing_zeros();
        let low = levels.min(7);
        forward(self.buffer, twiddles, low..levels);
        for (block, filter) in self.buffer.chunks_exact_mut(1 << low).zip(filter.chunks_exact(1 << low)) {
            forward(block, twiddles, 0..low);
            multiply(block, filter);
            backward(block, twiddles, 0..low);
        }
        backward(self.buffer, twiddles, low..levels);
        multiply(self.buffer, after);
    }
}

#[inline(always)]
fn multiply(values: &mut [Batch], factors: &[Complex]) {
    for (value, &factor) in values.iter_mut().zip(factors) {
        *value = value.times(factor);
    }
}

/// Radix 2, leaving the spectrum in bit-reversed order, which a convolution does not mind.
#[inline(always)]
fn forward(values: &mut [Batch], twiddles: &[Complex], levels: Range<u32>) {
    for level in levels.rev() {
        for block in values.chunks_exact_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (k, (a, b)) in low.iter_mut().zip(high).enumerate() {
                let (sum, difference) = a.sum_and_difference(*b);
                (*a, *b) = (sum, difference.times(twiddles[k * (twiddles.len() >> level)]));
            }
        }
    }
}

/// Undoes [`forward`], apart from a factor of the length.
#[inline(always)]
fn backward(values: &mut [Batch], twiddles: &[Complex], levels: Range<u32>) {
    for level in levels {
        for block in values.chunks_exact_mut(2 << level) {
            let (low, high) = block.split_at_mut(1 << level);
            for (k, (a, b)) in low.iter_mut().zip(high).enumerate() {
                let [re, im] = twiddles[k * (twiddles.len() >> level)];
                (*a, *b) = a.sum_and_difference(b.times([re, -im]));
            }
        }
    }
}
