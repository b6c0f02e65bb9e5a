//! Errors, diagnostics, options and maps, as Python has them.

use crate::error::{Diagnostic, Error, Result};
use crate::files::programs::{Severity, Source, excerpt};
use crate::grid::HeightMap;
use crate::measure::Goal;
use crate::terrain::{Setup, View};
use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray2};
use pyo3::exceptions::{PyMemoryError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

/// Names, and values as they would be typed after a flag.
pub type Options = Vec<(String, String)>;
/// A size, an extent and an origin.
pub type Sides = (Option<[usize; 2]>, Option<[f64; 2]>, Option<[f64; 2]>);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let is_memory = error.cause().contains("out of memory");
        if is_memory { PyMemoryError::new_err(error.to_string()) } else { PyValueError::new_err(error.to_string()) }
    }
}

pub fn view((size, extent, origin): Sides) -> View {
    View { size, extent, origin, zoom: None }
}

pub fn goal(own: Goal, options: &Options) -> Result<Goal> {
    let mut setup = Setup { goal: Some(own), ..Setup::default() };
    options.iter().try_for_each(|(name, value)| setup.set(name, value))?;
    Ok(Goal { agent: setup.agent.or(own.agent), ..setup.goal.unwrap_or(own) })
}

/// The array takes over the map's memory.
pub fn array(py: Python<'_>, map: HeightMap) -> Bound<'_, PyArray2<f64>> {
    let shape = (map.grid().height(), map.grid().width());
    Array2::from_shape_vec(shape, map.into_heights()).expect("a map has a height for each cell").into_pyarray(py)
}

pub fn warn(py: Python, message: &str) -> PyResult<()> {
    // The first frame is the package's own Python.
    const CALLER: i32 = 2;
    let message = std::ffi::CString::new(message.replace('\0', " "))?;
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, CALLER)
}

pub fn warn_of(py: Python, source: &Source, warnings: &[Diagnostic]) -> PyResult<()> {
    let drawn = |found| excerpt(source, found, Severity::Warning, false);
    warnings.iter().map(drawn).try_for_each(|text| warn(py, text.trim_start_matches("warning: ")))
}

/// With each diagnostic as the command line draws it.
pub fn refusal(source: &Source, diagnostics: &[Diagnostic]) -> PyErr {
    let drawn: Vec<_> = diagnostics.iter().map(|found| excerpt(source, found, Severity::Error, false)).collect();
    PyValueError::new_err(drawn.join("\n").trim_start_matches("error: ").to_string())
}
