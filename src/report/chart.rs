//! Line charts of a measure against wa, as inline SVG.

use super::figures::{Estimate, Series};
use crate::picture::short;

/// Okabe and Ito's palette, which stays distinct under colour blindness. Further series are not drawn.
pub const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"];
const PLOT: [f64; 4] = [46.0, 8.0, 244.0, 150.0];

fn points<'a>(series: &'a Series, measure: &'a str) -> impl Iterator<Item = (f64, Estimate)> + 'a {
    series.by_wa.iter().filter_map(move |at| Some((at.wa, at.summary[measure]?)))
}

/// Round values that span every mean and its error bar.
pub fn ticks<'a>(all: impl Iterator<Item = &'a Series>, measure: &str) -> Vec<f64> {
    let ends = all
        .flat_map(|series| points(series, measure))
        .flat_map(|(_, at)| [-1.0, 1.0].map(|side| at.mean + side * at.standard_error.unwrap_or(0.0)));
    let (low, high) = ends.fold((f64::INFINITY, 0.0_f64), |(low, high), end| (low.min(end.max(0.0)), high.max(end)));
    let rough = if high > low { (high - low) / 4.0 } else { high.max(1.0) / 4.0 };
    let unit = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|size| size * unit >= rough).unwrap_or(10.0) * unit;
    let first = (low / step).floor();
    (0..=((high / step).ceil() - first).clamp(1.0, 8.0) as usize).map(|index| (first + index as f64) * step).collect()
}

pub fn chart(all: &[Series], measure: &str, ticks: &[f64]) -> String {
    let ([left, top, right, bottom], low, high) = (PLOT, ticks[0], ticks[ticks.len() - 1]);
    let x = |wa: f64| left + 6.0 + wa * (right - left - 12.0);
    let y = |value: f64| bottom - (value.clamp(low, high) - low) / (high - low) * (bottom - top);
    let mut svg = String::from(r#"<svg viewBox="0 0 250 178" role="img">"#);
    for &tick in ticks {
        let (at, label) = (y(tick), short(tick, tick + (high - low)));
        svg += &format!(
            r#"<path class="rule" d="M{left} {at:.1}H{right}"/><text x="{}" y="{at:.1}" dy="3" text-anchor="end">{label}</text>"#,
            left - 4.0
        );
    }
    for (wa, label) in [(0.0, "0"), (0.5, "wa"), (1.0, "1")] {
        svg += &format!(r#"<text x="{}" y="{}" text-anchor="middle">{label}</text>"#, x(wa), bottom + 16.0);
    }
    for (series, colour) in all.iter().zip(COLOURS) {
        let line: String = points(series, measure).map(|(wa, at)| format!("{:.1},{:.1} ", x(wa), y(at.mean))).collect();
        svg += &format!(r#"<g stroke="{colour}" fill="{colour}"><polyline points="{line}"/>"#);
        for (wa, Estimate { mean, standard_error, count }) in points(series, measure) {
            let (error, x) = (standard_error.unwrap_or_default(), x(wa));
            svg += &format!(
                r#"<path d="M{x:.1} {:.1}V{:.1}"/><circle cx="{x:.1}" cy="{:.1}" r="2">"#,
                y(mean - error),
                y(mean + error),
                y(mean)
            );
            svg += &format!(
                "<title>wa {wa}: {} ± {} ({count} rows)</title></circle>",
                short(mean, 0.0),
                short(error, 0.0)
            );
        }
        svg += "</g>";
    }
    svg + "</svg>"
}
