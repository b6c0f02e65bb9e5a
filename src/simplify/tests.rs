use super::*;
use crate::backend::{Backend, Cells, Compiled};
use crate::grid::Grid;
use crate::math::Isa;
use crate::tape::Bindings;
use crate::terrain::Approximation;
use crate::testing::*;

/// By the tree walk, which does not simplify.
fn heights(program: &Program) -> Vec<f64> {
    Compiled::new(program, Backend::Tree, Isa::active(), &Bindings::of_seed(1))
        .unwrap()
        .sample(Cells::new(&SPECIAL_VALUES, &SPECIAL_VALUES))
}

#[test]
fn exact_rules_keep_every_bit_and_never_grow_a_program() {
    let mut fired = RuleCounts::new();
    // Leaves that are never NaN let the rules that need a range fire.
    let bounded = ["ifLess(x,y,0.25,2)", "ifLess(x,1,-3,0)", "ifLess(y,0,1e-30,-0.0)"].map(parse);
    let bound = |program: &Program| {
        let leaves = [crate::program::Op::X, crate::program::Op::Y, crate::program::Op::NoiseXy];
        let swap = |node: &crate::program::Node| {
            leaves.iter().position(|&op| op == node.op).map_or(vec![*node], |k| bounded[k].nodes().into())
        };
        Program::from_nodes(program.nodes().iter().flat_map(swap).collect())
    };
    let random = (0..6000)
        .filter(|seed| seed % 2 == 0 || *seed < 1500)
        .map(|seed| random_program(seed, 3 + seed as usize / 2 % 20))
        .flat_map(|program| [bound(&program), program]);
    for program in corpus().into_iter().chain(random) {
        let simplified = exactly(&program, &mut fired);
        assert!(simplified.node_count() <= program.node_count(), "{program}");
        assert_same_bits(&heights(&simplified), &heights(&program), || format!("{program} became {simplified}"));
    }
    assert!(fired.len() >= 24, "the test reaches too few rules: {fired:?}");
}

#[test]
fn tempting_rules_that_change_bits_are_not_used() {
    for text in [
        "myDivide(X,X)",
        "multiply(0,exp(multiply(1000,X)))",
        "plus(X,0)",
        "minus(X,X)",
        "myDivide(negative(X),negative(Y))",
        "negative(minus(X,Y))",
    ] {
        assert_eq!(parse(text).simplified().to_string(), text);
    }
}

#[test]
fn range_sign_and_parity_prove_more() {
    let cases = [
        ("exp(x) + 0", "exp(x)"),
        ("x + -0.0", "x"),
        ("cos(sin(-x))", "cos(sin(x))"),
        ("abs(mySqrt(x))", "mySqrt(x)"),
        ("-atan(-x)", "atan(x)"),
        ("-x/(-2 - abs(y))", "x/(abs(y) - -2)"),
        ("min(sin(x), 2)", "sin(x)"),
        ("y*(2 + 3)", "y*5"),
    ];
    for (text, expected) in cases {
        assert_eq!(parse(text).simplified(), parse(expected), "{text}");
    }
}

#[test]
fn generators_are_never_merged_moved_or_dropped() {
    for text in [
        "rand - rand",
        "fftGen(2) + fftGen(2)",
        "-rand + fftGen(2)",
        "myMod(rand, 0) + rand",
        "(-2)^3 + rand",
        "rand^0 + rand",
    ] {
        let (program, grid) = (parse(text), Grid::new(9, 9).unwrap());
        let [before, after] = [&program, &program.simplified()].map(|program| program.render(&grid, 5).unwrap());
        assert_same_bits(after.heights(), before.heights(), || text.into());
    }
}

fn approximate(program: &Program, tolerance: f64) -> Approximation {
    Approximation::find(program, &Grid::new(48, 48).unwrap(), 1, tolerance, &mut RuleCounts::new()).unwrap()
}

#[test]
fn algebra_is_used_only_where_the_view_bears_it_out() {
    let cases = [
        ("myLog(exp(x*y))", 1e-9, "x*y"),
        ("sin(x) + 1e-14*cos(y)", 1e-9, "sin(x)"),
        ("sin(x) + 1e-6*cos(y)", 1e-9, "sin(x) + 1e-6*cos(y)"),
        ("sin(x) + 1e-6*cos(y)", 1e-5, "sin(x)"),
        ("2*sin(x*y)*4", 0.0, "sin(x*y)*8"),
        ("x/x + y", 1e-9, "x/x + y"),
        ("(x + 1)/(x + 1) + y", 1e-9, "1 + y"),
        // One cell is 1e300 high, which must not excuse flattening the rest.
        ("sin(x*y) + 1/(x + y + 1e-300)", 1e-9, "sin(x*y) + 1/(x + y + 1e-300)"),
    ];
    for (text, tolerance, expected) in cases {
        assert_eq!(approximate(&parse(text), tolerance).program, parse(expected), "{text}");
    }
}

#[test]
fn algebra_keeps_to_its_tolerance_and_never_grows_a_program() {
    for program in programs_of(EVOLVED).into_iter().chain((0..150).map(|seed| random_program(seed, 30))) {
        let found = approximate(&program, 1e-9);
        let extremes = found.before.extremes();
        assert!(found.program.node_count() <= program.simplified().node_count());
        assert!(found.largest_difference() <= (1e-9 * extremes.high - 1e-9 * extremes.low).max(0.0), "{program}");
    }
}
