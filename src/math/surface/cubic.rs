//! Heights on a lattice, and the smooth surface that passes through all of them (Catmull and Rom 1974).

#[derive(PartialEq)]
pub struct Cubic {
    size: [usize; 2],
    /// Row by row, inside a ring that carries each edge's slope on.
    values: Vec<f64>,
    /// The curve would otherwise overshoot at a step, such as the edge of a painted mask.
    range: [f64; 2],
}

/// A place on a lattice: the node before it, and the share of the way to the next, on each axis.
#[derive(Clone, Copy)]
pub struct Spot {
    pub node: [usize; 2],
    pub share: [f64; 2],
}

#[inline(always)]
fn weights(t: f64) -> [f64; 4] {
    let square = t * t;
    [
        ((1.0 - 0.5 * t) * t - 0.5) * t,
        (1.5 * t - 2.5) * square + 1.0,
        ((2.0 - 1.5 * t) * t + 0.5) * t,
        (0.5 * t - 0.5) * square,
    ]
}

#[inline(always)]
fn weight_slopes(t: f64) -> [f64; 4] {
    [(2.0 - 1.5 * t) * t - 0.5, (4.5 * t - 5.0) * t, (4.0 - 4.5 * t) * t + 0.5, (1.5 * t - 1.0) * t]
}

#[inline(always)]
fn dot(a: [f64; 4], b: [f64; 4]) -> f64 {
    (a[0] * b[0] + a[2] * b[2]) + (a[1] * b[1] + a[3] * b[3])
}

impl Cubic {
    /// `heights` are finite and row by row, with at least two on each side.
    pub fn new<T: Copy + Into<f64>>(size @ [width, height]: [usize; 2], heights: &[T], scale: f64) -> Self {
        let (stride, beyond) = (width + 2, |edge: f64, inner: f64| edge + (edge - inner));
        let (mut values, mut range) = (vec![0.0; stride * (height + 2)], [f64::MAX, f64::MIN]);
        for (row, given) in values[stride..].chunks_mut(stride).zip(heights.chunks(width)) {
            for (value, &given) in row[1..].iter_mut().zip(given) {
                *value = given.into() * scale;
                range = [range[0].min(*value), range[1].max(*value)];
            }
            (row[0], row[width + 1]) = (beyond(row[1], row[2]), beyond(row[width], row[width - 1]));
        }
        for (first, last) in (0..stride).map(|column| (column, (height + 1) * stride + column)) {
            values[first] = beyond(values[first + stride], values[first + 2 * stride]);
            values[last] = beyond(values[last - stride], values[last - 2 * stride]);
        }
        Self { size, values, range }
    }

    /// Free to overshoot between its nodes, for a layer that is only a part of a sum.
    pub fn unclamped(self) -> Self {
        Self { range: [f64::MIN, f64::MAX], ..self }
    }

    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// Of a place in columns and rows. Outside the lattice, that of the nearest point on its edge.
    #[inline(always)]
    pub fn spot(&self, place: [f64; 2]) -> Spot {
        let locate = |axis: usize| {
            let place = place[axis].clamp(0.0, (self.size[axis] - 1) as f64);
            let node = (place as u32 as usize).min(self.size[axis] - 2);
            (node, place - node as f64)
        };
        let ((column, across), (row, down)) = (locate(0), locate(1));
        Spot { node: [column, row], share: [across, down] }
    }

    /// The height, and its rise for each column and for each row.
    #[inline(always)]
    pub fn at(&self, Spot { node: [column, row], share: [across, down] }: Spot) -> (f64, [f64; 2]) {
        let ([mut line, mut southward], rows, row_slopes) = ([[0.0; 4]; 2], weights(down), weight_slopes(down));
        for k in 0..4 {
            let four = &self.values[(row + k) * (self.size[0] + 2) + column..][..4];
            for at in 0..4 {
                line[at] += rows[k] * four[at];
                southward[at] += row_slopes[k] * four[at];
            }
        }
        let (columns, [low, high]) = (weights(across), self.range);
        (dot(line, columns).clamp(low, high), [dot(line, weight_slopes(across)), dot(southward, columns)])
    }
}
