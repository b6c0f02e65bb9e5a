//! The mountain, hill, smoothing and beach agents.

use super::board::{Board, Point, SIDE, neighbours, texture};
use crate::maps::filters;
use crate::math::random::Random;
use crate::program::Op;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

/// How far a ridge agent moves in one step, in cells.
const STRIDE: f64 = 3.0;
/// Ground above this is left alone by beach agents.
const BEACH_LIMIT: f64 = 0.07;

/// A mountain or hill agent.
#[derive(Clone, Copy)]
struct Ridge {
    start: Point,
    heading: f64,
    steps: usize,
    height: f64,
    width: f64,
    has_foothills: bool,
}

impl Ridge {
    /// Zigzags along, raising a wedge at each step. Returns the points of the crest.
    fn walk(self, board: &Board, rise: &mut [f64], random: &mut Random) -> Vec<Point> {
        let (mut point, mut turn, mut crest) = (self.start, 0.0, Vec::new());
        for step in 0..self.steps {
            if !board.is_land(point.cell()) {
                break;
            }
            let progress = step as f64 / self.steps as f64;
            let profile =
                if self.has_foothills { 0.6 + 1.6 * progress * (1.0 - progress) } else { 1.0 - 0.7 * progress };
            let height = self.height * profile * random.between(0.92, 1.0);
            for (cell, distance) in point.disc(self.width) {
                let share = 1.0 - distance / self.width;
                rise[cell] = rise[cell].max(height * share * (0.3 + 0.7 * share));
            }
            if step % 6 == 5 {
                turn = random.between(-FRAC_PI_4, FRAC_PI_4);
            }
            if self.has_foothills && step % 7 == 3 {
                let heading = self.heading + turn + random.pick(&[-FRAC_PI_2, FRAC_PI_2]);
                let (steps, height, width) = (10 + random.below(12), 0.8 * height, 0.55 * self.width);
                Self { start: point, heading, steps, height, width, has_foothills: false }.walk(board, rise, random);
            }
            crest.push(point);
            point = point.moved(self.heading + turn, STRIDE);
        }
        crest
    }
}

/// Runs `count` mountain agents and some hill agents. Returns points on the highest crests.
pub fn raise_mountains(board: &mut Board, count: usize, random: &mut Random) -> Vec<Point> {
    let (mut rise, mut crests) = (vec![0.0; SIDE * SIDE], Vec::new());
    for agent in 0..count + 14 {
        let is_mountain = agent < count;
        let ridge = Ridge {
            start: board.land_point(if is_mountain { 4 } else { 1 }, random),
            heading: random.between(0.0, TAU),
            steps: if is_mountain { 30 + random.below(25) } else { 6 + random.below(10) },
            height: if is_mountain { random.between(0.6, 0.95) } else { random.between(0.1, 0.25) },
            width: if is_mountain { random.between(48.0, 64.0) } else { random.between(22.0, 36.0) },
            has_foothills: is_mountain,
        };
        let crest = ridge.walk(board, &mut rise, random);
        crests.extend(crest.into_iter().filter(|_| is_mountain || count == 0));
    }
    // Blend the wedges, then give back the detail that this loses.
    let (rise, crags) = (filters::smooth(&rise, [SIDE; 2]), texture(Op::Ridged, 11.0, random));
    for cell in 0..SIDE * SIDE {
        let fade = (board.inland[cell] / 30.0).min(1.0);
        board.reshape(cell, |height| height + rise[cell] * (0.45 + 0.75 * crags[cell]) * fade * (2.0 - fade));
    }
    crests
}

/// Agents that wander near where they start, averaging each cell with those around it.
pub fn smooth(board: &mut Board, random: &mut Random) {
    for _ in 0..150 {
        let home = board.land_point(1, random).cell();
        for _visit in 0..4 {
            let mut cell = home;
            for _ in 0..200 {
                let around = |reach: usize| [cell - reach, cell + reach, cell - reach * SIDE, cell + reach * SIDE];
                let sum = |reach| around(reach).iter().map(|&near| board.heights[near]).sum::<f64>();
                let (others, next) = (2.0 * sum(1) + sum(2), *random.pick(&around(1)));
                board.reshape(cell, |height| (4.0 * height + others) / 16.0);
                cell = if board.is_land(next) { next } else { cell };
            }
        }
    }
}

/// Agents that walk the shore, lowering the low ground beside it to a narrow range of heights.
pub fn flatten_beaches(board: &mut Board, random: &mut Random) {
    const DEPTH: f64 = 14.0;
    for _ in 0..board.shore.len() / 120 {
        let mut cell = *random.pick(&board.shore);
        for _ in 0..12 {
            for (near, distance) in Point::of(cell).disc(DEPTH) {
                let sand = random.between(0.003, 0.005);
                board.reshape(near, |height| {
                    let pull = 0.5 * (1.0 - distance / DEPTH) * (1.0 - height / BEACH_LIMIT).max(0.0);
                    height + (sand - height) * pull
                });
            }
            let is_shore = |&near: &usize| board.is_land(near) && neighbours(near).any(|next| board.is_sea[next]);
            let nearby: Vec<_> = Point::of(cell).disc(8.0).map(|near| near.0).filter(is_shore).collect();
            cell = *random.pick(&nearby);
        }
    }
}
