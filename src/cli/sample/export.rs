//! `sample` without `--view`: heights as rasters, meshes or tiles.

use super::{DEFAULT_SIZE, Sample, warn_of_weaknesses};
use crate::cli::console::{self, rounded};
use crate::error::{Result, ensure};
use crate::files::heights::{Encoding, Format, Preset, Source, import, tiles};
use crate::files::{Claims, Staging, with_tag};
use crate::grid::Grid;
use crate::measure::Levels;
use crate::terrain::Terrain;
use std::path::{Path, PathBuf};

/// Larger maps are sampled twice, a band at a time, rather than held.
const LARGEST_HELD: usize = 4200 * 4200;

impl Sample {
    /// Writes one terrain, its family or one height file: every file, or none.
    pub(super) fn export_all(
        &self,
        terrains: &[(String, Terrain)],
        files: &[PathBuf],
        mut claims: Claims,
    ) -> Result<()> {
        let count = terrains.len() / self.count.unwrap_or(1) as usize + files.len();
        ensure!(
            count == 1,
            "the input has {count} terrains, but a height map holds one",
            "choose it with --row N or --name NAME, or add --view relief for a contact sheet"
        );
        let paths: Vec<_> = match self.count {
            Some(_) => terrains
                .iter()
                .map(|(_, terrain)| with_tag(&self.output, &format!("_seed{}", terrain.seed())))
                .collect(),
            None => vec![self.output.clone()],
        };
        for tile in paths.iter().flat_map(|path| tiles::paths(path, self.tiles)) {
            claims.write("the output", &tile)?;
            import::companions(&tile).iter().try_for_each(|sidecar| claims.write("the sidecar", sidecar))?;
        }

        let (mut staging, mut reports) = (Staging::default(), Vec::new());
        for ((title, terrain), path) in terrains.iter().zip(&paths) {
            reports.push(self.export(title, terrain, path, &mut staging)?);
        }
        for file in files {
            let (map, _) = self.maps.load(file, self.grid.view())?;
            reports.push(self.write(
                &file.display().to_string(),
                None,
                &Source::of_map(&map),
                &self.output,
                &mut staging,
            )?);
        }
        staging.commit()?;
        reports.iter().for_each(console::note);
        for (path, counts) in paths.iter().filter_map(|path| Some((path, self.tiles?))) {
            console::warn_of_left_overs(&tiles::left_over_beside(path, counts), "an earlier, larger mosaic");
        }
        Ok(())
    }

    fn export(&self, title: &str, terrain: &Terrain, path: &Path, staging: &mut Staging) -> Result<String> {
        let counts = self.tiles.unwrap_or([1, 1]);
        let preset_size = self.preset.map(|preset| counts.map(|count| count * (preset.default_side() - 1) + 1));
        let terrain =
            &self.grid.shown(terrain.clone(), |view| preset_size.unwrap_or(view.square_cells(DEFAULT_SIZE[0])));
        let grid = self.grid_of(terrain)?;
        self.plan(path, &grid)?;
        if self.tiles.is_some() {
            terrain.program().require_pointwise("tiles")?;
        }
        if terrain.program().is_map_program() || grid.cell_count() <= LARGEST_HELD {
            self.write(title, Some(terrain), &Source::of_map(&terrain.sample(&grid)?), path, staging)
        } else {
            terrain.check_bounds(&grid).and_then(|()| terrain.compile())?;
            self.write(title, Some(terrain), &Source::streaming(terrain, &grid), path, staging)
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
    fn write(
        &self,
        title: &str,
        terrain: Option<&Terrain>,
        source: &Source,
        path: &Path,
        staging: &mut Staging,
    ) -> Result<String> {
        let (grid, format) = (source.grid(), Format::of(path)?);
        let (tiles, bar) = (self.plan(path, &grid)?, console::progress(2 * grid.cell_count() as u64));
        let advance = |cells| bar.inc(cells as u64);
        let source = source.clone().with_progress(&advance);
        let extremes = source.extremes();
        let levels = self.chosen_levels(&source).unwrap_or(Levels::spanning(extremes));
        warn_of_weaknesses(title, terrain, extremes, &grid, format.treatment_of_gaps());
        if format.is_single_precision() && levels.high.max(-levels.low) > f32::MAX.into() {
            console::warn("some heights are too large for 32-bit floats, and are clamped; --clip trims outliers");
        }
        if format.is_integer() && self.window.is_some() && self.range.is_none() {
            console::warn(
                "this window's levels span its own heights; give every window the same --range, so that they meet",
            );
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
