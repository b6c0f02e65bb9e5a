//! Quantiles, of values that are held and of values too many to copy.

/// The value that `share` of the values are below, interpolated between neighbours. Reorders `values`.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let position = share * (values.len() - 1) as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    between(below, above, position.fract())
}

fn between(below: f64, above: f64, share: f64) -> f64 {
    if share == 0.0 { below } else { below + (above - below) * share }
}

/// A key is settled this many bits at a time, with a count for each value that they can have.
const DIGIT: u32 = 16;

/// Integers in the order of [`f64::total_cmp`].
fn key(value: f64) -> u64 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

fn value(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key })
}

/// The [`quantile`] of `count` values, found in five passes over them and with no copy.
pub fn streamed_quantile<I: Iterator<Item = f64>>(values: impl Fn() -> I, count: usize, share: f64) -> f64 {
    let position = share * (count - 1) as f64;
    // The leading digits of the wanted key, and its rank among the keys that start with them.
    let (mut known, mut rank, mut equal) = (0_u64, position as usize, count);
    for shift in (0..u64::BITS / DIGIT).rev().map(|digit| digit * DIGIT) {
        let mut counts = vec![0_usize; 1 << DIGIT];
        let candidates = values().map(|value| key(value) >> shift).filter(|leading| leading >> DIGIT == known);
        candidates.for_each(|leading| counts[leading as usize % (1 << DIGIT)] += 1);
        let mut digit = 0;
        while rank >= counts[digit] {
            rank -= counts[digit];
            digit += 1;
        }
        (known, equal) = (known << DIGIT | digit as u64, counts[digit]);
    }
    let next = if rank + 1 < equal { None } else { values().map(key).filter(|&other| other > known).min() };
    between(value(known), value(next.unwrap_or(known)), position.fract())
}
