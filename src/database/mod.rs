//! Programs in: `.tp` files and databases, however they were saved.

mod entry;
mod fields;
mod input;
mod layout;
mod reader;
mod record;
pub mod rewrite;
mod rows;
mod setup;
#[cfg(test)]
mod tests;
mod text;

pub use entry::{Entry, Source};
pub use input::{BUILT_IN, Content, Input, extension};
pub use layout::Column;
pub use reader::{BATCH, Condition, Reader, Selection, empty_input};
pub use record::{Record, program_field};
pub use rows::Line;
pub use setup::{Setup, View, parse_pair, parse_size};
pub use text::{Lines, read_error};
