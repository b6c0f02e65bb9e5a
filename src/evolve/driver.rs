//! The one generation loop. A method makes generations, and observers stop, save, log and show it.

use super::{Overrides, Resources};
use crate::error::Result;
use crate::grid::HeightMap;
use crate::measure::fitness_of;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::ops::ControlFlow;
use std::time::Instant;

/// A caller's own fitness, where less is better. It is called on the driver's thread alone.
pub type Judge<'a> = &'a mut dyn FnMut(&HeightMap) -> Result<f64>;

/// A kind of search. What it serialises is its checkpoint, and must be all that decides its next generation.
pub trait Method: Serialize + DeserializeOwned {
    /// The command that runs it.
    const NAME: &str;
    type Answer;

    fn step(&mut self, turn: &mut Turn) -> Result<Generation>;
    /// After this many generations were `made`.
    fn status(&self, made: usize) -> Status;
    /// The best so far, after at least one generation.
    fn answers(&self) -> Result<Vec<Self::Answer>>;
    /// By the names of their flags, with what it was started on as `input`. None may change when it is resumed.
    fn settings(&self) -> Overrides;
    /// The one that may.
    fn set_generations(&mut self, generations: usize);
}

/// What a method is handed for one generation.
#[derive(Default)]
pub struct Turn<'a> {
    /// From 0.
    pub generation: usize,
    pub resources: Resources,
    pub judge: Option<Judge<'a>>,
}

pub struct Status {
    /// Of the best so far: a caller's own fitness, or else from 0 to 1.
    pub best: f64,
    pub found: usize,
    pub most_generations: usize,
    pub is_finished: bool,
}

/// A summary of one generation's population. Its fitness is whatever the method selects by, from 0 to 1.
#[derive(Clone, Copy)]
pub struct Generation {
    pub best_fitness: f64,
    pub mean_fitness: f64,
    pub mean_nodes: f64,
    /// The summed sizes of the programs that it scored.
    pub nodes_scored: u64,
}

impl Generation {
    /// From each member's size and its score, where 0 is best.
    pub fn of(members: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let (sizes, fitness): (Vec<_>, Vec<_>) =
            members.into_iter().map(|(size, score)| (size as u64, fitness_of(score))).unzip();
        let (nodes_scored, count) = (sizes.iter().sum(), sizes.len().max(1) as f64);
        let best_fitness = fitness.iter().copied().fold(1.0, f64::min);
        Self {
            best_fitness,
            mean_fitness: fitness.iter().sum::<f64>() / count,
            mean_nodes: nodes_scored as f64 / count,
            nodes_scored,
        }
    }
}

/// A search, and the effort that has gone into it.
#[derive(Serialize, Deserialize)]
pub struct Run<M> {
    #[serde(flatten)]
    pub method: M,
    /// How many generations were made.
    pub made: usize,
    pub nodes_scored: u64,
    pub seconds: f64,
}

impl<M: Method> Run<M> {
    pub fn new(method: M) -> Self {
        Self { method, made: 0, nodes_scored: 0, seconds: 0.0 }
    }

    /// The number of the last generation made.
    pub fn generation(&self) -> usize {
        self.made.saturating_sub(1)
    }

    pub fn status(&self) -> Status {
        self.method.status(self.made)
    }
}

/// Hears of each generation, and may stop the search.
pub type Observer<'a, M> = &'a mut dyn FnMut(&Run<M>, Generation) -> Result<ControlFlow<()>>;

pub fn stop_if(is_over: bool) -> Result<ControlFlow<()>> {
    Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
}

/// Goes on until the search is finished, fails or is stopped. Every observer hears of the last generation too.
pub fn drive<M: Method>(run: &mut Run<M>, mut turn: Turn, observers: &mut [Observer<M>]) -> Result<()> {
    let mut is_stopped = false;
    while !is_stopped && !run.status().is_finished {
        let started = Instant::now();
        turn.generation = run.made;
        let generation = run.method.step(&mut turn)?;
        run.made += 1;
        run.nodes_scored += generation.nodes_scored;
        run.seconds += started.elapsed().as_secs_f64();
        for observe in observers.iter_mut() {
            is_stopped |= observe(run, generation)?.is_break();
        }
    }
    Ok(())
}
