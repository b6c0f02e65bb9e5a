//! A study's files: the database, to which each finished run is appended at once, and a log of each run's effort.
//!
//! The log is separate so that the database keeps the published format, and is the same however the work was split.

use super::{Plan, Run};
use crate::error::{Error, Result, ensure};
use crate::evolve::{Search, driver};
use crate::files::programs::{Entry, Input, Reader, Record, Selection};
use crate::files::{Lock, Versioned, read_error, read_text, save, with_suffix, write_error};
use crate::program::Program;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::fs::File;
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
    _lock: Lock,
    pub rows: BTreeMap<String, (Record, Program)>,
    pub efforts: HashMap<String, Effort>,
}

/// No file is held open between runs, so that on Windows too others can read it, and it can be replaced.
fn append(path: &Path, text: &str) -> Result<()> {
    let file = File::options().create(true).append(true).open(path);
    let written = file.and_then(|mut file| file.write_all(text.as_bytes()).and_then(|()| file.sync_data()));
    written.map_err(|error| write_error(path, &error))
}

const OTHER_SETTINGS: &str = "choose another -o, or give the settings that it was made with";

fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let (name, bytes) = (path.display(), std::fs::read(path).map_err(|error| read_error(error).about(path.display()))?);
    ensure!(!bytes.contains(&0), "{name} is not UTF-8 text, so no study wrote it", "{OTHER_SETTINGS}");
    Ok(bytes)
}

/// Where the last line starts, if it has no ending.
fn tail_of(bytes: &[u8]) -> usize {
    bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1)
}

fn rows_in(bytes: &[u8], path: &Path, plan: &Plan) -> Result<Vec<(Record, Program)>> {
    if bytes.trim_ascii().is_empty() {
        return Ok(Vec::new());
    }
    let name = path.display();
    let row = |Entry { record, terrain, row, .. }| match (record, terrain) {
        (Some(record), Ok(terrain)) if record.extras == plan.extras => Ok((record, terrain.program().clone())),
        (Some(record), Ok(_)) => {
            let [theirs, ours] = [&record.extras, &plan.extras].map(|extras| describe(extras));
            let cause = format!("{name} is a study with other settings: row {row} has {theirs}, not {ours}");
            Err(Error::new(cause).with_remedy(OTHER_SETTINGS))
        }
        _ => Err(Error::new(format!("{name} is not a whole study: row {row} cannot be read"))
            .with_remedy("see `orogen check`, and remove that row to have it run again; or choose another -o")),
    };
    let input = Input::Bytes(name.to_string(), bytes.to_vec().into());
    Reader::new(&[input], Selection::default()).read_all()?.into_iter().map(row).collect()
}

/// The keys of the runs that a database holds. A study may still be writing it.
pub fn finished_in(path: &Path, plan: &Plan) -> Result<Vec<String>> {
    let bytes = bytes_of(path)?;
    Ok(rows_in(&bytes[..tail_of(&bytes)], path, plan)?.iter().map(|row| row.0.key()).collect())
}

impl Ledger {
    /// Opens or creates the database, and takes in the runs that it already holds.
    pub fn open(path: &Path, plan: &Plan) -> Result<Self> {
        let Some(lock) = Lock::take(path)? else {
            let cause = format!("another study is writing {}", path.display());
            return Err(Error::new(cause).with_remedy("wait for it, or give each shard its own -o"));
        };
        let mut ledger = Self { path: path.into(), _lock: lock, rows: BTreeMap::new(), efforts: HashMap::new() };
        let (whole, is_ended) = append(path, "").and_then(|()| ledger.absorb(path, plan))?;
        // Windows lets no handle that appends cut a file short.
        let cut = File::options().write(true).open(path).and_then(|file| file.set_len(whole as u64));
        cut.map_err(|error| write_error(path, &error))?;
        append(path, if is_ended { "" } else { "\n" }).map(|()| ledger)
    }

    /// Takes in another file's runs. Returns its length without a last row torn by a kill, and if that ends a line.
    pub fn absorb(&mut self, path: &Path, plan: &Plan) -> Result<(usize, bool)> {
        let bytes = bytes_of(path)?;
        let (tail, read) = (tail_of(&bytes), |bytes: &[u8]| rows_in(bytes, path, plan));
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

    pub fn add(&mut self, run: &Run, search: &driver::Run<Search>) -> Result<()> {
        let Some((program, _)) = search.method.best() else { return Ok(()) };
        let record = Record { fitness: (search.method.best_fitness() * 1e8).round() / 1e8, ..run.record.clone() };
        let effort = Effort {
            run: record.key(),
            generations: search.generation(),
            nodes_scored: search.nodes_scored,
            seconds: search.seconds,
        };
        // The line break comes first, so that this line survives a torn one before it.
        append(&log_path(&self.path), &format!("\n{}", effort.to_json()))?;
        append(&self.path, &(record.to_row(&program.to_string()) + "\n"))?;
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
