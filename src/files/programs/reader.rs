//! Streams the chosen entries of several inputs, in batches that are parsed in parallel.

use super::column::{Column, parse_field};
use super::entry::Entry;
use super::input::{Content, Input};
use super::layout::Layout;
use super::record::plain_setting;
use super::rows::{Line, Rows};
use super::source::{Origin, Source};
use crate::error::{Error, Result};
use rayon::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering;

/// The entries in a full batch. An input with fewer is small enough for the costlier checks.
pub const BATCH: usize = 1000;
const BATCH_BYTES: usize = 8 << 20;

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub row: Option<usize>,
    pub name: Option<String>,
    pub conditions: Vec<Condition>,
}

/// What a database's row must have.
#[derive(Clone, Debug)]
pub enum Condition {
    Column(Column, f64),
    /// Of the search that made it.
    Setting(String, String),
}

impl std::str::FromStr for Condition {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let (name, value) = text.split_once('=').ok_or("expected COLUMN=VALUE, such as slope=18")?;
        let key = name.trim().to_lowercase();
        if ["strategy", "size", "population"].contains(&key.as_str()) {
            return Ok(Self::Setting(key.clone(), plain_setting(&key, value)));
        }
        let column = Column::from_name(name).filter(|&column| column != Column::Program);
        let column =
            column.ok_or("the columns are terminal, slope, pa, pe, wa, run, fitness, strategy, size and population")?;
        Ok(Self::Column(column, parse_field(value.trim(), column)?))
    }
}

impl Selection {
    pub fn is_everything(&self) -> bool {
        self.row.is_none() && self.name.is_none() && self.conditions.is_empty()
    }

    pub fn includes(&self, entry: &Entry) -> bool {
        let meets = |condition: &Condition| match (&entry.record, condition) {
            (Some(record), Condition::Column(column, value)) => record.get(*column) == *value,
            (Some(record), Condition::Setting(key, value)) => record.setting(key) == *value,
            // A damaged row might have matched, so it is shown.
            (None, _) => entry.terrain.is_err(),
        };
        self.row.is_none_or(|row| row == entry.row)
            && (self.name.is_none() || self.name == entry.name)
            && self.conditions.iter().all(meets)
    }

    /// The error for when nothing among `count` entries was chosen.
    pub fn missed(&self, count: usize, names: &[String]) -> Error {
        match (self.row, &self.name) {
            (Some(row), _) if row == 0 || row > count => {
                Error::new(format!("there is no row {row}")).with_remedy(format!("the input has rows 1 to {count}"))
            }
            (_, Some(name)) if !names.contains(name) => {
                let nearest = names.iter().min_by_key(|known| strsim::osa_distance(known, name));
                let remedy = nearest
                    .map_or("the programs have no names; use --row".into(), |name| format!("did you mean `{name}`?"));
                Error::new(format!("no program is named `{name}`")).with_remedy(remedy)
            }
            _ => Error::new(format!("none of the {count} programs matches the selection"))
                .with_remedy("loosen it; --where applies only to the rows of a database"),
        }
    }
}

pub fn empty_input() -> Error {
    Error::new("holds no program").with_remedy("expected a program such as `sin(X) * cos(Y)`, or rows of a database")
}

enum Pending {
    Parsed(Box<Entry>),
    Row(usize, Arc<Source>, Arc<Layout>),
}

enum Open {
    Rows(Rows),
    Programs(std::vec::IntoIter<Entry>),
}

pub struct Reader {
    waiting: VecDeque<Input>,
    /// The input being read, its origin, and the rows before it.
    open: Option<(Open, Origin, usize)>,
    selection: Selection,
    rows: usize,
    has_answered: bool,
    /// Held back until the entries before it are out.
    failure: Option<Error>,
    /// Some names, for a suggestion.
    names: Vec<String>,
    bytes_read: Arc<AtomicU64>,
}

