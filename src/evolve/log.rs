//! A CSV row for each generation of a search.

use super::Search;
use super::generation::Generation;
use crate::error::{Error, Result, ensure};
use crate::files::programs::{Content, Input};
use crate::files::{first_lines, read_text, save};
use serde::Serialize;
use std::path::{Path, PathBuf};

const HEADER: &str = "generation,best_fitness,generation_best_fitness,mean_fitness,mean_nodes,nodes_scored,seconds\n";

/// What a report charts of one row.
#[derive(Serialize)]
pub struct Step {
    pub generation: f64,
    pub best_fitness: f64,
    pub mean_fitness: f64,
    pub mean_nodes: f64,
    pub nodes_scored: f64,
}

/// The fields of a line, however a spreadsheet has saved it.
fn fields(line: &str) -> Vec<String> {
    let delimiter = ['\t', ';'].into_iter().find(|&mark| line.contains(mark)).unwrap_or(',');
    let mut is_quoted = false;
    let parts = line.split(|c| {
        is_quoted ^= c == '"';
        c == delimiter && !is_quoted
    });
    parts.map(|field| field.trim().trim_matches('"').trim().to_lowercase().replace(',', ".")).collect()
}

pub fn is_log(path: &Path) -> bool {
    first_lines(path, 1).iter().any(|header| fields(header).iter().any(|name| name == "best_fitness"))
}

pub fn steps_in(path: &Path) -> Result<Vec<Step>> {
    let (text, name) = (read_text(path).map_err(|error| error.about(path.display()))?, path.display());
    let mut lines =
        text.lines().map(fields).zip(1..).filter(|(fields, _)| fields.iter().any(|field| !field.is_empty()));
    let header = lines.next().map(|(fields, _)| fields).unwrap_or_default();
    let step = |(fields, line): (Vec<String>, usize)| {
        let value = |column: &str| {
            let field = header.iter().position(|name| name == column).and_then(|place| fields.get(place));
            field.and_then(|field| field.parse().ok()).filter(|value: &f64| value.is_finite()).ok_or_else(|| {
                Error::new(format!("{name}:{line} has no number for `{column}`"))
                    .with_remedy("give a file from `evolve --log`")
            })
        };
        let [generation, best_fitness, mean_fitness, mean_nodes, nodes_scored] =
            ["generation", "best_fitness", "mean_fitness", "mean_nodes", "nodes_scored"].map(value);
        Ok(Step {
            generation: generation?,
            best_fitness: best_fitness?,
            mean_fitness: mean_fitness?,
            mean_nodes: mean_nodes?,
            nodes_scored: nodes_scored?,
        })
    };
    let steps = lines.map(step).collect::<Result<Vec<_>>>()?;
    ensure!(!steps.is_empty(), "{name} has no generations", "give a file from `evolve --log`");
    Ok(steps)
}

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
