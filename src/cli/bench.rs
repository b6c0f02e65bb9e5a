use super::console::{self, counted};
use super::flags::{GridFlags, SeedFlag};
use super::ignored::Needs;
use super::input::InputFlags;
use crate::backend::Backend;
use crate::error::Result;
use crate::math::Isa;
use crate::measure::quantile;
use crate::terrain::{Terrain, Workshop};
use serde_json::json;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Repeats go on for this long, within [`REPEATS`].
const PATIENCE: Duration = Duration::from_millis(40);
const REPEATS: (usize, usize) = (3, 201);

/// Time compiling and sampling: a median after a warm-up, with nothing kept between repeats
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen bench @thesis --row 11 --backend tree,simd,jit --size 256")]
pub struct Bench {
    /// The back ends to time, with commas between
    #[arg(long, default_value = "auto", value_delimiter = ',')]
    backend: Vec<Backend>,
    /// Print one JSON object for each program and back end
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    seed: SeedFlag,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
}

impl Bench {
    /// The median milliseconds to compile and to sample, for each back end. They take turns, so that noise hits all alike.
    fn time(&self, terrain: &Terrain) -> Result<Vec<[f64; 2]>> {
        let grid = terrain.grid()?;
        let once = |backend: Backend| {
            let workshop = Workshop { backend, boards: Default::default(), ..terrain.blueprint().workshop.clone() };
            let fresh = terrain.clone().edited(|new| new.workshop = workshop);
            let start = Instant::now();
            black_box(&fresh).compile()?;
            let compiled = start.elapsed();
            black_box(fresh.sample(&grid)?);
            Ok([compiled, start.elapsed() - compiled].map(|time| time.as_secs_f64() * 1e3))
        };
        let round = || self.backend.iter().map(|&backend| once(backend)).collect::<Result<Vec<_>>>();
        round()?;
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.len() < REPEATS.0
            || (rounds.len() < REPEATS.1 && start.elapsed() < PATIENCE * self.backend.len() as u32)
        {
            rounds.push(round()?);
        }
        let median = |backend: usize, part: usize| {
            quantile(&mut rounds.iter().map(|round| round[backend][part]).collect::<Vec<_>>(), 0.5)
        };
        Ok((0..self.backend.len()).map(|backend| [median(backend, 0), median(backend, 1)]).collect())
    }

    pub fn run(self) -> Result<()> {
        let (grid, threads) = (self.grid.view().grid(1024)?, rayon::current_num_threads());
        grid.check_fits_in_memory()?;
        let (programs, mut all) = (self.input.terrains()?, Vec::new());
        let needs = Needs::of(programs.iter().map(|(_, terrain)| terrain));
        self.seed.warn_if_ignored(needs);
        self.grid.warn_if_ignored(needs, false);
        if !self.json {
            console::line(format!(
                "{:>6} {:>7}  {:7} {:>10} {:>10} {:>9}",
                "row", "nodes", "backend", "compile ms", "sample ms", "ns a cell"
            ));
        }
        for (entry, terrain) in &programs {
            let times =
                self.time(&self.grid.shown(self.seed.apply(terrain.clone()), |_| [grid.width(), grid.height()]))?;
            for (backend, &[compile, sample]) in self.backend.iter().zip(&times) {
                let (row, nodes, per_cell) =
                    (entry.row, terrain.program().node_count(), sample * 1e6 / grid.cell_count() as f64);
                console::line(if self.json {
                    let (name, backend) = (&entry.name, backend.to_string());
                    json!({"row": row, "name": name, "backend": backend, "threads": threads, "compile_ms": compile, "sample_ms": sample}).to_string()
                } else {
                    let name = entry.name.as_deref().unwrap_or_default();
                    format!("{row:6} {nodes:7}  {backend:7} {compile:10.3} {sample:10.3} {per_cell:9.2}  {name}")
                        .trim_end()
                        .into()
                });
            }
            all.push(times);
        }

        let (count, size) = (counted(programs.len(), "program"), format!("{}x{}", grid.width(), grid.height()));
        let mut summary =
            format!("\n{count} at {size}, {}, {}; geometric means:", counted(threads, "thread"), Isa::active().name());
        for (index, backend) in self.backend.iter().enumerate() {
            let mean =
                |part: usize| (all.iter().map(|times| times[index][part].ln()).sum::<f64>() / all.len() as f64).exp();
            summary += &format!("\n  {backend:5} {:.3} ms to compile, {:.3} ms to sample", mean(0), mean(1));
        }
        if self.json {
            console::note(summary.trim_start())
        } else {
            console::line(summary)
        }
        Ok(())
    }
}
