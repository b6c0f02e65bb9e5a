//! Reads Esri's ASCII grids.

use super::hints::{Frame, Hints};
use super::raster::{Position, Raster, damaged, truncated};
use crate::error::{Result, ensure};
use crate::files::Lines;
use crate::memory;
use std::collections::HashMap;
use std::io::Read;

/// What Esri's description of the format gives a file with no `NODATA_value`.
const DEFAULT_NODATA: f64 = -9999.0;

/// Also as a spreadsheet, another locale or GRASS would write it.
fn parse(word: &str, line: usize) -> Result<f64> {
    let value = word.parse().or_else(|_| word.replace(',', ".").replace('−', "-").parse::<f64>());
    let is_void = || word == "*" || word.eq_ignore_ascii_case("null");
    value.or_else(|_| {
        is_void().then_some(f64::NAN).ok_or_else(|| damaged(format!("`{word:.30}` on line {line} is not a number")))
    })
}

#[derive(Default)]
struct Header(HashMap<String, f64>);

impl Header {
    fn get(&self, key: &str) -> Option<f64> {
        self.0.get(key).copied()
    }

    fn frame(&self, hints: &Hints) -> Result<Frame> {
        let size = self.get("ncols").zip(self.get("nrows"));
        let (width, height) = size.ok_or_else(|| damaged("its header has no `ncols` and `nrows`"))?;
        hints.frame([width as usize, height as usize], false)
    }

    fn position(&self, rows: usize) -> Option<Position> {
        let (dx, dy) = (self.get("dx").or(self.get("cellsize"))?, self.get("dy").or(self.get("cellsize"))?);
        let west = self.get("xllcorner").or(self.get("xllcenter").map(|x| x - dx / 2.0)).unwrap_or_default();
        let south = self.get("yllcorner").or(self.get("yllcenter").map(|y| y - dy / 2.0)).unwrap_or_default();
        Some(Position::north_up([dx, dy], [west, south + dy * rows as f64]))
    }
}

pub fn read(file: impl Read + 'static, hints: &Hints) -> Result<Raster> {
    let (mut header, mut lines) = (Header::default(), Lines::new(Box::new(file))?.peekable());
    let is_header = |(number, line): &(usize, String)| {
        line.split_whitespace()
            .next()
            .is_none_or(|key| key.starts_with(char::is_alphabetic) && parse(key, *number).is_err())
    };
    while let Some(line) = lines.next_if(|line| line.as_ref().is_ok_and(is_header)) {
        let (number, line) = line?;
        let mut words = line.split_whitespace();
        if let Some(key) = words.next() {
            header.0.insert(key.to_lowercase(), parse(words.next().unwrap_or_default(), number)?);
        }
    }
    let frame = lines.next_if(Result::is_err).transpose().and_then(|_| header.frame(hints))?;
    let ([width, height], mut values) = (frame.whole, memory::reserve(frame.cell_count())?);
    let (cells, mut column, mut row) = (width.saturating_mul(height), 0, 0);
    for line in lines {
        let (number, line) = line?;
        for word in line.split_whitespace() {
            ensure!(
                row < height,
                "has more than the {cells} cells that its header gives",
                "correct `ncols` and `nrows`"
            );
            if frame.rows.contains(&row) && frame.columns.contains(&column) {
                values.push(parse(word, number)?);
            }
            (column, row) = if column + 1 < width { (column + 1, row) } else { (0, row + 1) };
        }
        if hints.window.is_some() && values.len() == frame.cell_count() {
            break;
        }
    }
    if values.len() < frame.cell_count() {
        return Err(truncated(row * width + column, cells));
    }
    let mut raster = Raster::new(frame, values);
    raster.about.nodata = header.get("nodata_value").or((!hints.is_verbatim).then_some(DEFAULT_NODATA));
    raster.about.position = header.position(height);
    Ok(raster)
}
