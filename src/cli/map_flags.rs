//! The flags for inputs that hold heights rather than programs.

use super::console;
use super::flags::GridFlags;
use super::ignored::{self, given};
use crate::error::{Result, ensure};
use crate::files::Versioned;
use crate::files::heights::layout::{self, Layout};
use crate::files::heights::{Format, import};
use crate::grid::HeightMap;
use crate::measure::Goal;
use crate::terrain::{View, parse_pair, parse_size};
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args, Clone)]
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

    /// Reads a height map, or builds a patch layout and gives its goal. `view` resamples it, and replaces its spacing
    /// and origin.
    pub fn load(&self, path: &Path, view: View) -> Result<(HeightMap, Option<Goal>)> {
        let (map, goal) = if layout::is_layout(path) {
            let layout = Layout::load(path)?;
            (layout.build(path.parent()).map_err(|error| error.about(path.display()))?, layout.goal)
        } else {
            (self.read(path, view)?, None)
        };
        if view == View::default() {
            return Ok((map, goal));
        }
        let old = *map.grid();
        let [width, height] = view.size.unwrap_or([old.width(), old.height()]);
        let extent = view.extent.unwrap_or(old.span());
        let origin = view.origin.unwrap_or([old.x(0), old.y(0)]);
        let grid = old.resized(width, height)?.with_zoomed_view(extent, origin, view.zoom.unwrap_or(1.0))?;
        Ok((map.resampled(grid)?, goal))
    }

    /// Reads a height map, and shows what had to be assumed.
    pub fn read(&self, path: &Path, view: View) -> Result<HeightMap> {
        let (map, warnings) = import::read(path, self.hints(view)?)?;
        warnings.iter().for_each(|warning| console::warn(format!("{}: {warning}", path.display())));
        Ok(map)
    }

    pub fn warn_if_ignored(&self, files: &[PathBuf], grid: &GridFlags) {
        let has = |is_wanted: fn(Format) -> bool| files.iter().any(|path| Format::of(path).is_ok_and(is_wanted));
        if !has(Format::is_integer) {
            ignored::warn(
                given!(self; input_range),
                "it gives heights to the levels of a PNG or raw file, and no input is one",
            );
        }
        if !has(|format| format == Format::Raw) {
            ignored::warn(given!(self; input_size), "it gives a raw file its shape, and no input is one");
        }
        if !files.is_empty() && grid.zoom.is_some() {
            console::warn(
                "--zoom has no effect on the heights of a height file, and crops nothing; \
                 it only divides the distance between cells, as a smaller --extent would",
            );
        }
    }
}
