//! Readers of the formats that are a header and a list of numbers: raw, NumPy and Esri ASCII.

use super::{Raster, check_room, damaged, grid_of, truncated};
use crate::error::{Error, Result, ensure};
use crate::files::Lines;
use crate::memory;
use std::collections::HashMap;
use std::io::Read;

fn cells(mut file: impl Read, count: usize, bytes_each: usize, value: impl Fn(&mut [u8]) -> f64) -> Result<Vec<f64>> {
    let mut buffer = [0; 8];
    let buffer = &mut buffer[..bytes_each];
    let mut values = memory::reserve(count)?;
    for _ in 0..count {
        file.read_exact(buffer).map_err(damaged)?;
        values.push(value(buffer));
    }
    Ok(values)
}

pub fn raw(file: impl Read, length: usize, size: Option<[usize; 2]>) -> Result<Raster> {
    let side = (length / 2).isqrt();
    ensure!(
        size.is_some() || 2 * side * side == length,
        "its {length} bytes are not a square of 16-bit cells: it is truncated, or has another shape",
        "give its shape with --input-size WxH"
    );
    let [width, height] = size.unwrap_or([side; 2]);
    let grid = grid_of(width, height)?;
    if length < 2 * grid.cell_count() {
        return Err(truncated(length / 2, grid.cell_count()));
    }
    ensure!(
        length == 2 * grid.cell_count(),
        "is too long for {width}x{height} 16-bit cells",
        "check --input-size or its sidecar"
    );
    Ok(Raster::new(
        grid,
        cells(file, grid.cell_count(), 2, |bytes| f64::from(u16::from_le_bytes([bytes[0], bytes[1]])) / 65535.0)?,
    ))
}

pub fn npy(mut file: impl Read, length: usize) -> Result<Raster> {
    let mut take = |count: usize| {
        let mut bytes = vec![0; count.min(1 << 16)];
        file.read_exact(&mut bytes).map(|()| bytes).map_err(damaged)
    };
    let magic = take(8)?;
    ensure!(magic.starts_with(b"\x93NUMPY"), "is not a NumPy file", "write it with `numpy.save`");
    let size_field = take(if magic[6] == 1 { 2 } else { 4 })?;
    let header = take(size_field.iter().rev().fold(0, |size, &byte| size << 8 | usize::from(byte)))?;
    let body = length.saturating_sub(8 + size_field.len() + header.len());
    let header = String::from_utf8_lossy(&header).replace([' ', '\'', '"'], "");
    let field = |key: &str, end: char| {
        header.split_once(key).and_then(|(_, rest)| rest.split([end, '}']).next()).unwrap_or_default()
    };

    let (shape, kind) = (field("shape:(", ')'), field("descr:", ','));
    let sides: Vec<usize> =
        shape.split(',').filter(|side| !side.is_empty()).map(|side| side.parse().unwrap_or(usize::MAX)).collect();
    let [height, width] = sides[..] else {
        return Err(
            Error::new(format!("holds an array of shape ({shape})")).with_remedy("save a two-dimensional array")
        );
    };
    let grid = grid_of(width, height)?;
    let unknown =
        || Error::new(format!("holds values of type {kind}")).with_remedy("save it as float32, float64 or integers");
    let &[order, class @ (b'f' | b'i' | b'u'), digit @ (b'1' | b'2' | b'4' | b'8')] = kind.as_bytes() else {
        return Err(unknown());
    };
    let bytes_each = usize::from(digit - b'0');
    if class == b'f' && bytes_each < 4 {
        return Err(unknown());
    }
    if body / bytes_each < grid.cell_count() {
        return Err(truncated(body / bytes_each, grid.cell_count()));
    }
    let mut values = cells(file, grid.cell_count(), bytes_each, |bytes| {
        if order != b'>' {
            bytes.reverse();
        }
        let (bits, spare) = (bytes.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte)), 64 - 8 * bytes_each);
        match (class, bytes_each) {
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => f64::from_bits(bits),
            (b'i', _) => ((bits << spare) as i64 >> spare) as f64,
            _ => bits as f64,
        }
    })?;
    if field("fortran_order:", ',') == "True" {
        check_room(&grid, 0)?;
        values = (0..values.len()).map(|cell| values[cell % width * height + cell / width]).collect();
    }
    Ok(Raster::new(grid, values))
}

pub fn asc(file: impl Read + 'static) -> Result<Raster> {
    let (mut header, mut values, mut grid) = (HashMap::new(), Vec::new(), None);
    let size = |header: &HashMap<String, f64>| match (header.get("ncols"), header.get("nrows")) {
        (Some(&width), Some(&height)) => grid_of(width as usize, height as usize),
        _ => Err(damaged("its header has no `ncols` and `nrows`")),
    };
    for line in Lines::new(Box::new(file))? {
        let (number, line) = line?;
        let parse = |word: &str| {
            let value = word.parse().or_else(|_| word.replace(',', ".").replace('−', "-").parse::<f64>());
            value.map_err(|_| damaged(format!("`{word:.30}` on line {number} is not a number")))
        };
        let mut words = line.split_whitespace().peekable();
        if let Some(key) =
            words.next_if(|word| grid.is_none() && word.starts_with(char::is_alphabetic) && parse(word).is_err())
        {
            header.insert(key.to_lowercase(), parse(words.next().unwrap_or_default())?);
        }
        for word in words {
            let cells = grid.map_or_else(|| size(&header), Ok).map(|known| grid.insert(known).cell_count())?;
            ensure!(
                values.len() < cells,
                "has more than the {cells} cells that its header gives",
                "correct `ncols` and `nrows`"
            );
            if values.is_empty() {
                values = memory::reserve(cells)?;
            }
            values.push(parse(word)?);
        }
    }
    let grid = size(&header)?;
    if values.len() < grid.cell_count() {
        return Err(truncated(values.len(), grid.cell_count()));
    }
    let get = |key: &str| header.get(key).copied();
    if let Some(nodata) = get("nodata_value") {
        values.iter_mut().filter(|value| **value == nodata).for_each(|value| *value = f64::NAN);
    }
    let raster = Raster::new(grid, values);
    let (Some(dx), Some(dy)) = (get("dx").or(get("cellsize")), get("dy").or(get("cellsize"))) else {
        return Ok(raster);
    };
    let west = get("xllcorner").or(get("xllcenter").map(|x| x - dx / 2.0)).unwrap_or_default();
    let south = get("yllcorner").or(get("yllcenter").map(|y| y - dy / 2.0)).unwrap_or_default();
    raster.placed([dx, dy], [west, south + dy * grid.height() as f64])
}
