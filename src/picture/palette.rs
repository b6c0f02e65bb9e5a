//! Colours, as red, green and blue from 0 to 255.

pub type Colour = [f64; 3];

pub const PAPER: Colour = [247.0, 245.0, 240.0];
pub const INK: Colour = [38.0, 42.0, 48.0];
/// For cells with no finite height.
pub const MISSING: Colour = [220.0, 60.0, 170.0];

/// Lowland green, through dry grass and rock, to snow.
pub const HEIGHTS: &[Colour] = &[
    [72.0, 120.0, 78.0],
    [118.0, 156.0, 92.0],
    [176.0, 184.0, 116.0],
    [200.0, 176.0, 122.0],
    [166.0, 132.0, 104.0],
    [176.0, 166.0, 160.0],
    [250.0, 250.0, 250.0],
];

/// From the deep to the shore.
pub const WATER: &[Colour] = &[[34.0, 72.0, 118.0], [54.0, 108.0, 156.0], [126.0, 184.0, 204.0]];

/// From level to steep, darkening steadily so that it reads without colour too.
pub const SLOPES: &[Colour] =
    &[[252.0, 250.0, 226.0], [250.0, 208.0, 120.0], [236.0, 128.0, 66.0], [172.0, 52.0, 84.0], [58.0, 22.0, 78.0]];

pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    [0, 1, 2].map(|k| from[k] + (to[k] - from[k]) * share)
}

/// The colour at `share`, from 0 to 1, along evenly spaced stops.
pub fn along(stops: &[Colour], share: f64) -> Colour {
    let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let index = (position as usize).min(stops.len() - 2);
    mix(stops[index], stops[index + 1], position - index as f64)
}

/// One part of a colour, from sRGB's 0 to 255 to the linear 0 to 1 that glTF has.
pub fn linear(part: f64) -> f32 {
    let share = (part / 255.0).clamp(0.0, 1.0);
    (if share <= 0.04045 { share / 12.92 } else { crate::math::power((share + 0.055) / 1.055, 2.4) }) as f32
}
