use super::console::{self, counted};
use super::diagnostics::{self, Severity};
use super::flags::{GridFlags, SeedFlag};
use super::ignored::{self, Needs};
use super::input::InputFlags;
use crate::error::{Diagnostic, Result};
use crate::files::programs::{BATCH, Entry};
use crate::program::Program;
use crate::terrain::{Terrain, Weakness};
use serde_json::json;

/// Report every error in program files and databases, and warn of poor terrain
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen check @thesis")]
pub struct Check {
    /// Print one JSON object for each program
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    seed: SeedFlag,
    /// Sample every cell even of 1,000 programs or more, rather than probe 16x16 of them
    #[arg(long)]
    thorough: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
}

impl Check {
    /// An entry's errors, or else the weaknesses of its terrain.
    fn examine(&self, entry: &Entry, is_large: bool) -> (Severity, Vec<Diagnostic>) {
        let review = |terrain: &Terrain| {
            terrain.goal().validate()?;
            let terrain = self.grid.apply(self.seed.apply(terrain.clone()));
            terrain.review(is_large && !self.thorough)
        };
        let in_place =
            |weakness: Weakness| Diagnostic::new(entry.span.clone(), weakness.to_string()).with_hint(weakness.hint());
        match entry.terrain.as_ref().map(review) {
            Ok(Ok(weaknesses)) => (Severity::Warning, weaknesses.into_iter().map(in_place).collect()),
            Ok(Err(error)) => (Severity::Error, vec![error.at(entry.span.clone())]),
            Err(failure) => (Severity::Error, failure.diagnostics.clone()),
        }
    }

    fn show(&self, entry: &Entry, severity: Severity, found: &[Diagnostic]) {
        let groups = [(&entry.warnings[..], Severity::Warning), (found, severity)];
        if !self.json {
            return groups.into_iter().for_each(|(found, severity)| diagnostics::show_each(entry, found, severity));
        }
        let program = entry.terrain.as_ref().ok().map(Terrain::program);
        let described = groups.into_iter().flat_map(|(found, severity)| {
            found.iter().map(move |diagnostic| diagnostics::to_json(&entry.source, diagnostic, severity))
        });
        console::line(json!({
            "row": entry.row,
            "name": entry.name,
            "ok": severity == Severity::Warning,
            "nodes": program.map(Program::node_count),
            "depth": program.map(Program::depth),
            "diagnostics": described.collect::<Vec<_>>(),
        }));
    }

    pub fn run(mut self) -> Result<()> {
        self.grid.validate()?;
        self.input.expect_size(self.grid.size);
        let ([mut programs, mut broken, mut repairable, mut warned], mut needs) = ([0; 4], Needs::default());
        self.input.for_each(
            |entry, is_large| self.examine(entry, is_large),
            |entry, (severity, found)| {
                programs += 1;
                broken += usize::from(severity == Severity::Error);
                repairable += usize::from(entry.terrain.as_ref().is_err_and(|failure| failure.repair.is_some()));
                warned += usize::from(severity == Severity::Warning && found.len() + entry.warnings.len() > 0);
                entry.terrain.iter().for_each(|terrain| needs.add_program(terrain));
                self.show(entry, severity, &found);
            },
        )?;
        if needs.has_program {
            self.seed.warn_if_ignored(needs);
            self.grid.warn_if_ignored(needs, false);
            ignored::warn(
                (self.thorough && programs < BATCH).then_some("--thorough"),
                "so few programs are always sampled in full",
            );
        }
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
