//! Reads one channel of an OpenEXR image.

use super::hints::{Frame, Hints, names_heights};
use super::raster::{Raster, damaged, unsupported};
use crate::error::{Error, Result};
use exr::block::lines::LineRef;
use exr::block::reader::ChunksReader;
use exr::meta::attribute::SampleType;
use exr::meta::header::Header;
use exr::prelude::f16;
use std::io::{BufRead, Seek};

struct Channel {
    /// With its layer's, as in `height.R`.
    name: String,
    part: usize,
    index: usize,
}

impl Channel {
    /// The name without its last part, and that part in upper case.
    fn split(&self) -> (&str, String) {
        let (layer, own) = self.name.rsplit_once('.').unwrap_or(("", &self.name));
        (layer, own.to_uppercase())
    }

    /// Lower for likelier heights.
    fn rank(&self) -> (bool, bool, bool, usize, usize) {
        let (layer, own) = self.split();
        let usual = ["R", "Y", "Z", "G", "B"].iter().position(|name| *name == own);
        (own == "A", !names_heights(&self.name), !layer.is_empty(), self.part, usual.unwrap_or(usize::MAX))
    }
}

fn channels(headers: &[Header]) -> Vec<Channel> {
    let mut channels = Vec::new();
    for (part, header) in headers.iter().enumerate() {
        let layer = header.own_attributes.layer_name.as_ref().map_or_else(String::new, |name| format!("{name}."));
        let named = header.channels.list.iter().map(|channel| format!("{layer}{}", channel.name));
        channels.extend(named.enumerate().map(|(index, name)| Channel { name, part, index }));
    }
    channels
}

fn failure(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => {
            unsupported(format!("uses {what}")).with_remedy("save it as a flat image, with ZIP or PIZ compression")
        }
        error => damaged(error),
    }
}

fn copy_line(line: LineRef, kind: SampleType, frame: &Frame, values: &mut [f64]) -> exr::error::UnitResult {
    let (first, row) = (line.location.position.0, line.location.position.1);
    if !frame.rows.contains(&row) {
        return Ok(());
    }
    let samples: exr::error::Result<Vec<f64>> = match kind {
        SampleType::F16 => line.read_samples::<f16>().map(|sample| sample.map(f64::from)).collect(),
        SampleType::F32 => line.read_samples::<f32>().map(|sample| sample.map(f64::from)).collect(),
        SampleType::U32 => line.read_samples::<u32>().map(|sample| sample.map(f64::from)).collect(),
    };
    let start = (row - frame.rows.start) * frame.columns.len();
    for (column, sample) in (first..).zip(samples?).filter(|(column, _)| frame.columns.contains(column)) {
        values[start + column - frame.columns.start] = sample;
    }
    Ok(())
}

pub fn read(file: impl BufRead + Seek, hints: &Hints) -> Result<Raster> {
    let reader = exr::block::read(file, false).map_err(failure)?;
    let all = channels(reader.headers());
    let asked = hints.chosen_band(&all.iter().map(|channel| channel.name.clone()).collect::<Vec<_>>())?;
    let first_part = |name: &str| all.iter().find(|channel| channel.part == 0 && channel.split().1 == name);
    let stored_first =
        first_part("R").or(first_part("Y")).filter(|channel| channel.split().0.is_empty()).or(all.first());
    let likeliest = if hints.is_verbatim { stored_first } else { all.iter().min_by_key(|channel| channel.rank()) };
    let chosen = asked.map(|index| &all[index]).or(likeliest).ok_or_else(|| damaged("it has no channels"))?;

    let header = reader.headers()[chosen.part].clone();
    let frame = hints.frame([header.layer_size.0, header.layer_size.1], false)?;
    // No block is larger than its part of the image, and each is held packed and unpacked.
    let block = header.max_block_pixel_size();
    let block_cells = block.0.min(frame.whole[0]).saturating_mul(block.1.min(frame.whole[1]));
    crate::memory::check(block_cells.saturating_mul(2 * header.channels.bytes_per_pixel))?;
    let mut values = vec![f64::NAN; frame.cell_count()];
    let blocks = reader.filter_chunks(true, |_, _, block| {
        let meets =
            |wanted: &std::ops::Range<usize>, start, length| start < wanted.end && wanted.start < start + length;
        let (start, size) = (block.pixel_position, block.pixel_size);
        let is_full_size = (block.level.0, block.level.1) == (0, 0);
        block.layer == chosen.part
            && is_full_size
            && meets(&frame.columns, start.0, size.0)
            && meets(&frame.rows, start.1, size.1)
    });
    let kind = header.channels.list[chosen.index].sample_type;
    let copied = blocks.map_err(failure)?.decompress_sequential(true, |_, block| {
        let is_chosen = |line: &LineRef| block.index.layer == chosen.part && line.location.channel == chosen.index;
        block.lines(&header.channels).filter(is_chosen).try_for_each(|line| copy_line(line, kind, &frame, &mut values))
    });
    copied.map_err(failure)?;

    let mut raster = Raster::new(frame, values);
    let is_plain = all.iter().all(|channel| ["R", "G", "B", "A", "Y"].contains(&channel.name.as_str()));
    if asked.is_none() && all.len() > 1 && !is_plain {
        let (count, name) = (all.len(), chosen.name.escape_debug());
        raster
            .warnings
            .push(format!("it has {count} channels, and `{name}` is read; choose another with --input-band"));
    }
    Ok(raster)
}
