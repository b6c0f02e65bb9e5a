//! Charts that stand alone as SVG, with their data as CSV.

use super::markup::escape;
use crate::picture::short;
use std::fmt::Write;

/// Paul Tol's muted and vibrant palettes, whose colours stay distinct under colour blindness.
const COLOURS: [&str; 7] = ["#0077bb", "#cc3311", "#117733", "#aa4499", "#997700", "#332288", "#555555"];
const WIDTH: f64 = 300.0;
/// The plot's left, top, right and bottom.
const PLOT: [f64; 4] = [52.0, 10.0, 288.0, 160.0];
const KEY_TOP: f64 = 206.0;
const KEY_LINE: f64 = 14.0;
/// About the width of a letter, at the size of the labels.
const LETTER: f64 = 5.6;
const LONGEST_LABEL: usize = 48;
/// A line with more points than this has no room for dots.
const MOST_DOTS: usize = 40;

pub struct Point {
    pub x: f64,
    pub y: f64,
    /// At 95%, and the rows that it comes from.
    pub interval: Option<[f64; 2]>,
    pub count: Option<usize>,
}

impl Point {
    pub fn at(x: f64, y: f64) -> Self {
        Self { x, y, interval: None, count: None }
    }
}

pub struct Line {
    pub label: String,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Lines,
    /// On a logarithmic scale, whose lowest tick also holds 0.
    Descents,
    Dots,
}

pub struct Chart {
    /// For its files.
    pub name: String,
    pub title: String,
    pub axes: [String; 2],
    pub form: Form,
    pub lines: Vec<Line>,
    /// What the vertical axis must span, so that charts side by side share one scale.
    pub span: Option<[f64; 2]>,
}

fn extremes(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.filter(|value| value.is_finite()).map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// No measure is negative, though its interval may be.
pub fn span_of<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Option<[f64; 2]> {
    let points = lines.into_iter().flat_map(|line| &line.points);
    extremes(points.flat_map(|point| point.interval.unwrap_or([point.y; 2])).map(|end| end.max(0.0)))
}

/// Each tick's place and label.
fn round_ticks(span: Option<[f64; 2]>) -> Vec<(f64, String)> {
    let [low, high] = span.unwrap_or([0.0, 1.0]);
    let rough = if high > low { (high - low) / 5.0 } else { high.max(1.0) / 4.0 };
    let unit = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|size| size * unit >= rough).unwrap_or(10.0) * unit;
    // Rounding must not add a tick.
    let (first, last) = ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil());
    let ticks = (0..=(last - first).clamp(1.0, 8.0) as usize).map(|index| (first + index as f64) * step);
    ticks.map(|tick| (tick, short(tick, tick + step))).collect()
}

fn decade_ticks(values: impl Clone + Iterator<Item = f64>) -> Vec<(f64, String)> {
    const MOST_DECADES: f64 = 8.0;
    let [low, high] = extremes(values.clone().map(f64::log10)).unwrap_or([-1.0, 0.0]);
    let (has_zero, top) = (values.clone().any(|value| value <= 0.0), high.ceil());
    let bottom = (low.floor() - f64::from(has_zero)).clamp(top - MOST_DECADES, top - 1.0);
    let label = |power: i32| if has_zero && power == bottom as i32 { "0".into() } else { format!("1e{power}") };
    (bottom as i32..=top as i32).map(|power| (power.into(), label(power))).collect()
}

/// From `ends[0]` at the first tick to `ends[1]` at the last.
fn scale(ticks: &[(f64, String)], ends: [f64; 2]) -> impl Fn(f64) -> f64 + use<> {
    let (low, high) = (ticks[0].0, ticks[ticks.len() - 1].0);
    move |value| ends[0] + (value.max(low).min(high) - low) / (high - low) * (ends[1] - ends[0])
}

/// A field that no spreadsheet takes for a formula.
fn field(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace(char::is_control, " ").replace('"', "\"\""))
}

impl Chart {
    /// The key's markup, and where it ends.
    fn key(&self) -> (String, f64) {
        let (mut svg, mut x, mut y) = (String::new(), 4.0, KEY_TOP);
        let named = if self.lines.len() > COLOURS.len() { &[] } else { &self.lines[..] };
        for (line, colour) in named.iter().zip(COLOURS) {
            let width = 20.0 + LETTER * line.label.chars().count().min(LONGEST_LABEL) as f64;
            if x > 4.0 && x + width > WIDTH {
                (x, y) = (4.0, y + KEY_LINE);
            }
            let label = escape(&line.label, LONGEST_LABEL);
            _ = write!(
                svg,
                r#"<circle cx="{}" cy="{y}" r="3.5" fill="{colour}"/><text x="{}" y="{y}" dy="3.5">{label}</text>"#,
                x + 4.0,
                x + 11.0
            );
            x += width;
        }
        (svg, y + KEY_LINE / 2.0)
    }

