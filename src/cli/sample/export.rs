//! `sample` without `--view`: heights as rasters, meshes or tiles.

use super::{Origin, Sample, Subject, warn_of_weaknesses};
use crate::cli::console::{self, rounded};
use crate::error::{Result, ensure};
use crate::files::heights::{Encoding, Format, Preset, Source, tiles};
use crate::files::{Staging, with_tag};
use crate::grid::Grid;
use crate::measure::Levels;
use crate::terrain::Terrain;
use std::path::Path;

/// Larger maps are sampled twice, a band at a time, rather than held.
const LARGEST_HELD: usize = 4200 * 4200;

impl Sample {
    /// Writes one terrain or its family: every file, or none.
    pub(super) fn export_all(&self, subjects: &[Subject]) -> Result<()> {
        let programs = subjects.len() / self.count.unwrap_or(1) as usize;
        ensure!(
            programs == 1,
            "the input has {programs} terrains, but a height map holds one",
            "choose it with --row N or --name NAME, or add --view relief for a contact sheet"
        );
        let (mut staging, mut reports) = (Staging::default(), Vec::new());
        for subject in subjects {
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
}
