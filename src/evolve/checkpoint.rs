//! A search saved so that it can go on exactly as if it had never stopped.

use super::driver::{Method, Run};
use super::overrides::{Overrides, plain};
use crate::error::{Error, Result, ensure};
use crate::files::{Versioned, save};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::Path;

#[derive(Serialize, Deserialize)]
struct Checkpoint {
    /// The command whose search it is. Before version 0.3, only `evolve` had one.
    method: Option<String>,
    /// The CRC-32 of `search` as compact JSON, which catches damage that leaves the file well-formed.
    checksum: u32,
    search: Value,
}

impl Versioned for Checkpoint {
    const FORMAT: &str = "checkpoint";
    const VERSION: u32 = 1;
    const REMEDY: &str = "run again without --resume; the same seed gives the same result";
}

fn checksum(search: &Value) -> u32 {
    crc32fast::hash(search.to_string().as_bytes())
}

/// In words, each of the settings `asked` for that is not as it was `saved`.
fn changes(saved: &Overrides, asked: &Overrides) -> Vec<String> {
    let change = |(name, value): (&String, &Value)| {
        let (old, new) = (saved.get(name).map(plain), plain(value));
        match (name.as_str(), old.as_deref().unwrap_or("false")) {
            ("generations", _) => None,
            ("terminals", old) if old.eq_ignore_ascii_case(&new) => None,
            (_, old) if old == new => None,
            ("input", _) => Some("it started from other programs".into()),
            _ => Some(format!("`{name}` was {}, not {new}", old.as_deref().unwrap_or("not given"))),
        }
    };
    asked.iter().filter_map(change).collect()
}

impl<M: Method> Run<M> {
    pub fn save(&self, path: &Path) -> Result<()> {
        let search =
            serde_json::to_value(self).map_err(|error| Error::new(format!("cannot make a checkpoint: {error}")))?;
        save(
            path,
            format!(
                "{:#}\n",
                Checkpoint { method: Some(M::NAME.into()), checksum: checksum(&search), search }.to_json()
            ),
        )
    }

    /// Loads a checkpoint. Any settings that are `asked` for must be its own, apart from `generations`.
    pub fn resume(path: &Path, asked: &Overrides) -> Result<Self> {
        let (file, remedy) = (path.display(), Checkpoint::REMEDY);
        ensure!(
            path.exists(),
            "there is no checkpoint {file} to resume",
            "check -o and --checkpoint, or leave out --resume"
        );
        let checkpoint = Checkpoint::load(path)?;
        let method = checkpoint.method.as_deref().unwrap_or("evolve").escape_debug().to_string();
        ensure!(
            method == M::NAME,
            "{file} is a checkpoint of `{method}`",
            "resume it with that command, or choose another --checkpoint"
        );
        ensure!(
            checkpoint.checksum == checksum(&checkpoint.search),
            "{file}: this checkpoint is damaged: its checksum is wrong",
            "{remedy}"
        );
        let mut run = Self::deserialize(&checkpoint.search)
            .map_err(|error| Error::new(format!("{file}: this checkpoint is damaged: {error}")).with_remedy(remedy))?;
        let changed = changes(&run.method.settings(), asked).join("; ");
        ensure!(
            changed.is_empty(),
            "{file}: this checkpoint is from other settings: {changed}",
            "give the same ones or none, or leave out --resume"
        );
        if let Some(asked) = asked.get("generations") {
            let refusal =
                || Error::new(format!("`generations` is {asked}")).with_remedy("it must be from 0 to 1000000000");
            run.method
                .set_generations(asked.as_u64().filter(|&count| count <= 1_000_000_000).ok_or_else(refusal)? as usize);
        }
        Ok(run)
    }
}
