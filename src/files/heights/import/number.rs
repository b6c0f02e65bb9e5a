//! Binary numbers of any common type, and files that are plain rows of them.

use super::hints::Frame;
use super::raster::damaged;
use crate::error::Result;
use half::f16;
use std::io::{Read, Seek, SeekFrom};

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    pub class: Class,
    /// 1, 2, 4 or 8, and not 1 for a float.
    pub bytes: usize,
    pub is_big_endian: bool,
}

impl Number {
    pub fn new(class: Class, bytes: usize, is_big_endian: bool) -> Option<Self> {
        let is_known = matches!(bytes, 2 | 4 | 8) || bytes == 1 && class != Class::Float;
        is_known.then_some(Self { class, bytes, is_big_endian })
    }

    /// The lowest and highest value of an integer.
    pub fn levels(self) -> Option<[f64; 2]> {
        let count = (1_u128 << (8 * self.bytes)) as f64;
        match self.class {
            Class::Unsigned => Some([0.0, count - 1.0]),
            Class::Signed => Some([-count / 2.0, count / 2.0 - 1.0]),
            Class::Float => None,
        }
    }

    /// Fills `values` from every `stride`th number of `bytes`.
    pub fn decode(self, bytes: &[u8], stride: usize, values: &mut [f64]) {
        macro_rules! each {
            ($type:ty, $widen:expr) => {
                match self.is_big_endian {
                    true => convert(bytes, stride, values, |bytes| $widen(<$type>::from_be_bytes(bytes))),
                    false => convert(bytes, stride, values, |bytes| $widen(<$type>::from_le_bytes(bytes))),
                }
            };
        }
        match (self.class, self.bytes) {
            (Class::Unsigned, 1) => each!(u8, f64::from),
            (Class::Unsigned, 2) => each!(u16, f64::from),
            (Class::Unsigned, 4) => each!(u32, f64::from),
            (Class::Unsigned, _) => each!(u64, |value| value as f64),
            (Class::Signed, 1) => each!(i8, f64::from),
            (Class::Signed, 2) => each!(i16, f64::from),
            (Class::Signed, 4) => each!(i32, f64::from),
            (Class::Signed, _) => each!(i64, |value| value as f64),
            (Class::Float, 2) => each!(f16, f64::from),
            (Class::Float, 4) => each!(f32, f64::from),
            (Class::Float, _) => each!(f64, f64::from),
        }
    }

    /// The frame's cells, from rows that start at this byte and are known to be in the file.
    pub fn read_rows(self, file: &mut (impl Read + Seek), start: u64, frame: &Frame) -> Result<Vec<f64>> {
        let (mut values, width) = (crate::backend::zeroed(frame.cell_count()), frame.columns.len());
        let mut bytes = vec![0; width * self.bytes];
        for (row, values) in frame.rows.clone().zip(values.chunks_mut(width)) {
            if row == frame.rows.start || width < frame.whole[0] {
                let cell = row * frame.whole[0] + frame.columns.start;
                file.seek(SeekFrom::Start(start + (cell * self.bytes) as u64)).map_err(damaged)?;
            }
            file.read_exact(&mut bytes).map_err(damaged)?;
            self.decode(&bytes, 1, values);
        }
        Ok(values)
    }
}

fn convert<const N: usize>(bytes: &[u8], stride: usize, values: &mut [f64], value: impl Fn([u8; N]) -> f64) {
    let numbers = bytes.as_chunks::<N>().0.iter();
    // Only the plain loop is vectorised.
    if stride == 1 {
        values.iter_mut().zip(numbers).for_each(|(slot, &bytes)| *slot = value(bytes));
    } else {
        values.iter_mut().zip(numbers.step_by(stride)).for_each(|(slot, &bytes)| *slot = value(bytes));
    }
}
