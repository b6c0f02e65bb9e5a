//! Reads NumPy's arrays.

use super::hints::{Frame, Hints};
use super::number::{Class, Number};
use super::raster::{Raster, damaged, truncated};
use crate::error::{Error, Result, ensure};
use crate::grid::tabulate;
use std::io::{Read, Seek};

/// NumPy itself refuses headers over 10,000 bytes.
const LONGEST_HEADER: usize = 1 << 16;

/// From a description such as `<f8`.
fn number_of(kind: &str) -> Option<Number> {
    let &[order, class, digit] = kind.as_bytes() else { return None };
    let class = match class {
        b'f' => Class::Float,
        b'i' => Class::Signed,
        b'u' | b'b' => Class::Unsigned,
        _ => return None,
    };
    Number::new(class, digit.wrapping_sub(b'0').into(), order == b'>')
}

pub fn read(mut file: impl Read + Seek, length: usize, hints: &Hints) -> Result<Raster> {
    let mut take = |count: usize| {
        let mut bytes = vec![0; count.min(LONGEST_HEADER)];
        file.read_exact(&mut bytes).map(|()| bytes).map_err(damaged)
    };
    let magic = take(8)?;
    ensure!(magic.starts_with(b"\x93NUMPY"), "is not a NumPy file", "write it with `numpy.save`");
    let size_field = take(if magic[6] == 1 { 2 } else { 4 })?;
    let header = take(size_field.iter().rev().fold(0, |size, &byte| size << 8 | usize::from(byte)))?;
    let start = 8 + size_field.len() + header.len();
    let header = String::from_utf8_lossy(&header).replace([' ', '\'', '"'], "");
    let field = |key: &str, end: char| {
        header.split_once(key).and_then(|(_, rest)| rest.split([end, '}']).next()).unwrap_or_default()
    };

    let (shape, kind) = (field("shape:(", ')'), field("descr:", ','));
    let mut sides: Vec<usize> =
        shape.split(',').filter(|side| !side.is_empty()).map(|side| side.parse().unwrap_or(usize::MAX)).collect();
    // Libraries for images and rasters add an axis for their one band.
    if sides.len() > 2 {
        sides.retain(|&side| side != 1);
    }
    let [height, width] = sides[..] else {
        let cause = format!("holds an array of shape ({shape:.60})");
        return Err(Error::new(cause).with_remedy("save a two-dimensional array"));
    };
    let frame = hints.frame([width, height], false)?;
    let number = number_of(kind).ok_or_else(|| {
        Error::new(format!("holds values of type {kind:.30}")).with_remedy("save it as floats or integers")
    })?;
    let (found, cells) = (length.saturating_sub(start) / number.bytes, width.saturating_mul(height));
    if found < cells {
        return Err(truncated(found, cells));
    }
    let values = if field("fortran_order:", ',') == "True" {
        crate::memory::check(2 * frame.cell_count() * size_of::<f64>())?;
        let turned =
            Frame { whole: [height, width], columns: frame.rows.clone(), rows: frame.columns.clone(), ..frame };
        let stored = number.read_rows(&mut file, start as u64, &turned)?;
        tabulate([frame.columns.len(), frame.rows.len()], |column, row| stored[column * frame.rows.len() + row])
    } else {
        number.read_rows(&mut file, start as u64, &frame)?
    };
    Ok(Raster { levels: number.levels(), ..Raster::new(frame, values) })
}
