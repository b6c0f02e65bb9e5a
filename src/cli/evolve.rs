use super::brief::BriefFlags;
use super::flags::NumberFlags;
use super::ignored;
use super::input::whole_terrains;
use super::interrupts::stop_flag;
use super::search_flags::SearchFlags;
use super::{console, winners};
use crate::error::Result;
use crate::evolve::{Log, Search, Settings, Winner, results};
use crate::files::programs::{Entry, Input, Selection};
use crate::files::{Kind, folder_of, save, with_suffix};
use crate::terrain::Terrain;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

const BETWEEN_SAVES: Duration = Duration::from_secs(2);
/// Where a search with no output is saved if it is cut short.
const DEFAULT_CHECKPOINT: &str = "orogen.checkpoint";

/// Evolve a program whose terrain meets a goal for its walkable land
#[derive(clap::Args)]
#[command(after_help = "Examples:
  orogen evolve --like mountains --extent 3000 --height 550 --slope 32deg --size 257 --population 4 -o level.tp
  orogen evolve --seed 9 -o hills.tp
  orogen evolve --strategy thesis --terminals T1 --generations 5 --seed 7")]
pub struct Evolve {
    /// Save the winner as a .tp file, and a checkpoint as FILE.checkpoint [default: print it]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Make eroded land like mountains, hills, canyons, mesas, a volcano, an island or any country, or like the place in a height file
    #[arg(long, value_name = "LANDFORM|FILE")]
    like: Option<String>,
    /// Make that land go on for ever, from x and y alone
    #[arg(long)]
    endless: bool,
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
    numbers: NumberFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    brief: BriefFlags,
}

/// The search has a goal of its own, whatever its starting programs were made for.
fn warn_of_other_goals(start: &[(Entry, Terrain)], settings: &Settings) {
    let differs = |terrain: &Terrain| terrain.setup().goal.is_some_and(|goal| goal != settings.goal());
    if let Some((entry, terrain)) = start.iter().find(|(_, terrain)| differs(terrain)) {
        let flags: Vec<_> = terrain.setup().pairs().iter().map(|(key, value)| format!("--{key} {value}")).collect();
        console::warn(format!(
            "{} was made for another goal than this search's; to keep it, give {}",
            entry.title(),
            flags.join(" ")
        ));
    }
}

impl Evolve {
    fn asked_for_checkpoint(&self) -> Option<PathBuf> {
        self.checkpoint.clone().or_else(|| self.output.as_deref().map(|path| with_suffix(path, ".checkpoint")))
    }

    fn check_files(&self, inputs: &[Input]) -> Result<()> {
        let (mut claims, checkpoint) = (self.search.claims(), self.asked_for_checkpoint());
        inputs.iter().for_each(|input| input.claim(&mut claims));
        self.like
            .iter()
            .chain(&self.brief.sketch)
            .map(Path::new)
            .filter(|path| path.is_file())
            .for_each(|path| claims.read("an input", path));
        if checkpoint.is_none() {
            claims.read("the default checkpoint", Path::new(DEFAULT_CHECKPOINT));
        }
        let outputs = [
            ("the output", &self.output, Kind::Programs),
            ("the log", &self.log, Kind::Log),
            ("the checkpoint", &checkpoint, Kind::Checkpoint),
        ];
        let outputs = outputs.iter().filter_map(|(role, path, kind)| Some((role, path.as_ref()?, kind)));
        outputs.clone().try_for_each(|(role, path, _)| claims.write(role, path))?;
        outputs.into_iter().try_for_each(|(_, path, kind)| kind.check_name(path))
    }

    fn start(&self, checkpoint: &Path) -> Result<Search> {
        let own = json!({"count": self.count, "pareto": self.pareto.then_some(true), "like": self.like, "endless": self.endless.then_some(true)});
        let overrides = self.search.overrides(&[own, json!(self.brief)])?;
        let inputs = self.from.iter().map(|path| Input::named(path)).collect::<Result<Vec<_>>>()?;
        self.check_files(&inputs)?;
        self.like.iter().chain(&self.brief.sketch).for_each(|name| super::map_flags::warn_of_doubts(Path::new(name)));
        let start = whole_terrains(&self.numbers.apply(inputs)?, Selection::default())?;
        let programs: Vec<_> = start.iter().map(|(_, terrain)| terrain.program().clone()).collect();
        let search = if self.resume {
            Search::resume(checkpoint, &overrides, &programs)?
        } else {
            Search::as_asked(&overrides, programs)?
        };
        if search.settings.like.is_some() {
            let given = overrides.keys().filter(|name| Settings::OF_FORMULAS.contains(&name.as_str()));
            ignored::warn(
                given.map(|name| format!("--{}", name.replace('_', "-"))),
                "--like changes the numbers of a recipe, and breeds no formulas",
            );
        }
        warn_of_other_goals(&start, &search.settings);
        self.search.warn_if_ignored([&search.settings].into_iter());
        Ok(search)
    }

