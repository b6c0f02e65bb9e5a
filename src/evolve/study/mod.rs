//! Many searches over a grid of settings, saved as a database.

mod ledger;
mod plan;

pub use ledger::{Ledger, efforts_of, finished_in, log_path};
pub use plan::{Plan, Run, Shard};

use super::driver::{self, Turn, drive, stop_if};
use super::{Resources, Search};
use crate::error::{Error, Result};
use crate::parallel::lock;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Does each of `runs` and adds it to the ledger, until done or told to stop. `finished` hears of each one.
///
/// Each thread does whole runs alone, which scales better than sharing one.
pub fn work_through(
    runs: &[&Run],
    ledger: &mut Ledger,
    resources: Resources,
    stop: &AtomicBool,
    finished: impl Sync + Fn(),
) -> Result<()> {
    let (threads, next, ledger) = (rayon::current_num_threads(), AtomicUsize::new(0), Mutex::new(ledger));
    let resources = Resources { memory: resources.memory / threads, ..resources };
    let work = || {
        while let Some(run) = runs.get(next.fetch_add(1, Relaxed)).filter(|_| !stop.load(Relaxed)) {
            let mut search = driver::Run::new(Search::new(run.settings.clone(), Vec::new())?);
            drive(&mut search, Turn { resources, ..Turn::default() }, &mut [&mut |_, _| stop_if(stop.load(Relaxed))])?;
            if !search.status().is_finished {
                break;
            }
            lock(&ledger).add(run, &search)?;
            finished();
        }
        Ok(())
    };
    let worker = || {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .build()
            .map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        // One failure ends the study, so the others take no more runs.
        pool.install(work).inspect_err(|_| next.store(runs.len(), Relaxed))
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(worker)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
