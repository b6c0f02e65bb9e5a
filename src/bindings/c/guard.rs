//! Keeps panics and null pointers from crossing the boundary, and keeps each thread's last error.

use crate::error::{Error, Result, ensure};
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub fn last_error() -> *const c_char {
    LAST_ERROR.try_with(|error| error.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// What `work` gives, or `None` once its error has been kept.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Option<T> {
    // A terrain never changes, so none can be left half changed.
    let panicked = |_| Err(Error::new("orogen failed through a fault of its own").with_remedy("please report it"));
    let keep = |error: &Error| {
        let message = CString::new(error.to_string().replace('\0', " ")).unwrap_or_default();
        _ = LAST_ERROR.try_with(|last| last.replace(message));
    };
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked).inspect_err(keep).ok()
}

fn check<T>(pointer: *const T, count: usize, name: &str) -> Result<()> {
    ensure!(!pointer.is_null() && pointer.is_aligned(), "`{name}` is null or misaligned", "check where it came from");
    ensure!(count <= isize::MAX as usize / size_of::<T>(), "`{name}` cannot be that long", "check the count");
    Ok(())
}

/// # Safety
/// Unless it is null, `pointer` must point to a live value.
pub unsafe fn value<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: it is not null, and the caller answers for the rest.
    check(pointer, 1, name).map(|()| unsafe { &*pointer })
}

/// # Safety
/// Unless it is null, `pointer` must point to `count` values.
pub unsafe fn values<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    // SAFETY: as in `value`.
    check(pointer, count, name).map(|()| unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// Zeroes the room first, since C's may not have been initialised.
///
/// # Safety
/// Unless it is null, `pointer` must point to room for `count` values that nothing else is using, and all zeros must be a value.
pub unsafe fn room<'a, T>(pointer: *mut T, count: usize, name: &str) -> Result<&'a mut [T]> {
    if count == 0 {
        return Ok(&mut []);
    }
    check(pointer, count, name)?;
    // SAFETY: as in `value`, and every value is written before the slice is made.
    unsafe {
        pointer.write_bytes(0, count);
        Ok(std::slice::from_raw_parts_mut(pointer, count))
    }
}

/// # Safety
/// Unless it is null, `pointer` must point to text that ends in a zero.
pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<std::borrow::Cow<'a, str>> {
    // SAFETY: as in `value`.
    check(pointer, 1, name).map(|()| unsafe { CStr::from_ptr(pointer) }.to_string_lossy())
}
