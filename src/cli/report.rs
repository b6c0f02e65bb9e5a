use super::console::{self, counted};
use super::input::InputFlags;
use crate::error::Result;
use crate::evolve::study::{efforts_of, log_path};
use crate::files::programs::Input;
use crate::files::{Kind, save};
use crate::report::{Figures, Row, page};
use std::collections::HashMap;
use std::path::PathBuf;

/// Turn databases into one self-contained HTML page of the thesis's figures
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen report @thesis -o report.html")]
pub struct Report {
    /// The page to write
    #[arg(short, long, value_name = "FILE", required_unless_present = "json")]
    output: Option<PathBuf>,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
}

impl Report {
    pub fn run(self) -> Result<()> {
        let inputs = self.input.inputs()?;
        if let Some(path) = &self.output {
            let mut claims = self.input.claims()?;
            inputs.iter().filter_map(Input::path).for_each(|database| claims.read("the log", &log_path(database)));
            claims.write("the output", path).and_then(|()| Kind::Page.check_name(path))?;
        }
        let efforts: HashMap<_, _> =
            inputs.iter().filter_map(|input| Some((input.label(), efforts_of(input.path()?)))).collect();
        let mut rows = Vec::new();
        self.input.for_each_terrain(
            |entry, terrain, _| Row::measure(entry, terrain),
            |entry, mut row| {
                let logged = efforts.get(&*entry.source.origin.label).and_then(|efforts| efforts.get(&row.key()));
                row.generations = row.generations.or(logged.map(|effort| effort.generations as f64));
                rows.push(row);
            },
        )?;
        if rows.is_empty() {
            return Ok(());
        }
        let figures = Figures::of(&rows);
        if self.json {
            console::line(serde_json::json!(figures));
        }
        if let Some(path) = &self.output {
            let name = |input: &Input| {
                input
                    .path()
                    .and_then(|path| path.file_name())
                    .map_or(input.label(), |name| name.to_string_lossy().into())
            };
            let left_out = if console::has_failed() { ", without the rows that could not be read" } else { "" };
            save(
                path,
                page(
                    &figures,
                    &rows,
                    &format!("From {}{left_out}", inputs.iter().map(name).collect::<Vec<_>>().join(", ")),
                ),
            )?;
            console::note(format!("wrote {}: {}{left_out}", path.display(), counted(rows.len(), "row")));
        }
        Ok(())
    }
}
