//! Fuzzes the readers of rasters, and of the files beside them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| orogen::fuzz_rasters(bytes));
