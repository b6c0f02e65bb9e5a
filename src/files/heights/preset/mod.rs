//! What each game engine needs: its format, its legal sizes, and the settings to type into its importer.

use super::Format;
use crate::error::{Error, Result, ensure};
use crate::grid::Grid;
use crate::measure::Levels;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Preset {
    /// 16-bit .raw with the south row first, 2^n+1 cells a side
    Unity,
    /// 16-bit .png or .r16, at a landscape size such as 1009
    Unreal,
    /// .exr with real heights
    Godot,
}

impl Preset {
    /// Empty if any size will do.
    fn legal_sides(self) -> &'static [usize] {
        match self {
            Self::Unity => &[33, 65, 129, 257, 513, 1025, 2049, 4097],
            Self::Unreal => &[127, 253, 505, 1009, 2017, 4033, 8129],
            Self::Godot => &[],
        }
    }

    pub fn default_side(self) -> usize {
        if self == Self::Unreal { 1009 } else { 1025 }
    }

    /// The file to write: `path`, given the engine's extension if it has none.
    pub fn output(self, path: &Path) -> Result<PathBuf> {
        let (formats, extension, reason): (&[Format], _, _) = match self {
            Self::Unity => (&[Format::Raw], "raw", "imports only raw heights"),
            Self::Unreal => (&[Format::Png, Format::Raw], "png", "imports only .png and .r16"),
            Self::Godot => (&[Format::Exr], "exr", "needs EXR, since it may load a PNG at 8 bits"),
        };
        let suggested = path.with_extension(extension);
        let name = suggested.display();
        let fits = path.extension().is_none() || Format::of(path).is_ok_and(|format| formats.contains(&format));
        ensure!(fits, "{self:?} {reason}", "write to {name}");
        Ok(if path.extension().is_none() { suggested } else { path.into() })
    }

    /// Checks that a map cut into `tiles` gives tiles of a legal size.
    pub fn check_size(self, size: [usize; 2], tiles: [usize; 2]) -> Result<()> {
        let whole = |side: usize| tiles.map(|count| count * (side - 1) + 1);
        let distance =
            |side: &&usize| whole(**side)[0].abs_diff(size[0]).saturating_add(whole(**side)[1].abs_diff(size[1]));
        let Some(&nearest) = self.legal_sides().iter().min_by_key(distance).filter(|side| distance(side) > 0) else {
            return Ok(());
        };
        let show =
            |[width, height]: [usize; 2]| if width == height { width.to_string() } else { format!("{width}x{height}") };
        let sides: Vec<_> = self.legal_sides().iter().map(usize::to_string).collect();
        let what = if tiles == [1, 1] { "a square map" } else { "square tiles" };
        Err(Error::new(format!(
            "a size of {} does not suit {self:?}, which needs {what} of side {}",
            show(size),
            sides.join(", ")
        ))
        .with_remedy(format!("the nearest legal size is --size {}", show(whole(nearest)))))
    }

    /// For one file on `grid`, where a unit of the terrain is `metres` long.
    pub fn import_settings(self, grid: &Grid, levels: Levels, metres: f64) -> String {
        let (width, height) = (grid.width(), grid.height());
        let round = |value: f64| format!("{value:.8e}").parse().unwrap_or(value);
        let ([span_x, span_y], [step_x, step_y]) =
            (grid.span().map(|span| round(span * metres)), grid.step().map(|step| step * metres));
        let (low, range) = (levels.low * metres, (levels.high - levels.low) * metres);
        let lines = match self {
            Self::Unity => vec![
                "Unity: select the terrain, then Terrain Settings > Import Raw".into(),
                "Depth: Bit 16".into(),
                format!("Resolution: {width}"),
                "Byte Order: Windows".into(),
                "Flip Vertically: off (the south row is already first)".into(),
                format!("Terrain Size: X {span_x}, Y {}, Z {span_y}", round(range)),
                format!("Then set the terrain's Position Y to {}", round(low)),
            ],
            Self::Unreal => vec![
                "Unreal: Landscape mode > Manage > New > Import from File".into(),
                format!("Overall Resolution: {width} x {height}"),
                "Flip Y Axis: off".into(),
                format!(
                    "Scale: X {}, Y {}, Z {}",
                    round(step_x * 100.0),
                    round(step_y * 100.0),
                    round(range * 100.0 / 512.0)
                ),
                format!("Location: Z {}", round((low + range / 2.0) * 100.0)),
            ],
            Self::Godot => vec![
                "Godot: select the file, and in the Import dock choose Import As: Image".into(),
                "In a script: image.convert(Image.FORMAT_RF); shape.update_map_data_from_image(image, 0.0, 1.0)".into(),
                format!("HeightMapShape3D: map_width {width}, map_depth {height}"),
                format!("Node scale: X {}, Y {metres}, Z {}", round(step_x), round(step_y)),
                format!("The red channel holds real heights, from {} to {}", round(levels.low), round(levels.high)),
            ],
        };
        lines.join("\n  ")
    }
}
