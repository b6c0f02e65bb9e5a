use super::console::{self, counted};
use super::input::InputFlags;
use crate::error::{Result, ensure};
use crate::evolve::log::{is_log, steps_in};
use crate::evolve::results::is_front;
use crate::evolve::study::{efforts_of, log_path};
use crate::files::programs::{Input, read};
use crate::files::{Claims, Kind, Staging, write_error};
use crate::report::{Analysis, Convergence, Front, Page, Row};
use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Turn databases, logs and fronts into one self-contained HTML page of figures
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen report @thesis -o report.html")]
#[command(mut_arg("files", |files| files.required_unless_present_any(["log", "front"])))]
pub struct Report {
    /// The page to write
    #[arg(short, long, value_name = "FILE", required_unless_present_any = ["json", "figures"])]
    output: Option<PathBuf>,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    /// Write each figure as SVG, and its data as CSV, in this folder
    #[arg(long, value_name = "FOLDER")]
    figures: Option<PathBuf>,
    /// Take each input as an experiment of its own, even if their settings are the same
    #[arg(long)]
    compare: bool,
    /// Chart the convergence of the searches that wrote these with `evolve --log`
    #[arg(long, value_name = "FILE", num_args = 1..)]
    log: Vec<PathBuf>,
    /// Chart the fronts that `evolve --pareto` wrote to these
    #[arg(long, value_name = "FILE", num_args = 1..)]
    front: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}

impl Report {
    fn claims(&self, inputs: &[Input]) -> Result<Claims> {
        let mut claims = self.input.claims()?;
        inputs.iter().filter_map(Input::path).for_each(|database| claims.read("the log", &log_path(database)));
        self.log.iter().chain(&self.front).for_each(|path| claims.read("the input", path));
        if let Some(path) = &self.output {
            claims.write("the output", path).and_then(|()| Kind::Page.check_name(path))?;
        }
        Ok(claims)
    }

    fn rows(&self, inputs: &[Input]) -> Result<Vec<Row>> {
        let efforts: HashMap<_, _> =
            inputs.iter().filter_map(|input| Some((input.label(), efforts_of(input.path()?)))).collect();
        let mut rows = Vec::new();
        self.input.for_each_terrain(
            |entry, terrain, _| Row::measure(entry, terrain),
            |entry, mut row| {
                let label = &*entry.source.origin.label;
                let logged = efforts.get(label).and_then(|efforts| efforts.get(&row.key()));
                row.generations = row.generations.or(logged.map(|effort| effort.generations as f64));
                if self.compare {
                    row.experiment = format!("{label}: {}", row.experiment);
                }
                rows.push(row);
            },
        )?;
        Ok(rows)
    }

    fn analyse(&self, inputs: &[Input]) -> Result<Analysis> {
        let log = |path: &PathBuf| Ok(Convergence { name: name_of(path), generations: steps_in(path)? });
        let front =
            |path: &PathBuf| Front::of(name_of(path), &read(path)?).map_err(|error| error.about(path.display()));
        let (logs, fronts) =
            (self.log.iter().map(log).collect::<Result<_>>()?, self.front.iter().map(front).collect::<Result<_>>()?);
        Ok(Analysis::of(if inputs.is_empty() { Vec::new() } else { self.rows(inputs)? }, logs, fronts))
    }

    fn write(&self, analysis: &Analysis, inputs: &[Input], mut claims: Claims) -> Result<()> {
        let (page, mut staging) = (Page::of(analysis), Staging::default());
        if let Some(folder) = &self.figures {
            std::fs::create_dir_all(folder).map_err(|error| write_error(folder, &error))?;
            for (path, text) in page.files.iter().map(|(name, text)| (folder.join(name), text)) {
                claims
                    .write("a figure", &path)
                    .and_then(|()| staging.write(&path, |out| out.write_all(text.as_bytes())))?;
            }
        }
        let names = inputs.iter().map(|input| input.path().map_or(input.label(), name_of));
        let names: Vec<_> = names.chain(self.log.iter().chain(&self.front).map(|path| name_of(path))).collect();
        let left_out = if console::has_failed() { ", without the rows that could not be read" } else { "" };
        if let Some(path) = &self.output {
            let html = page.to_html(&format!("From {}{left_out}", names.join(", ")));
            staging.write(path, |out| out.write_all(html.as_bytes()))?;
        }
        staging.commit()?;
        let written: Vec<_> = self.output.iter().chain(&self.figures).map(|path| path.display().to_string()).collect();
        let (rows, figures) = (counted(analysis.rows.len(), "row"), counted(page.files.len() / 2, "figure"));
        console::note(format!("wrote {}: {rows} and {figures}{left_out}", written.join(" and ")));
        Ok(())
    }

    pub fn run(mut self) -> Result<()> {
        self.log.extend(self.input.files.extract_if(.., |path| is_log(path)));
        self.front.extend(self.input.files.extract_if(.., |path| is_front(path)));
        let inputs = self.input.inputs()?;
        ensure!(!self.compare || inputs.len() > 1, "there is only one database to compare", "give two or more");
        let claims = self.claims(&inputs)?;
        let analysis = self.analyse(&inputs)?;
        if analysis.rows.is_empty() && self.log.is_empty() && self.front.is_empty() {
            return Ok(());
        }
        analysis.cautions().into_iter().for_each(console::warn);
        if self.json && analysis.experiments.len() > 1 {
            console::warn("the JSON has each under `experiments`, and its other keys pool them; --where selects one");
        }
        if self.json {
            console::line(serde_json::json!(analysis));
        }
        if self.output.is_some() || self.figures.is_some() { self.write(&analysis, &inputs, claims) } else { Ok(()) }
    }
}
