//! Reads files that are nothing but numbers: raw levels, raw floats and SRTM's tiles.

use super::hints::{CellType, Frame, Hints};
use super::number::{Class, Number};
use super::raster::{Metadata, Position, Raster, truncated};
use crate::error::{Error, Result, ensure};
use crate::grid::Crs;
use std::io::{Read, Seek};

/// Each type, as `--input-type` names it, with its class, its bytes, and whether it is big-endian.
const TYPES: [(CellType, &str, Class, usize, bool); 8] = [
    (CellType::U8, "u8", Class::Unsigned, 1, false),
    (CellType::I8, "i8", Class::Signed, 1, false),
    (CellType::U16, "u16", Class::Unsigned, 2, false),
    (CellType::U16be, "u16be", Class::Unsigned, 2, true),
    (CellType::I16, "i16", Class::Signed, 2, false),
    (CellType::I16be, "i16be", Class::Signed, 2, true),
    (CellType::F32, "f32", Class::Float, 4, false),
    (CellType::F32be, "f32be", Class::Float, 4, true),
];
/// Another type is suggested if it makes the map this many times smoother. The wrong one makes noise or cliffs.
const SMOOTHER: f64 = 4.0;
/// The side of the middle part that types are compared on.
const PROBE: usize = 512;
const SRTM_VOID: f64 = -32768.0;

fn numbers() -> impl Iterator<Item = (CellType, &'static str, Number)> {
    TYPES
        .into_iter()
        .map(|(kind, name, class, bytes, is_big_endian)| (kind, name, Number { class, bytes, is_big_endian }))
}

/// The size that a file of this length has in this type, if it fits.
fn shape(number: Number, length: usize, given: Option<[usize; 2]>) -> Option<[usize; 2]> {
    let [width, height] = given.unwrap_or([(length / number.bytes).isqrt(); 2]);
    (width.min(height) >= 2 && width.checked_mul(height)?.checked_mul(number.bytes)? == length)
        .then_some([width, height])
}

/// The steps between neighbours, against the spread of all: about 2 for noise, and far less for land.
fn roughness(file: &mut (impl Read + Seek), number: Number, whole: [usize; 2]) -> Option<f64> {
    let [columns, rows] = whole.map(|side| side.saturating_sub(PROBE) / 2..(side + PROBE).min(2 * side) / 2);
    let width = columns.len();
    let values = number.read_rows(file, 0, &Frame { whole, columns, rows, is_south_first: false }).ok()?;
    let known = || values.iter().filter(|value| value.is_finite());
    let mean = known().sum::<f64>() / known().count() as f64;
    let squared_steps = |apart: usize| {
        let pairs = (0..values.len() - apart).filter(|cell| apart > 1 || (cell + 1) % width != 0);
        pairs
            .map(|cell| values[cell + apart] - values[cell])
            .filter(|step| step.is_finite())
            .map(|step| step * step)
            .sum::<f64>()
    };
    let spread: f64 = known().map(|value| (value - mean) * (value - mean)).sum();
    Some((squared_steps(1) + squared_steps(width)) / 2.0 / spread).filter(|roughness| roughness.is_finite())
}

/// The type that fits the length and gives the smoothest map, and how rough that is.
fn likeliest(file: &mut (impl Read + Seek), length: usize, size: Option<[usize; 2]>) -> Option<(&'static str, f64)> {
    let fitting = numbers().filter_map(|(_, name, number)| {
        Some((name, roughness(file, number, shape(number, length, size)?).unwrap_or(f64::INFINITY)))
    });
    fitting.min_by(|a, b| a.1.total_cmp(&b.1))
}

