//! Programs and heights in and out, and safe writing of any file.

#[cfg(feature = "cli")]
mod claims;
pub mod heights;
mod kind;
#[cfg(feature = "cli")]
mod lock;
mod names;
pub mod programs;
mod staging;
#[cfg(feature = "cli")]
mod style;
mod text;
mod versioned;

#[cfg(feature = "cli")]
pub use claims::{Claims, is_same_file, left_over};
pub use kind::Kind;
#[cfg(feature = "cli")]
pub use lock::Lock;
#[cfg(feature = "cli")]
pub use names::folder_of;
#[cfg(feature = "cli")]
pub use names::relative;
pub use names::{extension, with_suffix, with_tag};
pub use staging::{Staging, save};
#[cfg(feature = "cli")]
pub use staging::{check_writable, exit_cleanly, write_error};
#[cfg(feature = "cli")]
pub use style::TextStyle;
#[cfg(feature = "cli")]
pub use text::first_lines;
pub use text::{Lines, read_error};
#[cfg(feature = "cli")]
pub use versioned::read_text;
pub use versioned::{Versioned, format_of};
