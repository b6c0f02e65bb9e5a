//! The flags that name a command's input, and the loops that feed it to the command.

use super::{console, diagnostics};
use crate::error::{Error, Result, ensure};
use crate::files::Versioned;
use crate::files::heights::import;
use crate::files::heights::layout::{self, Layout};
use crate::files::programs::{BATCH, Condition, Entry, Input, Reader, Selection};
use crate::grid::{HeightMap, resample};
use crate::program::Program;
use crate::terrain::{View, parse_pair, parse_size};
use clap::Args;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// A .tp file, a database, - for standard input, or the built-in @thesis, @evolved or @gentp
    #[arg(value_name = "INPUT", required_unless_present = "expression")]
    pub files: Vec<PathBuf>,
    /// A program given directly
    #[arg(short, long, allow_hyphen_values = true)]
    expression: Vec<String>,
    /// Only the Nth program, counting from 1 across all inputs
    #[arg(long, value_name = "N")]
    row: Option<usize>,
    /// Only the program of this name
    #[arg(long)]
    name: Option<String>,
    /// Only the database rows that match, such as terminal=T2,slope=18
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_delimiter = ',')]
    conditions: Vec<Condition>,
}

impl InputFlags {
    pub fn selection(&self) -> Selection {
        Selection { row: self.row, name: self.name.clone(), conditions: self.conditions.clone() }
    }

    pub fn inputs(&self) -> Result<Vec<Input>> {
        let expressions = self
            .expression
            .iter()
            .map(|text| Ok(Input::Bytes("<expression>".into(), text.clone().into_bytes().into())));
        self.files.iter().map(|path| Input::named(path)).chain(expressions).collect()
    }

    /// Removes and returns the files that hold heights rather than programs.
    pub fn take_maps(&mut self) -> Vec<PathBuf> {
        self.files.extract_if(.., |path| import::is_height_map(path) || layout::is_layout(path)).collect()
    }

    pub fn count(&self) -> usize {
        self.files.len() + self.expression.len()
    }

    /// Runs `work` on every entry in parallel, then `show` on each in order. `work` is told if the input is large.
    ///
    /// An input that cannot be read is reported, and the rest go on.
    pub fn for_each<T: Send>(
        &self,
        work: impl Sync + Fn(&Entry, bool) -> T,
        mut show: impl FnMut(&Entry, T),
    ) -> Result<()> {
        let inputs = self.inputs()?;
        let bar = console::progress(inputs.iter().map(Input::length).sum());
        let (mut reader, mut is_large) = (Reader::new(&inputs, self.selection()), false);
        while let Some(batch) = reader.next() {
            let Ok(batch) = batch.inspect_err(console::error) else { continue };
            is_large |= batch.len() >= BATCH;
            let (start, bytes) = (bar.position(), reader.bytes_read().saturating_sub(bar.position()));
            let done = |_: &T| bar.inc(bytes / batch.len() as u64);
            let results: Vec<T> = batch.par_iter().map(|entry| work(entry, is_large)).inspect(done).collect();
            batch.iter().zip(results).for_each(|(entry, result)| show(entry, result));
            bar.set_position(start + bytes);
            bar.set_message(format!("row {}", batch.last().map_or(0, |entry| entry.row)));
        }
        Ok(())
    }

    /// Like [`Self::for_each`], but reports the entries that are damaged or that `work` fails on.
    pub fn for_each_program<T: Send>(
        &self,
        work: impl Sync + Fn(&Entry, &Program, bool) -> Result<T>,
        mut show: impl FnMut(&Entry, T),
    ) -> Result<()> {
        self.for_each(
            |entry, is_large| entry.program.as_ref().ok().map(|program| work(entry, program, is_large)),
            |entry, result| match result {
                Some(Ok(result)) => show(entry, result),
                Some(Err(error)) => console::error(&error.about(entry.title())),
                None => diagnostics::show_failure(entry),
            },
        )
    }

    pub fn programs(&self) -> Result<Vec<(Entry, Program)>> {
        whole_programs(Reader::new(&self.inputs()?, self.selection()))
    }

    /// The input's one program.
    pub fn program(&self) -> Result<(Entry, Program)> {
        let mut programs = self.programs()?;
        let count = programs.len();
        ensure!(
            count == 1,
            "the input has {count} programs, but one is needed",
            "choose it with --row N or --name NAME"
        );
        Ok(programs.remove(0))
    }
}

/// Everything in a reader. If anything is damaged, shows why and fails.
pub fn whole_programs(reader: Reader) -> Result<Vec<(Entry, Program)>> {
    let entries = reader.read_all()?;
    entries.iter().for_each(diagnostics::show_failure);
    match entries.iter().filter(|entry| entry.program.is_err()).count() {
        0 => Ok(entries
            .into_iter()
            .filter_map(|entry| entry.program.clone().ok().map(|program| (entry, program)))
            .collect()),
        damaged => {
            Err(Error::new(format!("{} could not be read, so nothing was done", console::counted(damaged, "program"))))
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Height maps as INPUT (.png .raw .r16 .asc .tif .exr .npy, or a .layout)")]
pub struct MapFlags {
    /// The heights of the lowest and highest level of a PNG or raw file [default: its sidecar's, or 0,1]
    #[arg(long, value_name = "LO,HI", value_parser = parse_pair, allow_hyphen_values = true)]
    input_range: Option<[f64; 2]>,
    /// The shape of a raw file [default: its sidecar's, or square]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    input_size: Option<[usize; 2]>,
}

pub fn check_range([low, high]: [f64; 2]) -> Result<[f64; 2]> {
    ensure!(
        low < high && low.is_finite() && high.is_finite(),
        "the range is {low},{high}",
        "give two numbers, the lower first"
    );
    Ok([low, high])
}

impl MapFlags {
    pub fn hints(&self, view: View) -> Result<import::Hints> {
        let range = self.input_range.map(check_range).transpose()?;
        Ok(import::Hints { size: self.input_size, range, has_extent: view.extent.is_some() })
    }

    /// Reads a height map or builds a patch layout. `view` resamples it, and replaces its spacing and origin.
    pub fn load(&self, path: &Path, view: View) -> Result<HeightMap> {
        let (map, warnings) = if layout::is_layout(path) {
            (Layout::load(path)?.build(path.parent()).map_err(|error| error.about(path.display()))?, Vec::new())
        } else {
            import::read(path, self.hints(view)?)?
        };
        warnings.iter().for_each(|warning| console::warn(format!("{}: {warning}", path.display())));
        if view == View::default() {
            return Ok(map);
        }
        let (old, [span_x, span_y]) = (*map.grid(), map.grid().span());
        let (from, to) = ([old.width(), old.height()], view.size.unwrap_or([old.width(), old.height()]));
        let extent = view.extent.map_or([span_x, span_y], |extent| [extent; 2]);
        let grid = old.resized(to[0], to[1])?.with_zoomed_view(
            extent,
            view.origin.unwrap_or([old.x(0), old.y(0)]),
            view.zoom.unwrap_or(1.0),
        )?;
        grid.check_fits_in_memory()?;
        HeightMap::new(grid, resample(map.heights(), from, to))
    }
}
