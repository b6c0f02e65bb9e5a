//! Arrays of heights: scored, read and written.

use super::convert::{self, Options};
use super::worker;
use crate::error::Result;
use crate::grid::{Grid, HeightMap};
use crate::measure::Goal;
use numpy::{PyArray2, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use std::path::PathBuf;

/// The fields of the package's `Score`, in order.
pub type Measures = (usize, usize, usize, f64, f64, f64, Option<f64>, Option<f64>);

pub fn measure(map: &HeightMap, goal: &Goal, for_land: Option<&HeightMap>) -> Result<Measures> {
    let (score, realism) = (map.score(goal)?, for_land.and_then(HeightMap::realism));
    let (ponded, distance) = realism.map(|realism| (realism.ponded, realism.distance)).unzip();
    Ok((
        score.accessible,
        score.edges,
        map.grid().cell_count(),
        score.score,
        score.fitness,
        map.relief(),
        ponded,
        distance,
    ))
}

fn map_of(heights: &PyReadonlyArray2<f64>, extent: [f64; 2], origin: [f64; 2]) -> PyResult<HeightMap> {
    let grid = Grid::new(heights.shape()[1], heights.shape()[0])?.with_rectangle(extent, origin)?;
    Ok(HeightMap::new(grid, heights.as_slice()?.to_vec())?)
}

#[pyfunction]
pub fn score(
    py: Python,
    heights: PyReadonlyArray2<f64>,
    extent: [f64; 2],
    goal: Options,
    land: bool,
) -> PyResult<Measures> {
    let (map, goal) = (map_of(&heights, extent, [0.0; 2])?, convert::goal(Goal::default(), &goal)?);
    worker::run(py, move |_| measure(&map, &goal, land.then_some(&map)))
}

type Placed<'py> = (Bound<'py, PyArray2<f64>>, [f64; 2], [f64; 2]);

#[pyfunction]
pub fn read_heights(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<Placed<'_>> {
    let (map, warnings) = worker::run(py, move |_| {
        let options: Vec<_> = options.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        HeightMap::read_with(path, &options)
    })?;
    warnings.iter().try_for_each(|warning| convert::warn(py, warning))?;
    let grid = *map.grid();
    Ok((convert::array(py, map), grid.span(), [grid.x(0), grid.y(0)]))
}

#[pyfunction]
pub fn write_heights(
    py: Python,
    path: PathBuf,
    heights: PyReadonlyArray2<f64>,
    extent: [f64; 2],
    origin: [f64; 2],
) -> PyResult<()> {
    let map = map_of(&heights, extent, origin)?;
    worker::run(py, move |_| map.write(path))
}
