//! Compiling and sampling a program.

mod sampler;

pub use sampler::Terrain;
