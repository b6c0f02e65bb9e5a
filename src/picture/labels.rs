//! Colour keys and contact sheets.

use super::canvas::{Canvas, LETTER_WIDTH};
use super::palette::{Colour, INK, PAPER};

/// Three significant digits, or as many more as tell `value` from `other`.
pub fn short(value: f64, other: f64) -> String {
    let digits = (value.abs() / (value - other).abs()).log10().clamp(0.0, 9.0) as usize + 2;
    let rounded: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// Draws a colour scale in the bottom left corner, unless the picture is too small to spare the room.
pub fn add_key(canvas: &mut Canvas, title: &str, [low, high]: [&str; 2], colour: impl Fn(f64) -> Colour) {
    let Some(line) = line_height(canvas) else { return };
    let letters = title.chars().count().max(low.len() + high.len() + 2).max(20);
    let (bar, margin, letter) =
        ((letters as f64 * LETTER_WIDTH * line as f64) as usize, line * 2 / 3, LETTER_WIDTH * line as f64);
    let (left, top) = (2 * margin, canvas.height.saturating_sub(2 * margin + 3 * line));
    canvas.paint([margin, top.saturating_sub(margin)], [bar + 2 * margin, 3 * line + 2 * margin], 0.88, |_, _| PAPER);
    canvas.text([left as f64, top as f64], line as f64, title, INK);
    canvas.paint([left, top + line * 5 / 4], [bar, line * 2 / 3], 1.0, |x, _| colour(x as f64 / (bar - 1) as f64));
    let bottom = (top + 2 * line + line / 8) as f64;
    canvas.text([left as f64, bottom], line as f64, low, INK);
    canvas.text([(left + bar) as f64 - high.len() as f64 * letter, bottom], line as f64, high, INK);
}

/// Names for a few colours, in the same corner as a [key](add_key).
pub fn add_legend(canvas: &mut Canvas, entries: &[(String, Colour)]) {
    let Some(line) = line_height(canvas) else { return };
    let letters = entries.iter().map(|(name, _)| name.len()).max().unwrap_or_default();
    let (margin, indent, height) = (line * 2 / 3, line * 3 / 2, entries.len() * line);
    let width = indent + (letters as f64 * LETTER_WIDTH * line as f64) as usize;
    let (left, top) = (2 * margin, canvas.height.saturating_sub(2 * margin + height));
    canvas.paint([margin, top.saturating_sub(margin)], [width + 2 * margin, height + 2 * margin], 0.88, |_, _| PAPER);
    for ((name, colour), top) in entries.iter().zip((top..).step_by(line)) {
        canvas.paint([left, top + line / 6], [line, line * 2 / 3], 1.0, |_, _| *colour);
        canvas.text([(left + indent) as f64, top as f64], line as f64, name, INK);
    }
}

/// `None` for a picture so small that a key would hide it.
fn line_height(canvas: &Canvas) -> Option<usize> {
    (canvas.width >= 384 && canvas.height >= 256).then_some((canvas.width / 64).max(12))
}

/// Pictures in rows, each with its label beneath.
pub fn contact_sheet(pictures: &[(String, Canvas)]) -> Canvas {
    let largest = |side: fn(&Canvas) -> usize| pictures.iter().map(|picture| side(&picture.1)).max().unwrap_or(1);
    let (width, height) = (largest(|canvas| canvas.width).max(64), largest(|canvas| canvas.height));
    let across = (1..).find(|across| across * across >= pictures.len()).unwrap_or(1);
    let line = (width / 22).clamp(13, 36);
    let (gap, letters) = (line * 2 / 3, (width as f64 / (LETTER_WIDTH * line as f64)) as usize);
    let pitch = [width + gap, height + gap + line * 3 / 2];
    let mut sheet =
        Canvas::from_fn(across * pitch[0] + gap, pictures.len().div_ceil(across) * pitch[1] + gap, |_, _| PAPER);
    for (index, (label, picture)) in pictures.iter().enumerate() {
        let (left, top) = (gap + index % across * pitch[0], gap + index / across * pitch[1]);
        sheet.paint([left, top], [picture.width, picture.height], 1.0, |x, y| picture.get(x, y));
        let label = if label.chars().count() > letters {
            label.chars().take(letters - 1).chain(['…']).collect()
        } else {
            label.clone()
        };
        sheet.text([left as f64, (top + height + line / 3) as f64], line as f64, &label, INK);
    }
    sheet
}
