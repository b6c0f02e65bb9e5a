//! `orogen._core`, which the Python package in `orogen/` wraps. `_core.pyi` gives its types.

mod convert;
mod maps;
mod searches;
mod terrain;
mod worker;

use crate::files::programs::{Input, Reader, Selection};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;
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
    module.add_function(wrap_pyfunction!(searches::evolve, module)?)?;
    module.add_function(wrap_pyfunction!(searches::grow, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(maps::score, module)?)?;
    module.add_function(wrap_pyfunction!(maps::read_heights, module)?)?;
    module.add_function(wrap_pyfunction!(maps::write_heights, module)?)
}
