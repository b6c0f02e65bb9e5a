//! `dx` and `dy` against finite differences.

use super::*;
use crate::Terrain;
use crate::program::Op;

/// Each stays from 0.1 to 0.9, where every function is defined, and depends on both coordinates.
const ARGUMENTS: [&str; 4] =
    ["(0.5 + 0.4*sin(x + 2*y))", "(0.5 + 0.4*cos(3*x - y))", "(0.5 + 0.4*sin(x*y))", "(0.5 + 0.4*cos(x + y))"];

fn assert_matches_differences(text: &str) {
    const STEP: f64 = 1e-7;
    let compile = |text: &str| Terrain::with_backend(&parse(text), crate::Backend::Simd).unwrap();
    let (terrain, mut random) = (compile(text), Random::keyed(&[1]));
    for (along, [east, south]) in [("dx", [STEP, 0.0]), ("dy", [0.0, STEP])] {
        let (derivative, mut compared) = (compile(&format!("{along}({text})")), 0);
        for _ in 0..60 {
            let (x, y) = (random.between(-5.0, 5.0), random.between(-5.0, 5.0));
            let [before, here, after] = [-1.0, 0.0, 1.0].map(|k| terrain.height(x + k * east, y + k * south));
            let (expected, found) = ((after - before) / (2.0 * STEP), derivative.height(x, y));
            let size = 1.0 + expected.abs() + here.abs();
            // Across a crease or a jump, differences mean nothing.
            if ((after - here) - (here - before)).abs() / STEP < 1e-2 * size {
                compared += 1;
                assert!((found - expected).abs() < 1e-5 * size, "{along}({text}) at {x}, {y}: {found}, not {expected}");
            }
        }
        assert!(compared > 50, "{text}: {compared}");
    }
}

fn call(name: &str, arity: usize, scale: &str) -> String {
    let arguments =
        (0..arity).map(|k| format!("{}{}", ARGUMENTS[k % 4], if k < 2 { scale } else { ["", "", "", "", "*2"][k] }));
    format!("{name}({})", arguments.collect::<Vec<_>>().join(", "))
}

#[test]
fn every_operator_has_its_first_and_second_derivatives() {
    for op in pointwise_operators() {
        let is_positive_only = matches!(op, Op::PlainSqrt | Op::Pow | Op::Ln | Op::Log2 | Op::Log10);
        // The second scale reaches negative arguments, and other lattice cells.
        for scale in ["", "*5 - 2.6"].into_iter().take(if is_positive_only { 1 } else { 2 }) {
            let text = call(op.name(), op.arity(), scale);
            assert_matches_differences(&text);
            assert_matches_differences(&format!("dx({text})"));
        }
    }
}

#[test]
fn every_function_of_the_prelude_has_its_derivative() {
    for function in super::super::library::prelude().iter().filter(|function| !function.name.starts_with('_')) {
        assert_matches_differences(&call(&function.name, function.parameters.len(), ""));
    }
    ["pow(x, 3)", "pow(x, -2)", "cbrt(x*y)", "sinh(5*x)", "x < y ? x*x : sin(y)"]
        .into_iter()
        .for_each(assert_matches_differences);
}

#[test]
fn derivatives_are_exact_and_follow_names() {
    for (text, expected) in [
        ("dx(x*x*y)", 24.0),
        ("dx(dy(x*x*y))", 6.0),
        ("dy(sin(x))", 0.0),
        ("g = x*x; w = g(2*x, y); dx(w)", 24.0),
        ("g = dx(x*x); g(2*x, y)", 12.0),
        ("f(h) = dx(h*x); f(x*y)", 24.0),
        // Where a base stays at 0, there is no infinite slope to multiply by 0.
        ("dx(sqrt(max(0, -x)) + pow(max(0, -x), 0.5) + max(0, -x)^0.5 + hypot(x - 3, y - 4))", 0.0),
    ] {
        assert_eq!(height(text, 3.0, 4.0), expected, "{text}");
    }
}
