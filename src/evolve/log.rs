//! A CSV row for each generation of a search.

use super::driver::{Generation, Method, Run};
use crate::error::{Error, Result, ensure};
use crate::files::programs::{Content, Input, split};
use crate::files::{first_lines, read_text, save};
use serde::Serialize;
use std::path::{Path, PathBuf};

const HEADER: &str = "generation,best_fitness,generation_best_fitness,mean_fitness,mean_nodes,nodes_scored,seconds\n";
/// How far down a file the header is looked for, to tell a log from a database.
const MOST_TITLE_LINES: usize = 8;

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
    let spans = split(line, delimiter as u8).spans;
    spans.into_iter().map(|span| line[span].to_lowercase().replace(',', ".")).collect()
}

/// The columns' names, if this is the line that has them.
fn header(line: &str) -> Option<Vec<String>> {
    let names: Vec<_> = fields(line).iter().map(|name| name.replace([' ', '-'], "_")).collect();
    names.iter().any(|name| name == "best_fitness").then_some(names)
}

/// A count has no fraction, so a mark before each three digits only groups them.
fn ungrouped(count: &str) -> String {
    let groups: Vec<_> = count.split(|c: char| c.is_whitespace() || ".'’".contains(c)).collect();
    let is_three_digits = |group: &&str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    if groups[1..].iter().all(is_three_digits) { groups.concat() } else { count.into() }
}

pub fn is_log(path: &Path) -> bool {
    first_lines(path, 1 + MOST_TITLE_LINES).iter().any(|line| header(line).is_some())
}

pub fn steps_in(path: &Path) -> Result<Vec<Step>> {
    const REMEDY: &str = "give a file from `evolve --log`";
    let (text, name) = (read_text(path).map_err(|error| error.about(path.display()))?, path.display());
    let mut lines = text.lines().zip(1..);
    let Some(header) = lines.find_map(|(line, _)| header(line)) else {
        return Err(Error::new(format!("{name} has no column called `best_fitness`")).with_remedy(REMEDY));
    };
    let step = |(fields, line): (Vec<String>, usize)| {
        let value = |column: &str| {
            let field = header.iter().position(|name| name == column).and_then(|place| fields.get(place));
            let digits = field.map(|field| if column == "nodes_scored" { ungrouped(field) } else { field.clone() });
            let number = digits.and_then(|digits| digits.parse().ok()).filter(|value: &f64| value.is_finite());
            number.ok_or_else(|| Error::new(format!("{name}:{line} has no number for `{column}`")).with_remedy(REMEDY))
        };
        Ok(Step {
            generation: value("generation")?,
            best_fitness: value("best_fitness")?,
            mean_fitness: value("mean_fitness")?,
            mean_nodes: value("mean_nodes")?,
            nodes_scored: value("nodes_scored")?,
        })
    };
    let rows = lines.map(|(line, number)| (fields(line), number));
    let steps = rows
        .filter(|(fields, _)| fields.iter().any(|field| !field.is_empty()))
        .map(step)
        .collect::<Result<Vec<_>>>()?;
    ensure!(!steps.is_empty(), "{name} has no generations", "{REMEDY}");
    Ok(steps)
}

pub struct Log {
    path: PathBuf,
    text: String,
}

impl Log {
    /// Keeps the rows already in the file, as far as the generations that were `made`.
    pub fn open(path: &Path, made: usize) -> Result<Self> {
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
            generation.is_some_and(|generation| generation < made)
        };
        Ok(Self {
            path: path.into(),
            text: old.lines().filter(is_kept).fold(HEADER.into(), |log, line| log + line + "\n"),
        })
    }

    /// `generation` is the one that `run` has just made.
    pub fn add(&mut self, run: &Run<impl Method>, generation: Generation) {
        let Generation { best_fitness, mean_fitness, mean_nodes, .. } = generation;
        let (number, best, nodes, seconds) = (run.generation(), run.status().best, run.nodes_scored, run.seconds);
        self.text += &format!("{number},{best},{best_fitness},{mean_fitness},{mean_nodes},{nodes},{seconds:.3}\n");
    }

    pub fn save(&self) -> Result<()> {
        save(&self.path, &self.text)
    }
}
