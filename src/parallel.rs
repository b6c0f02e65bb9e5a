//! Shares work among the threads of the caller's pool, or keeps it on one.
//!
//! The work is passed on as `dyn`, so that rayon is not compiled again for each closure.

use rayon::prelude::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

thread_local!(static IS_ALONE: Cell<bool> = const { Cell::new(false) });

/// Does `work` on this thread, so that it neither waits for a pool nor takes up the pool's other tasks meanwhile.
pub fn alone<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            IS_ALONE.set(self.0);
        }
    }
    let _restore = Restore(IS_ALONE.replace(true));
    work()
}

pub fn threads() -> usize {
    if IS_ALONE.get() { 1 } else { rayon::current_num_threads() }
}

/// The least of a parallel iterator's items for one thread: `usual`, or all of them if it is [`alone`].
pub fn share(usual: usize) -> usize {
    if IS_ALONE.get() { usize::MAX } else { usual }
}

/// A panic elsewhere leaves nothing that we guard half done.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    /// Up to this many tasks are each free to move to an idle thread, since their costs may differ widely.
    const FINEST_SPLIT: usize = 256;
    (0..count).into_par_iter().with_min_len(share(1)).with_max_len(count.div_ceil(FINEST_SPLIT)).for_each(work);
}

/// The results for each index below `count`, in order.
pub fn map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    each_index(count, &|index| *lock(&slots[index]) = Some(work(index)));
    slots.iter().filter_map(|slot| lock(slot).take()).collect()
}

/// The results for each item, in order.
pub fn over<'a, I: Sync, T: Send>(items: &'a [I], work: impl Fn(&'a I) -> T + Sync) -> Vec<T> {
    map(items.len(), |index| work(&items[index]))
}

/// Gives `work` each row of `width` values, with its number. A thread takes at least `least_rows`.
pub fn rows<T: Send>(values: &mut [T], width: usize, least_rows: usize, work: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let rows = values.par_chunks_mut(width).with_min_len(share(least_rows));
    rows.enumerate().for_each(|(row, values)| work(row, values));
}

/// A value that is made when it is first needed, and then read with no lock.
///
/// Nobody waits for a thread that shares its work, since that one may itself be waiting for them. A thread that comes
/// meanwhile makes the value again, [`alone`], and any others wait for that.
pub struct Once<T> {
    value: OnceLock<T>,
    is_being_shared: AtomicBool,
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), is_being_shared: false.into() }
    }
}

impl<T> Once<T> {
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// `make` must give the same whoever calls it.
    pub fn get_or_make(&self, make: impl FnOnce() -> T) -> &T {
        if self.get().is_some() || IS_ALONE.get() || self.is_being_shared.swap(true, Relaxed) {
            return self.value.get_or_init(|| alone(make));
        }
        let made = make();
        self.value.get_or_init(|| made)
    }
}
