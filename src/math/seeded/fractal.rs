//! The commonest case: plain octaves of one roughness, where all but the samples' own work is done once for a strip.

use super::hash::{Axis, Spans, Splits};
use super::octaves::{Plain, normaliser, usable_roughness};
use super::{LANES, MOST_OCTAVES, Part, Settings, gradient};

pub struct Fractal {
    axes: [[Axis; 2]; MOST_OCTAVES as usize],
    octaves: usize,
    roughness: f32,
    normaliser: f32,
}

impl Fractal {
    /// `None` for the settings of any other noise.
    #[inline(always)]
    pub fn new(roughness: f64, settings: f64) -> Option<Self> {
        let (Settings { part: Part::Fractal, octaves, key }, roughness) =
            (Settings::unpack(settings), usable_roughness(roughness))
        else {
            return None;
        };
        let mut axes = [[Axis::default(); 2]; MOST_OCTAVES as usize];
        for octave in 0..octaves {
            axes[octave as usize] = Axis::both(key, octave);
        }
        let [normaliser] = normaliser::<Plain, 1>(&[roughness], octaves);
        Some(Self { axes, octaves: octaves as usize, roughness, normaliser })
    }

    #[inline(always)]
    pub fn sample(&self, xs: &[f64; LANES], ys: &[f64; LANES]) -> [f64; LANES] {
        let (xs, ys, mut sums) = (Splits::of(xs), Splits::of(ys), [0.0_f32; LANES]);
        for &[columns, rows] in self.axes[..self.octaves].iter().rev() {
            // In loops of their own, which are short enough for the CPU to overlap several vectors.
            let (xs, ys) = (Spans::new(columns, &xs), Spans::new(rows, &ys));
            for (lane, sum) in sums.iter_mut().enumerate() {
                *sum = sum.mul_add(self.roughness, gradient::value(xs.get(lane), ys.get(lane)));
            }
        }
        let mut heights = [0.0; LANES];
        for lane in 0..LANES {
            heights[lane] = (sums[lane] * self.normaliser).into();
        }
        heights
    }
}
