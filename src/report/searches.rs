//! Charts of single searches: how they converged, and the fronts that they found.

use super::chart::{Chart, Form, Line, Point};
use crate::error::Result;
use crate::evolve::log::Step;
use crate::evolve::winner::cost;
use crate::terrain::Terrain;
use serde::Serialize;

#[derive(Serialize)]
pub struct Convergence {
    pub name: String,
    pub generations: Vec<Step>,
}

/// What `evolve --pareto` trades off.
#[derive(Serialize)]
pub struct Member {
    fitness: f64,
    relief: f64,
    /// The modelled nanoseconds for each cell.
    cost: f64,
}

#[derive(Serialize)]
pub struct Front {
    name: String,
    members: Vec<Member>,
}

impl Front {
    pub fn of(name: String, terrains: &[Terrain]) -> Result<Self> {
        let measure = |terrain: &Terrain| {
            terrain.program().require_pointwise("fronts").and(terrain.program().require_no_board("a front"))?;
            let (map, cost) = (terrain.sample(&terrain.grid()?)?, cost(terrain.program()) as f64 / 10.0);
            Ok(Member { fitness: map.score(&terrain.goal())?.fitness, relief: map.relief(), cost })
        };
        Ok(Self { name, members: terrains.iter().map(measure).collect::<Result<_>>()? })
    }
}

fn chart(name: &str, title: &str, [x, y]: [&str; 2], form: Form, lines: Vec<Line>) -> Chart {
    Chart {
        name: name.into(),
        title: format!("{title}: {y} against {x}"),
        axes: [x.into(), y.into()],
        form,
        lines,
        span: None,
    }
}

pub fn convergence(logs: &[Convergence]) -> Vec<Chart> {
    let draw = |name, axes, form, point: fn(&Step) -> Point| {
        let line =
            |log: &Convergence| Line { label: log.name.clone(), points: log.generations.iter().map(point).collect() };
        chart(name, "Convergence", axes, form, logs.iter().map(line).collect())
    };
    vec![
        draw("best-by-generation", ["generation", "best fitness"], Form::Descents, |at| {
            Point::at(at.generation, at.best_fitness)
        }),
        draw("best-by-work", ["nodes scored", "best fitness"], Form::Descents, |at| {
            Point::at(at.nodes_scored, at.best_fitness)
        }),
        draw("mean-by-generation", ["generation", "mean fitness"], Form::Lines, |at| {
            Point::at(at.generation, at.mean_fitness)
        }),
        draw("size-by-generation", ["generation", "mean nodes"], Form::Lines, |at| {
            Point::at(at.generation, at.mean_nodes)
        }),
    ]
}

pub fn fronts(fronts: &[Front]) -> Vec<Chart> {
    let draw = |name, axes, point: fn(&Member) -> Point| {
        let line =
            |front: &Front| Line { label: front.name.clone(), points: front.members.iter().map(point).collect() };
        chart(name, "Pareto front", axes, Form::Dots, fronts.iter().map(line).collect())
    };
    vec![
        draw("front-fitness-relief", ["fitness", "relief"], |at| Point::at(at.fitness, at.relief)),
        draw("front-fitness-cost", ["fitness", "cost (ns a cell)"], |at| Point::at(at.fitness, at.cost)),
        draw("front-relief-cost", ["relief", "cost (ns a cell)"], |at| Point::at(at.relief, at.cost)),
    ]
}
