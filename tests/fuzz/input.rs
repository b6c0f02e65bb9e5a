//! Fuzzes the program parsers and the database reader, through the one place that reads input.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| orogen::fuzz(bytes));
