//! The commands that describe orogen itself.

use super::{Arguments, console};
use crate::error::Result;
use crate::files::write_error;
use crate::program::{BORROWED_NAMES, Op};
use crate::syntax::prelude;
use clap::CommandFactory;
use std::path::PathBuf;

fn table(heading: &str, rows: impl Iterator<Item = (String, String)>) {
    let heading = [(heading.into(), "Meaning".into()), ("---".into(), "---".into())];
    heading.into_iter().chain(rows).for_each(|(name, meaning)| console::line(format!("| {name:26} | {meaning} |")));
}

fn spelled<'a>(signature: &str, aliases: impl Iterator<Item = &'a str>) -> String {
    aliases.fold(format!("`{signature}`"), |text, alias| format!("{text}, `{alias}`"))
}

/// As Markdown tables, which the manual repeats.
pub fn operators() -> Result<()> {
    let operator = |op: Op| {
        let borrowed =
            BORROWED_NAMES.iter().filter(|borrowed| borrowed.0 == op).flat_map(|borrowed| borrowed.1.iter().copied());
        let kind = if op.needs_whole_map() { " (map programs)" } else { "" };
        (spelled(&op.signature(), op.spellings().skip(1).chain(borrowed)), format!("{}{kind}", op.description().help))
    };
    table("Operator", Op::named().map(operator));
    console::line("");
    let public: Vec<_> = prelude().iter().filter(|function| !function.name.starts_with('_')).collect();
    let functions = public.chunk_by(|a, b| a.help == b.help).map(|same| {
        let (first, list) = (same[0], same[0].parameters.join(", "));
        let signature = if list.is_empty() { first.name.clone() } else { format!("{}({list})", first.name) };
        (spelled(&signature, same[1..].iter().map(|alias| alias.name.as_str())), first.help.clone())
    });
    let step = ("`step(edge, a)`".into(), "0 if a < edge, else 1".into());
    table("Prelude", functions.chain([step]));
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
