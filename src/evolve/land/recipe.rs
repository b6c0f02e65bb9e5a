//! A program whose named numbers a search may change, each within a range.

use crate::math::{self, random::Random, significant};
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

impl Knob {
    /// `start` is where the line starts in the text.
    fn of_line(line: &str, start: usize) -> Option<Self> {
        let (equals, comment) = (line.find('=')?, line.find('#')?);
        let [low, high] = range_in(line)?;
        line.get(equals + 1..comment)?.trim().parse::<f64>().ok()?;
        Some(Self { span: start + equals + 1..start + comment, low, high })
    }

    fn is_wide(&self) -> bool {
        self.low > 0.0 && self.high > WIDE_RANGE * self.low
    }

    /// The nearest place to a value.
    fn place(&self, value: f64) -> f64 {
        let [value, low, high] = [value.clamp(self.low, self.high), self.low, self.high]
            .map(|at| if self.is_wide() { math::log(at) } else { at });
        if low < high { (value - low) / (high - low) } else { 0.0 }
    }

    /// `place` runs from 0 to 1.
    fn value(&self, place: f64) -> f64 {
        let value = if self.is_wide() {
            self.low * math::power(self.high / self.low, place)
        } else {
            self.low + (self.high - self.low) * place
        };
        significant(value, 3)
    }
}

/// Where the value of the line that starts `name = ` stands, with the spaces up to any comment.
fn field(text: &str, name: &str) -> Option<Range<usize>> {
    let heading = format!("{name} =");
    let start = text.match_indices(&heading).find(|(at, _)| *at == 0 || text[..*at].ends_with('\n'))?.0 + heading.len();
    let span = start..text[start..].find(['#', '\n']).map_or(text.len(), |length| start + length);
    text[span.clone()].trim().parse::<f64>().is_ok().then_some(span)
}

fn fill(text: &mut String, field: Range<usize>, value: f64) {
    let room = field.len().saturating_sub(2);
    text.replace_range(field, &format!(" {:room$} ", number(value)));
}

pub fn has_number(text: &str, name: &str) -> bool {
    field(text, name).is_some()
}

/// Gives a named number another value, if there is one of that name.
pub fn set_number(text: &mut String, name: &str, value: f64) {
    field(text, name).into_iter().for_each(|field| fill(text, field, value));
}

/// The range in a comment that ends as in `[0.6 to 2]`.
pub fn range_in(comment: &str) -> Option<[f64; 2]> {
    let (low, high) = comment.trim_end().strip_suffix(']')?.rsplit_once('[')?.1.split_once(" to ")?;
    Some([low.parse().ok()?, high.parse().ok()?])
        .filter(|[low, high]: &[f64; 2]| low <= high && (high - low).is_finite())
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

    /// Where each knob stands in another text, or in its own if that has no number of the name.
    pub fn places_in(&self, other: &str) -> Vec<f64> {
        let place = |knob: &Knob| {
            let name = self.text[..knob.span.start - 1].rsplit('\n').next().unwrap_or_default().trim();
            let value = field(other, name).map_or(&self.text[knob.span.clone()], |span| &other[span]);
            knob.place(value.trim().parse().unwrap_or(knob.low))
        };
        self.knobs.iter().map(place).collect()
    }

    /// The text with each knob at its place. The comments stay in their column where there is room.
    pub fn text_at(&self, places: &[f64]) -> String {
        let mut text = self.text.clone();
        for (knob, &place) in self.knobs.iter().zip(places).rev() {
            fill(&mut text, knob.span.clone(), knob.value(place));
        }
        text
    }
}
