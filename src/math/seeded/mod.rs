//! The noises that draw on a seed: fractal, ridged and cellular, gullies, and the parts of their derivatives.
//!
//! Each is defined once, for one sample, in f32 and u32 operations that have one exact result. Strips and tiles run
//! that same code in loops which the compiler vectorises, so every instruction set gives the same bits.

mod cells;
mod fractal;
mod gradient;
pub mod gullies;
pub mod hash;
mod octaves;
#[cfg(test)]
mod tests;
pub mod tile;

pub use fractal::Fractal;
pub use octaves::RIDGE_WIDTH;
pub use {cells::JITTER, gradient::FADE};

use cells::Neighbourhood;
use hash::Splits;
use octaves::{Plain, Ridged, Shape, normaliser, sum, sum_and_slopes, usable_roughness};

/// The samples that are worked in step: two vectors of AVX-512.
pub const LANES: usize = super::BLOCK;
/// Past this, an f32 would place a sample to no better than a 500th of the finest cell.
pub const MOST_OCTAVES: u32 = 16;
/// An octave is a polynomial of degree 6 on each axis, so from this order on its derivatives are 0.
pub const LAST_ORDER: u32 = 7;

/// What to compute. Where there is an axis, 0 is eastward and 1 is southward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Fractal,
    Ridges,
    CellDistance,
    CellBorder,
    CellValue,
    FractalSlope(usize),
    RidgesSlope(usize),
    /// How far the sample is past its site.
    FromSite(usize),
    BorderSlope(usize),
    /// A derivative of the last octave alone, of these orders in x and in y.
    Octave([u32; 2]),
    /// In place of a roughness, it takes the angle of the way uphill.
    Gullies,
}

impl Part {
    /// Programs can hold these numbers, so they never change.
    const NUMBERED: [Self; 13] = {
        use Part::*;
        [
            Fractal,
            Ridges,
            CellDistance,
            CellBorder,
            CellValue,
            FractalSlope(0),
            FractalSlope(1),
            RidgesSlope(0),
            RidgesSlope(1),
            FromSite(0),
            FromSite(1),
            BorderSlope(0),
            BorderSlope(1),
        ]
    };
    const FIRST_OCTAVE: u32 = Self::NUMBERED.len() as u32;
    pub const LAST_NUMBER: u32 = Self::FIRST_OCTAVE + (LAST_ORDER + 1).pow(2);

    #[inline(always)]
    pub fn numbered(number: u32) -> Self {
        let orders = number.saturating_sub(Self::FIRST_OCTAVE);
        let of_octave = Self::Octave([orders % (LAST_ORDER + 1), orders / (LAST_ORDER + 1)]);
        let other = if number == Self::LAST_NUMBER { Self::Gullies } else { of_octave };
        Self::NUMBERED.get(number as usize).copied().unwrap_or(other)
    }

    pub fn number(self) -> u32 {
        match self {
            Self::Octave([east, south]) => {
                Self::FIRST_OCTAVE + east.min(LAST_ORDER) + (LAST_ORDER + 1) * south.min(LAST_ORDER)
            }
            Self::Gullies => Self::LAST_NUMBER,
            _ => Self::NUMBERED.iter().position(|&part| part == self).unwrap_or_default() as u32,
        }
    }
}

/// Everything about a noise that is the same for all its samples.
#[derive(Clone, Copy)]
pub struct Settings {
    pub part: Part,
    /// From 1 to [`MOST_OCTAVES`].
    pub octaves: u32,
    pub key: u32,
}

impl Settings {
    /// As one whole number, which can be a kernel's last argument.
    pub fn pack(self) -> f64 {
        (u64::from(self.key) << 16 | u64::from(self.part.number() << 8 | (self.octaves - 1))) as f64
    }

    #[inline(always)]
    fn unpack(packed: f64) -> Self {
        let bits = (packed + super::lanes::ROUNDER).to_bits();
        Self {
            part: Part::numbered(bits as u32 >> 8 & 127),
            octaves: 1 + bits as u32 % MOST_OCTAVES,
            key: (bits >> 16) as u32,
        }
    }
}

pub struct Points<const N: usize> {
    x: Splits<N>,
    y: Splits<N>,
}

impl<const N: usize> Points<N> {
    #[inline(always)]
    pub fn at(xs: &[f64; N], ys: &[f64; N]) -> Self {
        Self { x: Splits::of(xs), y: Splits::of(ys) }
    }
}

/// `std::array::from_fn` is not always inlined, and would then be compiled without the caller's instruction set.
macro_rules! each_lane {
    (|$lane:ident| $value:expr) => {{
        let mut values = [Default::default(); N];
        for ($lane, value) in values.iter_mut().enumerate() {
            *value = $value;
        }
        values
    }};
}

