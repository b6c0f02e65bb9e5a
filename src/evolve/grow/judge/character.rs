//! The texture of land at five scales, with its height and its directions taken out.
//!
//! It is all in f32 operations with one exact result, summed in one order, so every machine ranks land alike.

use crate::land::field::{Field, greater, quantile};
use crate::math;
use serde::{Deserialize, Serialize};

/// Each has cells twice as wide as the one before.
pub const BANDS: usize = 5;
/// What is measured of the curvature in each.
pub const OF_A_BAND: [&str; 12] = [
    "size",
    "skew",
    "even",
    "patchy",
    "valleys",
    "crests",
    "parallel",
    "grain",
    "brushed",
    "gridded",
    "rough_slopes",
    "rough_hollows",
];
pub const OF_THE_WHOLE: [&str; 9] =
    ["slope_10", "slope_25", "slope_50", "slope_90", "slope_99", "stature", "fullness", "steep_high", "steep_crests"];
pub const COUNT: usize = BANDS * OF_A_BAND.len() + OF_THE_WHOLE.len();

/// Keeps the logarithms of level ground finite.
const TINY: f32 = 1e-4;

/// The figures of each band from the finest, and then those of the whole.
#[derive(Clone, Serialize, Deserialize)]
pub struct Character(pub Vec<f32>);

pub fn ln(value: f32) -> f32 {
    math::log(f64::from(greater(value, 0.0) + TINY)) as f32
}

pub fn mean(values: &[f32]) -> f32 {
    // Sums side by side run in vectors, and lose fewer digits than one.
    let (whole, rest) = values.as_chunks::<16>();
    let sums = whole.iter().fold([0.0; 16], |sums, values| std::array::from_fn(|lane| sums[lane] + values[lane]));
    sums.iter().chain(rest).sum::<f32>() / values.len().max(1) as f32
}

fn spread(field: &Field) -> f32 {
    let middle = mean(&field.values);
    mean_of(field, [], |value, []| (value - middle) * (value - middle)).sqrt()
}

fn mean_of<const N: usize>(first: &Field, others: [&Field; N], of: impl Fn(f32, [f32; N]) -> f32 + Sync) -> f32 {
    let mut values = first.clone();
    values.combine(others, of);
    mean(&values.values)
}

fn correlation(first: &Field, second: &Field) -> f32 {
    let [a, b] = [first, second].map(|field| mean(&field.values));
    mean_of(first, [second], |first, [second]| (first - a) * (second - b)) / (spread(first) * spread(second) + 1e-12)
}

/// The weighted sum of each node's neighbourhood. The border has none, and takes that of the nearest node inside.
fn filtered(field: &Field, weights: [[f32; 3]; 3]) -> Field {
    let [width, height] = field.size;
    let mut values = Vec::with_capacity(width * height);
    for row in (0..height).map(|row| row.clamp(1, height - 2)) {
        let mut sums = vec![0.0; width - 2];
        for (down, weights) in weights.iter().enumerate() {
            for (across, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                let near = &field.values[(row + down - 1) * width + across..][..width - 2];
                sums.iter_mut().zip(near).for_each(|(sum, value)| *sum += weight * value);
            }
        }
        values.push(sums[0]);
        values.extend_from_slice(&sums);
        values.push(sums[width - 3]);
    }
    Field { size: field.size, values }
}

/// Eastward and southward, for each cell, by Horn's method.
pub fn gradient(heights: &Field) -> [Field; 2] {
    const EAST: [[f32; 3]; 3] = [[-0.125, 0.0, 0.125], [-0.25, 0.0, 0.25], [-0.125, 0.0, 0.125]];
    const SOUTH: [[f32; 3]; 3] = [[-0.125, -0.25, -0.125], [0.0; 3], [0.125, 0.25, 0.125]];
    [EAST, SOUTH].map(|weights| filtered(heights, weights))
}

/// The correlation of two fields' gradients.
pub fn likeness_of_slopes(first: &Field, second: &Field) -> f32 {
    let ([a, b], [c, d]) = (gradient(first), gradient(second));
    let product = |first: &Field, second: &Field| mean_of(first, [second], |first, [second]| first * second);
    (product(&a, &c) + product(&b, &d))
        / ((product(&a, &a) + product(&b, &b)) * (product(&c, &c) + product(&d, &d))).sqrt()
}

pub fn lengths([first, second]: &[Field; 2]) -> Field {
    let mut lengths = first.clone();
    lengths.combine([second], |first, [second]| (first * first + second * second).sqrt());
    lengths
}

