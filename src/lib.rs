//! x
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports, reason = "the core keeps what the tools need"))]

mod backend;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod database;
mod error;
#[cfg(feature = "cli")]
mod evolve;
#[cfg(feature = "cli")]
mod export;
mod maps;
mod math;
mod program;
#[cfg(feature = "cli")]
mod report;
mod simplify;
#[cfg(feature = "studio")]
mod studio;
mod syntax;
mod tape;
mod terrain;
#[cfg(test)]
mod testing;

pub use backend::Backend;
pub use error::{Diagnostic, Error, Result};
pub use program::Program;
pub use syntax::Notation;
pub use terrain::{Goal, Grid, HeightMap, Score, Stencil, Terrain};
