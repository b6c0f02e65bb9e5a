//! Identities of real numbers, as patterns. `a`, `b` and `c` match anything; `j` and `k` match constants.

use super::edit::{Outline, Piece};
use crate::program::{Node, Op, Program};
use std::sync::LazyLock;

const IDENTITIES: &[(&str, &str, &str)] = &[
    ("cancel", "a - a", "0"),
    ("cancel", "a/a", "1"),
    ("cancel", "a + b - a", "b"),
    ("cancel", "a - b + b", "a"),
    ("cancel", "a - (a + b)", "-b"),
    ("cancel", "a - b - a", "-b"),
    ("cancel", "a - (a - b)", "b"),
    ("cancel", "a*b/a", "b"),
    ("cancel", "a/b*b", "a"),
    ("cancel", "a/(a*b)", "1/b"),
    ("cancel", "a/b/a", "1/b"),
    ("cancel", "a/(a/b)", "b"),
    ("neutral", "a + 0", "a"),
    ("neutral", "a*0", "0"),
    ("neutral", "0/a", "0"),
    ("neutral", "0 - a", "-a"),
    ("neutral", "a^1", "abs(a)"),
    ("inverse", "myLog(exp(a))", "a"),
    ("inverse", "exp(myLog(a))", "abs(a)"),
    ("inverse", "tan(atan(a))", "a"),
    ("inverse", "mySqrt(a*a)", "abs(a)"),
    ("inverse", "mySqrt(a)*mySqrt(a)", "abs(a)"),
    ("merge-constants", "a + j + k", "a + (j + k)"),
    ("merge-constants", "a + j - k", "a + (j - k)"),
    ("merge-constants", "a - j + k", "a + (k - j)"),
    ("merge-constants", "a - j - k", "a - (j + k)"),
    ("merge-constants", "j - a + k", "j + k - a"),
    ("merge-constants", "j - a - k", "j - k - a"),
    ("merge-constants", "k - (a + j)", "k - j - a"),
    ("merge-constants", "k - (a - j)", "k + j - a"),
    ("merge-constants", "k - (j - a)", "k - j + a"),
    ("merge-constants", "a*j*k", "a*(j*k)"),
    ("merge-constants", "a*j/k", "a*(j/k)"),
    ("merge-constants", "a/j*k", "a*(k/j)"),
    ("merge-constants", "a/j/k", "a/(j*k)"),
    ("merge-constants", "j/a*k", "j*k/a"),
    ("merge-constants", "j/a/k", "j/k/a"),
    ("merge-constants", "k/(a*j)", "k/j/a"),
    ("merge-constants", "k/(a/j)", "k*j/a"),
    ("merge-constants", "k/(j/a)", "k/j*a"),
    ("merge-constants", "a + j + b + k", "a + b + (j + k)"),
    ("merge-constants", "a + j - b + k", "a - b + (j + k)"),
    ("merge-constants", "a + j + (b + k)", "a + b + (j + k)"),
    ("merge-constants", "a + j - (b + k)", "a - b + (j - k)"),
    ("merge-constants", "j - a + (b + k)", "b - a + (j + k)"),
    ("merge-constants", "j - a - (b + k)", "j - k - a - b"),
    ("merge-constants", "k - (a + (b + j))", "k - j - a - b"),
    ("merge-constants", "a*j*b*k", "a*b*(j*k)"),
    ("merge-constants", "a*j*(b*k)", "a*b*(j*k)"),
    ("merge-constants", "a*j/(b*k)", "a/b*(j/k)"),
    ("merge-constants", "a/j*(b/k)", "a*b/(j*k)"),
    ("merge-constants", "a/j*(b*k)", "a*b*(k/j)"),
    ("merge-constants", "a*j*b/k", "a*b*(j/k)"),
    ("merge-constants", "a/j*b/k", "a*b/(j*k)"),
    ("merge-constants", "a/(b*j)/k", "a/(b*(j*k))"),
    ("merge-constants", "a/(b/j)*k", "a/b*(j*k)"),
    ("merge-constants", "k/(a/(b*j))", "k*j*b/a"),
    ("merge-constants", "k*mySqrt(a*j)", "k*mySqrt(j)*mySqrt(a)"),
    ("merge-constants", "k*exp(a + j)", "k*exp(j)*exp(a)"),
    ("merge-constants", "myLog(a*j) + k", "myLog(a) + (myLog(j) + k)"),
    ("move-sign", "a/-(b - c)", "a/(c - b)"),
    ("move-sign", "a*(b/-c)*k", "a*(b/c)*-k"),
    ("move-sign", "a/-b*k", "a/b*-k"),
    ("move-sign", "a/-b/k", "a/b/-k"),
    ("move-sign", "a*k/-b", "a*-k/b"),
    ("move-sign", "a/k/-b", "a/-k/b"),
    ("move-sign", "-a - b + c", "c - a - b"),
    ("move-sign", "c - (-a - b)", "c + a + b"),
    ("move-sign", "a*b^-c", "a/b^c"),
    ("move-sign", "a/b^-c", "a*b^c"),
    ("move-sign", "(a/b)^-c", "(b/a)^c"),
    ("move-sign", "-myLog(a/b)", "myLog(b/a)"),
    ("move-sign", "-(a - b)", "b - a"),
    ("move-sign", "-(a + k)", "-k - a"),
    ("move-sign", "-a/-b", "a/b"),
    ("move-sign", "k/-a", "-k/a"),
    ("move-sign", "-(a/-b)", "a/b"),
    ("move-sign", "-a*(b - c)", "a*(c - b)"),
    ("move-sign", "-a/(b - c)", "a/(c - b)"),
    ("move-sign", "(b - c)/-a", "(c - b)/a"),
    ("move-sign", "c + a/-b", "c - a/b"),
    ("move-sign", "c - a/-b", "c + a/b"),
    ("move-sign", "a/exp(-b)", "a*exp(b)"),
    ("move-sign", "a*exp(-b)", "a/exp(b)"),
    ("move-sign", "k^-a", "(1/k)^a"),
    ("factor", "a*b + a*c", "a*(b + c)"),
    ("factor", "a*b - a*c", "a*(b - c)"),
    ("factor", "a/c + b/c", "(a + b)/c"),
    ("factor", "a/c - b/c", "(a - b)/c"),
    ("factor", "a*b + a", "a*(b + 1)"),
    ("factor", "a*b - a", "a*(b - 1)"),
    ("factor", "a - a*b", "a*(1 - b)"),
    ("factor", "a + b + a", "2*a + b"),
    ("factor", "a - b + a", "2*a - b"),
    ("powers", "a*a", "a^2"),
    ("powers", "a*b*a", "a^2*b"),
    ("powers", "a^0.5", "mySqrt(a)"),
    ("powers", "(a^b)^c", "a^(b*c)"),
    ("powers", "a^b*a^c", "a^(b + c)"),
    ("powers", "a^b/a^c", "a^(b - c)"),
    ("powers", "mySqrt(a)^k", "a^(k/2)"),
    ("powers", "mySqrt(a^k)", "a^(k/2)"),
    ("powers", "mySqrt(k^a)", "mySqrt(k)^a"),
    ("powers", "mySqrt(mySqrt(mySqrt(a)))", "a^0.125"),
    ("powers", "mySqrt(a)*mySqrt(b)", "mySqrt(a*b)"),
    ("powers", "mySqrt(a)/mySqrt(b)", "mySqrt(a/b)"),
    ("exponentials", "exp(a)*exp(b)", "exp(a + b)"),
    ("exponentials", "exp(a)/exp(b)", "exp(a - b)"),
    ("exponentials", "exp(a)^k", "exp(k)^a"),
    ("exponentials", "exp(a*k)", "exp(k)^a"),
    ("exponentials", "exp(myLog(a)*b)", "a^b"),
    ("exponentials", "k^myLog(a)", "a^myLog(k)"),
    ("logarithms", "myLog(a) + myLog(b)", "myLog(a*b)"),
    ("logarithms", "myLog(a) - myLog(b)", "myLog(a/b)"),
    ("logarithms", "myLog(k^a)", "myLog(k)*a"),
    ("logarithms", "myLog(exp(a)^b)", "a*b"),
    ("logarithms", "myLog(exp(a)*b)", "a + myLog(b)"),
    ("trigonometry", "sin(a)/cos(a)", "tan(a)"),
    ("trigonometry", "tan(a)*cos(a)", "sin(a)"),
    ("trigonometry", "sin(a)/tan(a)", "cos(a)"),
    ("trigonometry", "tan(a)/sin(a)", "1/cos(a)"),
    ("trigonometry", "sin(a)*cos(a)", "sin(2*a)/2"),
    ("trigonometry", "sin(a)^2 + cos(a)^2", "1"),
];

