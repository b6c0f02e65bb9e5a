//! A search from start to finish, for callers of the library.

use super::{Resources, Search, Settings, Strategy, overrides_from_toml};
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
    settings: Settings,
}

impl Evolution {
    /// From the text of a `--config` file, whose keys are the names of `evolve`'s flags.
    ///
    /// # Errors
    /// If a key is unknown, or a value is out of its range.
    pub fn from_toml(text: &str) -> Result<Self> {
        Ok(Self { settings: Settings::resolve(&overrides_from_toml(text)?, Strategy::Tuned, &Settings::GAME)? })
    }

    /// The winners, best first, each with the goal and the view that it was evolved for.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn run(&self) -> Result<Vec<Terrain>> {
        let mut search = Search::new(self.settings.clone(), Vec::new())?;
        while !search.is_finished() {
            search.step(Resources::default())?;
        }
        Ok(search.winners()?.iter().map(|winner| winner.terrain(&self.settings)).collect())
    }
}
