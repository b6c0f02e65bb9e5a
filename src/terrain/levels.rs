//! Reads a brief from a program's level operators. Those that are nested directly make one level, in any order.

use crate::measure::brief::{Border, Brief, Promise, Purpose, Site};
use crate::measure::percent_of_degrees;
use crate::program::{Dag, Id, Op, Program, Term, dependencies};

pub struct Level {
    /// What the innermost operator is given.
    pub land: Id,
    pub brief: Brief,
}

/// The part of a brief that one call states.
fn stated_by(dag: &Dag, call: Term) -> Brief {
    let number = |index: usize| dag.term(call.arguments[index]).node.value;
    let unless_zero = |index: usize| Some(number(index)).filter(|&value| value > 0.0);
    let site = |purpose| Brief { sites: vec![Site::new(purpose, [1, 2, 3].map(number))], ..Brief::default() };
    match call.node.op {
        Op::Fit => Brief {
            height: Some(number(1)),
            water: unless_zero(4),
            promise: Some(Promise { walkable: unless_zero(2), slope: percent_of_degrees(number(3)), agent: number(5) }),
            ..Brief::default()
        },
        Op::Site => site(Purpose::Site),
        Op::Summit => site(Purpose::Summit),
        Op::Harbour => site(Purpose::Harbour),
        Op::Shore => Brief { border: Some(Border::Sea), ..Brief::default() },
        Op::Cliffs => Brief { border: Some(Border::Cliffs), ..Brief::default() },
        _ => Brief { folds: Some(number(1) as usize), ..Brief::default() },
    }
}

impl Level {
    /// `None` unless that term is a level operator. Of two calls that state the same part, the outer counts.
    pub fn at(dag: &Dag, id: Id) -> Option<Self> {
        let mut level = Self { land: id, brief: Brief::default() };
        let mut sites = Vec::new();
        while dag.term(level.land).node.op.is_level() {
            let call = dag.term(level.land);
            level.land = call.arguments[0];
            if call.node.op != Op::Fit || level.brief.promise.is_none() {
                let mut stated = stated_by(dag, call);
                sites.append(&mut stated.sites);
                level.brief = level.brief.or(stated);
            }
        }
        level.brief.sites = sites.into_iter().rev().collect();
        (level.land != id).then_some(level)
    }
}

/// Like [`dependencies`], but with only the outermost operator of each level.
pub fn in_order(dag: &Dag, root: Id) -> Vec<Id> {
    dependencies(root, |id| Level::at(dag, id).map_or(dag.term(id), |level| Term::new(Op::Shore, &[level.land])))
}

/// That of its outermost level.
pub fn brief_of(program: &Program) -> Brief {
    if !program.is_level() {
        return Brief::default();
    }
    let (dag, root) = Dag::of(program);
    in_order(&dag, root)
        .into_iter()
        .rev()
        .find_map(|id| Level::at(&dag, id))
        .map(|level| level.brief)
        .unwrap_or_default()
}