const VARIABLES: &str = "abcjk";
const FIRST_CONSTANT_VARIABLE: usize = 3;
/// Variable n is parsed as this number plus n.
const FIRST_MARKER: f64 = 1000.0;

type Bindings = [Option<usize>; VARIABLES.len()];

static PATTERNS: LazyLock<Vec<(&str, Program, Program)>> =
    LazyLock::new(|| IDENTITIES.iter().map(|&(name, from, to)| (name, pattern(from), pattern(to))).collect());

fn pattern(text: &str) -> Program {
    let mark = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_alphabetic());
        match VARIABLES.find(name).filter(|_| name.len() == 1) {
            Some(variable) => format!("({}){}", FIRST_MARKER + variable as f64, &word[1..]),
            None => word.into(),
        }
    };
    let marked: String = text.split_inclusive(|c: char| !c.is_alphabetic()).map(mark).collect();
    Program::parse(&marked).expect("every pattern in the table parses")
}

fn variable(node: Node) -> Option<usize> {
    (node.op == Op::Constant && node.value >= FIRST_MARKER).then_some((node.value - FIRST_MARKER) as usize)
}

/// Every way to extend `bound` so that the pattern at `from` matches the subtree at `at`.
fn matches(pattern: &Program, from: usize, outline: &Outline, at: usize, mut bound: Bindings) -> Vec<Bindings> {
    let (wanted, found) = (pattern.nodes()[from], outline.nodes[at]);
    if let Some(variable) = variable(wanted) {
        let is_allowed = variable < FIRST_CONSTANT_VARIABLE || found.op == Op::Constant;
        let is_consistent = outline.hashes[*bound[variable].get_or_insert(at)] == outline.hashes[at];
        return if is_allowed && is_consistent { vec![bound] } else { Vec::new() };
    }
    let in_order = |first, second| {
        let partial = matches(pattern, from + 1, outline, first, bound);
        partial.into_iter().flat_map(move |bound| matches(pattern, pattern.span(from + 1).end, outline, second, bound))
    };
    match wanted.op.arity() {
        _ if wanted != found => Vec::new(),
        0 => vec![bound],
        1 => matches(pattern, from + 1, outline, at + 1, bound),
        _ => {
            let (left, right) = (at + 1, at + 1 + outline.sizes[at + 1]);
            let swapped = matches!(wanted.op, Op::Plus | Op::Multiply).then(|| in_order(right, left));
            in_order(left, right).chain(swapped.into_iter().flatten()).collect()
        }
    }
}

/// What the subtree at `at` equals, by each identity that fits it.
pub fn rewrites(outline: &Outline, at: usize) -> impl Iterator<Item = (&'static str, Vec<Piece>)> {
    PATTERNS.iter().filter(move |(_, from, _)| from.nodes()[0] == outline.nodes[at]).flat_map(
        move |(name, from, to)| {
            matches(from, 0, outline, at, Bindings::default()).into_iter().map(move |bound| {
                let piece = |&node: &Node| {
                    variable(node).and_then(|variable| bound[variable]).map_or(Piece::New(node), Piece::Kept)
                };
                (*name, to.nodes().iter().map(piece).collect())
            })
        },
    )
}

#[cfg(test)]
#[test]
fn every_identity_holds_for_positive_numbers() {
    let value = |pattern: &Program| {
        let fill =
            |&node: &Node| variable(node).map_or(node, |variable| Node::constant([0.7, 1.3, 0.4, 2.2, 1.7][variable]));
        Program::from_nodes(pattern.nodes().iter().map(fill).collect()).simplified().nodes()[0].value
    };
    for ((_, from, to), text) in PATTERNS.iter().zip(IDENTITIES) {
        assert!((value(from) - value(to)).abs() < 1e-13, "{text:?}");
    }
}
