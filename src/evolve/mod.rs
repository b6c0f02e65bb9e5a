//! Searches for programs: automatic, interactive, and whole studies.

pub mod arena;
mod batch;
pub mod breed;
mod checkpoint;
mod generation;
mod log;
mod nsga;
pub mod patchwork;
pub mod results;
mod search;
mod settings;
mod stored;
pub mod study;
#[cfg(test)]
mod tests;
mod thesis;
mod tuned;
mod variation;
pub mod winner;

pub use batch::Resources;
pub use log::Log;
pub use search::Search;
pub use settings::{Overrides, Settings, Strategy, Terminals, overrides_from_toml};
pub use winner::Winner;
