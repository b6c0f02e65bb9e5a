//! A script before its names are expanded, as typed trees that code can build, edit, vary and print.

mod definition;
mod kinds;
mod numbers;
#[cfg(test)]
mod tests;
mod tree;
mod variation;

pub use definition::Definition;
pub use numbers::{Span, set_numbers, value_of};
pub use tree::Tree;
pub use variation::SEEDS;

use crate::error::{Error, Result, ensure};
use crate::program::{Op, Program};
use crate::syntax::{Item, is_built_in, outline};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// It displays as the text that it was read from, apart from what has been changed.
#[derive(Clone, Debug, Default)]
pub struct Genome {
    /// Each may use those before it. A name that comes twice means the latest so far.
    pub definitions: Vec<Definition>,
    /// The comments after the last.
    ending: String,
    /// `None` to keep that of the terrain which it is given to.
    pub seed: Option<u64>,
}

/// The root of a subtree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub definition: usize,
    pub at: usize,
}

impl Genome {
    /// Any text is one, though not every one is a [program](Self::program).
    pub fn read(text: &str) -> Self {
        let (mut outlines, mut definitions, mut start) = (outline(text).into_iter().peekable(), Vec::new(), 0);
        while let Some(outline) = outlines.next() {
            let next = outlines.peek().map_or(text.len(), |next| next.start);
            let end = text[outline.body.end..next].find('\n').map_or(next, |length| outline.body.end + length + 1);
            let precedes_unnamed = outlines.peek().is_some_and(|next| next.name.is_none());
            definitions.push(Definition::read(text, outline, start..end, precedes_unnamed));
            start = end;
        }
        Self { definitions, ending: text[start..].into(), seed: None }
    }

    pub fn of(definitions: impl IntoIterator<Item = Definition>) -> Self {
        Self { definitions: definitions.into_iter().collect(), ..Self::default() }
    }

    pub fn program(&self) -> Result<Program> {
        Program::parse(&self.to_string())
    }

    /// The definition of its heights: the last that could be one.
    pub fn root(&self) -> usize {
        self.definitions.iter().rposition(|definition| matches!(definition.parameters.len(), 0 | 2)).unwrap_or(0)
    }

    /// An expression for its heights, if their definition has a name.
    pub fn use_of_root(&self) -> Tree {
        let Definition { name, parameters, .. } = &self.definitions[self.root()];
        let coordinates = [Op::X, Op::Y].into_iter().take(parameters.len()).map(|axis| Item::Node(axis.into()));
        let head = Item::Name(name.clone().unwrap_or_default(), parameters.len());
        Tree(std::iter::once(head).chain(coordinates).collect())
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.iter().any(|definition| definition.name.as_deref() == Some(name))
    }

    /// `wanted`, with a number after it if that would change the meaning of anything.
    pub fn unused_name(&self, wanted: &str) -> String {
        let is_parameter =
            |name: &String| self.definitions.iter().any(|definition| definition.parameters.contains(name));
        let is_taken = |name: &String| self.defines(name) || is_parameter(name) || is_built_in(name);
        let stem = wanted.trim_end_matches(|c: char| c.is_ascii_digit());
        let mut names = std::iter::once(wanted.into()).chain((2..).map(|number| format!("{stem}{number}")));
        names.find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// For each definition, where it uses an earlier one, and which.
    pub fn uses(&self) -> Vec<Vec<(usize, usize)>> {
        let (mut latest, mut all) = (FxHashMap::default(), Vec::new());
        for (index, definition) in self.definitions.iter().enumerate() {
            let used = |(at, item): (usize, &Item)| match item {
                Item::Name(name, _) if !definition.parameters.contains(name) => Some((at, *latest.get(name.as_str())?)),
                _ => None,
            };
            all.push(definition.tree.0.iter().enumerate().filter_map(used).collect());
            latest.extend(definition.name.as_deref().map(|name| (name, index)));
        }
        all
    }

    /// Whether each definition is one of these, or is used by them however indirectly.
    fn needed_by(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut needed = vec![false; self.definitions.len()];
        roots.into_iter().for_each(|root| needed[root] = true);
        for (index, uses) in self.uses().into_iter().enumerate().rev() {
            uses.into_iter().for_each(|(_, used)| needed[used] |= needed[index]);
        }
        needed
    }

    /// Drops the definitions that its heights do not need, which would be taken for terrains.
    pub fn prune(&mut self) {
        let mut needed = self.needed_by([self.root()]).into_iter();
        self.definitions.retain(|_| needed.next().unwrap_or_default());
    }

    /// An argument of its first call of `op`.
    pub fn argument(&self, op: Op, parameter: &str) -> Result<Place> {
        let find = |(definition, own): (usize, &Definition)| {
            let call = own.tree.0.iter().position(|item| item.op() == Some(op))?;
            let before = op.description().parameters.iter().position(|name| *name == parameter)?;
            Some(Place { definition, at: own.tree.arguments(call)[before] })
        };
        let missing = || Error::new(format!("the program has no call of `{}` with a `{parameter}`", op.name()));
        self.definitions.iter().enumerate().find_map(find).ok_or_else(missing)
    }

    /// Returns what stood there.
    pub fn replace(&mut self, place: Place, graft: Tree) -> Tree {
        let tree = &mut self.definitions[place.definition].tree;
        let old = tree.subtree(place.at);
        tree.replace(place.at, graft);
        old
    }

    /// Puts `graft` in place of every use of a name.
    pub fn substitute(&mut self, name: &str, graft: &Tree) -> Result<()> {
        let users = self.definitions.iter_mut().filter(|user| !user.parameters.iter().any(|own| own == name));
        let count = users.map(|user| user.tree.substitute(name, graft)).filter(|&is_changed| is_changed).count();
        ensure!(count > 0, "nothing in the program uses `{name}`", "check the name");
        Ok(())
    }

    /// Gives a definition another name, here and wherever it is used.
    pub fn rename(&mut self, index: usize, name: &str) {
        for (user, uses) in self.uses().into_iter().enumerate() {
            for (at, _) in uses.into_iter().filter(|&(_, used)| used == index) {
                let item = &mut self.definitions[user].tree.0[at];
                *item = Item::Name(name.into(), item.arity());
            }
        }
        self.definitions[index].set_name(name);
    }

    pub fn rename_files(&mut self, new_name: impl Fn(&str) -> String) {
        for item in self.definitions.iter_mut().flat_map(|definition| &mut definition.tree.0) {
            if let Item::File(name) = item {
                *name = new_name(name);
            }
        }
    }
}

impl fmt::Display for Genome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut defined = FxHashSet::default();
        for (index, definition) in self.definitions.iter().enumerate() {
            // A statement with no name could be taken for more of the one before.
            let next = self.definitions.get(index + 1).filter(|next| next.name.is_none());
            let was_apart = definition.typed.as_ref().is_some_and(|typed| typed.precedes_unnamed);
            let needs_end = next.is_some_and(|next| !(was_apart && next.is_as_typed() || next.above.contains(';')));
            let end = if needs_end && !definition.after.trim_start().starts_with(';') { ";" } else { "" };
            write!(
                f,
                "{}{}{end}{}",
                definition.above,
                definition.code(&|name| defined.contains(name)),
                definition.after
            )?;
            // What now follows it on its line may start with a comment, which would be taken for its own.
            let following = self.definitions.get(index + 1).map_or(&self.ending, |next| &next.above);
            if !definition.after.ends_with('\n') && !following.is_empty() {
                writeln!(f)?;
            }
            defined.extend(definition.name.as_deref());
        }
        f.write_str(&self.ending)
    }
}
