//! Named rewrite rules that make a program smaller.

pub mod algebraic;
mod exact;
mod graph;
mod script;
#[cfg(test)]
mod tests;

pub use graph::Graph;
pub use script::text_exactly;

use crate::program::Program;
use std::collections::BTreeMap;

/// How often each rule fired, by name.
pub type RuleCounts = BTreeMap<&'static str, usize>;

impl Graph {
    fn add_fired_to(&self, fired: &mut RuleCounts) {
        self.fired.iter().for_each(|(name, count)| *fired.entry(name).or_default() += count);
    }
}

/// Applies the rules that keep every bit, adding to `fired`.
pub fn exactly(program: &Program, fired: &mut RuleCounts) -> Program {
    let (graph, root) = Graph::of(program);
    graph.add_fired_to(fired);
    let term = |id| graph.term(id);
    let simplified = if program.has_sharing() { Program::sharing(root, term) } else { Program::tree_of(root, term) };
    simplified.naming(program.files())
}

impl Program {
    /// A program that is no larger and has the same height, bit for bit, at every point.
    ///
    /// Compiling does this anyway, so it is only needed for showing or storing a program.
    #[must_use]
    pub fn simplified(&self) -> Self {
        exactly(self, &mut RuleCounts::new())
    }
}
