//! A terrain as the page draws it.

use super::shown::{QuarryCache, Shown, sample};
use crate::error::{Result, ensure};
use crate::grid::{Grid, HeightMap, resample};
use crate::measure::Goal;
use crate::picture::{Style, Surface};
use crate::program::{Op, Program};
use crate::syntax::Notation;
use crate::terrain::{Terrain, Weakness};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::{Value, json};

const LARGEST_VIEW: usize = 1025;
/// Zooming into a whole map samples it more finely, up to this.
const LARGEST_MAP: usize = 1537;

#[derive(Deserialize)]
pub struct ViewRequest {
    subject: Shown,
    size: usize,
    /// The north-west corner and the side of the part to show, as shares of the whole.
    window: Option<[f64; 3]>,
    /// The slope, accessible and edges percentages, if overlays and a score are wanted.
    goal: Option<[f64; 3]>,
}

/// Heights as 16-bit levels, and how to show them.
pub fn mesh(map: &HeightMap, program: Option<&Program>) -> Value {
    let sea = program.is_some_and(|program| program.uses(Op::Island)).then_some(0.0);
    let surface = Surface::new(map, &Style { sea, ..Style::default() });
    let warnings: Vec<_> = Weakness::all_of(map.extremes(), map.grid(), None).iter().map(Weakness::to_string).collect();
    json!({
        "size": map.grid().width(),
        "levels": BASE64_STANDARD.encode(surface.levels.quantise(map.heights(), u16::to_le_bytes)),
        "low": surface.levels.low,
        "high": surface.levels.high,
        "rise": surface.rise,
        "reach": surface.reach,
        "sea": sea.map(|sea| surface.levels.share(sea)),
        "warnings": warnings,
        "text": program.map(|program| program.to_text(Notation::Infix)),
        "nodes": program.map(Program::node_count),
        "isMap": program.is_none_or(Program::is_map_program),
        "isSeeded": program.is_some_and(Program::draws_on_seed),
    })
}

/// Two bytes a cell: its slope, where 128 is the threshold; and 0 blocked, 1 cut off, 2 in the main region, 3 on its edge.
fn overlays(map: &HeightMap, goal: &Goal) -> String {
    let (open, width) = (map.accessible(goal.slope, goal.stencil), map.grid().width());
    let main = open.main_region();
    let masks = [&open, &main, &main.edges()];
    let cell = |(index, slope): (usize, f64)| {
        [
            (128.0 * slope / goal.slope).min(255.0) as u8,
            masks.iter().filter(|mask| mask.contains(index / width, index % width)).count() as u8,
        ]
    };
    BASE64_STANDARD.encode(map.slopes(goal.stencil).into_iter().enumerate().flat_map(cell).collect::<Vec<_>>())
}

impl ViewRequest {
    fn sample(&self, terrain: Option<&Terrain>, cache: &QuarryCache) -> Result<HeightMap> {
        let (size, [west, north, side]) = (self.size, self.window.unwrap_or([0.0, 0.0, 1.0]));
        let whole = terrain.map(Terrain::grid).transpose()?.unwrap_or_default();
        let extent = whole.span()[0];
        let grid = Grid::new(size, size)?
            .with_view(extent * side, [whole.x(0) + extent * west, whole.y(0) + extent * north])?;
        if let Some(terrain) = terrain.filter(|terrain| !terrain.program().is_map_program()) {
            return sample(terrain, &grid);
        }
        if side >= 1.0 {
            return self.subject.render(size, cache);
        }
        let finer = ((size as f64 / side) as usize).min(LARGEST_MAP);
        let (whole, cells) = (self.subject.render(finer, cache)?, ((side * finer as f64) as usize).max(2));
        let [left, top] = [west, north].map(|share| ((share * finer as f64) as usize).min(finer - cells));
        let part: Vec<_> =
            whole.rows().skip(top).take(cells).flat_map(|row| &row[left..left + cells]).copied().collect();
        HeightMap::new(grid, resample(&part, [cells; 2], [size; 2]))
    }

    pub fn answer(&self, cache: &QuarryCache) -> Result<Value> {
        ensure!(
            self.size <= LARGEST_VIEW,
            "the studio shows at most {LARGEST_VIEW} cells a side",
            "use `orogen sample`"
        );
        let terrain = self.subject.terrain()?;
        let map = self.sample(terrain.as_ref(), cache)?;
        let mut view = mesh(&map, terrain.as_ref().map(Terrain::program));
        if let Some([slope, accessible, edges]) = self.goal {
            let goal = Goal { slope, accessible, edges, ..Goal::default() };
            let (score, percent) = (map.score(&goal)?, 100.0 / map.grid().cell_count() as f64);
            view["overlays"] = overlays(&map, &goal).into();
            view["score"] = json!({
                "accessible": score.accessible as f64 * percent,
                "edges": score.edges as f64 * percent,
                "fitness": score.fitness,
                "relief": map.relief(),
            });
        }
        Ok(view)
    }
}
