//! Programs and heights in and out, and safe writing of any file.

mod claims;
pub mod heights;
mod kind;
mod names;
pub mod programs;
mod staging;
mod style;
mod text;
mod versioned;

pub use claims::{Claims, is_same_file, left_over};
pub use kind::Kind;
pub use names::{extension, folder_of, with_suffix, with_tag};
pub use staging::{Staging, check_writable, exit_cleanly, save, write_error};
pub use style::TextStyle;
pub use text::{Lines, read_error};
pub use versioned::{Versioned, format_of, read_text};
