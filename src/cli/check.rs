use super::console::{self, counted};
use super::diagnostics::{self, Severity};
use super::flags::GridFlags;
use super::input::InputFlags;
use crate::error::{Diagnostic, Result};
use crate::files::programs::Entry;
use crate::program::Program;
use crate::terrain::review;
use serde_json::json;

/// Report every error in program files and databases, and warn of poor terrain
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen check @thesis")]
pub struct Check {
    /// Print one JSON object for each program
    #[arg(long)]
    json: bool,
    /// The seed of a map program's generators
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    /// Sample every cell even of 1,000 programs or more, rather than probe 16x16 of them
    #[arg(long)]
    thorough: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
}

impl Check {
    fn examine(&self, entry: &Entry, is_large: bool) -> (Severity, Vec<Diagnostic>) {
        let warnings = |program| {
            entry.setup.goal.map_or(Ok(()), |goal| goal.validate())?;
            let grid = self.grid.view().or(entry.setup.view).grid(128)?;
            review(program, &grid, self.seed, is_large && !self.thorough, entry.span.clone())
        };
        match entry.program.as_ref().map(warnings) {
            Ok(Ok(warnings)) => (Severity::Warning, warnings),
            Ok(Err(error)) => (
                Severity::Error,
                vec![Diagnostic::new(entry.span.clone(), error.cause()).with_hint(error.remedy().unwrap_or_default())],
            ),
            Err(failure) => (Severity::Error, failure.diagnostics.clone()),
        }
    }

    pub fn run(self) -> Result<()> {
        self.grid.validate()?;
        let [mut programs, mut broken, mut repairable, mut warned] = [0; 4];
        self.input.for_each(
            |entry, is_large| self.examine(entry, is_large),
            |entry, (severity, found)| {
                programs += 1;
                broken += usize::from(severity == Severity::Error);
                repairable += usize::from(entry.program.as_ref().is_err_and(|failure| failure.repair.is_some()));
                warned += usize::from(severity == Severity::Warning && !found.is_empty());
                if !self.json {
                    return found.iter().for_each(|diagnostic| diagnostics::show(&entry.source, diagnostic, severity));
                }
                let program = entry.program.as_ref().ok();
                let found: Vec<_> =
                    found.iter().map(|diagnostic| diagnostics::to_json(&entry.source, diagnostic, severity)).collect();
                console::line(json!({
                    "row": entry.row,
                    "name": entry.name,
                    "ok": severity == Severity::Warning,
                    "nodes": program.map(Program::node_count),
                    "depth": program.map(Program::depth),
                    "diagnostics": found,
                }));
            },
        )?;
        if broken > 0 {
            console::fail();
        }
        let repairs = if repairable > 0 {
            format!(" ({repairable} can be rebuilt by `orogen fmt --repair`)")
        } else {
            String::new()
        };
        let summary = format!(
            "{}: {} ok, {broken} with errors{repairs}, {warned} with warnings",
            counted(programs, "program"),
            programs - broken
        );
        match self.json {
            _ if programs == 0 => {}
            true => console::note(summary),
            false => console::line(summary),
        }
        Ok(())
    }
}
