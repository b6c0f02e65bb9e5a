//! Runs long work on other threads, while the caller's waits without the GIL and answers Ctrl-C.

use crate::error::Result;
use crate::parallel::lock;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);

type Errand = Box<dyn Send + FnOnce(Python) -> PyResult<()>>;

/// The work's way back to the thread that is waiting for it.
pub struct Caller {
    errands: Sender<Errand>,
    has_left: Arc<AtomicBool>,
}

impl Caller {
    /// After Ctrl-C or an exception, the work should end as soon as it can.
    pub fn has_left(&self) -> bool {
        self.has_left.load(Relaxed)
    }

    /// Runs Python on the caller's thread. If that raises, the caller leaves with the exception, and this gives `None`.
    pub fn ask<T: Send + 'static>(&self, errand: impl Send + 'static + FnOnce(Python) -> PyResult<T>) -> Option<T> {
        let (reply, answer) = channel();
        self.errands.send(Box::new(move |py| errand(py).map(|value| _ = reply.send(value)))).ok()?;
        answer.recv().ok()
    }
}

/// 0 for a thread on each core.
pub fn new_pool(threads: usize) -> PyResult<ThreadPool> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))
}

/// Threads do not survive a fork, as `multiprocessing` does, so each process has a pool, and none uses rayon's own.
fn shared_pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let (mut known, process) = (lock(&POOL), std::process::id());
    match *known {
        Some((owner, pool)) if owner == process => Ok(pool),
        _ => Ok(known.insert((process, Box::leak(Box::new(new_pool(0)?)))).1),
    }
}

pub fn run<T: Send + 'static>(py: Python, work: impl Send + 'static + FnOnce(&Caller) -> Result<T>) -> PyResult<T> {
    Job::start(shared_pool()?, work).wait(py)
}

pub struct Job<T> {
    errands: Receiver<Errand>,
    result: Receiver<Result<T>>,
    has_left: Arc<AtomicBool>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(pool: &ThreadPool, work: impl Send + 'static + FnOnce(&Caller) -> Result<T>) -> Self {
        let ((ask, errands), (finish, result)) = (channel(), channel());
        let has_left = Arc::new(AtomicBool::new(false));
        let caller = Caller { errands: ask, has_left: has_left.clone() };
        pool.spawn(move || {
            if let Ok(result) = catch_unwind(AssertUnwindSafe(|| work(&caller))) {
                _ = finish.send(result);
            }
        });
        Self { errands, result, has_left }
    }

    /// After an exception it may be called again, for what the work has left. Errands are then refused.
    pub fn wait(&mut self, py: Python) -> PyResult<T> {
        loop {
            let waiting = &mut self.errands;
            let served = match py.detach(move || waiting.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
                Ok(errand) if !self.has_left.load(Relaxed) => errand(py),
                Err(RecvTimeoutError::Disconnected) => break,
                _ => Ok(()),
            };
            served.and_then(|()| py.check_signals()).inspect_err(|_| self.has_left.store(true, Relaxed))?;
        }
        let result =
            self.result.try_recv().map_err(|_| PyRuntimeError::new_err("orogen failed through a fault of its own"))?;
        Ok(result?)
    }
}
