//! Simplifies each statement of a file on its own, so that its names, functions and comments all stay.

use super::{Graph, RuleCounts};
use crate::program::{Id, Meaning, Node, Op, Program};
use crate::syntax::{Item, Notation, Script};
use rustc_hash::FxHashMap;

/// The calls that the rules cannot see into, each of which they take for an unknown leaf.
#[derive(Default)]
struct Opaque {
    calls: Vec<(Item, Vec<Id>)>,
    numbers: FxHashMap<(Item, Vec<Id>), usize>,
}

impl Opaque {
    fn leaf(&mut self, item: &Item, arguments: Vec<Id>) -> Node {
        let (call, next) = ((item.clone(), arguments), self.calls.len());
        let is_generator = matches!(item, Item::Node(node) if node.op.is_generator());
        let number = if is_generator { next } else { *self.numbers.entry(call.clone()).or_insert(next) };
        self.calls.extend((number == next).then_some(call));
        Node { op: Op::Input, value: number as f64 }
    }
}

fn simplified_items(items: &[Item], fired: &mut RuleCounts) -> Vec<Item> {
    let (mut graph, mut opaque, mut stack) = (Graph::with_capacity(items.len()), Opaque::default(), Vec::new());
    for item in items.iter().rev() {
        let arguments: Vec<Id> = stack.drain(stack.len() - item.arity()..).rev().collect();
        stack.push(match item {
            Item::Node(node)
                if matches!(node.op.meaning(), Meaning::Leaf | Meaning::Pointwise(_) | Meaning::Seeded(_)) =>
            {
                graph.make(*node, &arguments)
            }
            _ => graph.make(opaque.leaf(item, arguments), &[]),
        });
    }
    let mut simplified = Vec::new();
    while let Some(term) = stack.pop().map(|id| graph.term(id)) {
        let (item, arguments) = match term.node.op {
            Op::Input => opaque.calls[term.node.value as usize].clone(),
            _ => (Item::Node(term.node), term.arguments().into()),
        };
        simplified.push(item);
        stack.extend(arguments.iter().rev());
    }
    graph.add_fired_to(fired);
    simplified
}

/// Whether `new` is no larger than `old`, and the rules make the two the same, which proves that their bits are.
fn can_replace(old: &Program, new: &Program) -> bool {
    // Generators are told apart by their places, which the two need not share.
    let shape = |program: &Program| {
        let (graph, root) = Graph::of(program);
        Program::sharing(root, |id| graph.term(id)).naming(program.files())
    };
    new.node_count() <= old.node_count() && shape(old) == shape(new)
}

/// The text with each statement as small as the exact rules make it.
///
/// A statement alone does not show what a generator does to its powers, or what `dx` makes of it. So the text is
/// kept as it is, unless every terrain provably has the same bits afterwards.
pub fn text_exactly(text: &str, fired: &mut RuleCounts) -> String {
    let (script, mut used) = (Script::parse(text, None), RuleCounts::new());
    let defined = script.defined_names();
    let changes = script.statements.iter().enumerate().filter_map(|(number, statement)| {
        let items = script.items(statement, &defined)?;
        let smaller = Some(simplified_items(&items, &mut used)).filter(|smaller| smaller.len() < items.len())?;
        Some((statement.span.clone(), script.with_items(number, &smaller, Notation::Infix)))
    });
    let new = script.spliced(changes);
    let [old_programs, new_programs] = [script, Script::parse(&new, None)]
        .map(|script| script.into_outcomes().map(|outcome| outcome.program.ok()).collect::<Vec<_>>());
    let is_kept =
        |pair: (&Option<Program>, &Option<Program>)| matches!(pair, (Some(old), Some(new)) if can_replace(old, new));
    if old_programs.len() != new_programs.len() || !old_programs.iter().zip(&new_programs).all(is_kept) {
        return text.into();
    }
    used.into_iter().for_each(|(rule, count)| *fired.entry(rule).or_default() += count);
    new
}
