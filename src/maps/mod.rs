//! Whole-map operators and generators, and the pipeline that runs programs which use them.

mod approximate;
mod diamond_square;
mod filters;
mod fourier;
mod island;
pub mod patches;
mod renderer;
mod review;
mod shapes;
mod spectral;
#[cfg(test)]
mod tests;

pub use approximate::Approximation;
pub use renderer::Renderer;
pub use review::{Weakness, review};
