//! Each noise at one point, with the bits that it has alone, and then its slopes eastward and southward.

use super::{OCTAVE_TURN, OCTAVES, blend, cell, corners, ease, ease_slope, edge, line, locate, mix, next_octave};
use crate::math::Lanes;

#[inline(always)]
pub fn gradient_with_slopes(x: f64, y: f64) -> [f64; 3] {
    let (west, east, u, v) = corners(x, y);
    let (west_line, east_line) = (line(west, v), line(east, v));
    let value = blend(west_line, east_line, u);
    let gap = east_line.0.mul_add(u - 1.0, east_line.1) - west_line.0.mul_add(u, west_line.1);
    let eastward = gap.mul_add(ease_slope(u), mix(west_line.0, east_line.0, ease(u)));
    let down = |[near_x, near_y, far_x, far_y]: [f64; 4], u: f64| {
        let gap = (far_x - near_x).mul_add(u, (far_y - near_y).mul_add(v, -far_y));
        gap.mul_add(ease_slope(v), mix(near_y, far_y, ease(v)))
    };
    // Where it is clamped, it is level.
    let scale = if value.abs() < 1.0 { 2.0 } else { 0.0 };
    [value, scale * eastward, scale * mix(down(west, u), down(east, u - 1.0), ease(u))]
}

#[inline(always)]
pub fn value_with_slopes(x: f64, y: f64, cubic: bool) -> [f64; 3] {
    let (west, east, u, v) = corners(x, y);
    let ([u, v], [u_rate, v_rate]) =
        if cubic { ([ease(u), ease(v)], [ease_slope(u), ease_slope(v)]) } else { ([u, v], [1.0; 2]) };
    let (left, right) = (mix(west[0], west[2], v), mix(east[0], east[2], v));
    [mix(left, right, u), (right - left) * u_rate, mix(west[2] - west[0], east[2] - east[0], u) * v_rate]
}

#[inline(always)]
pub fn cell_with_slopes(x: f64, y: f64) -> [f64; 3] {
    let (distance, (i, u), (j, v)) = (cell(x, y), locate(x), locate(y));
    let (mut least, mut away) = (1.0, [0.0; 2]);
    for (across, down) in (0..9).map(|site| (site / 3 - 1, site % 3 - 1)) {
        let [gx, gy, ..] = *edge(i.to_bits().wrapping_add_signed(across), j.to_bits().wrapping_add_signed(down));
        let (east, south) = (u - (across as f64 + 0.5 + 0.5 * gx), v - (down as f64 + 0.5 + 0.5 * gy));
        if east * east + south * south < least {
            (least, away) = (east * east + south * south, [east, south]);
        }
    }
    let inverse = if distance > 0.0 { 1.0 / distance } else { distance };
    [distance, away[0] * inverse, away[1] * inverse]
}

#[inline(always)]
pub fn fractal_with_slopes(mut x: f64, mut y: f64, roughness: f64, ridges: bool) -> [f64; 3] {
    let roughness = Lanes::clamp(roughness, 0.0, 1.0);
    let ([mut sum, mut eastward, mut southward, mut total], mut weight) = ([0.0; 4], 1.0_f64);
    // How this octave's coordinates are turned and stretched, as a complex number.
    let (mut cos, mut sin) = (1.0, 0.0);
    for _ in 0..OCTAVES {
        let ([mut layer, east, south], mut rate) = (gradient_with_slopes(x, y), weight);
        if ridges {
            let crest = 1.0 - layer.abs();
            (rate, layer) = ((2.0 * crest * weight).copysign(-layer), crest * crest);
        }
        eastward = rate.mul_add(east.mul_add(cos, south * sin), eastward);
        southward = rate.mul_add(south.mul_add(cos, -east * sin), southward);
        (sum, total, weight) = (weight.mul_add(layer, sum), total + weight, weight * roughness);
        (x, y) = next_octave(x, y);
        (cos, sin) = (cos * OCTAVE_TURN[0] - sin * OCTAVE_TURN[1], cos * OCTAVE_TURN[1] + sin * OCTAVE_TURN[0]);
    }
    [sum / total, eastward / total, southward / total]
}