fn misfit(number: Number, length: usize, size: Option<[usize; 2]>, other: Option<&str>) -> Error {
    let bits = 8 * number.bytes;
    let cause = match size {
        Some([width, height]) => format!("its {length} bytes are not {width}x{height} cells of {bits} bits"),
        None => format!("its {length} bytes are not a square of {bits}-bit cells"),
    };
    match (other, size.map(|[width, height]| width.saturating_mul(height))) {
        (Some(name), _) => Error::new(format!("{cause}: it holds another type, or is truncated"))
            .with_remedy(format!("they fit --input-type {name}; or give its shape with --input-size WxH")),
        (None, Some(cells)) if length / number.bytes < cells => truncated(length / number.bytes, cells),
        (None, Some(_)) => Error::new(format!("is too long: {cause}")).with_remedy("check --input-size or its sidecar"),
        (None, None) => Error::new(format!("{cause}: it is truncated, or has another shape"))
            .with_remedy("give its shape with --input-size WxH"),
    }
}

/// `usual` is the type that the file's name suggests. `is_ours` if it has a sidecar, which settles the matter.
pub fn read(
    mut file: impl Read + Seek,
    length: usize,
    usual: CellType,
    hints: &Hints,
    south_first: bool,
    is_ours: bool,
) -> Result<Raster> {
    let (size, chosen) = (hints.reading.size, hints.reading.cell_type);
    let Some((.., number)) = numbers().find(|(kind, ..)| *kind == chosen.unwrap_or(usual)) else {
        return Err(Error::new("is a raw file, which has no colours").with_remedy("give another --input-type"));
    };
    let Some(whole) = shape(number, length, size) else {
        size.map(|size| hints.frame(size, false)).transpose()?;
        let other = likeliest(&mut file, length, size).filter(|_| !is_ours);
        return Err(misfit(number, length, size, other.map(|(name, _)| name)));
    };
    let frame = hints.frame(whole, south_first)?;
    let mut raster = Raster::new(frame.clone(), number.read_rows(&mut file, 0, &frame)?);
    (raster.levels, raster.needs_range) = (number.levels(), number.class == Class::Unsigned);
    if chosen.is_none() && !is_ours {
        let own = roughness(&mut file, number, whole).unwrap_or_default();
        if let Some((name, _)) = likeliest(&mut file, length, size).filter(|(_, other)| other * SMOOTHER < own) {
            raster.warnings.push(format!("it has spikes or cliffs that go if it is read with --input-type {name}"));
        }
    }
    Ok(raster)
}

/// The longitude and latitude of a tile's south-west cell, from a name such as `N37W123.SRTMGL1.hgt`.
fn corner_in(name: &str) -> Option<[f64; 2]> {
    let name = name.to_uppercase();
    let degrees = |text: &str, signs: [char; 2], most: u16| {
        let (sign, digits) = text.split_at_checked(1)?;
        let value = f64::from(digits.parse::<u16>().ok().filter(|&value| value <= most)?);
        [value, -value].into_iter().zip(signs).find(|(_, letter)| sign.starts_with(*letter)).map(|(value, _)| value)
    };
    (0..name.len()).find_map(|at| {
        Some([degrees(name.get(at + 3..at + 7)?, ['E', 'W'], 180)?, degrees(name.get(at..at + 3)?, ['N', 'S'], 90)?])
    })
}

pub fn srtm(mut file: impl Read + Seek, length: usize, name: &str, hints: &Hints) -> Result<Raster> {
    let number = Number { class: Class::Signed, bytes: 2, is_big_endian: true };
    // Above 50°, some tiles have half the columns.
    let whole = shape(number, length, hints.reading.size).or(shape(number, length, Some([1801, 3601])));
    ensure!(whole.is_some(), "is truncated, or no SRTM tile: it has {length} bytes", "copy or unzip it again");
    let frame = hints.frame(whole.unwrap_or_default(), false)?;
    let step = frame.whole.map(|cells| 1.0 / (cells - 1) as f64);
    let mut raster = Raster::new(frame.clone(), number.read_rows(&mut file, 0, &frame)?);
    raster.about.nodata = Some(SRTM_VOID);
    let Some([west, south]) = corner_in(name) else {
        raster.warnings.push("its name does not say where it lies, as N37W123.hgt would".into());
        return Ok(raster);
    };
    let position = Some(Position::north_up(step, [west - step[0] / 2.0, south + 1.0 + step[1] / 2.0]));
    raster.about = Metadata { position, crs: Some(Crs::wgs84()), unit: Some("m".into()), ..raster.about };
    Ok(raster)
}
