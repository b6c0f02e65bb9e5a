//! What a good noise must be like. The back ends' suite shows that every way of running it gives these same bits.

use super::*;

const SIDE: usize = 120;
const NOISES: [Part; 5] = [Part::Fractal, Part::Ridges, Part::CellDistance, Part::CellBorder, Part::CellValue];

fn settings(part: Part, octaves: u32, seed: u64, layer: u32) -> f64 {
    Settings { part, octaves, key: hash::key(seed, layer) }.pack()
}

fn at(x: f64, y: f64, settings: f64) -> f64 {
    crate::math::Isa::active().apply(crate::math::Function::Seeded, [x, y, 0.5, settings])
}

/// Samples `step` apart, from `origin`.
fn patch(settings: f64, origin: [f64; 2], step: f64) -> Vec<f64> {
    (0..SIDE * SIDE)
        .map(|cell| at(origin[0] + step * (cell % SIDE) as f64, origin[1] + step * (cell / SIDE) as f64, settings))
        .collect()
}

fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    mean(&a.iter().zip(b).map(|(a, b)| a * b).collect::<Vec<_>>()) - mean(a) * mean(b)
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt()
}

/// Five standard errors of the correlation of that many unrelated samples.
const CHANCE: f64 = 5.0 / SIDE as f64;
/// No two samples this far apart have a lattice point in common.
const APART: f64 = 2.137;

#[test]
fn seeds_and_layers_are_unrelated() {
    for part in [Part::Fractal, Part::CellValue] {
        let keys = [(0, 0), (1, 0), (2, 0), (0, 1), (1, 1), (1, 2), (1 << 32, 0), (u64::MAX, 0)];
        let patches = keys.map(|(seed, layer)| patch(settings(part, 1, seed, layer), [0.0; 2], APART));
        for (index, a) in patches.iter().enumerate() {
            patches[..index]
                .iter()
                .for_each(|b| assert!(correlation(a, b).abs() < CHANCE, "{part:?} {:?}", keys[index]));
        }
    }
}

#[test]
fn the_world_does_not_repeat() {
    let settings = settings(Part::Fractal, 1, 1, 0);
    let here = patch(settings, [0.0; 2], APART);
    for shift in (2..40).chain([289]).map(f64::from).chain((6..=31).map(|bits| 2_f64.powi(bits))) {
        for origin in [[shift, 0.0], [0.0, shift], [shift, shift], [shift, -shift]] {
            let found = correlation(&here, &patch(settings, origin, APART));
            assert!(found.abs() < CHANCE, "{origin:?}: {found}");
        }
    }
}

#[test]
fn it_is_as_fine_far_out_as_at_the_origin() {
    for part in [Part::Fractal, Part::Ridges, Part::CellDistance] {
        for origin in [0.0, 1e9, -1e9] {
            let heights = patch(settings(part, 6, 1, 0), [origin + 0.3; 2], 1e-5);
            let steps: Vec<_> = heights[..SIDE].windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
            assert!(
                steps.iter().filter(|&&step| step > 0.0).count() > 100 && steps.iter().all(|&step| step < 1e-4),
                "{part:?} {origin}"
            );
        }
    }
}

#[test]
fn whole_numbers_are_no_special_places() {
    let spread = |origin: f64| {
        let variances = (1..=12)
            .map(|seed| patch(settings(Part::Fractal, 6, seed, 0), [origin; 2], 1.0))
            .map(|heights| covariance(&heights, &heights));
        variances.sum::<f64>().sqrt()
    };
    assert!((0.75..1.33).contains(&(spread(0.0) / spread(0.5))));
}

#[test]
fn each_stays_in_its_range_and_only_cell_values_jump() {
    for (part, range) in NOISES.into_iter().zip([-1.0..=1.0, 0.0..=1.0, 0.0..=1.4, 0.0..=1.4, 0.0..=1.0]) {
        let settings = settings(part, 2, 3, 0);
        assert!(patch(settings, [-99.0; 2], 0.731).iter().all(|height| range.contains(height)), "{part:?}");
        let line: Vec<_> = (0..40_000).map(|k| at(f64::from(k) * 1e-3 - 20.0, f64::from(k) * 7e-4, settings)).collect();
        assert_eq!(line.windows(2).any(|pair| (pair[1] - pair[0]).abs() > 0.015), part == Part::CellValue, "{part:?}");
        assert!(at(f64::INFINITY, 0.0, settings).is_nan() && at(0.0, f64::NAN, settings).is_nan());
    }
}

#[test]
fn a_cells_value_holds_up_to_its_border_and_changes_there() {
    let [border, value, east, south] = [Part::CellBorder, Part::CellValue, Part::BorderSlope(0), Part::BorderSlope(1)]
        .map(|part| settings(part, 1, 5, 0));
    for k in 0..2000 {
        let (x, y) = (f64::from(k) * 0.377, f64::from(k % 41) * 0.59);
        let (distance, own) = (at(x, y, border), at(x, y, value));
        let toward = |[across, down]: [f64; 2], length: f64| at(x + across * length, y + down * length, value);
        assert_ne!(toward([-at(x, y, east), -at(x, y, south)], distance + 1e-4), own);
        assert!(
            (0..12).map(f64::from).all(|angle| toward([angle.cos(), angle.sin()], (distance - 1e-4).max(0.0)) == own)
        );
    }
}

#[test]
fn gullies_run_downhill_with_no_jumps_and_leave_level_ground_alone() {
    let cut = |ground: &str| format!("h = {ground}; gullies(h, 1, 1, 3) - h").parse::<crate::Terrain>().unwrap();
    let (ramp, step) = (cut("0.6*x + 0.8*y"), 1e-3);
    let changes = |[east, south]: [f64; 2]| -> Vec<f64> {
        let change = |k: u32| {
            let (x, y) = (f64::from(k % 70) * 0.377, f64::from(k / 70) * 0.377);
            (ramp.height(x + step * east, y + step * south) - ramp.height(x, y)).abs() / step
        };
        (0..4900).map(change).collect()
    };
    let [along, across] = [[0.6, 0.8], [0.8, -0.6]].map(changes);
    assert!(across.iter().sum::<f64>() > 1.5 * along.iter().sum::<f64>());
    assert!(across.iter().all(|&slope| slope < 6.0));
    assert_eq!(cut("2").height(0.3, 0.4), 0.0);

    let slope: crate::Terrain = "h = 0.6*x + 0.8*y; dx(gullies(h, 1, 1, 3) - h)".parse().unwrap();
    let difference = (ramp.height(0.3 + step, 0.9) - ramp.height(0.3 - step, 0.9)) / (2.0 * step);
    assert!((slope.height(0.3, 0.9) - difference).abs() < 0.01);
}
