//! Builds maps a cell at a time, and stretches them to other sizes.
use crate::parallel;

/// A map from each cell's column and row.
pub fn tabulate([width, height]: [usize; 2], cell: impl Sync + Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut map = vec![0.0; width * height];
    parallel::rows(&mut map, width, 16, &|row, heights| {
        heights.iter_mut().enumerate().for_each(|(column, height)| *height = cell(column, row));
    });
    map
}

/// Bilinear, with the corners kept in place. Cells that coincide are copied exactly.
pub fn resample(map: &[f64], from: [usize; 2], to: [usize; 2]) -> Vec<f64> {
    let locate = |axis: usize| -> Vec<(usize, f64)> {
        let (old, new) = (from[axis] - 1, to[axis] - 1);
        (0..=new).map(|index| (index * old / new, (index * old % new) as f64 / new as f64)).collect()
    };
    let (columns, rows) = (locate(0), locate(1));
    tabulate(to, |column, row| {
        let ((column, u), (row, v)) = (columns[column], rows[row]);
        let along = |row: usize| {
            let cells = &map[row * from[0] + column..];
            if u == 0.0 { cells[0] } else { cells[0] + (cells[1] - cells[0]) * u }
        };
        if v == 0.0 { along(row) } else { along(row) + (along(row + 1) - along(row)) * v }
    })
}
