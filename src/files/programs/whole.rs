//! Whole files of terrains, for callers of the library.

use super::entry::Entry;
use super::input::Input;
use super::reader::{Reader, Selection};
use super::writer::{Form, Writer};
use crate::error::{Error, Result};
use crate::files::{images_in, save};
use crate::syntax::Notation;
use crate::terrain::Terrain;
use std::path::Path;

/// Every terrain of a `.tp` file or a database, each with its own goal, view and seed.
///
/// ```
/// let published = orogen::read("@thesis")?;
/// assert_eq!((published.len(), published[36].goal().slope), (37, 18.0));
/// # Ok::<(), orogen::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read, or any program in it is damaged.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Terrain>> {
    let terrain = |Entry { terrain, source, .. }| {
        terrain.map_err(|failure| {
            let place = source.position(failure.diagnostics[0].span.start);
            Error::from_diagnostics(failure.diagnostics)
                .about(format!("{}:{}:{}", source.origin.label, place.line, place.column))
        })
    };
    Reader::new(&[Input::named(path.as_ref())?], Selection::default()).read_all()?.into_iter().map(terrain).collect()
}

/// Writes terrains as a `.tp` file, or as a database if the name ends in `.csv`. The file is whole or untouched.
///
/// # Errors
/// If the extension belongs to another kind of file, or the file cannot be written.
pub fn write(path: impl AsRef<Path>, terrains: &[Terrain]) -> Result<()> {
    let path = path.as_ref();
    let form = Form::named_by(path).unwrap_or(Form::Programs);
    form.kind().check_name(path)?;
    let mut writer = Writer::new(form, None, if form == Form::Database { Notation::Prefix } else { Notation::Infix });
    save(path, terrains.iter().map(|terrain| writer.next(terrain, None, true)).collect::<Result<String>>()?)
}

impl Terrain {
    /// Lets its `image`s read files, by paths from this folder. One that was parsed from text may otherwise read none.
    #[must_use]
    pub fn with_images_in(self, folder: impl AsRef<Path>) -> Self {
        self.edited(|new| new.workshop.images = Some(images_in(folder.as_ref())))
    }
}
