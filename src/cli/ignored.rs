//! Warnings of flags that cannot affect the result.

use super::console;
use crate::measure::Goal;
use crate::program::Op;
use crate::terrain::Terrain;

/// The flags that were given, among these fields of a struct of `Option`s.
macro_rules! given {
    ($flags:expr; $($field:ident),+) => {
        [$((stringify!($field), $flags.$field.is_some())),+]
            .into_iter()
            .filter_map(|(name, is_given)| is_given.then(|| format!("--{}", name.replace('_', "-"))))
            .collect::<Vec<String>>()
    };
}

pub(super) use given;

/// Says nothing if there are no `flags`.
pub fn warn(flags: impl IntoIterator<Item = impl AsRef<str>>, reason: &str) {
    let flags: Vec<_> = flags.into_iter().map(|flag| flag.as_ref().to_string()).collect();
    match &flags[..] {
        [] => {}
        [flag] => console::warn(format!("{flag} has no effect: {reason}")),
        [others @ .., last] => console::warn(format!("{} and {last} have no effect: {reason}", others.join(", "))),
    }
}

/// What any of a command's inputs depends on.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub has_program: bool,
    pub seed: bool,
    pub coordinates: bool,
    /// Whether a goal gives any weight to the accessible count, and to the edge count.
    pub area: bool,
    pub edges: bool,
}

impl Needs {
    pub fn add_program(&mut self, terrain: &Terrain) {
        let program = terrain.program();
        self.has_program = true;
        self.seed |= program.draws_on_seed();
        self.coordinates |= [Op::X, Op::Y, Op::NoiseXy].into_iter().any(|op| program.uses(op)) || program.has_board();
    }

    pub fn add_goal(&mut self, goal: Goal) {
        self.area |= goal.weight > 0.0;
        self.edges |= goal.weight < 1.0;
    }

    pub fn of<'a>(terrains: impl IntoIterator<Item = &'a Terrain>) -> Self {
        let mut needs = Self::default();
        terrains.into_iter().for_each(|terrain| needs.add_program(terrain));
        needs
    }
}