    fn save_winners(&self, search: &Search, winners: &[Winner]) -> Result<()> {
        self.output.as_deref().map_or(Ok(()), |path| save(path, results::to_file(search, winners, folder_of(path))))
    }

    /// Runs until the search ends, is stopped or fails, saving as it goes.
    fn work(&self, search: &mut Search, log: &mut Option<Log>) -> Result<()> {
        let (stop, bar) = (stop_flag(), console::progress(search.settings.generations as u64 + 1));
        let mut saved = Instant::now();
        let is_stopped = |search: &Search| stop.load(Relaxed) && search.has_started();
        while !search.is_finished() && !is_stopped(search) {
            let fallbacks = search.fallbacks.len();
            let generation = search.step(self.search.resources())?;
            if search.fallbacks.len() < fallbacks {
                let how = if search.settings.like.is_some() {
                    "from a recipe for endless hills"
                } else {
                    "without the edges and relief that were not asked for"
                };
                console::note(format!("no formula has met the whole goal, so the search goes on {how}"));
                bar.set_length(search.settings.generations as u64 + 1);
            }
            log.iter_mut().for_each(|log| log.add(search, generation));
            let (number, best) = (search.generation(), search.best_standing());
            bar.set_position(number as u64 + 1);
            bar.set_message(format!("generation {number}, best fitness {best:.6}, {} found", search.found()));
            if saved.elapsed() > BETWEEN_SAVES {
                // Land that has not won yet would take seconds to finish.
                if self.output.is_some() && (search.settings.like.is_none() || search.found() > 0) {
                    self.save_winners(search, &search.winners()?)?;
                }
                save_progress(search, log.as_ref(), self.asked_for_checkpoint().as_deref())?;
                saved = Instant::now();
            }
        }
        Ok(())
    }

    pub fn run(self) -> Result<()> {
        let checkpoint = self.asked_for_checkpoint().unwrap_or(DEFAULT_CHECKPOINT.into());
        let mut search = self.start(&checkpoint)?;
        let mut log = self.log.as_deref().map(|path| Log::open(path, &search)).transpose()?;
        let outcome = self.work(&mut search, &mut log);
        if !search.has_started() {
            return outcome;
        }
        let (winners, is_cut_short) = (search.winners()?, !search.is_finished());
        let keeps_checkpoint = self.asked_for_checkpoint().is_some() || is_cut_short || self.resume;
        // Saving comes first, since showing ends the process if the terminal has gone.
        let saved = self.save_winners(&search, &winners);
        let progress_saved = save_progress(&search, log.as_ref(), keeps_checkpoint.then_some(&checkpoint));
        self.show(&search, &winners, saved.is_err());
        saved.and(progress_saved)?;
        if is_cut_short {
            console::note(format!("stopped early; --resume goes on from {}", checkpoint.display()));
        }
        outcome
    }

    fn show(&self, search: &Search, winners: &[Winner], is_unsaved: bool) {
        let settings = &search.settings;
        for winner in winners.iter().filter(|_| self.json) {
            console::line(winners::to_json(
                winner,
                settings,
                (search.generation(), search.nodes_scored, search.seconds),
            ));
        }
        if !self.json && (self.output.is_none() || is_unsaved) {
            console::print(results::to_file(search, winners, Path::new("")));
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
        let (generation, seconds) = (search.generation(), search.seconds);
        console::note(format!(
            "{what}{}, at generation {generation} after {seconds:.1} s{saved}",
            winners::summary(best, settings)
        ));
        if settings.like.is_none() && settings.has_recipes() {
            console::note("for land with valleys and rivers, try `orogen evolve --like mountains`");
        }
        winners::review(best, settings);
        if (1..settings.count).contains(&search.found()) {
            console::warn(format!(
                "only {} of {} different programs were found; --resume with more --generations",
                search.found(),
                settings.count
            ));
        }
    }
}

fn save_progress(search: &Search, log: Option<&Log>, checkpoint: Option<&Path>) -> Result<()> {
    log.map(Log::save).transpose()?;
    checkpoint.map_or(Ok(()), |path| search.save(path))
}
