//! Reads the terrain of an arena's JSON file, which also holds its sites.

use crate::error::Result;
use crate::files::{Versioned, extension, format_of};
use crate::measure::Goal;
use crate::terrain::{Setup, View};
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Serialize, Deserialize)]
struct Arena {
    name: String,
    program: String,
    size: usize,
    slope: f64,
}

impl Versioned for Arena {
    const FORMAT: &str = "arena";
    const VERSION: u32 = 1;
    const REMEDY: &str = "give the .tp file beside it";
}

pub fn is_arena(path: &Path) -> bool {
    extension(path) == "json" && format_of(path).is_some_and(|format| format == Arena::FORMAT)
}

/// The setup of an arena of this size and slope.
pub fn setup(size: usize, slope: f64) -> Setup {
    Setup {
        goal: Some(Goal { slope, ..Goal::default() }),
        view: View { size: Some([size; 2]), ..View::default() },
        ..Setup::default()
    }
}

pub fn as_program_file(json: &str) -> Result<String> {
    let Arena { name, program, size, slope } = Arena::from_json(json)?;
    Ok(format!("{}\n{name} = {program};\n", setup(size, slope).to_header()))
}
