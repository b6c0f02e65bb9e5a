use super::console::{self, counted, rounded};
use super::flags::{GoalFlags, GridFlags};
use super::input::InputFlags;
use crate::error::{Result, ensure};
use crate::files::programs::Entry;
use crate::files::programs::rewrite::{self, Surroundings};
use crate::files::{check_writable, save};
use crate::measure::Score;
use crate::program::Program;
use crate::simplify::{RuleCounts, exactly};
use crate::syntax::Notation;
use crate::terrain::Approximation;
use serde_json::json;
use std::path::PathBuf;

/// Make programs smaller, by default without changing a bit of any height
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen simplify @thesis --row 15 --algebraic --to infix")]
pub struct Simplify {
    /// Also use identities of real numbers, and drop terms too small to matter on the view
    #[arg(long)]
    algebraic: bool,
    /// How far --algebraic may move a height, as a share of the height range
    #[arg(long, default_value = "1e-9", value_name = "SHARE", requires = "algebraic", allow_negative_numbers = true)]
    tolerance: f64,
    /// The notation to print
    #[arg(long, default_value = "prefix", value_name = "NOTATION")]
    to: Notation,
    /// Write to a file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List the rules that were used
    #[arg(long)]
    explain: bool,
    /// Print one JSON object for each program
    #[arg(long)]
    json: bool,
    /// The seed of a map program's generators
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
    #[command(flatten)]
    goal: GoalFlags,
}

struct Simplified {
    program: Program,
    nodes_before: usize,
    fired: RuleCounts,
    change: Option<Change>,
}

/// What `--algebraic` did to the terrain.
#[derive(Clone, Copy)]
struct Change {
    largest_difference: f64,
    /// That difference, as a share of the height range.
    share: f64,
    before: Score,
    after: Score,
}

#[derive(Default)]
struct Totals {
    programs: usize,
    nodes_before: usize,
    nodes_after: usize,
    largest_difference: f64,
    largest_share: f64,
    changed_scores: usize,
    fired: RuleCounts,
}

impl Simplify {
    fn simplify(&self, entry: &Entry, program: &Program) -> Result<Simplified> {
        let (mut fired, nodes_before) = (RuleCounts::new(), program.node_count());
        if !self.algebraic {
            return Ok(Simplified { program: exactly(program, &mut fired), nodes_before, fired, change: None });
        }
        let (grid, goal) = (self.grid.view().or(entry.setup.view).grid(128)?, self.goal.over(entry.setup.goal)?);
        let found = Approximation::find(program, &grid, self.seed, self.tolerance, &mut fired)?;
        let (largest_difference, extremes) = (found.largest_difference(), found.before.extremes());
        let share = if largest_difference > 0.0 { largest_difference / (extremes.high - extremes.low) } else { 0.0 };
        let change = Some(Change {
            largest_difference,
            share,
            before: found.before.score(&goal)?,
            after: found.after.score(&goal)?,
        });
        Ok(Simplified { program: found.program, nodes_before, fired, change })
    }

    fn text(&self, entry: &Entry, result: &Simplified, surroundings: &mut Surroundings) -> String {
        let (program, change) = (&result.program, result.change);
        if self.json {
            let line = json!({
                "row": entry.row,
                "name": entry.name,
                "program": program.to_text(self.to),
                "nodes_before": result.nodes_before,
                "nodes_after": program.node_count(),
                "largest_difference": change.map_or(0.0, |change| change.largest_difference),
                "fitness_before": change.map(|change| change.before.fitness),
                "fitness_after": change.map(|change| change.after.fitness),
                "rules": result.fired,
            });
            return format!("{line}\n");
        }
        let statement = || rewrite::statement(entry, program, self.to, entry.is_alone && self.input.count() == 1);
        match &entry.record {
            Some(record) => surroundings.finish() + &record.to_row(&program.to_text(self.to)) + "\n",
            None if self.input.selection().is_everything() => surroundings.before(entry) + &statement(),
            None => statement() + "\n",
        }
    }

    pub fn run(self) -> Result<()> {
        let tolerance = self.tolerance;
        ensure!((0.0..=1.0).contains(&tolerance), "the tolerance is {tolerance}", "it must be from 0 to 1");
        self.grid.validate().and(self.goal.over(None))?;
        self.output.as_deref().map(check_writable).transpose()?;
        let (mut totals, mut surroundings, mut file) = (Totals::default(), Surroundings::default(), String::new());
        let mut write = |text: String| if self.output.is_some() { file += &text } else { console::print(text) };
        self.input.for_each_program(
            |entry, program, _| self.simplify(entry, program),
            |entry, result| {
                write(self.text(entry, &result, &mut surroundings));
                totals.add(entry, result);
            },
        )?;
        write(surroundings.finish());
        totals.show(self.algebraic, self.explain);
        match &self.output {
            Some(path) if console::has_failed() => console::note(format!("{} was not written", path.display())),
            Some(path) => save(path, file)?,
            None => {}
        }
        Ok(())
    }
}

impl Totals {
    fn add(&mut self, entry: &Entry, result: Simplified) {
        self.programs += 1;
        self.nodes_before += result.nodes_before;
        self.nodes_after += result.program.node_count();
        result.fired.into_iter().for_each(|(rule, count)| *self.fired.entry(rule).or_default() += count);
        if let Some(Change { largest_difference, share, before, after }) = result.change {
            self.largest_difference = self.largest_difference.max(largest_difference);
            self.largest_share = self.largest_share.max(share);
            if before != after {
                self.changed_scores += 1;
                console::warn(format!(
                    "{}: the score changes from {:.6} to {:.6}",
                    entry.title(),
                    before.score,
                    after.score
                ));
            }
        }
    }

    fn show(&self, is_algebraic: bool, explains: bool) {
        let Self { programs, nodes_before, nodes_after, .. } = *self;
        if programs == 0 {
            return;
        }
        let saved = 100.0 * (nodes_before - nodes_after) as f64 / nodes_before as f64;
        let effect = match is_algebraic {
            true => format!(
                "largest height difference {} (at most {} of a map's range), {} changed",
                rounded(self.largest_difference),
                rounded(self.largest_share),
                counted(self.changed_scores, "score")
            ),
            false => "every height is unchanged".into(),
        };
        console::note(format!(
            "{}: {nodes_before} nodes to {nodes_after} ({saved:.1}% fewer); {effect}",
            counted(programs, "program")
        ));
        self.fired.iter().filter(|_| explains).for_each(|(rule, count)| console::note(format!("{count:8}  {rule}")));
    }
}
