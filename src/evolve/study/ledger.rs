//! A study's files: the database, to which each finished run is appended at once, and a log of each run's effort.
//!
//! The log is separate so that the database keeps the published format, and is the same however the work was split.

use super::{Plan, Run};
use crate::error::{Error, Result, ensure};
use crate::evolve::Search;
use crate::files::programs::{Input, Reader, Record, Selection};
use crate::files::{Versioned, read_error, read_text, save, with_suffix, write_error};
use crate::program::Program;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

/// One line of the log.
#[derive(Clone, Serialize, Deserialize)]
pub struct Effort {
    /// The first six fields of its row.
    pub run: String,
    pub generations: usize,
    pub nodes_scored: u64,
    pub seconds: f64,
}

impl Versioned for Effort {
    const FORMAT: &str = "run";
    const VERSION: u32 = 1;
    const REMEDY: &str = "remove the line";
}

pub fn log_path(database: &Path) -> PathBuf {
    with_suffix(database, ".runs.jsonl")
}

/// What the log beside a database says of each run. A line torn by a kill is passed over: its run has no row.
pub fn efforts_of(database: &Path) -> HashMap<String, Effort> {
    let text = read_text(&log_path(database)).unwrap_or_default();
    text.lines().filter_map(|line| Effort::from_json(line).ok()).map(|effort| (effort.run.clone(), effort)).collect()
}

pub struct Ledger {
    path: PathBuf,
    /// Locked, so that two studies cannot write one file.
    database: File,
    pub rows: BTreeMap<String, (Record, Program)>,
    pub efforts: HashMap<String, Effort>,
}

fn append_to(path: &Path) -> Result<File> {
    OpenOptions::new().create(true).append(true).read(true).open(path).map_err(|error| write_error(path, &error))
}

impl Ledger {
    /// Opens or creates the database, and takes in the runs that it already holds.
    pub fn open(path: &Path, plan: &Plan) -> Result<Self> {
        let (database, name) = (append_to(path)?, path.display());
        let is_taken = matches!(database.try_lock(), Err(std::fs::TryLockError::WouldBlock));
        ensure!(!is_taken, "another study is writing {name}", "wait for it, or give each shard its own -o");
        let mut ledger = Self { path: path.into(), database, rows: BTreeMap::new(), efforts: HashMap::new() };
        let (whole, is_ended) = ledger.absorb(path, plan)?;
        let tidied = ledger
            .database
            .set_len(whole as u64)
            .and_then(|()| ledger.database.write_all(if is_ended { b"" } else { b"\n" }));
        tidied.map_err(|error| write_error(path, &error))?;
        Ok(ledger)
    }

    /// Takes in another file's runs. Returns its length without a last row torn by a kill, and if that ends a line.
    pub fn absorb(&mut self, path: &Path, plan: &Plan) -> Result<(usize, bool)> {
        let name = path.display();
        let bytes = std::fs::read(path).map_err(|error| read_error(error).about(&name))?;
        let remedy = "choose another -o, or give the settings that it was made with";
        ensure!(!bytes.contains(&0), "{name} is not UTF-8 text, so no study wrote it", "{remedy}");
        let tail = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let read = |bytes: &[u8]| -> Result<Vec<(Record, Program)>> {
            if bytes.trim_ascii().is_empty() {
                return Ok(Vec::new());
            }
            let input = Input::Bytes(name.to_string(), bytes.to_vec().into());
            let entries = Reader::new(&[input], Selection::default()).read_all()?.into_iter();
            let row = |entry: crate::files::programs::Entry| match (entry.record, entry.terrain) {
                (Some(record), Ok(terrain)) if record.extras == plan.extras => Ok((record, terrain.program().clone())),
                (Some(record), Ok(_)) => {
                    let [theirs, ours] = [&record.extras, &plan.extras].map(|extras| describe(extras));
                    Err(Error::new(format!(
                        "{name} is a study with other settings: row {} has {theirs}, not {ours}",
                        entry.row
                    ))
                    .with_remedy(remedy))
                }
                _ => Err(Error::new(format!("{name} is not a whole study: row {} cannot be read", entry.row))
                    .with_remedy("see `orogen check`, and remove that row to have it run again; or choose another -o")),
            };
            entries.map(row).collect()
        };
        let last = &bytes[tail..];
        // Only the start of a planned run's row may be dropped, since that run is then done again.
        let starts_like = |run: &Run| last.iter().zip(run.record.key().bytes()).all(|(&found, wanted)| found == wanted);
        let is_torn = plan.runs.iter().any(starts_like) && !(last.ends_with(b";") && read(last).is_ok());
        let whole = if is_torn { tail } else { bytes.len() };
        self.rows.extend(read(&bytes[..whole])?.into_iter().map(|row| (row.0.key(), row)));
        self.efforts.extend(efforts_of(path));
        Ok((whole, whole == tail))
    }

    pub fn has(&self, run: &Run) -> bool {
        self.rows.contains_key(&run.record.key())
    }

    pub fn add(&mut self, run: &Run, search: &Search) -> Result<()> {
        let Some((program, _)) = search.best() else { return Ok(()) };
        let record = Record { fitness: (search.best_fitness() * 1e8).round() / 1e8, ..run.record.clone() };
        let effort = Effort {
            run: record.key(),
            generations: search.generation(),
            nodes_scored: search.nodes_scored,
            seconds: search.seconds,
        };
        // The line break comes first, so that this line survives a torn one before it.
        let log = log_path(&self.path);
        append_to(&log)?
            .write_all(format!("\n{}", effort.to_json()).as_bytes())
            .map_err(|error| write_error(&log, &error))?;
        let row = record.to_row(&program.to_string()) + "\n";
        self.database
            .write_all(row.as_bytes())
            .and_then(|()| self.database.sync_data())
            .map_err(|error| write_error(&self.path, &error))?;
        self.efforts.insert(record.key(), effort);
        self.rows.insert(record.key(), (record, program.clone()));
        Ok(())
    }

    /// Rewrites both files in order of their settings.
    pub fn sort(&self) -> Result<()> {
        let mut rows: Vec<_> = self.rows.values().collect();
        rows.sort_by_key(|(record, _)| {
            (
                record.terminals,
                [record.slope, record.accessible, record.edges, record.weight].map(f64::to_bits),
                record.run,
            )
        });
        let efforts = rows.iter().filter_map(|row| self.efforts.get(&row.0.key()));
        save(&log_path(&self.path), efforts.map(|effort| format!("{}\n", effort.to_json())).collect::<String>())?;
        save(
            &self.path,
            rows.iter().map(|(record, program)| record.to_row(&program.to_string()) + "\n").collect::<String>(),
        )
    }
}

fn describe(extras: &[(String, String)]) -> String {
    let pairs: Vec<_> = extras.iter().map(|(key, value)| format!("{key}={value}")).collect();
    if pairs.is_empty() { "the thesis's".into() } else { pairs.join(" ") }
}
