//! `fftGen`: a sum of waves with random phases, whose amplitudes fall as 1/f^k.
//!
//! Each wave's phase is keyed by its frequency, and the scale does not depend on the size. So a larger map
//! is the same landscape with finer waves added. Opposite sides are equal, so the map tiles.

use super::fourier::{Complex, Transform, turn};
use crate::math::{self, random::derive_seed};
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
