//! Reads PNGs: grey levels, or heights that are spread over red, green and blue.

use super::hints::{CellType, Frame, Hints};
use super::raster::{Raster, damaged};
use crate::error::{Result, ensure};
use crate::memory;
use std::io::{BufRead, Seek};

/// Four channels of 16 bits.
const WIDEST_PIXEL: usize = 8;
const TOP_LEVEL: f64 = 65535.0;
/// An 8-bit level times this is the 16-bit one.
const WIDENING: u16 = 257;

/// Calls `take` with the frame's part of each of its rows, and decodes none below them unless it must.
fn each_row(
    reader: &mut png::Reader<impl BufRead + Seek>,
    frame: &Frame,
    pixel: usize,
    mut take: impl FnMut(&[u8]),
) -> Result<()> {
    let part = frame.columns.start * pixel..frame.columns.end * pixel;
    if reader.info().interlaced {
        Hints::default().frame(frame.whole, false).map_err(|error| {
            error.with_remedy("an interlaced PNG cannot be read in part; save it without interlacing")
        })?;
        let length = reader.output_buffer_size().unwrap_or_default();
        let mut bytes = memory::check(length + frame.cell_count() * size_of::<f64>()).map(|()| vec![0; length])?;
        let line = reader.next_frame(&mut bytes).map_err(damaged)?.line_size;
        for row in frame.rows.clone() {
            take(
                bytes
                    .get(row * line..)
                    .and_then(|row| row.get(part.clone()))
                    .ok_or_else(|| damaged("its rows are short"))?,
            );
        }
        return Ok(());
    }
    for row in 0..frame.rows.end {
        let line = reader.next_row().map_err(damaged)?;
        let cells = line.and_then(|line| line.data().get(part.clone())).ok_or_else(|| damaged("missing bytes"))?;
        if row >= frame.rows.start {
            take(cells);
        }
    }
    if frame.rows.end == frame.whole[1] {
        // This checks the last checksum.
        reader.next_row().map_err(damaged)?;
    }
    Ok(())
}

/// The encodings have narrow bands of red: all the Earth's heights take under a fifth of its levels.
fn warning_of_colour(red: u16) -> String {
    let advice = match red {
        0..=2 => "it looks like Mapbox's Terrain-RGB, which --input-type terrain-rgb reads",
        85..=162 => "if it is a Terrarium tile, give --input-type terrarium",
        _ => "for a tile of encoded heights, give --input-type terrain-rgb or terrarium",
    };
    format!("it is in colour, so each height is the mean of red, green and blue; {advice}")
}

pub fn read(file: impl BufRead + Seek, hints: &Hints, is_south_first: bool) -> Result<Raster> {
    let mut decoder = png::Decoder::new(file);
    decoder.set_transformations(png::Transformations::EXPAND);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let frame = hints.frame([width as usize, height as usize], is_south_first)?;
    memory::check(WIDEST_PIXEL * width as usize)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (kind, depth) = reader.output_color_type();
    let (channels, is_wide) = (kind.samples(), depth == png::BitDepth::Sixteen);
    let decode = hints.reading.cell_type.and_then(CellType::height_of_colour);
    ensure!(decode.is_none() || channels >= 3 && !is_wide, "is not in 8-bit colour", "leave out --input-type");
    let names: &[&str] = if channels < 3 { &["grey", "alpha"] } else { &["R", "G", "B", "A"] };
    let band = hints.chosen_band(&names[..channels].iter().map(|&name| name.into()).collect::<Vec<_>>())?;

    let (mut values, mut coloured) = (memory::reserve(frame.cell_count())?, None);
    let mut value = |pixel: &[u8]| {
        let level = |k: usize| {
            if is_wide { u16::from_be_bytes([pixel[2 * k], pixel[2 * k + 1]]) } else { WIDENING * u16::from(pixel[k]) }
        };
        let colour = if channels < 3 { [level(0); 3] } else { [0, 1, 2].map(level) };
        let is_transparent = channels.is_multiple_of(2) && level(channels - 1) == 0;
        match (decode, band) {
            (None, Some(band)) => level(band).into(),
            _ if is_transparent => f64::NAN,
            (Some(decode), _) => decode(colour.map(|level| (level / WIDENING).into())),
            (None, None) => {
                coloured = coloured.or((colour != [colour[0]; 3]).then_some(colour[0] / WIDENING));
                colour.map(f64::from).iter().sum::<f64>() / 3.0
            }
        }
    };
    let pixel = channels << u8::from(is_wide);
    each_row(&mut reader, &frame, pixel, |row| values.extend(row.chunks_exact(pixel).map(&mut value)))?;
    let mut raster = Raster::new(frame, values);
    (raster.levels, raster.needs_range) = (decode.is_none().then_some([0.0, TOP_LEVEL]), decode.is_none());
    raster.warnings.extend(coloured.map(warning_of_colour));
    Ok(raster)
}
