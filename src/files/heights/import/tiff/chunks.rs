//! Reads a band of a TIFF image from just the strips or tiles that a frame touches, on all threads.
//!
//! The `tiff` crate reads the directories. Its own decoder has no sparse tiles, and fails on some sound LZW ones.

use super::super::hints::Frame;
use super::super::number::{Class, Number};
use super::super::raster::{damaged, unsupported};
use super::codec::{Compression, Predictor};
use crate::error::{Result, ensure};
use crate::grid::MAX_CELLS_IN_MEMORY;
use crate::memory;
use rayon::prelude::*;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use tiff::decoder::IfdDecoder;
use tiff::tags::Tag;

/// The most bytes that one chunk may expand to.
const LARGEST_CHUNK: usize = MAX_CELLS_IN_MEMORY * size_of::<f64>();

pub struct Image {
    pub size: [usize; 2],
    pub bands: usize,
    pub number: Number,
    /// Fewer than `number` has, where cells are packed.
    bits: usize,
    has_planes: bool,
    compression: Compression,
    predictor: Predictor,
    chunk: [usize; 2],
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

pub fn integers(tags: &mut IfdDecoder, tag: Tag) -> Result<Vec<u64>> {
    Ok(tags.find_tag_unsigned_vec(tag).map_err(damaged)?.unwrap_or_default())
}

/// A tag's first value.
pub fn integer(tags: &mut IfdDecoder, tag: Tag) -> Result<Option<usize>> {
    Ok(integers(tags, tag)?.first().map(|&value| value.min(u32::MAX.into()) as usize))
}

fn number_of(format: usize, bits: usize, is_big_endian: bool) -> Result<Number> {
    let class = match format {
        1 | 4 => Class::Unsigned,
        2 => Class::Signed,
        3 => Class::Float,
        _ => return Err(unsupported("holds complex numbers")),
    };
    let is_packed = class == Class::Unsigned && (1..32).contains(&bits) && !bits.is_multiple_of(8);
    let bytes = if is_packed { Some(4) } else { bits.is_multiple_of(8).then_some(bits / 8) };
    bytes
        .and_then(|bytes| Number::new(class, bytes, is_big_endian))
        .ok_or_else(|| unsupported(format!("has {bits}-bit cells")))
}

/// The part of `wanted` that the chunk at this place along an axis has.
fn overlap(wanted: &Range<usize>, place: usize, side: usize) -> Range<usize> {
    wanted.start.max(place * side)..wanted.end.min((place + 1) * side)
}

#[derive(Default)]
struct Buffers {
    packed: Vec<u8>,
    plain: Vec<u8>,
    row: Vec<u8>,
}

fn resize(buffer: &mut Vec<u8>, length: usize) -> Result<()> {
    if length > buffer.len() {
        *buffer = memory::check(length).map(|()| vec![0; length])?;
    }
    buffer.truncate(length);
    Ok(())
}

/// A file that threads take turns to read.
pub struct Shared<R> {
    pub file: Mutex<R>,
    pub length: u64,
}

impl<R: Read + Seek> Shared<R> {
    fn fetch(&self, start: u64, length: u64, buffer: &mut Vec<u8>) -> Result<()> {
        if start.saturating_add(length) > self.length {
            return Err(damaged("a chunk lies past the end of file"));
        }
        resize(buffer, length as usize)?;
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(buffer)).map_err(damaged)
    }
}

impl Image {
    pub fn of(tags: &mut IfdDecoder, is_big_endian: bool) -> Result<Self> {
        let is_tiled = tags.find_entry(Tag::TileOffsets).is_some();
        let mut or = |tag, default| integer(tags, tag).map(|value| value.unwrap_or(default));
        let (size, bits) = ([or(Tag::ImageWidth, 0)?, or(Tag::ImageLength, 0)?], or(Tag::BitsPerSample, 1)?);
        let chunk = match is_tiled {
            true => [or(Tag::TileWidth, 0)?, or(Tag::TileLength, 0)?],
            false => [size[0], or(Tag::RowsPerStrip, size[1])?.min(size[1])],
        };
        let compression = Compression::of(or(Tag::Compression, 1)? as u16)?;
        let is_predicted = matches!(compression, Compression::Lzw | Compression::Deflate | Compression::Zstd);
        let [offsets, lengths] =
            if is_tiled { [Tag::TileOffsets, Tag::TileByteCounts] } else { [Tag::StripOffsets, Tag::StripByteCounts] };
        let image = Self {
            size,
            bands: or(Tag::SamplesPerPixel, 1)?,
            number: number_of(or(Tag::SampleFormat, 1)?, bits, is_big_endian)?,
            bits,
            has_planes: or(Tag::PlanarConfiguration, 1)? == 2,
            compression,
            predictor: Predictor::of(if is_predicted { or(Tag::Predictor, 1)? as u16 } else { 1 })?,
            chunk,
            offsets: integers(tags, offsets)?,
            lengths: integers(tags, lengths)?,
        };
        if chunk.contains(&0) || !(1..=u16::MAX.into()).contains(&image.bands) {
            return Err(damaged("its chunks have no size"));
        }
        if image.is_packed() && image.predictor != Predictor::None {
            return Err(unsupported(format!("has a predictor on {bits}-bit cells")));
        }
        Ok(image)
    }

