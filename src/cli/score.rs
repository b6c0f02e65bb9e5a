use super::console::{self, rounded};
use super::flags::{GoalFlags, GridFlags, RunFlags};
use super::ignored::{self, Needs, given};
use super::input::InputFlags;
use super::map_flags::MapFlags;
use crate::error::Result;
use crate::files::programs::BATCH;
use crate::grid::{Grid, HeightMap};
use crate::measure::Goal;
use crate::terrain::Terrain;
use serde_json::json;
use std::path::PathBuf;

const DRIFT_SIDE: usize = 512;

/// Measure how much of each terrain is walkable, and its fitness for a goal
#[derive(clap::Args)]
#[command(after_help = "Example:\n  orogen score @thesis --where terminal=T3")]
pub struct Score {
    /// Print one JSON object for each program
    #[arg(long)]
    json: bool,
    /// Measure drift at this finer size, or 0 for none [default: 512, unless there are 1,000 programs or more]
    #[arg(long, value_name = "SIZE")]
    hold_at: Option<usize>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    grid: GridFlags,
    #[command(flatten)]
    goal: GoalFlags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    maps: MapFlags,
}

struct Measured {
    score: crate::measure::Score,
    goal: Goal,
    cells: usize,
    relief: f64,
    drift: Option<f64>,
}

impl Measured {
    fn of(map: &HeightMap, goal: Goal, drift: Option<f64>) -> Result<Self> {
        Ok(Self { score: map.score(&goal)?, goal, cells: map.grid().cell_count(), relief: map.relief(), drift })
    }
}

impl Score {
    fn measure(&self, terrain: &Terrain, is_large: bool) -> Result<Measured> {
        let terrain = self.goal.apply(self.run.apply(terrain.clone()).viewed(self.grid.view()))?;
        let (grid, goal) = (terrain.grid()?, terrain.goal());
        let map = terrain.sample(&grid)?;
        let by_default = !is_large && grid.width().max(grid.height()) < DRIFT_SIDE;
        let finer_side = self.hold_at.or(by_default.then_some(DRIFT_SIDE)).filter(|&side| side > 0);
        let drift = finer_side.map(|side| map.drift(&terrain.sample(&grid.resized(side, side)?)?, goal.slope));
        Measured::of(&map, goal, drift.transpose()?)
    }

    fn warn_of_ignored_flags(&self, needs: Needs, maps: &[PathBuf]) {
        self.input.warn_if_ignored();
        self.grid.warn_if_ignored(needs, true);
        self.goal.warn_if_ignored(needs);
        self.run.warn_if_ignored(needs);
        self.maps.warn_if_ignored(maps, &self.grid);
        if !needs.has_program {
            ignored::warn(given!(self; hold_at), "a height file cannot be sampled more finely, so it has no drift");
        }
    }

    fn show(&self, row: usize, name: Option<&str>, published: Option<f64>, measured: &Measured, is_first: bool) {
        let Measured { score, goal, cells, relief, drift } = *measured;
        if self.json {
            return console::line(json!({
                "row": row,
                "name": name,
                "accessible": score.accessible,
                "edges": score.edges,
                "cells": cells,
                "score": score.score,
                "fitness": score.fitness,
                "published_fitness": published,
                "stencil": goal.stencil,
                "relief": relief,
                "drift": drift,
            }));
        }
        let line = |[row, accessible, edges, fitness, published, relief, drift, stencil, name]: [&str; 9]| {
            let text = format!(
                "{row:>6} {accessible:>17} {edges:>15} {fitness:>9} {published:>9} {relief:>10} {drift:>6}  {stencil:9}  {name}"
            );
            console::line(text.trim_end());
        };
        if is_first {
            line(["row", "accessible", "edges", "fitness", "published", "relief", "drift", "stencil", ""]);
        }
        let share = |count: usize| format!("{count} {:5.1}%", 100.0 * count as f64 / cells as f64);
        let optional =
            |value: Option<f64>, places: usize| value.map_or("-".into(), |value| format!("{value:.places$}"));
        line([
            &row.to_string(),
            &share(score.accessible),
            &share(score.edges),
            &format!("{:.6}", score.fitness),
            &optional(published, 6),
            &rounded(relief),
            &optional(drift, 1),
            &goal.stencil.to_string(),
            name.unwrap_or_default(),
        ]);
    }

    pub fn run(mut self) -> Result<()> {
        self.grid.validate().and(self.goal.over(None))?;
        self.input.expect_size(self.grid.size);
        self.input.expect_size(self.hold_at.map(|side| [side; 2]));
        let mut needs = Needs::default();
        self.hold_at.filter(|&side| side > 0).map(|side| Grid::new(side, side)?.check_fits_in_memory()).transpose()?;
        let (maps, mut shown, mut last_row) = (self.input.take_maps(), 0, 0);
        if !self.input.inputs()?.is_empty() {
            self.input.for_each_terrain(
                |_, terrain, is_large| self.measure(terrain, is_large),
                |entry, measured| {
                    entry.terrain.iter().for_each(|terrain| needs.add_program(terrain));
                    needs.add_goal(measured.goal);
                    self.show(
                        entry.row,
                        entry.name.as_deref(),
                        entry.record.as_ref().map(|record| record.fitness),
                        &measured,
                        shown == 0,
                    );
                    (shown, last_row) = (shown + 1, entry.row);
                },
            )?;
        }
        if shown >= BATCH && self.hold_at.is_none() {
            console::note("drift is left out for so many programs; --hold-at 512 measures it");
        }
        for (path, row) in maps.iter().zip(last_row + 1..) {
            let measured = self
                .maps
                .load(path, self.grid.view())
                .and_then(|(map, goal)| Measured::of(&map, self.goal.over(goal)?, None));
            let Ok(measured) = measured.inspect_err(console::error) else { continue };
            self.show(row, Some(&path.to_string_lossy()), None, &measured, shown == 0);
            needs.add_goal(measured.goal);
            shown += 1;
        }
        if shown > 0 {
            self.warn_of_ignored_flags(needs, &maps);
        }
        Ok(())
    }
}
