//! Shares work among threads. The work is passed on as `dyn`, so that rayon is not compiled again for each closure.

use rayon::prelude::*;
use std::sync::{Mutex, PoisonError};

fn each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    /// Up to this many tasks are each free to move to an idle thread, since their costs may differ widely.
    const FINEST_SPLIT: usize = 256;
    (0..count).into_par_iter().with_max_len(count.div_ceil(FINEST_SPLIT)).for_each(work);
}

/// The results for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    each_index(count, &|index| *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(work(index)));
    slots.into_iter().filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner)).collect()
}

/// The results for each item, in order.
pub fn over<'a, I: Sync, T: Send>(items: &'a [I], work: impl Fn(&'a I) -> T + Sync) -> Vec<T> {
    map(items.len(), |index| work(&items[index]))
}

/// Gives `work` each row of `width` values, with its number. A thread takes at least `least_rows`.
pub fn rows<T: Send>(values: &mut [T], width: usize, least_rows: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    values.par_chunks_mut(width).with_min_len(least_rows).enumerate().for_each(|(row, values)| work(row, values));
}
