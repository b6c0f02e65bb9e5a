//! Height maps out and in: rasters, meshes, pictures, engine presets, and safe writing of any file.

mod files;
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
mod versioned;

pub use files::{Staging, check_writable, exit_cleanly, save, with_suffix, with_tag, write_error};
pub use format::{Encoding, Format};
pub use preset::Preset;
pub use sidecar::Sidecar;
pub use source::Source;
pub use versioned::{Versioned, read_text};
