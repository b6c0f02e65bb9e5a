//! Searches for programs: automatic, interactive, and whole studies.

#[cfg(feature = "cli")]
pub mod arena;
mod batch;
#[cfg(feature = "studio")]
pub mod breed;
#[cfg(feature = "cli")]
mod checkpoint;
mod custom;
mod evolution;
mod generation;
pub mod land;
#[cfg(feature = "cli")]
pub mod log;
mod nsga;
mod overrides;
#[cfg(feature = "cli")]
pub mod patchwork;
#[cfg(feature = "cli")]
pub mod results;
mod search;
mod settings;
mod simplex;
mod stored;
#[cfg(feature = "cli")]
pub mod study;
#[cfg(test)]
mod tests;
mod thesis;
mod tuned;
mod variation;
pub mod winner;

pub use batch::Resources;
pub use evolution::{Evolution, Progress};
#[cfg(feature = "cli")]
pub use log::Log;
#[cfg(feature = "studio")]
pub use overrides::settings_of;
pub use overrides::{Overrides, overrides_from_toml};
pub use search::Search;
pub use settings::{Settings, Strategy, Terminals};
pub use winner::Winner;
