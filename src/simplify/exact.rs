//! Rewrites that keep every bit of every height, whatever X and Y are. Each makes the program smaller.

use super::graph::Graph;
use crate::math::same_bits;
use crate::program::Op::*;
use crate::program::{Facts, Id, Program, Term};

/// How far down to look for a sign that can be removed.
const REACH: usize = 6;

impl Graph {
    /// An empty graph for programs without generators, which simplifies each new term exactly.
    pub fn with_capacity(terms: usize) -> Self {
        Self::new(rewrite, false, terms)
    }

    /// The graph of one program, simplified exactly, and its root.
    pub fn of(program: &Program) -> (Self, Id) {
        let mut graph = Self::new(rewrite, program.has_generator(), program.node_count());
        let root = graph.add(program);
        (graph, root)
    }
}

fn rewrite(g: &mut Graph, term: Term) -> Option<(&'static str, Id)> {
    let (op, [a, b, c, d, ..]) = (term.node.op, term.arguments);
    let (fa, fb) = (g.facts(a), g.facts(b));
    let is = |g: &Graph, id, value| g.value(id).is_some_and(|constant| same_bits(constant, value));
    let is_zero = |g: &Graph, id| g.value(id) == Some(0.0);
    // Rules that drop a whole argument must not drop a generator.
    let may_drop = !term.arguments.iter().any(|&id| g.is_seeded(id));
    let vanishes_beside = |small: Facts, large: Facts| {
        may_drop && !small.may_be_nan && small.sizes().1 < large.sizes().0 * f64::EPSILON / 8.0
    };

    macro_rules! rules {
        ($($name:literal: $ops:pat $(if $condition:expr)? => $result:expr;)*) => {$(
            if matches!(op, $ops) $(&& $condition)? && let Some(id) = Option::<Id>::from($result) {
                return Some(($name, id));
            }
        )*};
    }

    rules! {
        "nan-spreads": Plus | Minus | Multiply | Min | Max if may_drop && (is(g, a, f64::NAN) || is(g, b, f64::NAN)) => g.constant(f64::NAN);
        "add-zero": Plus if is(g, b, -0.0) || (is_zero(g, b) && !fa.may_be_negative_zero) => a;
        "add-zero": Plus if is(g, a, -0.0) || (is_zero(g, a) && !fb.may_be_negative_zero) => b;
        "subtract-zero": Minus if is(g, b, 0.0) || (is_zero(g, b) && !fa.may_be_negative_zero) => a;
        "subtract-from-zero": Minus if is(g, a, -0.0) || (is_zero(g, a) && !fb.may_be_zero()) => g.call(Negative, &[b]);
        "absorb-tiny": Plus | Minus if vanishes_beside(fb, fa) => a;
        "absorb-tiny": Plus if vanishes_beside(fa, fb) => b;
        "subtract-itself": Minus if a == b && fa.is_finite() => g.constant(0.0);
        "multiply-by-one": Multiply | Divide if is(g, b, 1.0) => a;
        "multiply-by-one": Multiply if is(g, a, 1.0) => b;
        "multiply-by-minus-one": Multiply | Divide if is(g, b, -1.0) => g.call(Negative, &[a]);
        "multiply-by-minus-one": Multiply if is(g, a, -1.0) => g.call(Negative, &[b]);
        "multiply-by-zero": Multiply if may_drop && is_zero(g, a) && fb.is_finite() && fb.is_unsigned() => a;
        "multiply-by-zero": Multiply if may_drop && is_zero(g, b) && fa.is_finite() && fa.is_unsigned() => b;
        "divide-by-zero": Divide if is_zero(g, b) => a;
        "divide-by-itself": Divide if a == b && fa.is_finite() && !fa.may_be_zero() => g.constant(1.0);
        "modulo-zero": Mod if may_drop && is_zero(g, b) => g.constant(0.0);
        "power-of-one": Power if is_zero(g, b) || g.value(a).is_some_and(|base| base.abs() == 1.0) => g.constant(1.0);
        "power-of-zero": Power if is_zero(g, a) && !fb.may_be_zero() => g.constant(0.0);
        "tiny-angle": Sin | Tan | Atan if fa.sizes().1 < 1e-9 => a;
        "double": Plus if a == b && g.term(a).node.op.arity() > 0 => { let two = g.constant(2.0); g.call(Multiply, &[two, a]) };

        "double-negative": Negative => negated(g, a, REACH).or_else(|| negated_for_free(g, a, REACH));
        "add-negative": Plus => negated(g, b, REACH).map(|b| g.call(Minus, &[a, b]));
        "add-negative": Plus if may_drop => negated(g, a, REACH).map(|a| g.call(Minus, &[b, a]));
        "subtract-negative": Minus => negated(g, b, REACH).map(|b| g.call(Plus, &[a, b]));
        "subtract-from-negative": Minus if may_drop => cancel_signs(g, a, b).map(|(a, b)| g.call(Minus, &[b, a]));
        "signs-cancel": Multiply => cancel_signs(g, a, b).map(|(a, b)| g.call(op, &[a, b]));
        "signs-cancel": Divide if !fb.may_be_zero() => cancel_signs(g, a, b).map(|(a, b)| g.call(op, &[a, b]));
        "already-unsigned": Abs if fa.is_unsigned() => a;
        "sign-is-ignored": Cos | Abs | Sqrt | Log => unsigned(g, a, REACH).map(|a| g.call(op, &[a]));
        "sign-is-ignored": Power => unsigned(g, a, REACH).map(|a| g.call(op, &[a, b]));
        "sign-is-ignored": Multiply if a == b => unsigned(g, a, REACH).map(|a| g.call(op, &[a, a]));

        "floor-twice": Floor if g.term(a).node.op == Floor => a;
        "same-either-way": Min | Max if a == b => a;
        "same-either-way": IfLess if may_drop && c == d => c;
        "never-chosen": Min if may_drop && !fb.may_be_nan && fa.high <= fb.low => a;
        "never-chosen": Min if may_drop && !fa.may_be_nan && fb.high < fa.low => b;
        "never-chosen": Max if may_drop && !fb.may_be_nan && fa.low >= fb.high => a;
        "never-chosen": Max if may_drop && !fa.may_be_nan && fb.low > fa.high => b;
        "never-chosen": IfLess if may_drop && (a == b || fa.low >= fb.high) => d;
        "never-chosen": IfLess if may_drop && !fa.may_be_nan && !fb.may_be_nan && fa.high < fb.low => c;
    }
    None
}

