mod draw;
mod export;

use super::console;
use super::flags::{GoalFlags, GridFlags, RunFlags};
use super::input::{InputFlags, MapFlags, check_range};
use crate::error::{Result, ensure};
use crate::files::check_writable;
use crate::files::heights::{Format, Preset, Source, tiles};
use crate::grid::{Extremes, Grid, HeightMap};
use crate::measure::Levels;
use crate::picture::Picture;
use crate::program::Program;
use crate::terrain::{Renderer, Setup, View, Weakness, parse_pair, parse_size};
use std::path::PathBuf;

/// Turn a program into a height map, a mesh or a picture, or convert a height map
#[derive(clap::Args)]
#[command(after_help = "Examples:
  orogen sample @thesis --row 11 -o terrain.png
  orogen sample @gentp --view 3d -o sheet.png
  orogen sample -e 'ridged(x/4, y/4, 0.5)' --preset unity -o hills.raw")]
pub struct Sample {
    /// The file to write: .png (16-bit), .r16, .raw, .exr, .tif, .asc, .npy, .obj, .glb or .wrl
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Draw a picture rather than write heights; several programs give a contact sheet
    #[arg(long, conflicts_with_all = ["preset", "tiles"])]
    view: Option<Picture>,
    /// In a picture, draw water below this height [default: 0 for an island]
    #[arg(long, value_name = "HEIGHT", requires = "view", allow_negative_numbers = true)]
    sea: Option<f64>,
    /// Leave the colour key out of a picture
    #[arg(long, requires = "view")]
    no_key: bool,
    /// Use an engine's format and size, and print its import settings
    #[arg(long, value_name = "ENGINE")]
    preset: Option<Preset>,
    /// The metres in one unit of the terrain, for those settings
    #[arg(long, default_value_t = 1.0, value_name = "M", requires = "preset")]
    metres: f64,
    /// Cut the map into C by R files that share their edge cells and their height range
    #[arg(long, value_name = "CxR", value_parser = parse_size)]
    tiles: Option<[usize; 2]>,
    /// Fix the height range; heights outside it are clamped
    #[arg(long, value_name = "LO,HI", value_parser = parse_pair, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// Clamp this percentage of the cells at each end of the range [default: 0.5]
    #[arg(long, value_name = "PERCENT", num_args = 0..=1, default_missing_value = "0.5", conflicts_with = "range")]
    clip: Option<f64>,
    /// Write a map program's family: this many seeds, from --seed on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=4096))]
    count: Option<u64>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    goal: GoalFlags,
    #[command(flatten)]
    maps: MapFlags,
}

/// One terrain to write or draw.
struct Subject {
    title: String,
    origin: Origin,
    setup: Setup,
}

enum Origin {
    Program { program: Program, seed: u64 },
    File(PathBuf),
}

impl Sample {
    fn subjects(&mut self) -> Result<Vec<Subject>> {
        let (files, mut subjects) = (self.input.take_maps(), Vec::new());
        for (entry, program) in if self.input.count() > 0 { self.input.programs()? } else { Vec::new() } {
            let title = entry.title();
            ensure!(
                self.count.is_none() || program.is_seeded(),
                "{title} has no generator, so every seed gives the same map",
                "leave out --count"
            );
            for seed in (0..self.count.unwrap_or(1)).map(|offset| self.run.seed.wrapping_add(offset)) {
                let title = if self.count.is_some() { format!("{title}, seed {seed}") } else { title.clone() };
                // The size that a program was scored at is no size to show it at.
                let setup = Setup { view: View { size: None, ..entry.setup.view }, ..entry.setup };
                subjects.push(Subject { title, origin: Origin::Program { program: program.clone(), seed }, setup });
            }
        }
        ensure!(self.count.is_none() || files.is_empty(), "a height map has no seed", "leave out --count");
        subjects.extend(files.into_iter().map(|path| Subject {
            title: path.display().to_string(),
            origin: Origin::File(path),
            setup: Setup::default(),
        }));
        Ok(subjects)
    }

    fn view_of(&self, subject: &Subject, default_size: Option<[usize; 2]>) -> View {
        self.grid.view().or(subject.setup.view).or(View { size: default_size, ..View::default() })
    }

    fn render(&self, subject: &Subject, view: View) -> Result<HeightMap> {
        match &subject.origin {
            Origin::Program { program, seed } => {
                Renderer::new(program, self.run.backend)?.render(&view.grid(1024)?, *seed)
            }
            Origin::File(path) => self.maps.load(path, view),
        }
    }

    fn chosen_levels(&self, source: &Source) -> Option<Levels> {
        self.range.or_else(|| source.trimmed_range(self.clip?)).map(Levels::chosen)
    }

    pub fn run(mut self) -> Result<()> {
        let (clip, metres) = (self.clip.unwrap_or_default(), self.metres);
        ensure!((0.0..50.0).contains(&clip), "--clip is {clip}", "it must be a percentage from 0 to under 50");
        ensure!(metres > 0.0 && metres.is_finite(), "--metres is {metres}", "it must be a positive number");
        self.grid.validate().and(self.goal.over(None))?;
        self.range.map(check_range).transpose()?;
        self.tiles.map(tiles::check_count).transpose()?;
        if let Some(preset) = self.preset {
            self.output = preset.output(&self.output)?;
        }
        Format::of(&self.output)?;
        check_writable(&self.output)?;

        let subjects = self.subjects()?;
        match self.view {
            Some(picture) => self.draw(picture, &subjects),
            None => self.export_all(&subjects),
        }
    }
}

fn warn_of_weaknesses(title: &str, extremes: Extremes, grid: &Grid, treatment_of_gaps: &str) {
    for weakness in Weakness::all_of(extremes, grid) {
        let consequence = match weakness {
            Weakness::NonFinite { .. } => treatment_of_gaps,
            _ => weakness.hint(),
        };
        console::warn(format!("{title}: {weakness}; {consequence}"));
    }
}
