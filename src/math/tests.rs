//! Accuracy against a correctly rounded oracle. The back ends' suite shows that vectors give these same bits.

use super::random::Random;
use super::*;
use crate::testing::ulps;
use std::f64::consts::{FRAC_PI_2, PI};

const DRAWS: usize = 150_000;

fn assert_within(
    limit: u64,
    function: Function,
    inputs: impl Iterator<Item = (f64, f64)>,
    oracle: fn(f64, f64) -> f64,
) {
    let errors = inputs.map(|(a, b)| (ulps(Isa::active().apply(function, [a, b, 0.0, 0.0]), oracle(a, b)), a, b));
    let (worst, a, b) = errors.max_by_key(|error| error.0).unwrap();
    println!("{function:?}: {worst} ULP at ({a:e}, {b:e})");
    assert!(worst <= limit, "{function:?} is {worst} ULP out at ({a:e}, {b:e})");
}

fn nudge(value: f64, random: &mut Random) -> f64 {
    f64::from_bits(value.to_bits().wrapping_add(random.below(9) as u64).wrapping_sub(4))
}

/// Any bit pattern, ordinary sizes, and the neighbourhoods where each method is weakest.
fn arguments() -> impl Iterator<Item = (f64, f64)> {
    let mut random = Random::keyed(&[1]);
    let drawn = (0..DRAWS).flat_map(move |_| {
        let scale = 2_f64.powi(random.below(120) as i32 - 60);
        let multiple = (random.unit() * scale.max(64.0)).floor() * FRAC_PI_2;
        [
            f64::from_bits(random.bits()),
            f64::from_bits(random.bits() >> 12 >> random.below(52)),
            random.between(-4.0, 4.0),
            random.between(-760.0, 760.0),
            random.between(-1.0, 1.0) * scale,
            1.0 + random.between(-0.1, 0.1) * scale.min(1.0),
            nudge(multiple, &mut random),
            multiple + PI / 4.0 + random.between(-0.02, 0.02),
        ]
    });
    // The f64 nearest to a multiple of π/2 (Muller, Elementary Functions).
    let hardest = 6_381_956_970_095_103.0 * 2_f64.powi(797);
    drawn.chain(crate::testing::SPECIAL_VALUES).chain([hardest]).map(|a| (a, 0.0))
}

#[test]
fn trigonometry_is_accurate() {
    assert_within(2, Function::Sin, arguments(), |a, _| pxfm::f_sin(a));
    assert_within(2, Function::Cos, arguments(), |a, _| pxfm::f_cos(a));
    assert_within(3, Function::Tan, arguments(), |a, _| pxfm::f_tan(a));
    assert_within(2, Function::Atan, arguments(), |a, _| pxfm::f_atan(a));
    assert!(ulps(sin(1e22), -0.852_200_849_767_188_8) <= 1);
}

#[test]
fn exp_and_log_are_accurate() {
    assert_within(1, Function::Exp, arguments(), |a, _| pxfm::f_exp(a));
    assert_within(3, Function::Log, arguments(), |a, _| if a == 0.0 { 0.0 } else { pxfm::f_log(a.abs()) });
}

#[test]
fn power_is_accurate() {
    let mut random = Random::keyed(&[2]);
    // Errors grow with the result's exponent, so spread that over the whole range.
    let drawn = arguments().map(move |(a, _)| match random.below(4) {
        0 => (a, f64::from_bits(random.bits())),
        1 => (a, random.between(-10.0, 10.0)),
        _ => (a, random.between(-750.0, 715.0) / a.abs().ln()),
    });
    let special = crate::testing::SPECIAL_VALUES;
    let pairs = special.into_iter().flat_map(|a| special.map(|b| (a, b)));
    assert_within(2, Function::Power, drawn.chain(pairs), |a, b| match (a, b) {
        (_, 0.0) => 1.0,
        (0.0, _) => 0.0,
        _ if a.abs() == 1.0 => 1.0,
        _ => pxfm::f_pow(a.abs(), b),
    });
}

#[test]
fn results_that_users_expect_exactly_are_exact() {
    assert_eq!([cos(0.0), sin(FRAC_PI_2), exp(0.0), log(1.0)], [1.0, 1.0, 1.0, 0.0]);
    assert_eq!(unary(Function::Atan, f64::INFINITY), FRAC_PI_2);
    for base in 1..=40_u64 {
        for exponent in 0..=9 {
            assert_eq!(power(base as f64, exponent.into()), base.pow(exponent) as f64, "{base}^{exponent}");
        }
    }
}

#[test]
fn gentp_power_is_real_or_zero() {
    let cases =
        [(-2.0, 3.0, -8.0), (-2.0, 2.0, 4.0), (-2.0, 0.5, 0.0), (0.0, -1.0, 0.0), (10.0, 400.0, 0.0), (0.0, 0.0, 1.0)];
    for (a, b, expected) in cases {
        assert_eq!(Isa::active().apply(Function::RealPower, [a, b, 0.0, 0.0]), expected, "{a}^{b}");
    }
}

