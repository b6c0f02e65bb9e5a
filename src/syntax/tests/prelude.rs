//! The prelude's functions against a correctly rounded oracle, and against their definitions.

use super::*;
use crate::Terrain;

fn arguments() -> Vec<f64> {
    let mut random = Random::keyed(&[1]);
    let drawn = (0..30_000).flat_map(|_| {
        let small = 2_f64.powi(-(random.below(60) as i32)) * random.between(-1.0, 1.0);
        let half = random.below(2000) as f64 / 2.0 - 500.0;
        [
            f64::from_bits(random.bits()),
            random.between(-1.0, 1.0),
            random.between(-25.0, 25.0),
            random.between(-712.0, 712.0),
            small,
            1.0 - small.abs(),
            small.abs() - 1.0,
            half,
            half.next_down(),
        ]
    });
    drawn.chain(SPECIAL_VALUES).collect()
}

#[test]
fn each_function_is_within_4_ulp_over_the_whole_range() {
    type Oracle = fn(f64) -> f64;
    let cases: [(&str, u64, Oracle); 13] = [
        ("cbrt", 1, pxfm::f_cbrt),
        ("exp2", 2, pxfm::f_exp2),
        ("asin", 4, pxfm::f_asin),
        ("acos", 4, pxfm::f_acos),
        ("sinh", 4, pxfm::f_sinh),
        ("cosh", 4, pxfm::f_cosh),
        ("tanh", 4, pxfm::f_tanh),
        ("sqrt", 0, f64::sqrt),
        ("ceil", 0, f64::ceil),
        ("trunc", 0, f64::trunc),
        ("round", 0, f64::round),
        ("rint", 0, f64::round_ties_even),
        ("sign", 0, |a| if a == 0.0 { a } else { a.signum() }),
    ];
    let xs = arguments();
    for (name, limit, oracle) in cases {
        let ours = Terrain::new(&parse(&format!("{name}(x)"))).unwrap().sample_at(&xs, &[0.0]);
        let errors = xs.iter().zip(ours).map(|(&x, ours)| (ulps(ours, oracle(x)), x));
        let (worst, x) = errors.max_by_key(|error| error.0).unwrap();
        println!("{name}: {worst} ULP at {x:e}");
        assert!(worst <= limit, "{name} is {worst} ULP out at {x:e}");
    }
}

#[test]
fn helpers_do_what_their_help_says() {
    use std::f64::consts::{E, PI, TAU};
    for (text, expected) in [
        ("pi", PI),
        ("tau", TAU),
        ("e", E),
        ("cbrt(-27) + exp2(10)", 1021.0),
        ("fract(-0.25) + mod(-1, 3)", 2.75),
        ("clamp(7, 1, 3) + saturate(-1)", 3.0),
        ("lerp(2, 6, 0.25)", 3.0),
        ("smoothstep(4, 2, 2.5)", 0.84375),
        ("step(2, 2) + step(2, 1.9)", 1.0),
        ("remap(3, 2, 6, 10, 30)", 15.0),
        ("smin(1, 1, 2) + 10*smin(1, 4, 2)", 10.5),
        ("smax(1, 1, 2) + 10*smax(1, 4, 0)", 41.5),
        ("terrace(4.25, 2, 0.5) + terrace(5, 2, 0.5) + terrace(5.75, 2, 0.5)", 15.0),
        ("falloff(1, 2, 9) + falloff(4, 6, 10) + falloff(4, 6, 5)", 1.5),
        ("steepness(3*x - 4*y)", 5.0),
        ("degrees(radians(90))", 90.0),
    ] {
        assert_eq!(height(text, 1.0, 2.0), expected, "{text}");
    }
}