/// A sum of octaves, or its slope along one axis.
#[inline(always)]
fn octaves_of<S: Shape, const N: usize>(
    points: &Points<N>,
    roughness: &[f64; N],
    settings: Settings,
    slope: Option<usize>,
) -> [f64; N] {
    let roughness: [f32; N] = each_lane!(|lane| usable_roughness(roughness[lane]));
    let sums = match slope {
        None => sum::<S, N>(points, &roughness, settings),
        Some(0) => sum_and_slopes::<S, N>(points, &roughness, settings)[1],
        Some(_) => sum_and_slopes::<S, N>(points, &roughness, settings)[2],
    };
    let normaliser = normaliser::<S, N>(&roughness, settings.octaves);
    each_lane!(|lane| (sums[lane] * normaliser[lane]).into())
}

/// `N` samples, with [packed](Settings::pack) settings. Each is NaN where its x or y is not finite.
#[inline(always)]
pub fn sample<const N: usize>(xs: &[f64; N], ys: &[f64; N], roughness: &[f64; N], settings: f64) -> [f64; N] {
    let (points, settings) = (Points::at(xs, ys), Settings::unpack(settings));
    let axis = match settings.part {
        Part::FractalSlope(axis) | Part::RidgesSlope(axis) | Part::FromSite(axis) | Part::BorderSlope(axis) => {
            Some(axis)
        }
        _ => None,
    };
    match settings.part {
        Part::Fractal | Part::FractalSlope(_) => octaves_of::<Plain, N>(&points, roughness, settings, axis),
        Part::Ridges | Part::RidgesSlope(_) => octaves_of::<Ridged, N>(&points, roughness, settings, axis),
        Part::Gullies => {
            let [mut east, mut south] = [[0.0; N]; 2];
            for lane in 0..N {
                [east[lane], south[lane]] = gullies::direction(roughness[lane]);
            }
            let sums = gullies::sum(&points, [east, south], settings);
            each_lane!(|lane| sums[lane].into())
        }
        Part::Octave(orders) => octaves::derivative_of_last(&points, settings, orders),
        Part::CellBorder | Part::BorderSlope(_) => {
            let values = Neighbourhood::new(&points, settings.key).border()[axis.map_or(0, |axis| 1 + axis)];
            each_lane!(|lane| values[lane].into())
        }
        part => {
            let nearest = Neighbourhood::new(&points, settings.key).nearest();
            match part {
                Part::CellDistance => each_lane!(|lane| nearest.distance(lane).into()),
                Part::CellValue => each_lane!(|lane| nearest.value(lane).into()),
                Part::FromSite(0) => each_lane!(|lane| (-nearest.east[lane]).into()),
                _ => each_lane!(|lane| (-nearest.south[lane]).into()),
            }
        }
    }
}

#[inline(always)]
fn octaves_with_slopes<S: Shape>(points: &Points<1>, roughness: f64, settings: Settings) -> [f64; 3] {
    let roughness = [usable_roughness(roughness)];
    let ([[sum], [east], [south]], [normaliser]) =
        (sum_and_slopes::<S, 1>(points, &roughness, settings), normaliser::<S, 1>(&roughness, settings.octaves));
    [(sum * normaliser).into(), (east * normaliser).into(), (south * normaliser).into()]
}

/// One sample and its slopes eastward and southward, for the five noises themselves. The slopes of other parts are NaN.
#[inline(always)]
pub fn sample_with_slopes(x: f64, y: f64, roughness: f64, packed: f64) -> [f64; 3] {
    let (points, settings) = (Points::at(&[x], &[y]), Settings::unpack(packed));
    match settings.part {
        Part::Fractal => octaves_with_slopes::<Plain>(&points, roughness, settings),
        Part::Ridges => octaves_with_slopes::<Ridged>(&points, roughness, settings),
        Part::CellBorder => {
            let [[distance], [east], [south]] = Neighbourhood::new(&points, settings.key).border();
            [distance.into(), east.into(), south.into()]
        }
        Part::CellDistance | Part::CellValue => {
            let nearest = Neighbourhood::new(&points, settings.key).nearest();
            let distance = f64::from(nearest.distance(0));
            let away = |part: [f32; 1]| if distance > 0.0 { f64::from(-part[0]) / distance } else { distance };
            if settings.part == Part::CellValue {
                [nearest.value(0).into(), 0.0, 0.0]
            } else {
                [distance, away(nearest.east), away(nearest.south)]
            }
        }
        _ => [f64::NAN; 3],
    }
}

/// Whether [`sample_with_slopes`] gives slopes for these packed settings.
pub fn has_quick_slopes(packed: f64) -> bool {
    use Part::*;
    matches!(Settings::unpack(packed).part, Fractal | Ridges | CellDistance | CellBorder | CellValue)
}
