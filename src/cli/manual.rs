//! The commands that describe orogen itself.

use super::{Arguments, console};
use crate::error::Result;
use crate::files::write_error;
use crate::program::Op;
use clap::CommandFactory;
use std::path::PathBuf;

/// As a Markdown table, which the manual repeats.
pub fn operators() -> Result<()> {
    let row = |op: Op| {
        let aliases: String = op.description().aliases.iter().map(|alias| format!(", `{alias}`")).collect();
        let kind = if op.needs_whole_map() { " (map programs)" } else { "" };
        (format!("`{}`{aliases}", op.signature()), format!("{}{kind}", op.description().help))
    };
    let heading = [("Operator".into(), "Meaning".into()), ("---".into(), "---".into())];
    heading
        .into_iter()
        .chain(Op::named().map(row))
        .for_each(|(operator, meaning)| console::line(format!("| {operator:26} | {meaning} |")));
    Ok(())
}

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen completions bash")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "orogen", &mut script);
        console::print(script);
        Ok(())
    }
}

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen man -o man1")]
pub struct Man {
    /// Write orogen.1, orogen-sample.1 and the rest into this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn run(self) -> Result<()> {
        let Some(folder) = self.output else {
            let mut page = Vec::new();
            _ = clap_mangen::Man::new(Arguments::command()).render(&mut page);
            console::print(page);
            return Ok(());
        };
        let written =
            std::fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder));
        written.map_err(|error| write_error(&folder, &error))
    }
}
