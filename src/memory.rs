//! Large allocations, which give an error where the standard ones would abort the process.

use crate::error::{Error, Result};

/// If less than this cannot be had, no error could be shown either.
const LARGE: usize = 4 << 20;

/// An empty vector with room for `count` items.
pub fn reserve<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| {
        let megabytes = count.saturating_mul(size_of::<T>()).div_ceil(1 << 20);
        Error::new(format!("out of memory: {megabytes} MB more could not be allocated"))
            .with_remedy("choose a smaller size, or allow the process more memory")
    })?;
    Ok(items)
}

/// Fails unless this many bytes could be allocated now, for work whose own allocations cannot fail gently.
pub fn check(bytes: usize) -> Result<()> {
    // No page is touched, so this takes only address space, and only for a moment.
    if bytes < LARGE { Ok(()) } else { reserve::<u8>(bytes).map(|room| drop(std::hint::black_box(room))) }
}
