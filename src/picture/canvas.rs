//! An RGB image, and the little drawing that labels need.
use crate::parallel;

use super::palette::{Colour, mix};
use ab_glyph::{Font, FontRef, ScaleFont, point};
use std::io::{self, Write};
use std::sync::LazyLock;

static FONT: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR).expect("the bundled font is valid"));

/// The font's advance, as a share of its size.
pub const LETTER_WIDTH: f64 = 0.52;

pub struct Canvas {
    pub width: usize,
    pub height: usize,
    pixels: Vec<[u8; 3]>,
}

fn bytes(colour: Colour) -> [u8; 3] {
    colour.map(|part| (part + 0.5) as u8)
}

impl Canvas {
    /// From each pixel's column and row.
    pub fn from_fn(width: usize, height: usize, colour: impl Sync + Fn(usize, usize) -> Colour) -> Self {
        let mut pixels = vec![[0; 3]; width * height];
        parallel::rows(&mut pixels, width, 16, &|y, row| {
            row.iter_mut().enumerate().for_each(|(x, pixel)| *pixel = bytes(colour(x, y)));
        });
        Self { width, height, pixels }
    }

    pub fn get(&self, x: usize, y: usize) -> Colour {
        self.pixels[y * self.width + x].map(f64::from)
    }

    /// Ignores pixels outside the image.
    pub fn blend(&mut self, x: usize, y: usize, colour: Colour, opacity: f64) {
        if x < self.width && y < self.height {
            self.pixels[y * self.width + x] = bytes(mix(self.get(x, y), colour, opacity.clamp(0.0, 1.0)));
        }
    }

    /// Paints a rectangle, from each pixel's place within it.
    pub fn paint(
        &mut self,
        [left, top]: [usize; 2],
        [width, height]: [usize; 2],
        opacity: f64,
        colour: impl Fn(usize, usize) -> Colour,
    ) {
        (0..height)
            .flat_map(|y| (0..width).map(move |x| (x, y)))
            .for_each(|(x, y)| self.blend(left + x, top + y, colour(x, y), opacity));
    }

    pub fn disc(&mut self, [x, y]: [f64; 2], radius: f64, colour: Colour) {
        let around = |centre: f64| (centre - radius - 1.0) as usize..(centre + radius + 2.0) as usize;
        for (column, row) in around(y).flat_map(|row| around(x).map(move |column| (column, row))) {
            self.blend(column, row, colour, radius + 0.5 - (column as f64 - x).hypot(row as f64 - y));
        }
    }

    /// One line of text, whose top left corner is at `[left, top]`.
    pub fn text(&mut self, [left, top]: [f64; 2], size: f64, text: &str, colour: Colour) {
        let font = FONT.as_scaled(size as f32);
        for (index, letter) in text.chars().enumerate() {
            let place = point((left + index as f64 * LETTER_WIDTH * size) as f32, (top as f32 + font.ascent()).round());
            let Some(outline) = font.outline_glyph(font.glyph_id(letter).with_scale_and_position(size as f32, place))
            else {
                continue;
            };
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, cover| {
                self.blend((corner.x + x as f32) as usize, (corner.y + y as f32) as usize, colour, cover.into())
            });
        }
    }

    /// Half the size, for smooth edges.
    pub fn halved(&self) -> Self {
        Self::from_fn(self.width / 2, self.height / 2, |x, y| {
            let pair = |y| mix(self.get(2 * x, y), self.get(2 * x + 1, y), 0.5);
            mix(pair(2 * y), pair(2 * y + 1), 0.5)
        })
    }

    pub fn write_png(&self, out: impl Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(out, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(if self.pixels.len() > 1 << 22 {
            png::Compression::Fast
        } else {
            png::Compression::Balanced
        });
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }

    pub fn to_png(&self) -> Vec<u8> {
        let mut png = Vec::new();
        self.write_png(&mut png).expect("a picture is never empty, and memory takes any write");
        png
    }
}
