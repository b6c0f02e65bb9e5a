//! Undoes a TIFF chunk's compression and prediction.

use super::super::number::Number;
use super::super::raster::{damaged, unsupported};
use crate::error::Result;
use std::io::Read;

#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

impl Compression {
    pub fn of(code: u16) -> Result<Self> {
        let name = match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 | 34926 => return Ok(Self::Zstd),
            2..=4 => "CCITT".into(),
            6 | 7 => "JPEG".into(),
            34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            50002 | 52546 => "JPEG XL".into(),
            _ => format!("method {code}"),
        };
        Err(unsupported(format!("is compressed with {name}")))
    }

    /// Fills `plain`, and leaves whatever would come after it.
    pub fn expand(self, packed: &[u8], plain: &mut [u8]) -> Result<()> {
        match self {
            Self::None => { packed }.read_exact(plain).map_err(damaged),
            Self::Lzw => lzw(packed, plain),
            Self::Deflate => flate2::bufread::ZlibDecoder::new(packed).read_exact(plain).map_err(damaged),
            Self::PackBits => pack_bits(packed, plain).ok_or_else(|| damaged("a chunk has missing bytes")),
            Self::Zstd => {
                ruzstd::decoding::StreamingDecoder::new(packed).map_err(damaged)?.read_exact(plain).map_err(damaged)
            }
        }
    }
}

fn lzw(mut packed: &[u8], mut plain: &mut [u8]) -> Result<()> {
    let settings = weezl::decode::Configuration::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let mut decoder = settings.with_yield_on_full_buffer(true).build();
    // A step may only read or only write, and one that does neither may still have changed the decoder's state.
    let mut idle_steps = 0;
    while !plain.is_empty() {
        let step = decoder.decode_bytes(packed, plain);
        (packed, plain) = (&packed[step.consumed_in..], &mut plain[step.consumed_out..]);
        idle_steps = if step.consumed_in + step.consumed_out == 0 { idle_steps + 1 } else { 0 };
        if !plain.is_empty() {
            step.status.map_err(damaged)?;
        }
        if idle_steps > 2 {
            return Err(damaged("a chunk has missing bytes"));
        }
    }
    Ok(())
}

fn pack_bits(mut packed: &[u8], mut plain: &mut [u8]) -> Option<()> {
    while !plain.is_empty() {
        let header = *packed.split_off_first()? as i8;
        let count = if header == i8::MIN { 0 } else { usize::from(header.unsigned_abs()) + 1 };
        let run = plain.split_off_mut(..count.min(plain.len()))?;
        match header {
            0.. => run.copy_from_slice(packed.split_off(..run.len())?),
            i8::MIN => {}
            _ => run.fill(*packed.split_off_first()?),
        }
    }
    Some(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Predictor {
    None,
    /// Each number is stored less the one before it.
    Differences,
    /// A row's bytes are sorted by significance, and each is stored less the one before it.
    Floats,
}

macro_rules! sum_along {
    ($type:ty, $row:expr, $stride:expr, $from:ident, $to:ident) => {{
        let numbers = $row.as_chunks_mut::<{ size_of::<$type>() }>().0;
        for band in 0..$stride {
            let mut sum: $type = 0;
            for bytes in numbers.iter_mut().skip(band).step_by($stride) {
                sum = sum.wrapping_add(<$type>::$from(*bytes));
                *bytes = sum.$to();
            }
        }
    }};
}

impl Predictor {
    pub fn of(code: u16) -> Result<Self> {
        let known = [Self::None, Self::Differences, Self::Floats].get(usize::from(code).wrapping_sub(1));
        known.copied().ok_or_else(|| unsupported(format!("has predictor {code}")))
    }

    /// Restores a row of `stride` numbers a cell, and returns what they now are.
    pub fn undo(self, row: &mut [u8], number: Number, stride: usize, scratch: &mut Vec<u8>) -> Number {
        match (self, number.bytes, number.is_big_endian) {
            (Self::None, ..) => {}
            (Self::Differences, 1, _) => sum_along!(u8, row, stride, from_le_bytes, to_le_bytes),
            (Self::Differences, 2, false) => sum_along!(u16, row, stride, from_le_bytes, to_le_bytes),
            (Self::Differences, 2, true) => sum_along!(u16, row, stride, from_be_bytes, to_be_bytes),
            (Self::Differences, 4, false) => sum_along!(u32, row, stride, from_le_bytes, to_le_bytes),
            (Self::Differences, 4, true) => sum_along!(u32, row, stride, from_be_bytes, to_be_bytes),
            (Self::Differences, _, false) => sum_along!(u64, row, stride, from_le_bytes, to_le_bytes),
            (Self::Differences, _, true) => sum_along!(u64, row, stride, from_be_bytes, to_be_bytes),
            (Self::Floats, ..) => {
                sum_along!(u8, row, stride, from_le_bytes, to_le_bytes);
                scratch.clear();
                scratch.extend_from_slice(row);
                for (place, plane) in scratch.chunks_exact(row.len() / number.bytes).enumerate() {
                    row.chunks_exact_mut(number.bytes).zip(plane).for_each(|(bytes, &byte)| bytes[place] = byte);
                }
                return Number { is_big_endian: true, ..number };
            }
        }
        number
    }
}
