use super::island::{self, Controls, SIDE};
use super::patches::{Blend, Tiling};
use crate::backend::Backend;
use crate::grid::{Grid, HeightMap, resample, tabulate};
use crate::math::random::Random;
use crate::syntax::Script;
use crate::terrain::{Setup, Terrain};
use crate::testing::*;
use std::f64::consts::TAU;

fn render(text: &str, width: usize, height: usize, seed: u64) -> HeightMap {
    parse(text).render(&Grid::new(width, height).unwrap(), seed).unwrap()
}

fn largest_gap(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn one_seed_gives_one_map_everywhere_and_another_seed_another() {
    let published = Script::parse(include_str!("../../corpus/gentp.tp"), None)
        .into_outcomes()
        .map(|outcome| outcome.program.unwrap());
    let others = [
        "FFT(sphere(0.5) + step(2)) + gradientX(rand)*x",
        "gradientY(diamondSquare(0.6))",
        "island() + 0.05*fbm(x,y,0.5)",
    ]
    .map(parse);
    let grid = Grid::new(150, 77).unwrap();
    for program in published.chain(others) {
        let run = |threads, backend, seed| {
            with_threads(threads, || {
                Terrain::of(program.clone(), Setup::default())
                    .with_seed(seed)
                    .edited(|new| new.workshop.backend = backend)
                    .sample(&grid)
                    .unwrap()
            })
        };
        let map = run(1, Backend::Tree, 3);
        assert!(map.extremes().non_finite == 0 && !map.extremes().is_flat(), "{program}");
        assert_same_bits(run(7, Backend::Simd, 3).heights(), map.heights(), || program.to_string());
        assert_ne!(run(2, Backend::Auto, 4).heights(), map.heights());
    }
}

#[test]
fn each_generator_draws_its_own_numbers_and_gives_powers_their_other_meaning() {
    assert!(!render("rand - rand", 8, 8, 1).extremes().is_flat());
    assert_eq!(render("(-2)^3 + 0*rand", 2, 2, 1).heights(), [-8.0; 4]);
    assert_eq!(render("smooth((-2)^3)", 2, 2, 1).heights(), [8.0; 4]);
    let uniform = render("rand", 100, 100, 1);
    assert!(
        uniform.extremes().low >= 0.0
            && uniform.extremes().high <= 1.0
            && (uniform.heights().iter().sum::<f64>() / 1e4 - 0.5).abs() < 0.01
    );
}

#[test]
fn a_larger_map_is_the_same_landscape_in_more_detail() {
    for (text, allowed) in [("fftGen(3)", 1e-3), ("fftGen(2)", 0.03), ("diamondSquare(0.5)", 0.0)] {
        let (coarse, fine) = (render(text, 65, 33, 9), render(text, 257, 257, 9));
        assert!(largest_gap(coarse.heights(), &resample(fine.heights(), [257; 2], [65, 33])) <= allowed, "{text}");
        assert!(fine.extremes().high - fine.extremes().low > 0.3);
    }
}

#[test]
fn the_spectrum_falls_as_asked() {
    // One row and column repeat, so this is exactly one period.
    let map = render("fftGen(2.5)", 65, 65, 1);
    let amplitude = |east: usize, south: usize| {
        let cells = (0..64 * 64)
            .map(|cell| (map.at(cell / 64, cell % 64), TAU * (east * (cell % 64) + south * (cell / 64)) as f64 / 64.0));
        let (re, im) =
            cells.fold((0.0, 0.0), |(re, im), (height, angle)| (re + height * angle.cos(), im + height * angle.sin()));
        f64::hypot(re, im)
    };
    assert!((amplitude(1, 0) / amplitude(3, 4) / 5_f64.powf(2.5) - 1.0).abs() < 1e-9);
}

#[test]
fn filters_match_their_definitions() {
    let (width, height) = (23, 14);
    let source = render("rand", width, height, 1);
    let clamped = |row: i64, column: i64| source.at(row.clamp(0, 13) as usize, column.clamp(0, 22) as usize);
    let disc = || (-5..=5).flat_map(|r| (-5..=5).map(move |c| (r, c))).filter(|(r, c)| r * r + c * c <= 25);
    let mean = tabulate([width, height], |c, r| {
        disc().map(|near| clamped(r as i64 + near.0, c as i64 + near.1)).sum::<f64>() / disc().count() as f64
    });
    assert!(largest_gap(render("smooth(rand)", width, height, 1).heights(), &mean) < 1e-14);

    let magnitude = tabulate([width, height], |column, row| {
        let (east, south) = (column as f64 - 11.0, row as f64 - 7.0);
        let angle = |cell: usize| TAU * (east * (cell % width) as f64 / 23.0 + south * (cell / width) as f64 / 14.0);
        let sum = |wave: fn(f64) -> f64| {
            source.heights().iter().enumerate().map(|(cell, value)| value * wave(angle(cell))).sum::<f64>()
        };
        if (east, south) == (0.0, 0.0) { 0.0 } else { sum(f64::cos).hypot(sum(f64::sin)) / 322_f64.sqrt() }
    });
    assert!(largest_gap(render("FFT(rand)", width, height, 1).heights(), &magnitude) < 1e-12);
    assert_eq!(render("gradientX(x*x)", 3, 2, 1).heights()[..3], [25.0, 50.0, 75.0]);
    assert_eq!(render("gradientY(3*y)", 2, 11, 1).heights(), [3.0; 22]);
}

#[test]
fn generators_work_at_the_smallest_sizes_and_oddest_arguments() {
    for text in [
        "fftGen(-16)",
        "fftGen(16)",
        "gauss(0)",
        "sphere(-1e6)",
        "plane(-3.5)",
        "step(1e6)",
        "diamondSquare(1)",
        "FFT(smooth(rand))",
        "island(0.02,0,64,1)",
        "island(0.7,64,0,0)",
    ] {
        assert_eq!(render(text, 2, 3, 1).extremes().non_finite, 0, "{text}");
    }
}

#[test]
fn the_volcano_has_a_crater() {
    for seed in 1..=5 {
        let cone = render("smooth(myMod(gauss(0.75), cos(fftGen(1.00))))", 101, 101, seed);
        let (centre, rim) = (cone.at(50, 50), cone.extremes().high);
        assert!(centre < 0.6 * rim && cone.at(0, 0) < 0.1 * rim, "{centre} {rim}");
    }
}

#[test]
fn land_follows_its_budget_and_rivers_run_down_to_the_sea() {
    for (seed, land, river_length) in [(1, 0.4, 0.12), (2, 0.2, 0.05), (3, 0.6, 0.25)] {
        let island = island::build(Controls { land, mountains: 4, rivers: 5, river_length }, seed);
        let heights = &island.heights;
        assert_eq!(heights.iter().filter(|&&height| height > 0.0).count(), (land * (SIDE * SIDE) as f64) as usize);
        assert!((1..=5).contains(&island.rivers.len()));
        for river in &island.rivers {
            let steps = || {
                river.windows(2).map(|pair| {
                    (pair[0] % SIDE).abs_diff(pair[1] % SIDE).pow(2) + (pair[0] / SIDE).abs_diff(pair[1] / SIDE).pow(2)
                })
            };
            assert!(steps().all(|square| square <= 2), "it is unbroken");
            assert!(steps().map(|square| (square as f64).sqrt()).sum::<f64>() >= river_length * 511.0);
            assert!(river.windows(2).all(|pair| heights[pair[1]] < heights[pair[0]]), "it runs downhill");
            assert!(
                heights[river[river.len() - 2]] > 0.0 && heights[river[river.len() - 1]] < 0.0,
                "it ends in the sea"
            );
        }
    }
}

#[test]
fn patches_laid_in_order_give_their_map_back() {
    let samples = [1, 2].map(|seed| render("rand", 150, 150, seed).into_heights());
    for (across, overlap, blend) in [(4, 17, Blend::Cubic), (5, 20, Blend::Linear), (3, 0, Blend::Cubic)] {
        let tiling = Tiling::new(150, across, overlap, blend).unwrap();
        assert_same_bits(
            &tiling.stitch(&samples, &(tiling.slots()..2 * tiling.slots()).collect::<Vec<_>>()),
            &samples[1],
            String::new,
        );
    }
}

#[test]
fn cubic_seams_have_no_jump_in_slope() {
    // Level patches at two heights, so that all the slope is the seams' own.
    let (samples, mut random) = ([0.0, 1.0].map(|level| vec![level; 512 * 512]), Random::keyed(&[1]));
    let genes: Vec<_> = (0..16).map(|_| random.below(32)).collect();
    let sharpest_bend = |blend, overlap| {
        let map = Tiling::new(512, 4, overlap, blend).unwrap().stitch(&samples, &genes);
        let bend = |cell: usize, stride: usize| (map[cell - stride] - 2.0 * map[cell] + map[cell + stride]).abs();
        (1..511)
            .flat_map(|row| (1..511).map(move |column| row * 512 + column))
            .map(|cell| bend(cell, 1).max(bend(cell, 512)))
            .fold(0.0, f64::max)
    };
    // A smooth S curve of width w bends by 6/w² at most. A crease bends by the whole slope, 1/w.
    for overlap in [40, 80] {
        let width = overlap as f64 + 1.0;
        assert!(sharpest_bend(Blend::Cubic, overlap) <= 6.0 / (width * width));
        assert!(sharpest_bend(Blend::Linear, overlap) > 0.99 / width);
    }
    let tiling = Tiling::new(512, 4, 40, Blend::Cubic).unwrap();
    assert_eq!(
        (tiling.mismatch(&samples, &[3; 16]), tiling.mismatch(&samples, &[[0; 8], [16; 8]].concat())),
        (0.0, (4.0_f64 / 24.0).sqrt())
    );
}