/// Rebuilds `id` with one argument changed by `change`, trying each that `positions` lists.
fn through(
    g: &mut Graph,
    id: Id,
    positions: &[usize],
    mut change: impl FnMut(&mut Graph, Id) -> Option<Id>,
) -> Option<Id> {
    let mut term = g.term(id);
    let (position, changed) = positions.iter().find_map(|&k| Some((k, change(g, term.arguments[k])?)))?;
    term.arguments[position] = changed;
    Some(g.call(term.node.op, term.arguments()))
}

/// The arguments in which `id` is exactly odd. A divisor is not if it may be 0, where the dividend is the result.
fn odd_arguments(g: &Graph, id: Id) -> &'static [usize] {
    let term = g.term(id);
    match term.node.op {
        Multiply => &[0, 1],
        Divide if !g.facts(term.arguments[1]).may_be_zero() => &[0, 1],
        Sin | Tan | Atan | Divide => &[0],
        _ => &[],
    }
}

/// −`id` in fewer nodes than `id`.
fn negated(g: &mut Graph, id: Id, reach: usize) -> Option<Id> {
    let term = g.term(id);
    match term.node.op {
        Negative => Some(term.arguments[0]),
        _ if reach == 0 => None,
        // The two orders differ only in the sign of a zero.
        Minus if !g.facts(id).may_be_zero() => {
            negated(g, term.arguments[0], reach - 1).map(|a| g.call(Plus, &[a, term.arguments[1]]))
        }
        _ => through(g, id, odd_arguments(g, id), |g, argument| negated(g, argument, reach - 1)),
    }
}

/// −`id` in as many nodes as `id`.
fn negated_for_free(g: &mut Graph, id: Id, reach: usize) -> Option<Id> {
    let Term { node, arguments: [a, b, ..] } = g.term(id);
    match node.op {
        Constant => Some(g.constant(-node.value)),
        _ if reach == 0 => None,
        Minus if !g.facts(id).may_be_zero() && !g.is_seeded(id) => Some(g.call(Minus, &[b, a])),
        _ => through(g, id, odd_arguments(g, id), |g, argument| negated_for_free(g, argument, reach - 1)),
    }
}

/// −`a` and −`b`, in fewer nodes together.
fn cancel_signs(g: &mut Graph, a: Id, b: Id) -> Option<(Id, Id)> {
    match (negated(g, a, REACH), negated(g, b, REACH)) {
        (Some(a), Some(b)) => Some((a, b)),
        (Some(a), None) => Some((a, negated_for_free(g, b, REACH)?)),
        (None, Some(b)) => Some((negated_for_free(g, a, REACH)?, b)),
        (None, None) => None,
    }
}

/// Something of the same size as `id` but perhaps another sign, in fewer nodes.
fn unsigned(g: &mut Graph, id: Id, reach: usize) -> Option<Id> {
    let Term { node, arguments: [a, b, ..] } = g.term(id);
    let is_zero = |id| g.value(id) == Some(0.0);
    let positions: &[usize] = match node.op {
        Negative | Abs => return Some(a),
        Plus | Minus if is_zero(a) => return Some(b),
        Plus | Minus if is_zero(b) => return Some(a),
        _ if reach == 0 => return None,
        Minus => return negated(g, a, reach - 1).map(|a| g.call(Plus, &[a, b])),
        Multiply | Divide => &[0, 1],
        Sin | Tan | Atan => &[0],
        _ => return None,
    };
    through(g, id, positions, |g, argument| unsigned(g, argument, reach - 1))
}
