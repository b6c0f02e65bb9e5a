//! Programs and heights in and out, and safe writing of any file.

pub mod heights;
mod names;
pub mod programs;
mod staging;
mod text;
mod versioned;

pub use names::{extension, with_suffix, with_tag};
pub use staging::{Staging, check_writable, exit_cleanly, save, write_error};
pub use text::{Lines, read_error};
pub use versioned::{Versioned, read_text};
