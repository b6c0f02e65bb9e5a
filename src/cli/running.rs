//! Runs any search from the command line: with progress, a checkpoint beside its output, and a gentle Ctrl-C.

use super::console;
use super::interrupts::stop_flag;
use crate::error::Result;
use crate::evolve::driver::{Method, Run, Turn, stop_if};
use crate::evolve::{Keeping, Resources};
use crate::files::{Claims, check_writable, with_suffix};
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

/// Where a search with no output is saved if it is cut short.
const DEFAULT_CHECKPOINT: &str = "orogen.checkpoint";

pub struct Runner(Keeping);

impl Runner {
    /// `claims` has the command's other files.
    pub fn new(mut keeping: Keeping, output: Option<&Path>, claims: &mut Claims) -> Result<Self> {
        // An output may be a pipe, or a folder such as `.`, with nowhere beside it.
        let has_a_side =
            |path: &&Path| path.file_name().is_some() && (path.is_file() || path.is_dir() || !path.exists());
        let usual = output
            .filter(has_a_side)
            .map(|path| with_suffix(path, ".checkpoint"))
            .filter(|path| check_writable(path).is_ok());
        keeping.checkpoint = keeping.checkpoint.or(usual).or(keeping.resume.then(|| DEFAULT_CHECKPOINT.into()));
        if keeping.checkpoint.is_none() {
            claims.read("the default checkpoint", Path::new(DEFAULT_CHECKPOINT));
        }
        keeping.check(claims).map(|()| Self(keeping))
    }

    fn checkpoint(&self) -> &Path {
        self.0.checkpoint.as_deref().unwrap_or(Path::new(DEFAULT_CHECKPOINT))
    }

    pub fn to_resume(&self) -> Option<&Path> {
        self.0.resume.then(|| self.checkpoint())
    }

    /// The `fresh` search, or else the saved one, which must agree with it in the flags that were `given`.
    pub fn start<M: Method>(&self, fresh: M, given: &[String]) -> Result<Run<M>> {
        let Some(path) = self.to_resume() else { return Ok(Run::new(fresh)) };
        let mut asked = fresh.settings();
        asked.retain(|name, _| given.contains(name));
        Run::resume(path, &asked)
    }

    /// The outer error is of a search that never started. After an inner one, there is still a best to keep.
    pub fn drive<M: Method>(
        &self,
        run: &mut Run<M>,
        resources: Resources,
        mut each: impl FnMut(&Run<M>) -> Result<()>,
    ) -> Result<Result<()>> {
        let (stop, bar) = (stop_flag(), console::progress(run.status().most_generations as u64));
        let mut outcome = self.0.drive(run, Turn { resources, ..Turn::default() }, &mut |run, _| {
            let status = run.status();
            bar.set_length(status.most_generations as u64);
            bar.set_position(run.made as u64);
            bar.set_message(format!(
                "generation {}, best fitness {:.6}, {} found",
                run.generation(),
                status.best,
                status.found
            ));
            each(run).and_then(|()| stop_if(stop.load(Relaxed)))
        });
        if run.made == 0 {
            return outcome.map(Ok);
        }
        if !run.status().is_finished {
            if self.0.checkpoint.is_none() {
                outcome = outcome.and(run.save(self.checkpoint()));
            }
            console::note(format!("stopped early; --resume goes on from {}", self.checkpoint().display()));
        }
        Ok(outcome)
    }
}
