//! An island shaped by software agents, after Doran and Parberry (2010) as Shaker, Togelius and Nelson describe them.
//!
//! The agents always work on a board of the same size, so one seed gives the same island at every map size.
//! Sea level is 0, and no agent after the coastline turns land into sea or sea into land.

mod board;
mod coast;
mod landform;
mod river;

pub use board::SIDE;

use crate::grid::resample;
use crate::math::random::Random;
use board::Board;

#[derive(Clone, Copy)]
pub struct Controls {
    /// The coastline agents' token budget, as a share of the map's cells.
    pub land: f64,
    pub mountains: usize,
    /// The most rivers. An agent that finds no course long enough digs none.
    pub rivers: usize,
    /// The shortest river, as a share of the map's side.
    pub river_length: f64,
}

pub struct Island {
    /// [`SIDE`] cells square.
    pub heights: Vec<f64>,
    /// The cells of each river, from its source to the first cell of the sea.
    #[cfg_attr(not(test), allow(dead_code, reason = "the tests follow each river downhill"))]
    pub rivers: Vec<Vec<usize>>,
}

pub fn build(controls: Controls, seed: u64) -> Island {
    let random = &mut Random::keyed(&[seed]);
    let mut board = Board::new(coast::raise_land((controls.land * (SIDE * SIDE) as f64) as usize, random), random);
    let peaks = landform::raise_mountains(&mut board, controls.mountains, random);
    landform::smooth(&mut board, random);
    landform::flatten_beaches(&mut board, random);
    let rivers = river::dig(&mut board, &peaks, controls, random);
    Island { heights: board.heights, rivers }
}

pub fn generate(controls: Controls, size: [usize; 2], seed: u64) -> Vec<f64> {
    resample(&build(controls, seed).heights, [SIDE; 2], size)
}
