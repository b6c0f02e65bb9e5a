//! Compiling and sampling a program, and the reviews that need samples.

mod approximate;
mod renderer;
mod review;
mod sampler;
mod setup;

pub use approximate::Approximation;
pub use renderer::Renderer;
pub use review::{Weakness, review};
pub use sampler::Terrain;
pub use setup::{Setup, View, parse_pair, parse_size};
