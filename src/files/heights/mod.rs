//! Height maps out and in: rasters, meshes, and engine presets.

mod format;
pub mod import;
pub mod layout;
mod mesh;
mod precision;
mod preset;
mod raster;
mod sidecar;
mod source;
pub mod tiles;

pub use format::{Encoding, Format};
pub use preset::Preset;
pub use sidecar::Sidecar;
pub use source::Source;
