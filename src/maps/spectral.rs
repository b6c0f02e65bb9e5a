//! `fftGen`: a sum of waves with random phases, whose amplitudes fall as 1/f^k.
//!
//! Each wave's phase is keyed by its frequency, and the scale is fixed by the low frequencies alone. So a larger map
//! is the same landscape with finer waves added. Opposite sides are equal, so the map tiles.

use super::fourier::{Complex, Transform, turn};
use crate::math::{self, random::derive_seed};
use std::sync::LazyLock;

const MEAN: f64 = 0.5;
/// The standard deviation of the waves up to [`REFERENCE`] cycles across the map.
const DEVIATION: f64 = 0.14;
const REFERENCE: i64 = 48;

static PHASES: LazyLock<Vec<Complex>> = LazyLock::new(|| (0..1024).map(|step| turn(step, 1024)).collect());

pub fn generate(exponent: f64, [width, height]: [usize; 2], seed: u64) -> Vec<f64> {
    let amplitude = |east: i64, south: i64| math::power((east * east + south * south) as f64, -exponent / 2.0);
    // One quadrant is a quarter of the plane, the sum uses half, and a wave's variance is half its amplitude squared.
    let quadrant = (1..=REFERENCE).flat_map(|east| (0..=REFERENCE).map(move |south| amplitude(east, south)));
    let scale = DEVIATION / quadrant.map(|amplitude| amplitude * amplitude).sum::<f64>().sqrt();

    let [most_east, most_south] = [width, height].map(|cells| (cells - 2) / 2);
    let amplitudes = super::resample::tabulate([most_south + 1, most_east + 1], |south, east| {
        scale * amplitude(east as i64, south as i64)
    });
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
    Transform::new(0, most_east + 1, width, width - 1).rows(
        height,
        |row, east| columns[east * height + row],
        |[re, _]| MEAN + re,
    )
}
