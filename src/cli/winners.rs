//! What `evolve` and `tune` say of their results.

use super::brief::{add_survey, describe};
use super::console::{self, counted};
use crate::evolve::Settings;
use crate::evolve::winner::{self, Landscape, Winner};
use serde_json::{Value, json};

/// `effort` is the last generation, the nodes scored and the seconds.
pub fn to_json(winner: &Winner, settings: &Settings, effort: (usize, u64, f64)) -> Value {
    let Winner { program, score, relief, drift, landscape } = winner;
    let mut object = json!({
        "program": landscape.as_ref().map_or_else(|| program.to_string(), |landscape| landscape.fitted.text()),
        "fitness": score.fitness,
        "accessible": score.accessible,
        "edges": score.edges,
        "stencil": settings.stencil,
        "relief": relief,
        "drift": drift,
        "cost": landscape.is_none().then(|| winner::cost(program)),
        "generations": effort.0,
        "nodes": program.node_count(),
        "nodes_scored": effort.1,
        "seconds": effort.2,
    });
    if let Some(Landscape { realism, survey, .. }) = landscape {
        object["cells"] = json!(settings.size[0] * settings.size[1]);
        object["land_distance"] = json!(realism.map(|realism| realism[0]));
        object["ponded"] = json!(realism.map(|realism| realism[1]));
        add_survey(&mut object, survey);
    }
    object
}

pub fn summary(winner: &Winner, settings: &Settings) -> String {
    let Winner { program, score, relief, .. } = winner;
    let Some(Landscape { realism, .. }) = winner.landscape else {
        let nodes = counted(program.node_count(), "node");
        return format!("fitness {} ({}), relief {relief:.2}, {nodes}", score.fitness, settings.stencil);
    };
    let walkable = 100.0 * score.accessible as f64 / (settings.size[0] * settings.size[1]) as f64;
    let realism = realism.map(|[distance, _]| format!(", distance from real land {distance:.2}")).unwrap_or_default();
    format!("{walkable:.1}% walkable, relief {}{realism}", console::rounded(*relief))
}

/// How it meets the brief, and whatever it misses.
pub fn review(winner: &Winner, settings: &Settings) {
    let lines = winner.landscape.iter().flat_map(|landscape| describe(&landscape.survey, &settings.brief()));
    lines.for_each(|line| console::note(format!("  {line}")));
    winner.misses(settings).iter().for_each(|miss| console::warn(format!("the goal was not met: {miss}")));
    if let Some(Landscape { dry_border, .. }) = winner.landscape
        && settings.is_island()
        && dry_border > 0.0
    {
        let share = dry_border.ceil();
        console::warn(format!(
            "the island runs off the map: {share}% of the border is dry. `shore` puts sea all round."
        ));
    }
}
