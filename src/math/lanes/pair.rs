//! Two vectors worked in step, so that one's arithmetic hides the other's latency.

use super::{Lanes, Mask, Table};

#[derive(Clone, Copy)]
pub struct Pair<V>(V, V);

#[derive(Clone, Copy)]
pub struct PairMask<V: Lanes>(V::Mask, V::Mask);

macro_rules! on_both {
    ($($name:ident($($argument:ident),*) -> $result:ident;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $argument: Self)*) -> $result<V> {
            $result(self.0.$name($($argument.0),*), self.1.$name($($argument.1),*))
        }
    )*};
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Lanes> std::ops::$operator for Pair<V> {
            type Output = Self;
            on_both! { $method(other) -> Pair; }
        }
    )*};
}

arithmetic!(Add add, Sub sub, Mul mul, Div div);

impl<V: Lanes> Mask for PairMask<V> {
    on_both! {
        and(other) -> PairMask;
        or(other) -> PairMask;
    }
    #[inline(always)]
    fn all(self) -> bool {
        self.0.and(self.1).all()
    }
    #[inline(always)]
    fn any(self) -> bool {
        self.0.or(self.1).any()
    }
    #[inline(always)]
    fn bits(self) -> u32 {
        self.0.bits() | self.1.bits() << V::WIDTH
    }
}

#[inline(always)]
fn zip<V: Copy>(low: [V; 4], high: [V; 4]) -> [Pair<V>; 4] {
    [Pair(low[0], high[0]), Pair(low[1], high[1]), Pair(low[2], high[2]), Pair(low[3], high[3])]
}

impl<V: Lanes> Lanes for Pair<V> {
    const WIDTH: usize = 2 * V::WIDTH;
    type Mask = PairMask<V>;
    type Register = V::Register;

    on_both! {
        mul_add(factor, term) -> Pair;
        mul_sub(factor, term) -> Pair;
        sqrt() -> Pair;
        floor() -> Pair;
        lesser(other) -> Pair;
        greater(other) -> Pair;
        and(other) -> Pair;
        xor(other) -> Pair;
        int_add(other) -> Pair;
        lt(other) -> PairMask;
        le(other) -> PairMask;
        eq(other) -> PairMask;
        odd() -> PairMask;
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self(V::splat(value), V::splat(value))
    }
    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        let (low, high) = from[..Self::WIDTH].split_at(V::WIDTH);
        Self(V::load(low), V::load(high))
    }
    #[inline(always)]
    unsafe fn write(self, to: *mut f64) {
        // SAFETY: the caller provides room for both halves.
        unsafe {
            self.0.write(to);
            self.1.write(to.add(V::WIDTH));
        }
    }
    #[inline(always)]
    fn first(self) -> f64 {
        self.0.first()
    }
    #[inline(always)]
    fn shift_left(self, count: u32) -> Self {
        Self(self.0.shift_left(count), self.1.shift_left(count))
    }
    #[inline(always)]
    fn shift_right(self, count: u32) -> Self {
        Self(self.0.shift_right(count), self.1.shift_right(count))
    }
    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(V::select(mask.0, yes.0, no.0), V::select(mask.1, yes.1, no.1))
    }
    #[inline(always)]
    fn gather(a: Self, b: Self, pick: impl Copy + Fn(u64, u64) -> &'static [f64; 4]) -> [Self; 4] {
        zip(V::gather(a.0, b.0, pick), V::gather(a.1, b.1, pick))
    }
    #[inline(always)]
    fn permute(self, quarters: [&[f64; 4]; 4]) -> Option<Self> {
        Some(Self(self.0.permute(quarters)?, self.1.permute(quarters)?))
    }

    #[inline(always)]
    fn middle(self) -> f64 {
        self.1.first()
    }

    #[inline(always)]
    fn lookup(self, table: &'static Table) -> [Self; 4] {
        zip(self.0.lookup(table), self.1.lookup(table))
    }
}