fn noise_at(function: Function, x: f64, y: f64) -> f64 {
    Isa::active().apply(function, [x, y, 0.5, 0.0])
}

#[test]
fn noise_matches_blender() {
    let samples: Vec<Vec<f64>> = include_str!("../../tests/data/noise-samples.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|field| field.parse().unwrap()).collect())
        .collect();
    assert_eq!(samples.len(), 200);
    for sample in samples {
        assert!((noise_at(Function::Noise, sample[0], sample[1]) - sample[2]).abs() < 1e-6, "{sample:?}");
    }
}

#[test]
fn noises_are_bounded_continuous_and_nan_off_the_plane() {
    use Function::*;
    let mut random = Random::keyed(&[3]);
    for (function, low) in
        [(Noise, -1.0), (ValueNoise, -1.0), (LinearNoise, -1.0), (CellNoise, 0.0), (Fbm, -1.0), (Ridged, 0.0)]
    {
        for _ in 0..5000 {
            let (x, y) = (random.between(-300.0, 300.0).round(), random.between(-300.0, 300.0));
            for (x, y) in [(x, y), (y, x)] {
                let here = noise_at(function, x, y);
                assert!((low..=1.0).contains(&here));
                assert!((here - noise_at(function, x - 1e-9, y - 1e-9)).abs() < 1e-7, "{function:?} jumps at {x}, {y}");
            }
        }
        for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            assert!(noise_at(function, bad, 0.5).is_nan() && noise_at(function, 0.5, bad).is_nan(), "{function:?}");
        }
    }
}

#[test]
fn noises_follow_their_definitions() {
    let at_point = |i: i64, j: i64| {
        lattice::GRADIENTS[(i64::from(lattice::SHIFT[i.rem_euclid(256) as usize]) + j).rem_euclid(256) as usize]
    };
    let mut random = Random::keyed(&[4]);
    for _ in 0..2000 {
        let (x, y) = (random.between(-300.0, 300.0), random.between(-300.0, 300.0));
        let (i, j) = (x.floor() as i64, y.floor() as i64);
        let sites = (i - 3..=i + 3).flat_map(|i| (j - 3..=j + 3).map(move |j| (i as f64, j as f64, at_point(i, j))));
        let distances = sites.map(|(i, j, [gx, gy])| (i + 0.5 + gx / 2.0 - x).hypot(j + 0.5 + gy / 2.0 - y));
        assert!((noise_at(Function::CellNoise, x, y) - distances.fold(1.0, f64::min)).abs() < 1e-12);

        let (west, east) = (at_point(i, j)[0], at_point(i + 1, j)[0]);
        for (function, share) in [(Function::LinearNoise, 0.25), (Function::ValueNoise, 0.156_25)] {
            assert!((noise_at(function, x.floor() + 0.25, y.floor()) - (west + share * (east - west))).abs() < 1e-15);
        }
        let smooth = |function| Isa::active().apply(function, [x, y, 0.0, 0.0]);
        assert_eq!(smooth(Function::Fbm), smooth(Function::Noise));
        assert_eq!(smooth(Function::Ridged), (1.0 - smooth(Function::Noise).abs()).powi(2));
    }
}

/// Any two of [`arguments`], and every two special values.
fn pairs() -> impl Iterator<Item = (f64, f64)> {
    let special = crate::testing::SPECIAL_VALUES;
    let alike = arguments().zip(arguments().skip(8)).step_by(3);
    let drawn = alike.chain(arguments().zip(arguments().skip(3)).step_by(3)).map(|(a, b)| (a.0, b.0));
    drawn.chain(special.into_iter().flat_map(move |a| special.map(|b| (a, b))))
}

#[test]
fn ordinary_functions_are_accurate() {
    assert_within(1, Function::Ln, arguments(), |a, _| pxfm::f_log(a));
    assert_within(1, Function::Log2, arguments(), |a, _| pxfm::f_log2(a));
    assert_within(1, Function::Log10, arguments(), |a, _| pxfm::f_log10(a));
    assert_within(2, Function::Expm1, arguments(), |a, _| pxfm::f_expm1(a));
    assert_within(3, Function::Atan2, pairs(), pxfm::f_atan2);
    assert_within(1, Function::Hypot, pairs(), f64::hypot);
    let whole_powers = arguments().zip((-5..=6).cycle()).map(|((a, _), b)| (a, f64::from(b)));
    assert_within(2, Function::Pow, pairs().chain(whole_powers), f64::powf);
    // As Python defines its `%`.
    assert_within(0, Function::Remainder, pairs(), |a, b| match a % b {
        0.0 => 0.0_f64.copysign(b),
        rest if (rest < 0.0) != (b < 0.0) => rest + b,
        rest => rest,
    });
}

#[test]
fn whole_logarithms_are_exact() {
    (-1074..1024).for_each(|k| assert_eq!(unary(Function::Log2, power(2.0, k.into())), f64::from(k)));
    (0..=22).for_each(|k| assert_eq!(unary(Function::Log10, format!("1e{k}").parse().unwrap()), f64::from(k)));
    assert_eq!(unary(Function::Ln, std::f64::consts::E), 1.0);
}
