//! The surfaces that compiled code can read. A kernel's arguments are all numbers, so each surface has one.

use super::Surface;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

static SHELF: RwLock<BTreeMap<u64, Arc<Surface>>> = RwLock::new(BTreeMap::new());

/// A surface stays on the shelf for as long as this lives. No number is ever given out twice.
pub struct Shelved(u64);

impl Shelved {
    pub fn new(surface: Surface) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1 << 40);
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        SHELF.write().unwrap_or_else(PoisonError::into_inner).insert(number, Arc::new(surface));
        Self(number)
    }

    pub fn number(&self) -> f64 {
        self.0 as f64
    }
}

impl Drop for Shelved {
    fn drop(&mut self) {
        let _freed_after_the_lock = SHELF.write().unwrap_or_else(PoisonError::into_inner).remove(&self.0);
    }
}

pub fn find(number: f64) -> Option<Arc<Surface>> {
    SHELF.read().unwrap_or_else(PoisonError::into_inner).get(&(number as u64)).cloned()
}