    fn marks(&self, x: impl Fn(f64) -> f64, y: impl Fn(f64) -> f64) -> String {
        let mut svg = String::new();
        for (line, colour) in self.lines.iter().zip(COLOURS.iter().cycle()) {
            _ = write!(svg, r#"<g stroke="{colour}" fill="{colour}">"#);
            if self.form != Form::Dots {
                let corners: String = line.points.iter().map(|at| format!("{:.1},{:.1} ", x(at.x), y(at.y))).collect();
                _ = write!(svg, r#"<polyline fill="none" stroke-width="1.5" points="{corners}"/>"#);
            }
            for at in line.points.iter().filter(|_| self.form == Form::Dots || line.points.len() <= MOST_DOTS) {
                let [low, high] = at.interval.unwrap_or([at.y; 2]).map(&y);
                _ = write!(
                    svg,
                    r#"<path opacity="0.6" d="M{0:.1} {low:.1}V{high:.1}"/><circle cx="{0:.1}" cy="{1:.1}" r="1.8"/>"#,
                    x(at.x),
                    y(at.y)
                );
            }
            svg += "</g>";
        }
        svg
    }

    /// A file needs the namespace, and a page does not.
    pub fn to_svg(&self, is_file: bool) -> String {
        let ([left, top, right, bottom], is_log) = (PLOT, self.form == Form::Descents);
        let points = || self.lines.iter().flat_map(|line| &line.points);
        let across = round_ticks(extremes(points().map(|point| point.x)));
        let up = if is_log {
            decade_ticks(points().map(|point| point.y))
        } else {
            round_ticks(self.span.or(span_of(&self.lines)))
        };
        let (x, y, (key, height)) = (scale(&across, [left + 6.0, right - 6.0]), scale(&up, [bottom, top]), self.key());

        let (title, [x_label, y_label]) = (escape(&self.title, 200), self.axes.each_ref().map(|axis| escape(axis, 40)));
        let namespace = if is_file { r#" xmlns="http://www.w3.org/2000/svg""# } else { "" };
        let mut svg = format!(
            r##"<svg{namespace} viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{title}" font-family="sans-serif" font-size="10" fill="#40464e"><title>{title}</title>"##
        );
        for (tick, label) in &up {
            _ = write!(
                svg,
                r##"<path stroke="#e4e1d8" d="M{left} {0:.1}H{right}"/><text x="{1}" y="{0:.1}" dy="3" text-anchor="end">{label}</text>"##,
                y(*tick),
                left - 4.0
            );
        }
        svg += r#"<g text-anchor="middle">"#;
        for (tick, label) in &across {
            _ = write!(svg, r#"<text x="{:.1}" y="{}">{label}</text>"#, x(*tick), bottom + 14.0);
        }
        _ = write!(svg, r#"<text x="{}" y="{}">{x_label}</text>"#, (left + right) / 2.0, bottom + 29.0);
        _ = write!(svg, r#"<text transform="translate(9 {}) rotate(-90)">{y_label}</text></g>"#, (top + bottom) / 2.0);
        svg + &self.marks(x, |value| y(if is_log { value.log10() } else { value })) + &key + "</svg>"
    }

    pub fn to_csv(&self) -> String {
        let has_intervals = self.lines.iter().flat_map(|line| &line.points).any(|point| point.count.is_some());
        let more = if has_intervals { ",low,high,count" } else { "" };
        let mut csv = format!("series,{},{}{more}\n", field(&self.axes[0]), field(&self.axes[1]));
        for (line, Point { x, y, interval, count }) in
            self.lines.iter().flat_map(|line| line.points.iter().map(move |point| (line, point)))
        {
            let ends = interval.map_or(",".into(), |[low, high]| format!("{low},{high}"));
            let more = count.map(|count| format!(",{ends},{count}")).unwrap_or_default();
            _ = writeln!(csv, "{},{x},{y}{more}", field(&line.label));
        }
        csv
    }
}
