//! `fftGen`: a sum of waves with random phases, whose amplitudes fall as 1/f^k.
//!
//! Each wave's phase is keyed by its frequency, and the scale does not depend on the size. So a larger map
//! is the same landscape with finer waves added. Opposite sides are equal, so the map tiles.

use super::fourier::{Complex, Transform, turn};
use crate::backend::{Cells, Compiled};
use crate::grid::tabulate;
use crate::math::{self, random::derive_seed};
use crate::program::{Op, Program};
use std::cmp::Ordering;
use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

const MEAN: f64 = 0.5;
/// The standard deviation of the waves up to [`FINEST`] cycles across the map.
const DEVIATION: f64 = 0.14;
const FINEST: i64 = 512;
/// Waves up to this frequency are summed one by one, and those above it in rings.
const SUMMED: i64 = 24;

static PHASES: LazyLock<Vec<Complex>> = LazyLock::new(|| (0..1024).map(|step| turn(step, 1024)).collect());

pub fn generate(exponent: f64, [width, height]: [usize; 2], seed: u64) -> Vec<f64> {
    let amplitude = |east: i64, south: i64| math::power((east * east + south * south) as f64, -exponent / 2.0);
    // One quadrant is a quarter of the plane, the sum uses half, and a wave's variance is half its amplitude squared.
    let quadrant = (1..=SUMMED).flat_map(|east| (0..=SUMMED).map(move |south| (east, south)));
    let low = quadrant
        .filter(|(east, south)| east * east + south * south <= SUMMED * (SUMMED + 1))
        .map(|(east, south)| (1.0, amplitude(east, south)));
    let rings = (SUMMED + 1..=FINEST).map(|radius| (FRAC_PI_2 * radius as f64, amplitude(radius, 0)));
    let scale =
        DEVIATION / low.chain(rings).map(|(waves, amplitude)| waves * amplitude * amplitude).sum::<f64>().sqrt();

    let [most_east, most_south] = [width, height].map(|cells| (cells - 2) / 2);
    let amplitudes = amplitudes(exponent, scale, [most_east, most_south]);
    let wave = |east: usize, index: usize| {
        let south = index as i64 - most_south as i64;
        // The other half of this axis holds the same waves again.
        if east == 0 && south <= 0 {
            return [0.0; 2];
        }
        let phase = PHASES[(derive_seed(&[seed ^ (east as u64) << 32 ^ u64::from(south as u32)]) >> 54) as usize];
        phase.map(|part| part * amplitudes[east * (most_south + 1) + south.unsigned_abs() as usize])
    };
    let columns = Transform::new(-(most_south as i64), 2 * most_south + 1, height, height - 1).rows(
        most_east + 1,
        wave,
        |value| value,
    );
    // Heights are real, so one transform gives two rows: one as its real part, and the next as its imaginary part.
    let both_rows = |pair: usize, index: usize| {
        let column = &columns[index.abs_diff(most_east) * height..][..height];
        let ([a_re, a_im], [b_re, b_im]) = (column[2 * pair], column[(2 * pair + 1).min(height - 1)]);
        match index.cmp(&most_east) {
            Ordering::Less => [(a_re + b_im) / 2.0, (b_re - a_im) / 2.0],
            Ordering::Equal => [a_re, b_re],
            Ordering::Greater => [(a_re - b_im) / 2.0, (b_re + a_im) / 2.0],
        }
    };
    let pairs = Transform::new(-(most_east as i64), 2 * most_east + 1, width, width - 1).rows(
        height.div_ceil(2),
        both_rows,
        |value| value,
    );
    tabulate([width, height], |column, row| MEAN + pairs[row / 2 * width + column][row % 2])
}

/// For each frequency eastward, a row of the frequencies southward.
fn amplitudes(exponent: f64, scale: f64, most: [usize; 2]) -> Vec<f64> {
    let [east, south] = most.map(|most| (0..=most).map(|frequency| (frequency * frequency) as f64).collect::<Vec<_>>());
    let squared = Program::call(Op::Plus, &[&Program::call(Op::X, &[]), &Program::call(Op::Y, &[])]);
    let power = Program::call(Op::Power, &[&squared, &Program::constant(-exponent / 2.0)]);
    Compiled::interpreted(&Program::call(Op::Multiply, &[&Program::constant(scale), &power]))
        .sample(Cells::new(&south, &east))
}
