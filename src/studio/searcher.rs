//! The automatic search, running in the background while the page watches.

use super::lock;
use crate::error::{Result, ensure};
use crate::evolve::{Overrides, Resources, Search, Settings, Strategy};
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

/// The settings that the page may choose. The rest keep their defaults, which bounds the work.
const OPEN_SETTINGS: [&str; 8] =
    ["strategy", "terminals", "seed", "slope", "accessible", "edges", "min_relief", "hold_at"];

#[derive(Clone, Default, Serialize)]
pub struct Progress {
    running: bool,
    /// The best standing after each generation.
    fitness: Vec<f64>,
    program: Option<String>,
    seconds: f64,
    /// Once it has ended, what its best program lacks.
    misses: Vec<String>,
}

#[derive(Default)]
struct Job {
    progress: Mutex<Progress>,
    stop: AtomicBool,
}

#[derive(Default)]
pub struct Searcher(Mutex<Arc<Job>>);

impl Searcher {
    pub fn progress(&self) -> Progress {
        lock(&lock(&self.0).progress).clone()
    }

    pub fn stop(&self) {
        lock(&self.0).stop.store(true, Relaxed);
    }

    pub fn start(&self, overrides: &Overrides, pool: Arc<rayon::ThreadPool>) -> Result<()> {
        ensure!(
            overrides.keys().all(|name| OPEN_SETTINGS.contains(&name.as_str())),
            "the studio cannot change that setting",
            "use `orogen evolve`"
        );
        let mut search = Search::new(Settings::resolve(overrides, Strategy::Tuned, &Settings::game())?, Vec::new())?;
        ensure!(
            search.settings.hold_at <= 1025,
            "the studio checks drift at up to 1025 cells a side",
            "use `orogen evolve`"
        );
        let mut current = lock(&self.0);
        ensure!(!lock(&current.progress).running, "a search is already running", "stop it first");
        let job =
            Arc::new(Job { progress: Progress { running: true, ..Progress::default() }.into(), stop: false.into() });
        *current = job.clone();
        std::thread::spawn(move || {
            let misses = job.run(&mut search, &pool).unwrap_or_else(|error| vec![error.to_string()]);
            let mut progress = lock(&job.progress);
            (progress.running, progress.misses) = (false, misses);
        });
        Ok(())
    }
}

impl Job {
    fn run(&self, search: &mut Search, pool: &rayon::ThreadPool) -> Result<Vec<String>> {
        loop {
            // A generation at a time, so that the page's requests get their turn in the pool.
            pool.install(|| search.step(Resources::default()))?;
            let mut progress = lock(&self.progress);
            progress.fitness.push(search.best_standing());
            (progress.program, progress.seconds) = (search.best().map(|best| best.0.to_string()), search.seconds);
            if search.is_finished() || self.stop.load(Relaxed) {
                break;
            }
        }
        Ok(pool.install(|| search.winners())?.iter().flat_map(|winner| winner.misses(&search.settings)).collect())
    }
}
