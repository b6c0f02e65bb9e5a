//! Searches for programs: automatic, interactive, and whole studies.

pub mod arena;
mod batch;
pub mod breed;
mod checkpoint;
mod custom;
mod evolution;
mod generation;
pub mod land;
pub mod log;
mod nsga;
mod overrides;
#[cfg(feature = "cli")]
pub mod patchwork;
pub mod results;
mod search;
mod settings;
mod simplex;
mod stored;
pub mod study;
#[cfg(test)]
mod tests;
mod thesis;
mod tuned;
mod variation;
pub mod winner;

pub use batch::Resources;
pub use evolution::{Evolution, Progress};
pub use log::Log;
pub use overrides::{Overrides, overrides_from_toml, settings_of};
pub use search::Search;
pub use settings::{Settings, Strategy, Terminals};
pub use winner::Winner;
