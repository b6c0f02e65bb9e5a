//! Programs in: `.tp` files and databases, however they were saved.

mod column;
mod entry;
mod fields;
mod input;
mod layout;
mod reader;
mod record;
pub mod rewrite;
mod rows;
#[cfg(test)]
mod tests;

pub use column::Column;
pub use entry::{Entry, Source};
pub use input::{BUILT_IN, Content, Input};
pub use reader::{BATCH, Condition, Reader, Selection, empty_input};
pub use record::Record;
pub use rows::Line;

/// The fuzzer's entry: reads any bytes as an input, and checks that what is read can be written and read again.
#[cfg(any(fuzzing, test))]
pub fn fuzz(bytes: &[u8]) {
    use crate::syntax::Notation;
    let read = |bytes: &[u8]| {
        Reader::new(&[Input::Bytes("input".into(), bytes.to_vec().into())], Selection::default()).read_all()
    };
    for entry in read(bytes).unwrap_or_default() {
        match (&entry.program, &entry.record) {
            (Err(failure), _) => {
                assert!(!failure.diagnostics.is_empty());
                failure.diagnostics.iter().for_each(|found| {
                    _ = (&entry.source.text[found.span.clone()], entry.source.position(found.span.start))
                });
            }
            (Ok(program), record) => {
                assert!(program.simplified().node_count() <= program.node_count());
                for notation in [Notation::Prefix, Notation::Infix, Notation::Lisp] {
                    let text = record.as_ref().map_or_else(
                        || program.to_wrapped_text(notation),
                        |record| record.to_row(&program.to_text(notation)),
                    );
                    assert_eq!(read(text.as_bytes()).unwrap()[0].program.as_ref().ok(), Some(program), "{text}");
                }
            }
        }
    }
}
