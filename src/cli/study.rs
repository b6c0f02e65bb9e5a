use super::console::{self, counted};
use super::ignored;
use super::interrupts::stop_flag;
use super::search_flags::SearchFlags;
use crate::error::{Error, Result};
use crate::evolve::study::{Ledger, Plan, Shard, finished_in, log_path, work_through};
use crate::files::{Kind, is_same_file};
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;

/// Run the thesis's grid of 17,820 searches, or your own, into a database; the same command resumes it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen study --strategy tuned --sample 4 -o study.csv")]
pub struct Study {
    /// The database to write, or to go on with
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The runs of each setting [default: 20]
    #[arg(long, value_name = "N")]
    runs: Option<usize>,
    /// Only a seeded random subset of this many runs
    #[arg(long, value_name = "N")]
    sample: Option<usize>,
    /// Only part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Run nothing, but join these shards and name any runs that they lack
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "shard")]
    merge: Vec<PathBuf>,
    /// Leave out the runs that these databases already have, such as the shards of another split
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "merge")]
    skip: Vec<PathBuf>,
    /// Check the settings and files, say how many runs are left, and do none
    #[arg(long, conflicts_with_all = ["merge", "json"])]
    dry_run: bool,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    search: SearchFlags,
}

impl Study {
    fn check_files(&self) -> Result<()> {
        let mut claims = self.search.claims();
        // Merging into one of the shards loses none of its rows.
        for shard in self.merge.iter().chain(&self.skip).filter(|shard| !is_same_file(shard, &self.output)) {
            claims.read("the shard", shard);
            claims.read("the shard's log", &log_path(shard));
        }
        claims.write("the output", &self.output)?;
        claims.write("its log", &log_path(&self.output))?;
        Kind::Database.check_name(&self.output)
    }

    /// Takes out of the plan whatever other files have. A dry run also looks in the output, which it does not open.
    fn skip_finished(&self, plan: &mut Plan) -> Result<()> {
        let others = self.skip.iter().filter(|path| !is_same_file(path, &self.output) && !path.is_dir());
        let own = Some(&self.output).filter(|path| self.dry_run && path.exists());
        let keys = others.chain(own).map(|path| finished_in(path, plan)).collect::<Result<Vec<_>>>()?;
        let finished: HashSet<_> = keys.into_iter().flatten().collect();
        plan.runs.retain(|run| !finished.contains(&run.record.key()));
        Ok(())
    }

    pub fn run(self) -> Result<()> {
        let mut plan = Plan::new(self.search.overrides(&[json!({"runs": self.runs})])?, self.sample, self.shard)?;
        self.check_files()?;
        self.search.warn_if_ignored(plan.runs.iter().map(|run| &run.settings));
        if !self.merge.is_empty() {
            ignored::warn(self.search.given_resources(), "--merge runs no search");
        }
        if self.dry_run {
            let planned = counted(plan.runs.len(), "run");
            self.skip_finished(&mut plan)?;
            console::line(format!("{} of {planned} left to do", plan.runs.len()));
            return Ok(());
        }
        let mut ledger = Ledger::open(&self.output, &plan)?;
        self.skip_finished(&mut plan)?;
        for shard in &self.merge {
            _ = ledger.absorb(shard, &plan).inspect_err(console::error);
        }
        if self.merge.is_empty() {
            let waiting: Vec<_> = plan.runs.iter().filter(|run| !ledger.has(run)).collect();
            if waiting.len() < plan.runs.len() {
                console::note(format!(
                    "{} already has {} of the {} runs",
                    self.output.display(),
                    plan.runs.len() - waiting.len(),
                    plan.runs.len()
                ));
            }
            let bar = console::progress(waiting.len() as u64);
            work_through(&waiting, &mut ledger, self.search.resources(), stop_flag(), || bar.inc(1))?;
        }
        ledger.sort()?;
        self.summarise(&plan, &ledger);

        let missing: Vec<_> = plan.runs.iter().filter(|run| !ledger.has(run)).collect();
        let cause = format!("{} missing", counted(missing.len(), "run"));
        if missing.is_empty() {
            Ok(())
        } else if self.merge.is_empty() {
            console::note(format!("stopped with {cause}; the same command goes on"));
            Ok(())
        } else {
            missing.iter().for_each(|run| console::note(format!("missing: {}", run.record.key())));
            Err(Error::new(cause).with_remedy("run their shards again, or this command without --merge"))
        }
    }

    fn summarise(&self, plan: &Plan, ledger: &Ledger) {
        let keys: Vec<_> = plan.runs.iter().map(|run| run.record.key()).collect();
        let rows: Vec<_> = keys.iter().filter_map(|key| ledger.rows.get(key)).collect();
        let efforts = || keys.iter().filter_map(|key| ledger.efforts.get(key));
        let (runs, at_zero) = (rows.len(), rows.iter().filter(|row| row.0.fitness == 0.0).count());
        let mean_nodes = rows.iter().map(|row| row.1.node_count()).sum::<usize>() as f64 / runs.max(1) as f64;
        let (nodes_scored, seconds) =
            efforts().fold((0, 0.0), |sums, effort| (sums.0 + effort.nodes_scored, sums.1 + effort.seconds));
        console::line(if self.json {
            json!({"runs": runs, "at_zero": at_zero, "mean_nodes": mean_nodes, "nodes_scored": nodes_scored, "seconds": seconds}).to_string()
        } else {
            let share = 100.0 * at_zero as f64 / runs.max(1) as f64;
            format!(
                "{}: {at_zero} at fitness 0 ({share:.1}%), a mean of {mean_nodes:.1} nodes, {seconds:.1} s of one thread",
                counted(runs, "run")
            )
        });
    }
}
