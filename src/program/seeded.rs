//! The arguments of the seeded noises, which each operator lists in its own way.

use super::{Meaning, Op};
use crate::math::seeded::{Part, Settings, hash};

/// A call of a seeded noise, where `T` stands for an argument.
#[derive(Clone, Copy)]
pub struct SeededCall<T> {
    pub x: T,
    pub y: T,
    /// `None` for a noise that has only one octave.
    pub roughness: Option<T>,
    pub octaves: u32,
    pub layer: u32,
    pub part: Part,
}

impl<T: Copy> SeededCall<T> {
    /// `None` unless `op` is a seeded noise. `value` gives that of a constant argument.
    pub fn of(op: Op, arguments: &[T], value: impl Fn(T) -> f64) -> Option<Self> {
        let Meaning::Seeded(part) = op.meaning() else { return None };
        let whole = |index: usize| value(arguments[index]) as u32;
        let (octaves, roughness, layer) =
            if arguments.len() == 3 { (1, None, whole(2)) } else { (whole(2), Some(arguments[3]), whole(4)) };
        Some(Self {
            x: arguments[0],
            y: arguments[1],
            roughness,
            octaves,
            layer,
            part: part.unwrap_or_else(|| Part::numbered(whole(5))),
        })
    }

    /// The last argument of its kernel.
    pub fn settings(&self, seed: u64) -> f64 {
        Settings { part: self.part, octaves: self.octaves, key: hash::key(seed, self.layer) }.pack()
    }
}
