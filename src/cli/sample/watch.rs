//! `sample --watch`: a text editor beside an image viewer is then a terrain editor.

use super::Sample;
use crate::cli::{console, diagnostics};
use crate::error::{Result, ensure};
use crate::files::programs::{Input, Reader, Selection};
use crate::terrain::Terrain;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

/// Polling follows editors that save by renaming, and works on network drives, where notifications do not.
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// When each file was last written, and its length. `None` for one that is not there.
type Stamps = Vec<Option<(SystemTime, u64)>>;

fn stamps(files: &[PathBuf]) -> Stamps {
    let stamp = |path: &PathBuf| path.metadata().and_then(|metadata| Ok((metadata.modified()?, metadata.len()))).ok();
    files.iter().map(stamp).collect()
}

/// Returns once the files have changed and then stayed the same for a moment, so that a save is not read half done.
fn wait_for_a_save(files: &[PathBuf], sampled: &Stamps) {
    let mut last = sampled.clone();
    loop {
        std::thread::sleep(BETWEEN_LOOKS);
        let now = stamps(files);
        if now == last && now != *sampled {
            return;
        }
        last = now;
    }
}

impl Sample {
    pub(super) fn keep_sampling(self) -> Result<()> {
        let inputs = self.input.files.iter().map(|path| Input::named(path)).collect::<Result<Vec<_>>>()?;
        let named: Vec<PathBuf> = inputs.iter().filter_map(Input::path).map(PathBuf::from).collect();
        ensure!(
            !named.is_empty() && !inputs.iter().any(|input| matches!(input, Input::Standard)),
            "--watch needs a file to watch, and cannot read standard input twice",
            "put the program in a .tp file"
        );
        console::note(format!("watching {}; Ctrl-C stops it", named[0].display()));
        loop {
            let entries = Reader::new(&inputs, Selection::default()).read_all().unwrap_or_default();
            let images = entries.iter().flat_map(|entry| &entry.terrain).flat_map(Terrain::image_paths).collect();
            let files = [named.clone(), self.input.companions(), images].concat();
            let sampled = stamps(&files);
            _ = self.clone().sample().inspect_err(console::error);
            // The next save gets its own messages, and the exit code is not this one's.
            diagnostics::forget_shown();
            console::forgive();
            wait_for_a_save(&files, &sampled);
        }
    }
}
