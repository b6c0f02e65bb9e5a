//! The library as other languages call it.

#[cfg(feature = "c")]
#[allow(unsafe_code)]
mod c;
#[cfg(feature = "python")]
mod python;