impl Reader {
    pub fn new(inputs: &[Input], selection: Selection) -> Self {
        let waiting = inputs.iter().cloned().collect();
        Self {
            waiting,
            open: None,
            selection,
            rows: 0,
            has_answered: false,
            failure: None,
            names: Vec::new(),
            bytes_read: Arc::default(),
        }
    }

    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Ordering::Relaxed)
    }

    fn start(&mut self, input: &Input) -> Result<()> {
        let origin = input.origin();
        let open = match input.open(&self.bytes_read)? {
            Content::Database(rows) => Open::Rows(rows),
            Content::Programs(text) => {
                let entries = Entry::all_from_text(
                    &Source::of_file(origin.clone(), text),
                    self.rows,
                    self.selection.name.as_deref(),
                );
                self.names.extend(
                    entries.iter().filter_map(|entry| entry.name.clone()).filter(|name| name.len() < 200).take(BATCH),
                );
                Open::Programs(entries.into_iter())
            }
        };
        self.open = Some((open, origin, self.rows));
        Ok(())
    }

    fn next_pending(&mut self) -> Result<Option<Pending>> {
        loop {
            let Some((open, origin, rows_before)) = &mut self.open else {
                let Some(input) = self.waiting.pop_front() else { return Ok(None) };
                self.start(&input).map_err(|error| error.about(input.label()))?;
                continue;
            };
            let next = match open {
                Open::Programs(entries) => entries.next().map(|entry| Pending::Parsed(entry.into())),
                Open::Rows(rows) => match rows.next().transpose().map_err(|error| error.about(&origin.label))? {
                    Some(Line::Other(_)) => continue,
                    Some(Line::Row { number, text, layout }) => {
                        Some(Pending::Row(self.rows + 1, Source::of_row(origin.clone(), text, number), layout))
                    }
                    None => None,
                },
            };
            match next {
                Some(pending) => {
                    let is_definition = matches!(&pending, Pending::Parsed(entry) if entry.is_definition);
                    self.rows += usize::from(!is_definition);
                    if is_definition || self.selection.row.is_none_or(|row| row == self.rows) {
                        return Ok(Some(pending));
                    }
                }
                None if self.rows == *rows_before => return Err(empty_input().about(&origin.label)),
                None => self.open = None,
            }
        }
    }

    /// Reads up to a batch of entries, stopping early at an input that fails.
    fn read_pending(&mut self) -> Vec<Pending> {
        let (mut pending, mut bytes) = (Vec::new(), 0);
        while pending.len() < BATCH && bytes < BATCH_BYTES {
            match self.next_pending() {
                Ok(Some(next)) => {
                    bytes += if let Pending::Row(_, source, _) = &next { source.text.len() } else { 0 };
                    pending.push(next);
                }
                Ok(None) => break,
                Err(error) => {
                    (self.open, self.failure) = (None, Some(error));
                    break;
                }
            }
        }
        pending
    }

    pub fn read_all(self) -> Result<Vec<Entry>> {
        Ok(self.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

impl Iterator for Reader {
    /// Some entries, or the failure of a whole input, after which reading goes on with the next.
    type Item = Result<Vec<Entry>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while self.failure.is_none()
            && batch.len() < BATCH
            && bytes < BATCH_BYTES
            && let pending = self.read_pending()
            && !pending.is_empty()
        {
            let entries = pending.into_par_iter().map(|pending| match pending {
                Pending::Parsed(entry) => *entry,
                Pending::Row(row, source, layout) => Entry::from_row(row, source, &layout),
            });
            batch.par_extend(entries.filter(|entry| self.selection.includes(entry)));
            bytes = batch.iter().map(|entry: &Entry| entry.span.len()).sum();
        }
        let is_first = !std::mem::replace(&mut self.has_answered, true);
        if !batch.is_empty() {
            return Some(Ok(batch));
        }
        self.failure.take().or_else(|| is_first.then(|| self.selection.missed(self.rows, &self.names))).map(Err)
    }
}
