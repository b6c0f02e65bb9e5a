//! A CSV row for each generation of a search.

use super::Search;
use super::generation::Generation;
use crate::error::{Result, ensure};
use crate::files::programs::{Content, Input};
use crate::files::{read_text, save};
use std::path::{Path, PathBuf};

const HEADER: &str = "generation,best_fitness,generation_best_fitness,mean_fitness,mean_nodes,nodes_scored,seconds\n";

pub struct Log {
    path: PathBuf,
    text: String,
}

impl Log {
    /// Keeps the rows already in the file, as far as `search` has come.
    pub fn open(path: &Path, search: &Search) -> Result<Self> {
        let old = if path.is_file() { read_text(path).unwrap_or_default() } else { String::new() };
        // A study has the same extension, and hours of work in it.
        let holds_programs = || {
            matches!(
                Input::Bytes(String::new(), old.clone().into_bytes().into()).open(&Default::default()),
                Ok(Content::Database(_))
            )
        };
        let name = path.display();
        ensure!(
            old.starts_with(HEADER) || !holds_programs(),
            "{name} is a database, and the log would overwrite it",
            "write to another file"
        );
        let is_kept = |line: &&str| {
            let generation = line.split(',').next().and_then(|first| first.parse::<usize>().ok());
            search.has_started() && generation.is_some_and(|generation| generation <= search.generation())
        };
        Ok(Self {
            path: path.into(),
            text: old.lines().filter(is_kept).fold(HEADER.into(), |log, line| log + line + "\n"),
        })
    }

    /// `generation` is the one that `search` has just made.
    pub fn add(&mut self, search: &Search, generation: Generation) {
        let Generation { best_fitness, mean_fitness, mean_nodes, .. } = generation;
        let (number, best) = (search.generation(), search.best_standing());
        let (nodes, seconds) = (search.nodes_scored, search.seconds);
        self.text += &format!("{number},{best},{best_fitness},{mean_fitness},{mean_nodes},{nodes},{seconds:.3}\n");
    }

    pub fn save(&self) -> Result<()> {
        save(&self.path, &self.text)
    }
}
