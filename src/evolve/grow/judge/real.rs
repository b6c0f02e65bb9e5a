//! The character of windows of real places, and how far other land is from it.

use super::Glance;
use super::character::{BANDS, COUNT, Character, OF_A_BAND};
use crate::land::field::quantile;
use std::sync::LazyLock;

/// A figure counts by how well it tells places apart: against its variance within a place, and this share of that
/// between them.
const BETWEEN_PLACES: f32 = 0.3;
/// How large its shapes are is the first thing that one sees of land, and only a few of the figures say.
const EMPHASIS_OF_SIZES: f32 = 1.6;
/// Past this many spreads, a figure's difference counts in proportion rather than by its square.
const OUTLYING: f32 = 2.5;

/// How far each band counts as texture. The figures of the whole count as the last.
const TEXTURE: [f32; BANDS] = [1.4, 1.3, 0.8, 0.45, 0.3];

pub struct Window {
    pub place: &'static str,
    /// Nine tenths of its slopes are under this, where 1 is 45°.
    pub slope: f32,
    pub glance: Glance,
    pub character: Character,
}

pub struct Real {
    pub windows: Vec<Window>,
    weights: Vec<f32>,
    /// The least and the greatest of each figure.
    ranges: Vec<[f32; 2]>,
    unit: f32,
}

pub static REAL: LazyLock<Real> = LazyLock::new(|| {
    let rows = include_str!("real.csv").lines().filter(|line| !line.starts_with('#')).skip(1);
    let window = |row: &'static str| {
        let (place, numbers) = row.split_once(',')?;
        let mut numbers = numbers.split(',').filter_map(|number| number.parse().ok());
        let (slope, glance) = (numbers.next()?, Glance(std::array::from_fn(|_| numbers.next().unwrap_or_default())));
        Some(Window { place, slope, glance, character: Character(numbers.collect()) })
    };
    Real::new(rows.filter_map(window).collect())
});

impl Real {
    fn new(windows: Vec<Window>) -> Self {
        // Half the mean square of the difference between two windows, of one place or of any.
        let variance = |figure: usize, is_within: bool| {
            let pairs = windows.iter().enumerate().flat_map(|(at, a)| windows[..at].iter().map(move |b| (a, b)));
            let pairs = pairs.filter(|(a, b)| !is_within || a.place == b.place);
            let gaps: Vec<_> = pairs.map(|(a, b)| a.character.0[figure] - b.character.0[figure]).collect();
            0.5 * gaps.iter().map(|gap| gap * gap).sum::<f32>() / gaps.len() as f32
        };
        let weight = |figure: usize| {
            let emphasis = if Character::is_a_size(figure) { EMPHASIS_OF_SIZES } else { 1.0 };
            emphasis / (variance(figure, true) + BETWEEN_PLACES * variance(figure, false)).sqrt()
        };
        let range =
            |figure: usize| [0.0, 1.0].map(|end| quantile(windows.iter().map(|own| own.character.0[figure]), end));
        let (weights, ranges) = ((0..COUNT).map(weight).collect(), (0..COUNT).map(range).collect());
        let real = Self { windows, weights, ranges, unit: 1.0 };
        let abroad = |own: &Window| {
            let others = real.windows.iter().filter(|other| other.place != own.place);
            others.map(|other| real.gap(&own.character, &other.character)).fold(f32::MAX, f32::min)
        };
        Self { unit: quantile(real.windows.iter().map(abroad), 0.5), ..real }
    }

    fn length(&self, differences: impl Iterator<Item = f32>) -> f32 {
        let square = |(difference, weight): (f32, &f32)| {
            let size = (difference * weight).abs();
            if size < OUTLYING { size * size } else { OUTLYING * (2.0 * size - OUTLYING) }
        };
        (differences.zip(&self.weights).map(square).sum::<f32>() / COUNT as f32).sqrt() / self.unit
    }

    /// At 1, they are as unlike as a real window usually is from the nearest of another place.
    pub fn gap(&self, first: &Character, second: &Character) -> f32 {
        self.length(first.0.iter().zip(&second.0).map(|(first, second)| first - second))
    }

    /// The same, mostly by the finer bands. The coarser ones tell of a layout, which a kind has of its own.
    pub fn gap_in_texture(&self, first: &Character, second: &Character) -> f32 {
        let emphasis = |figure: usize| TEXTURE.get(figure / OF_A_BAND.len()).unwrap_or(&TEXTURE[BANDS - 1]);
        self.length(
            first.0.iter().zip(&second.0).enumerate().map(|(at, (first, second))| emphasis(at) * (first - second)),
        )
    }

    pub fn nearest(&self, character: &Character) -> (&Window, f32) {
        let gaps = self.windows.iter().map(|window| (window, self.gap(character, &window.character)));
        gaps.min_by(|(_, a), (_, b)| a.total_cmp(b)).expect("there are windows")
    }

    /// How far its figures go beyond those of any real window.
    pub fn excess(&self, character: &Character) -> f32 {
        self.length(character.0.iter().zip(&self.ranges).map(|(value, [low, high])| value - value.clamp(*low, *high)))
    }
}
