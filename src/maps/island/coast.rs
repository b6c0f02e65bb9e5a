//! Coastline agents, which spend one token for each cell that they raise from the sea.

use super::board::{Point, SIDE, neighbours, open_sea, texture};
use crate::math::random::Random;
use crate::program::Op;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

/// An agent with more tokens than this share of the budget divides in two.
const LARGEST_SHARE: usize = 24;
/// The sea that is left around the map, in cells.
const MARGIN: f64 = 6.0;

struct Coast {
    is_land: Vec<bool>,
    /// Makes some water easier to fill, which gives bays and headlands.
    shallows: Vec<f64>,
}

fn to_border(point: Point) -> f64 {
    point.0.min(point.1).min((SIDE - 1) as f64 - point.0.max(point.1))
}

/// Exactly `tokens` cells of land.
pub fn raise_land(tokens: usize, random: &mut Random) -> Vec<bool> {
    let mut coast = Coast { is_land: vec![false; SIDE * SIDE], shallows: texture(Op::Fbm, 6.0, random) };
    let mut left = tokens;
    // Agents leave pools between them. Those are filled between waves, from the same budget.
    for wave in [0.5, 0.6, 0.7, 0.8, 1.0] {
        let mut agents = vec![(left as f64 * wave) as usize];
        left -= agents[0];
        while let Some(budget) = agents.pop() {
            if budget > tokens / LARGEST_SHARE {
                agents.extend([budget / 2, budget - budget / 2]);
            } else if budget > 0 {
                // An agent that was hemmed in hands its tokens on.
                agents.push(coast.spend(budget, random));
            }
        }
        let is_sea = open_sea(&coast.is_land);
        for (is_land, _) in
            coast.is_land.iter_mut().zip(is_sea).filter(|(is_land, is_sea)| !**is_land && !is_sea).take(left)
        {
            (*is_land, left) = (true, left - 1);
        }
    }
    coast.is_land
}

impl Coast {
    /// Walks from the middle in a random direction to the water's edge. Of a few such walks, the shortest wins.
    fn find_start(&self, random: &mut Random) -> Point {
        let middle = Point(SIDE as f64 / 2.0, SIDE as f64 / 2.0);
        let walk = |heading: f64| {
            let mut steps = (0..2 * SIDE).map(|step| middle.moved(heading, step as f64 / 2.0));
            steps.find(|point| !self.is_land[point.cell()]).unwrap_or(middle)
        };
        let [a, b] = [(); 2].map(|()| walk(random.between(0.0, TAU)));
        if to_border(a) > to_border(b) { a } else { b }
    }

    /// Raises the best-scoring cell on the agent's frontier, again and again. Returns the tokens left.
    fn spend(&mut self, mut tokens: usize, random: &mut Random) -> usize {
        let (start, reach) = (self.find_start(random), (tokens as f64).sqrt());
        let heading = random.between(0.0, TAU);
        let (attractor, repulsor) =
            (start.moved(heading, reach), start.moved(heading + random.between(2.0, 4.3), reach));
        let mut frontier = BinaryHeap::from([(0, start.cell())]);
        while tokens > 0
            && let Some((_, cell)) = frontier.pop()
        {
            if self.is_land[cell] || to_border(Point::of(cell)) < MARGIN {
                continue;
            }
            self.is_land[cell] = true;
            tokens -= 1;
            frontier.extend(neighbours(cell).filter(|&next| !self.is_land[next]).map(|next| {
                let point = Point::of(next);
                let pull = 0.3 * (point.distance(repulsor) - point.distance(attractor)) - point.distance(start);
                ((1000.0 * (pull + 110.0 * self.shallows[next] - 3000.0 / (to_border(point) + 1.0))) as i64, next)
            }));
        }
        tokens
    }
}
