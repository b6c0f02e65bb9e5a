//! Heights in formats of 32-bit floats.

/// The nearest finite f32, or NaN.
pub fn single(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}