    fn is_packed(&self) -> bool {
        self.bits != 8 * self.number.bytes
    }

    pub fn levels(&self) -> Option<[f64; 2]> {
        if self.is_packed() { Some([0.0, ((1_u64 << self.bits) - 1) as f64]) } else { self.number.levels() }
    }

    /// The numbers that are stored for each cell of a chunk.
    fn stride(&self) -> usize {
        if self.has_planes { 1 } else { self.bands }
    }

    fn row_bytes(&self) -> usize {
        (self.chunk[0] * self.stride() * self.bits).div_ceil(8)
    }

    /// Leaves these rows of a chunk at the end of `buffers.plain`. Returns false for a chunk that is not stored.
    fn load(
        &self,
        file: &Shared<impl Read + Seek>,
        index: usize,
        rows: Range<usize>,
        buffers: &mut Buffers,
    ) -> Result<bool> {
        let (Some(&offset), Some(&length)) = (self.offsets.get(index), self.lengths.get(index)) else {
            return Err(damaged("it lists too few chunks"));
        };
        if offset == 0 || length == 0 {
            return Ok(false);
        }
        let [start, end] = [rows.start, rows.end].map(|row| row.saturating_mul(self.row_bytes()));
        let needed = if self.compression == Compression::None { end - start } else { end };
        ensure!(
            needed <= LARGEST_CHUNK && end < usize::MAX,
            "has chunks of over 2 GB",
            "cut it into tiles with `gdal_translate -co TILED=YES`"
        );
        if self.compression == Compression::None {
            file.fetch(offset.saturating_add(start as u64), needed as u64, &mut buffers.plain)?;
        } else {
            file.fetch(offset, length, &mut buffers.packed)?;
            resize(&mut buffers.plain, needed)?;
            self.compression.expand(&buffers.packed, &mut buffers.plain)?;
        }
        Ok(true)
    }

    /// Fills `values` from a row of a chunk, starting at its `first` number.
    fn decode(&self, row: &mut [u8], first: usize, values: &mut [f64], scratch: &mut Vec<u8>) {
        if self.is_packed() {
            let bit = |at: usize| u32::from(row[at / 8] >> (7 - at % 8) & 1);
            let starts = (first * self.bits..).step_by(self.stride() * self.bits);
            for (value, start) in values.iter_mut().zip(starts) {
                *value = (start..start + self.bits).fold(0, |level, at| level << 1 | bit(at)).into();
            }
        } else {
            let number = self.predictor.undo(row, self.number, self.stride(), scratch);
            number.decode(&row[first * number.bytes..], self.stride(), values);
        }
    }

    /// Cells of chunks that are not stored get the value `absent`.
    pub fn read_band(
        &self,
        file: &Shared<impl Read + Seek + Send>,
        band: usize,
        frame: &Frame,
        absent: f64,
    ) -> Result<Vec<f64>> {
        let [across, down] = [0, 1].map(|axis| self.size[axis].div_ceil(self.chunk[axis]));
        let (plane, first_number) = if self.has_planes { (band, 0) } else { (0, band) };
        let touched = |wanted: &Range<usize>, side: usize| wanted.start / side..wanted.end.div_ceil(side);
        let (width, count) = (frame.columns.len(), frame.cell_count());
        let mut values = memory::check(count * size_of::<f64>()).map(|()| crate::backend::zeroed(count))?;

        let mut rest = &mut values[..];
        let shelves = touched(&frame.rows, self.chunk[1]).map(|shelf| {
            (shelf, rest.split_off_mut(..overlap(&frame.rows, shelf, self.chunk[1]).len() * width).unwrap_or_default())
        });
        shelves.collect::<Vec<_>>().into_par_iter().with_min_len(crate::parallel::share(1)).try_for_each_init(
            Buffers::default,
            |buffers, (shelf, values)| {
                let (rows, top) = (overlap(&frame.rows, shelf, self.chunk[1]), shelf * self.chunk[1]);
                for place in touched(&frame.columns, self.chunk[0]) {
                    let columns = overlap(&frame.columns, place, self.chunk[0]);
                    let index = (plane * down + shelf).saturating_mul(across).saturating_add(place);
                    let parts = values
                        .chunks_mut(width)
                        .map(|row| &mut row[columns.start - frame.columns.start..][..columns.len()]);
                    if !self.load(file, index, rows.start - top..rows.end - top, buffers)? {
                        parts.for_each(|part| part.fill(absent));
                        continue;
                    }
                    let first = (columns.start - place * self.chunk[0]) * self.stride() + first_number;
                    let skipped = buffers.plain.len() - rows.len() * self.row_bytes();
                    let stored = buffers.plain[skipped..].chunks_exact_mut(self.row_bytes());
                    parts.zip(stored).for_each(|(part, row)| self.decode(row, first, part, &mut buffers.row));
                }
                Ok(())
            },
        )?;
        Ok(values)
    }
}