/// `heights` are in the widths of this band's own cells.
fn of_band(heights: &Field) -> [f32; OF_A_BAND.len()] {
    /// Hollows are positive.
    const LAPLACIAN: [[f32; 3]; 3] = [[0.0, 1.0, 0.0], [1.0, -4.0, 1.0], [0.0, 1.0, 0.0]];
    let bend = filtered(heights, LAPLACIAN);
    // How much more it bends one way than across that, as a vector at twice the angle.
    let lean = [[[0.0, -1.0, 0.0], [1.0, 0.0, 1.0], [0.0, -1.0, 0.0]], [[0.5, 0.0, -0.5], [0.0; 3], [-0.5, 0.0, 0.5]]];
    let lean = lean.map(|weights| filtered(heights, weights));
    let (sizes, leaning) = (bend.mapped(f32::abs), lengths(&lean));
    let size = mean(&sizes.values) + 1e-9;
    let roots = mean_of(&sizes, [], |size, []| size.sqrt());
    // Near 1 where hollows or crests are lines, and lower where they are pits or knobs.
    let lined = |sign: f32| {
        let weight = |bend: f32| greater(sign * bend - 0.5 * size, 0.0);
        let lining = mean_of(&bend, [&leaning], |bend, [lean]| weight(bend) * lean / (bend.abs() + 0.5 * size));
        lining / (mean_of(&bend, [], |bend, []| weight(bend)) + 1e-9)
    };
    // A crest and a hollow that run the same way lean opposite ways, so the angle is turned by the sign of the bend.
    let along = lean.clone().map(|mut part| {
        part.combine([&bend], |lean, [bend]| lean * bend / (bend.abs() + 0.3 * size));
        part
    });
    let usual_lean = mean(&leaning.values) + 1e-9;
    let locally = |field: &Field| field.halved().halved().blurred().blurred();
    let overall = along.each_ref().map(|part| mean(&part.values));
    let broad = heights.blurred().blurred();
    let slope @ [east, south] = &gradient(&broad);
    let broad_bend = filtered(&broad.blurred().blurred(), LAPLACIAN);
    // How far hollows and crests run with the grid's axes rather than its diagonals, which real ones cannot know. A patch
    // where all of them do counts for more than a slight bias everywhere.
    let mut axial = lean[0].clone();
    axial
        .combine([&lean[1], &leaning], |axial, [diagonal, lean]| (axial * axial - diagonal * diagonal) / (lean + 1e-9));
    let gridded = mean_of(&locally(&axial), [], |local, []| local * local.abs());
    // How far hollows and crests run down the slope, rather than along it.
    let down_slope = mean_of(east, [south, &along[0], &along[1]], |east, [south, first, second]| {
        (first * (south * south - east * east) - second * 2.0 * east * south) / (east * east + south * south + 1e-9)
    });
    [
        ln(size),
        mean_of(&bend, [], |bend, []| bend * bend.abs().sqrt()) / (mean_of(&sizes, [], |s, []| s * s.sqrt()) + 1e-12),
        roots * roots / size,
        spread(&locally(&sizes).mapped(|local| greater(local / size, 0.0).sqrt())),
        lined(1.0),
        lined(-1.0),
        mean(&lengths(&along.each_ref().map(locally)).values) / usual_lean,
        ((overall[0] * overall[0] + overall[1] * overall[1]).sqrt() / usual_lean).sqrt(),
        down_slope / usual_lean,
        gridded / (usual_lean * usual_lean),
        correlation(&sizes, &lengths(slope)),
        correlation(&sizes, &broad_bend),
    ]
}

/// Every so many values: enough for a percentile.
pub fn some(field: &Field) -> impl Iterator<Item = f32> {
    const ENOUGH: usize = 3000;
    field.values.iter().copied().step_by((field.values.len() / ENOUGH) | 1)
}

impl Character {
    /// The sides of `heights` have a multiple of 64 cells. A draft has half as many, and lacks the finest band, for
    /// which its own finest stands in.
    pub fn of(heights: &Field, is_draft: bool) -> Self {
        let mut slopes = lengths(&gradient(heights));
        let usual = quantile(some(&slopes).filter(|&slope| slope > 0.0), 0.75) + 1e-12;
        slopes.combine([], |slope, []| slope / usual);
        let mut band = heights.mapped(|height| height / usual).blurred();
        let [low, high] = [0.01, 0.99].map(|share| quantile(some(&band), share));
        let mut standing = band.softened(4);
        standing.combine([&band], |broad, [height]| height - broad);
        let cells = if is_draft { 2.0 } else { 1.0 };
        let slope_under = [0.1, 0.25, 0.5, 0.9, 0.99].map(|share| ln(quantile(some(&slopes), share) + 0.02));
        let of_heights = [
            ln(cells * spread(&band)),
            (mean(&band.values) - low) / (high - low + TINY),
            correlation(&slopes, &band),
            correlation(&slopes, &standing),
        ];
        let mut figures = Vec::with_capacity(COUNT);
        for _ in usize::from(is_draft)..BANDS {
            figures.extend(of_band(&band));
            band = band.halved().mapped(|height| 0.5 * height);
        }
        if is_draft {
            figures.splice(0..0, figures[..OF_A_BAND.len()].to_vec());
        }
        Self(figures.into_iter().chain(slope_under).chain(of_heights).collect())
    }

    /// Whether a figure tells how high the shapes of some width are.
    pub fn is_a_size(figure: usize) -> bool {
        let mut names = OF_A_BAND.iter().cycle().take(BANDS * OF_A_BAND.len()).chain(&OF_THE_WHOLE);
        names.nth(figure).is_some_and(|name| ["size", "stature"].contains(name))
    }

    pub fn of_band(&self, band: usize, name: &str) -> f32 {
        self.0[band * OF_A_BAND.len() + OF_A_BAND.iter().position(|own| *own == name).unwrap_or_default()]
    }

    pub fn of_whole(&self, name: &str) -> f32 {
        self.0[BANDS * OF_A_BAND.len() + OF_THE_WHOLE.iter().position(|own| *own == name).unwrap_or_default()]
    }
}
