//! A search from start to finish, for callers of the library.

use super::{Overrides, Resources, Search, Settings, Strategy, overrides_from_toml};
use crate::error::Result;
use crate::terrain::Terrain;

/// A search for terrains, which gives what `orogen evolve` would.
///
/// ```
/// let search = orogen::Evolution::from_toml("slope = 40\nsize = 32\nhold-at = 0\npopulation = 8\ngenerations = 2")?;
/// let winners = search.run()?;
/// assert_eq!((winners[0].goal().slope, winners[0].grid()?.width()), (40.0, 32));
/// # Ok::<(), orogen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evolution {
    overrides: Overrides,
}

impl Evolution {
    /// From the text of a `--config` file, whose keys are the names of `evolve`'s flags.
    ///
    /// # Errors
    /// If a key is unknown, or a value is out of its range.
    pub fn from_toml(text: &str) -> Result<Self> {
        let overrides = overrides_from_toml(text)?;
        Settings::resolve(&overrides, Strategy::Tuned, &Settings::game()).map(|_| Self { overrides })
    }

    /// The winners, best first, each with the goal and the view that it was evolved for.
    ///
    /// # Errors
    /// If memory runs out, a file that it names cannot be read, or the parts of its brief conflict.
    pub fn run(&self) -> Result<Vec<Terrain>> {
        let mut search = Search::as_asked(&self.overrides, Vec::new())?;
        while !search.is_finished() {
            search.step(Resources::default())?;
        }
        Ok(search.winners()?.iter().map(|winner| winner.terrain(&search.settings)).collect())
    }
}
