use super::console::{self, counted, rounded};
use super::flags::{GoalFlags, GridFlags, RunFlags};
use super::input::{InputFlags, MapFlags, check_range};
use crate::database::{Setup, View, parse_pair, parse_size};
use crate::error::{Result, ensure};
use crate::export::picture::{MOST_PIXELS, Picture, Style, contact_sheet};
use crate::export::{Encoding, Format, Levels, Preset, Source, Staging, check_writable, tiles, with_tag};
use crate::maps::{Renderer, Weakness};
use crate::program::{Op, Program};
use crate::terrain::{Extremes, Grid, HeightMap, Terrain};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Larger maps are sampled twice, a band at a time, rather than held.
const LARGEST_HELD: usize = 4200 * 4200;
const SHEET_SIDE: usize = 256;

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

    fn draw(&self, picture: Picture, subjects: &[Subject]) -> Result<()> {
        let name = self.output.with_extension("png");
        let name = name.display();
        ensure!(
            Format::of(&self.output).is_ok_and(|format| format == Format::Png),
            "a picture can only be a PNG",
            "write to {name}"
        );
        let (count, size) = (subjects.len(), (subjects.len() > 1).then_some([SHEET_SIDE; 2]));
        let [width, height] = self.grid.size.or(size).unwrap_or([1024; 2]);
        ensure!(
            count * width.max(if count > 1 { 64 } else { 0 }) * height <= MOST_PIXELS,
            "{count} by {width}x{height} pixels is over the limit of 8193x8193 for a picture",
            "lower --size, or choose fewer programs"
        );
        let bar = console::progress(count as u64);
        let draw = |subject: &Subject| {
            let map = self.render(subject, self.view_of(subject, size))?;
            warn_of_weaknesses(
                &subject.title,
                map.extremes(),
                map.grid(),
                "they are drawn in magenta, or as inaccessible",
            );
            let is_island = matches!(&subject.origin, Origin::Program { program, .. } if program.uses(Op::Island));
            let (levels, goal) = (self.chosen_levels(&Source::of_map(&map)), self.goal.over(subject.setup.goal)?);
            let style =
                Style { levels, sea: self.sea.or(is_island.then_some(0.0)), goal, has_key: count == 1 && !self.no_key };
            bar.inc(1);
            Ok((subject.title.clone(), picture.draw(&map, &style)))
        };
        let mut pictures = subjects.par_iter().map(draw).collect::<Result<Vec<_>>>()?;
        let canvas = if count == 1 { pictures.remove(0).1 } else { contact_sheet(&pictures) };
        let mut staging = Staging::default();
        staging.write(&self.output, |out| canvas.write_png(out))?;
        staging.commit()?;
        console::note(format!(
            "wrote {}: {}, {}x{} pixels",
            self.output.display(),
            counted(count, "terrain"),
            canvas.width,
            canvas.height
        ));
        Ok(())
    }

    fn export(&self, subject: &Subject, path: &Path, staging: &mut Staging) -> Result<String> {
        let counts = self.tiles.unwrap_or([1, 1]);
        let preset_size = self.preset.map(|preset| counts.map(|count| count * (preset.default_side() - 1) + 1));
        let Origin::Program { program, .. } = &subject.origin else {
            return self.write(
                subject,
                &Source::of_map(&self.render(subject, self.view_of(subject, None))?),
                path,
                staging,
            );
        };
        let view = self.view_of(subject, preset_size);
        let grid = view.grid(1024)?;
        self.plan(path, &grid)?;
        if self.tiles.is_some() {
            program.require_pointwise("tiles")?;
        }
        if program.is_map_program() || grid.cell_count() <= LARGEST_HELD {
            self.write(subject, &Source::of_map(&self.render(subject, view)?), path, staging)
        } else {
            self.write(
                subject,
                &Source::streaming(&Terrain::with_backend(program, self.run.backend)?, &grid),
                path,
                staging,
            )
        }
    }

    /// The files to write, once their sizes are known to be allowed.
    fn plan(&self, path: &Path, grid: &Grid) -> Result<Vec<tiles::Tile>> {
        self.preset
            .map(|preset| preset.check_size([grid.width(), grid.height()], self.tiles.unwrap_or([1, 1])))
            .transpose()?;
        let tiles = tiles::plan(path, grid, self.tiles)?;
        tiles.iter().try_for_each(|tile| Format::of(path)?.check_size(&tile.grid))?;
        Ok(tiles)
    }

    /// Stages the files, and returns what to tell the user once they are in place.
    fn write(&self, subject: &Subject, source: &Source, path: &Path, staging: &mut Staging) -> Result<String> {
        let (grid, format) = (source.grid(), Format::of(path)?);
        let (tiles, bar) = (self.plan(path, &grid)?, console::progress(2 * grid.cell_count() as u64));
        let advance = |cells| bar.inc(cells as u64);
        let source = source.clone().with_progress(&advance);
        let extremes = source.extremes();
        let levels = self.chosen_levels(&source).unwrap_or(Levels::spanning(extremes));
        warn_of_weaknesses(&subject.title, extremes, &grid, format.treatment_of_gaps());
        if format.is_single_precision() && levels.high.max(-levels.low) > f32::MAX.into() {
            console::warn("some heights are too large for 32-bit floats, and are clamped; --clip trims outliers");
        }
        if format.is_integer() && !levels.is_chosen && source.is_flattened_by_outliers(levels) {
            console::warn("a few extreme cells leave the rest of the map under 1% of the range; --clip trims them");
        }
        tiles::write(
            &source,
            &tiles,
            Encoding { format, levels, south_first: self.preset == Some(Preset::Unity) },
            staging,
        )?;
        if let Some(preset) = self.preset {
            console::line(preset.import_settings(&tiles[0].grid, levels, self.metres));
        }
        let last = tiles
            .last()
            .filter(|_| tiles.len() > 1)
            .map_or_else(String::new, |tile| format!(" to {}", tile.path.display()));
        let (size, [low, high]) =
            (format!("{}x{}", grid.width(), grid.height()), [levels.low, levels.high].map(rounded));
        Ok(format!("wrote {}{last}: {size} cells, heights {low} to {high}", tiles[0].path.display()))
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
        if let Some(picture) = self.view {
            return self.draw(picture, &subjects);
        }
        let programs = subjects.len() / self.count.unwrap_or(1) as usize;
        ensure!(
            programs == 1,
            "the input has {programs} terrains, but a height map holds one",
            "choose it with --row N or --name NAME, or add --view relief for a contact sheet"
        );
        let (mut staging, mut reports) = (Staging::default(), Vec::new());
        for subject in &subjects {
            let path = match subject.origin {
                Origin::Program { seed, .. } if self.count.is_some() => with_tag(&self.output, &format!("_seed{seed}")),
                _ => self.output.clone(),
            };
            reports.push(self.export(subject, &path, &mut staging)?);
        }
        staging.commit()?;
        reports.iter().for_each(console::note);
        Ok(())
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
