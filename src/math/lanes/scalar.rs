//! One lane: the definition that the vector types match.

use super::{Lanes, Mask};

impl Mask for bool {
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        self & other
    }
    #[inline(always)]
    fn or(self, other: Self) -> Self {
        self | other
    }
    #[inline(always)]
    fn all(self) -> bool {
        self
    }
    #[inline(always)]
    fn any(self) -> bool {
        self
    }
    #[inline(always)]
    fn bits(self) -> u32 {
        self.into()
    }
}

macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result { $body }
    )*};
}

impl Lanes for f64 {
    const WIDTH: usize = 1;
    type Mask = bool;
    type Register = Self;

    methods! {
        fn splat(value: f64) -> Self = value;
        fn load(from: &[f64]) -> Self = from[0];
        fn first(self) -> f64 = self;
        fn mul_add(self, factor: Self, term: Self) -> Self = f64::mul_add(self, factor, term);
        fn mul_sub(self, factor: Self, term: Self) -> Self = f64::mul_add(self, factor, -term);
        fn sqrt(self) -> Self = f64::sqrt(self);
        fn floor(self) -> Self = f64::floor(self);
        fn lesser(self, other: Self) -> Self = if self < other { self } else { other };
        fn greater(self, other: Self) -> Self = if self > other { self } else { other };
        fn and(self, other: Self) -> Self = f64::from_bits(self.to_bits() & other.to_bits());
        fn xor(self, other: Self) -> Self = f64::from_bits(self.to_bits() ^ other.to_bits());
        fn int_add(self, other: Self) -> Self = f64::from_bits(self.to_bits().wrapping_add(other.to_bits()));
        fn shift_left(self, count: u32) -> Self = f64::from_bits(self.to_bits() << count);
        fn shift_right(self, count: u32) -> Self = f64::from_bits(self.to_bits() >> count);
        fn lt(self, other: Self) -> bool = self < other;
        fn le(self, other: Self) -> bool = self <= other;
        fn eq(self, other: Self) -> bool = self == other;
        fn odd(self) -> bool = self.to_bits() & 1 == 1;
        fn select(mask: bool, yes: Self, no: Self) -> Self = if mask { yes } else { no };
        fn gather(a: Self, b: Self, pick: impl Copy + Fn(u64, u64) -> &'static [f64; 4]) -> [Self; 4] =
            *pick(a.to_bits(), b.to_bits());
    }

    #[inline(always)]
    unsafe fn write(self, to: *mut f64) {
        // SAFETY: the caller provides room for one value.
        unsafe { to.write(self) }
    }
}
