//! A search saved so that it can go on exactly as if it had never stopped.

use super::overrides::plain;
use super::{Overrides, Search};
use crate::error::{Error, Result, ensure};
use crate::files::{Versioned, save};
use crate::program::Program;
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Serialize, Deserialize)]
struct Checkpoint {
    /// The CRC-32 of `search` as compact JSON, which catches damage that leaves the file well-formed.
    checksum: u32,
    search: serde_json::Value,
}

impl Versioned for Checkpoint {
    const FORMAT: &str = "checkpoint";
    const VERSION: u32 = 1;
    const REMEDY: &str = "run again without --resume; the same seed gives the same result";
}

fn checksum(search: &serde_json::Value) -> u32 {
    crc32fast::hash(search.to_string().as_bytes())
}

impl Search {
    pub fn save(&self, path: &Path) -> Result<()> {
        let search =
            serde_json::to_value(self).map_err(|error| Error::new(format!("cannot make a checkpoint: {error}")))?;
        save(path, format!("{:#}\n", Checkpoint { checksum: checksum(&search), search }.to_json()))
    }

    /// Loads a checkpoint. Any settings and starting programs given must be its own, apart from `generations`.
    pub fn resume(path: &Path, overrides: &Overrides, start: &[Program]) -> Result<Self> {
        let (file, remedy) = (path.display(), Checkpoint::REMEDY);
        ensure!(
            path.exists(),
            "there is no checkpoint {file} to resume",
            "check -o and --checkpoint, or leave out --resume"
        );
        let checkpoint = Checkpoint::load(path)?;
        ensure!(
            checkpoint.checksum == checksum(&checkpoint.search),
            "{file}: this checkpoint is damaged: its checksum is wrong",
            "{remedy}"
        );
        let mut search = Self::deserialize(&checkpoint.search)
            .map_err(|error| Error::new(format!("{file}: this checkpoint is damaged: {error}")).with_remedy(remedy))?;

        let (wanted, saved) = (search.settings.with(overrides)?, search.settings.to_overrides());
        let changed = wanted.differences(&search.settings).into_iter().filter(|(name, _)| name != "generations");
        let mut changed: Vec<_> = changed
            .map(|(name, value)| {
                format!("`{name}` was {}, not {}", saved.get(&name).map_or("not given".into(), plain), plain(&value))
            })
            .collect();
        let start = start.iter().map(|program| program.expanded("a search")).collect::<Result<Vec<_>>>()?;
        if !start.is_empty() && !start.iter().eq(search.start.iter().map(|stored| &stored.0)) {
            changed.push("it started from other programs".into());
        }
        let changed = changed.join("; ");
        ensure!(
            changed.is_empty(),
            "{file}: this checkpoint is from other settings: {changed}",
            "give the same ones or none, or leave out --resume"
        );
        wanted.validate()?;
        if overrides.contains_key("generations") {
            search.fallbacks.clear();
        }
        search.settings = wanted;
        Ok(search)
    }
}
