//! `orogen._core`, which the Python package in `orogen/` wraps. `_core.pyi` gives its types.

mod convert;
mod maps;
mod terrain;
mod worker;

use crate::error::Error;
use crate::evolve::{Evolution, Progress};
use crate::files::programs::{Input, Reader, Selection};
use crate::grid::HeightMap;
use convert::Options;
use pyo3::prelude::*;
use pyo3::types::PyList;
use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use terrain::Core;

#[pyfunction]
fn read(py: Python, path: PathBuf) -> PyResult<Vec<Core>> {
    let entries = worker::run(py, move |_| Reader::new(&[Input::named(&path)?], Selection::default()).read_all())?;
    let mut terrains = Vec::new();
    for entry in entries {
        terrains.push(Core(entry.terrain.map_err(|failure| convert::refusal(&entry.source, &failure.diagnostics))?));
        convert::warn_of(py, &entry.source, &entry.warnings)?;
    }
    Ok(terrains)
}

#[pyfunction]
fn write(py: Python, path: PathBuf, terrains: Vec<PyRef<Core>>) -> PyResult<()> {
    let terrains: Vec<_> = terrains.iter().map(|core| core.0.clone()).collect();
    worker::run(py, move |_| crate::files::programs::write(path, &terrains))
}

/// Adds the winners to `keep`, even if it ends in an exception.
#[pyfunction]
fn evolve(
    py: Python,
    settings: Options,
    start: Vec<PyRef<Core>>,
    fitness: Option<Py<PyAny>>,
    progress: Option<Py<PyAny>>,
    threads: usize,
    keep: &Bound<PyList>,
) -> PyResult<()> {
    let evolution = settings.iter().fold(Evolution::new(), |evolution, (name, value)| evolution.set(name, value));
    let evolution = start.iter().fold(evolution, |evolution, core| evolution.starting_from(core.0.program()));
    let (fitness, progress) = (fitness.map(Arc::new), progress.map(Arc::new));
    // A pool of its own, so that the two functions can call orogen while the search waits for them.
    let pool = worker::new_pool(threads)?;
    let mut job = worker::Job::start(&pool, move |caller| {
        let mut report = |Progress { generation, fitness }| {
            let ask = |function: Arc<Py<PyAny>>| {
                caller.ask(move |py| function.call1(py, (generation, fitness))?.is_truthy(py))
            };
            let stops = progress.clone().is_some_and(|function| ask(function).unwrap_or(true));
            if stops || caller.has_left() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let Some(fitness) = fitness else { return evolution.search(None, &mut report) };
        let mut judge = |map: &HeightMap| {
            let (function, map) = (fitness.clone(), map.clone());
            let answer = caller.ask(move |py| function.call1(py, (convert::array(py, map),))?.extract::<f64>(py));
            answer.ok_or_else(|| Error::new("the fitness gave no answer"))
        };
        evolution.search(Some(&mut judge), &mut report)
    });
    // After an exception the search ends its generation and saves itself, unless Ctrl-C is pressed again.
    let (winners, outcome) = match job.wait(py) {
        Ok((winners, outcome)) => (winners, outcome.map_err(PyErr::from)),
        Err(raised) => (job.wait(py).map(|(winners, _)| winners).unwrap_or_default(), Err(raised)),
    };
    winners.into_iter().try_for_each(|winner| keep.append(Core(winner))).and(outcome)
}

/// The `orogen` command, and its exit code.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(arguments))
}

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Core>()?;
    module.add_function(wrap_pyfunction!(read, module)?)?;
    module.add_function(wrap_pyfunction!(write, module)?)?;
    module.add_function(wrap_pyfunction!(evolve, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(maps::score, module)?)?;
    module.add_function(wrap_pyfunction!(maps::read_heights, module)?)?;
    module.add_function(wrap_pyfunction!(maps::write_heights, module)?)
}
