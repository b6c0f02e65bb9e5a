//! GenTP's simple generators. The papers give no ranges or scales, so these are ours.

use crate::grid::tabulate;
use crate::math::random::{Random, derive_seed, unit_from_bits};
use crate::math::{self};
use crate::program::Op;

/// High enough that `myMod` with a cosine folds the top into a crater, as the published volcano needs.
const BELL_HEIGHT: f64 = 1.12;

/// East, then clockwise on the map.
const DIRECTIONS: [[f64; 2]; 8] =
    [[1.0, 0.0], [0.5, 0.5], [0.0, 1.0], [-0.5, 0.5], [-1.0, 0.0], [-0.5, -0.5], [0.0, -1.0], [0.5, -0.5]];

pub fn generate(op: Op, k: f64, size: [usize; 2], seed: u64) -> Vec<f64> {
    let mut random = Random::keyed(&[seed]);
    // Shapes are functions of the position from the map's centre, where the sides are at ±0.5.
    let shape = |height: &(dyn Sync + Fn(f64, f64) -> f64)| {
        tabulate(size, |column, row| {
            height(column as f64 / (size[0] - 1) as f64 - 0.5, row as f64 / (size[1] - 1) as f64 - 0.5)
        })
    };
    let direction = |count: usize| DIRECTIONS[k.floor().rem_euclid(count as f64) as usize * (8 / count)];
    match op {
        Op::Gauss => {
            let width = (k / 4.0).abs().max(1e-9);
            let [east, south] = size.map(|cells| {
                let centre = random.between(-0.05, 0.05);
                let distances = (0..cells).map(|cell| (cell as f64 / (cells - 1) as f64 - 0.5 - centre) / width);
                distances.map(|distance| math::exp(-0.5 * distance * distance)).collect::<Vec<_>>()
            });
            tabulate(size, |column, row| BELL_HEIGHT * east[column] * south[row])
        }
        Op::Sphere => {
            let (east, south) = (random.between(-0.35, 0.35), random.between(-0.35, 0.35));
            shape(&|u, v| (k * k - 4.0 * ((u - east) * (u - east) + (v - south) * (v - south))).max(0.0).sqrt())
        }
        Op::Plane => {
            let ([east, south], rise) = (direction(8), random.between(0.8, 1.2));
            shape(&|u, v| rise * (0.5 + east * u + south * v))
        }
        Op::Step => {
            let ([east, south], place) = (direction(4), random.between(-0.3, 0.3));
            shape(&|u, v| f64::from(east * u + south * v > place))
        }
        _ => tabulate(size, |column, row| unit_from_bits(derive_seed(&[seed, row as u64, column as u64]))),
    }
}
