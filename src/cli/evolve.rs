use super::console::{self, counted};
use super::input::whole_programs;
use super::search_flags::SearchFlags;
use crate::error::Result;
use crate::evolve::winner::{self, Winner};
use crate::evolve::{Generation, Search, Settings, Strategy, results};
use crate::files::programs::{Input, Reader, Selection};
use crate::files::{check_writable, read_text, save, with_suffix};
use crate::program::Program;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

const BETWEEN_SAVES: Duration = Duration::from_secs(2);
const LOG_HEADER: &str =
    "generation,best_fitness,generation_best_fitness,mean_fitness,mean_nodes,nodes_scored,seconds\n";

/// Evolve a program whose terrain meets a goal for its walkable land
#[derive(clap::Args)]
#[command(after_help = "Examples:
  orogen evolve --seed 9 -o hills.tp
  orogen evolve --strategy thesis --terminals T1 --generations 5 --seed 7")]
pub struct Evolve {
    /// Save the winner as a .tp file, and a checkpoint as FILE.checkpoint [default: print it]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Find this many programs that all meet the goal and differ from each other
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// Find the front of goal error, relief and cost to sample
    #[arg(long, conflicts_with = "count")]
    pareto: bool,
    /// Put this file's programs in the first generation
    #[arg(long, value_name = "INPUT")]
    from: Vec<PathBuf>,
    /// Go on from the checkpoint, with its settings
    #[arg(long)]
    resume: bool,
    /// Keep the checkpoint here
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Write a CSV row for each generation
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Print one JSON object for each winner
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: SearchFlags,
}

impl Evolve {
    fn starting_programs(&self) -> Result<Vec<Program>> {
        let inputs = self.from.iter().map(|path| Input::named(path)).collect::<Result<Vec<_>>>()?;
        let entries =
            if inputs.is_empty() { Vec::new() } else { whole_programs(Reader::new(&inputs, Selection::default()))? };
        Ok(entries.into_iter().map(|(_, program)| program).collect())
    }

    /// The log so far, without any generations that the checkpoint does not have.
    fn earlier_log(&self, search: &Search) -> String {
        let old = self.log.as_deref().filter(|_| self.resume).and_then(|path| read_text(path).ok()).unwrap_or_default();
        let is_kept = |line: &&str| {
            line.split(',')
                .next()
                .and_then(|first| first.parse().ok())
                .is_some_and(|generation: usize| generation <= search.generation())
        };
        old.lines().filter(is_kept).fold(LOG_HEADER.into(), |log, line| log + line + "\n")
    }

    fn save_progress(&self, search: &Search, log: &str, checkpoint: Option<&Path>) -> Result<()> {
        self.log.as_deref().map(|path| save(path, log)).transpose()?;
        checkpoint.map_or(Ok(()), |path| search.save(path))
    }

    pub fn run(self) -> Result<()> {
        let overrides = self.search.overrides(json!({"count": self.count, "pareto": self.pareto.then_some(true)}))?;
        let asked_for =
            self.checkpoint.clone().or_else(|| self.output.as_deref().map(|path| with_suffix(path, ".checkpoint")));
        let checkpoint = asked_for.clone().unwrap_or("orogen.checkpoint".into());
        let mut search = if self.resume {
            Search::resume(&checkpoint, &overrides, &self.starting_programs()?)?
        } else {
            Search::new(Settings::resolve(&overrides, Strategy::Tuned, &Settings::GAME)?, self.starting_programs()?)?
        };
        [&self.output, &self.log, &asked_for].into_iter().flatten().try_for_each(|path| check_writable(path))?;

        let (stop, bar) = (console::stop_flag(), console::progress(search.settings.generations as u64 + 1));
        let (mut log, mut saved, mut outcome) = (self.earlier_log(&search), Instant::now(), Ok(()));
        while !search.is_finished() && outcome.is_ok() && !(stop.load(Relaxed) && search.best().is_some()) {
            outcome = search.step(self.search.resources()).map(
                |Generation { best_fitness, mean_fitness, mean_nodes, .. }| {
                    let (generation, best) = (search.generation(), search.best_fitness());
                    if self.log.is_some() {
                        log += &format!(
                            "{generation},{best},{best_fitness},{mean_fitness},{mean_nodes},{},{:.3}\n",
                            search.nodes_scored, search.seconds
                        );
                    }
                    bar.set_position(generation as u64 + 1);
                    bar.set_message(format!(
                        "generation {generation}, best fitness {best:.6}, {} found",
                        search.found()
                    ));
                },
            );
            if saved.elapsed() > BETWEEN_SAVES {
                outcome = outcome.and(self.save_progress(&search, &log, asked_for.as_deref()));
                saved = Instant::now();
            }
        }
        drop(bar);
        if search.best().is_none() {
            return outcome;
        }
        let is_cut_short = !search.is_finished();
        let winners = search.winners()?;
        // The winner is shown even if nothing can be saved.
        let saved = self.output.as_deref().map_or(Ok(()), |path| save(path, results::to_file(&search, &winners)));
        self.show(&search, &winners, saved.is_err());
        saved?;
        self.save_progress(&search, &log, (asked_for.is_some() || is_cut_short || self.resume).then_some(&checkpoint))?;
        if is_cut_short {
            console::note(format!("stopped early; --resume goes on from {}", checkpoint.display()));
        }
        outcome
    }

    fn show(&self, search: &Search, winners: &[Winner], is_unsaved: bool) {
        let settings = &search.settings;
        for Winner { program, score, relief, drift } in winners.iter().filter(|_| self.json) {
            console::line(json!({
                "program": program.to_string(),
                "fitness": score.fitness,
                "accessible": score.accessible,
                "edges": score.edges,
                "stencil": settings.stencil,
                "relief": relief,
                "drift": drift,
                "cost": winner::cost(program),
                "generations": search.generation(),
                "nodes": program.node_count(),
                "nodes_scored": search.nodes_scored,
                "seconds": search.seconds,
            }));
        }
        if !self.json && (self.output.is_none() || is_unsaved) {
            console::print(results::to_file(search, winners));
        }
        let Some(best) = winners.first() else { return };
        let what =
            if winners.len() > 1 { format!("{} programs, the first with ", winners.len()) } else { String::new() };
        let saved = self
            .output
            .iter()
            .filter(|_| !is_unsaved)
            .map(|path| format!("; wrote {}", path.display()))
            .collect::<String>();
        console::note(format!(
            "{what}fitness {} ({}), relief {:.2}, {}, at generation {} after {:.1} s{saved}",
            best.score.fitness,
            settings.stencil,
            best.relief,
            counted(best.program.node_count(), "node"),
            search.generation(),
            search.seconds,
        ));
        best.misses(settings).iter().for_each(|miss| console::warn(format!("the goal was not met: {miss}")));
        if (1..settings.count).contains(&search.found()) {
            console::warn(format!(
                "only {} of {} different programs were found; --resume with more --generations",
                search.found(),
                settings.count
            ));
        }
    }
}
