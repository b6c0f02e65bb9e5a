//! A program whose named numbers a search may change, each within a range.

use crate::math::{self, random::Random};
use crate::syntax::number;
use std::ops::Range;

/// A range whose ends differ by more than this factor is searched by ratios.
const WIDE_RANGE: f64 = 2.5;

struct Knob {
    /// Of its value, in the text.
    span: Range<usize>,
    low: f64,
    high: f64,
}

/// Each line such as `age = 1  # How long the rivers have worked [0.6 to 2]` gives one knob.
pub struct Recipe {
    text: String,
    knobs: Vec<Knob>,
}

/// Rounded to this many significant digits, which is as many as a person would want to read.
pub fn tidy(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

impl Knob {
    /// `start` is where the line starts in the text.
    fn of_line(line: &str, start: usize) -> Option<Self> {
        let (equals, comment) = (line.find('=')?, line.find('#')?);
        let (low, high) = line.trim_end().strip_suffix(']')?.rsplit_once('[')?.1.split_once(" to ")?;
        Some(Self { span: start + equals + 1..start + comment, low: low.parse().ok()?, high: high.parse().ok()? })
    }

    /// `place` runs from 0 to 1.
    fn value(&self, place: f64) -> f64 {
        let is_wide = self.low > 0.0 && self.high > WIDE_RANGE * self.low;
        let value = if is_wide {
            self.low * math::power(self.high / self.low, place)
        } else {
            self.low + (self.high - self.low) * place
        };
        tidy(value, 3)
    }
}

impl Recipe {
    pub fn new(text: &str) -> Self {
        let starts =
            text.split_inclusive('\n').scan(0, |end, line| Some((line, std::mem::replace(end, *end + line.len()))));
        Self { text: text.into(), knobs: starts.filter_map(|(line, start)| Knob::of_line(line, start)).collect() }
    }

    /// A place in its range for each knob.
    pub fn draw(&self, random: &mut Random) -> Vec<f64> {
        self.knobs.iter().map(|_| random.unit()).collect()
    }

    /// The text with each knob at its place. The comments stay in their column where there is room.
    pub fn text_at(&self, places: &[f64]) -> String {
        let mut text = self.text.clone();
        for (knob, &place) in self.knobs.iter().zip(places).rev() {
            let room = knob.span.len().saturating_sub(2);
            text.replace_range(knob.span.clone(), &format!(" {:room$} ", number(knob.value(place))));
        }
        text
    }
}
