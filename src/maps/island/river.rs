//! River agents, which climb from the shore toward a crest and then dig their way back down.

use super::Controls;
use super::board::{Board, Point, SHORE, SIDE, neighbours};
use crate::math::random::Random;

const ATTEMPTS: usize = 60;
/// The least fall from one cell of a river to the next.
const FALL: f64 = 1e-5;
/// How far the valley's sides reach, in cells.
const VALLEY: f64 = 14.0;

pub fn dig(board: &mut Board, crests: &[Point], controls: Controls, random: &mut Random) -> Vec<Vec<usize>> {
    let (mut rivers, mut is_taken) = (Vec::new(), vec![false; SIDE * SIDE]);
    for _ in 0..controls.rivers {
        let long_enough = |course: &Vec<usize>| length(course) >= controls.river_length * (SIDE - 1) as f64;
        let courses = (0..ATTEMPTS).filter_map(|_| climb(board, crests, &is_taken, random).filter(long_enough));
        let Some(course) = courses.take(6).max_by_key(Vec::len) else { continue };
        carve(board, &course);
        course.iter().flat_map(|&cell| Point::of(cell).disc(VALLEY)).for_each(|(cell, _)| is_taken[cell] = true);
        rivers.push(course);
    }
    // Carving one bend can lower the ground of another, so each bed is levelled last.
    for course in &rivers {
        for pair in course[..course.len() - 1].windows(2) {
            board.heights[pair[1]] = board.heights[pair[1]].min(board.heights[pair[0]] * (1.0 - 1e-6));
        }
    }
    rivers
}

fn length(course: &[usize]) -> f64 {
    course.windows(2).map(|pair| Point::of(pair[0]).distance(Point::of(pair[1]))).sum()
}

/// A course from its source to the sea, found from the sea upward. It keeps to low ground, and wanders.
fn climb(board: &Board, crests: &[Point], is_taken: &[bool], random: &mut Random) -> Option<Vec<usize>> {
    let (mouth, target) = (*random.pick(&board.shore), *random.pick(crests));
    let mut course = vec![neighbours(mouth).find(|&cell| board.is_sea[cell])?, mouth];
    let (mut point, mut bend, mut highest) = (Point::of(mouth), 0.0_f64, 0.0_f64);
    while point.distance(target) > 12.0 && highest < 0.5 {
        let ahead = Point((target.0 - point.0) / point.distance(target), (target.1 - point.1) / point.distance(target));
        let beside = |side: f64| board.heights[Point(point.0 - side * ahead.1, point.1 + side * ahead.0).cell()];
        let downhill = if board.inland[point.cell()] > 12.0 { beside(-3.0) - beside(3.0) } else { 0.0 };
        bend = (0.95 * bend + 0.2 * random.bell() + 4.0 * downhill).clamp(-1.5, 1.5);
        let stride = 0.7 / (1.0 + bend * bend).sqrt();
        point = Point(point.0 + stride * (ahead.0 - bend * ahead.1), point.1 + stride * (ahead.1 + bend * ahead.0));
        let cell = point.cell();
        if !board.is_land(cell) || is_taken[cell] {
            return None;
        }
        // Past a ridge, the ground falls toward another coast.
        if board.heights[cell] < highest - 0.03 {
            break;
        }
        highest = highest.max(board.heights[cell]);
        match course.iter().position(|&visited| visited == cell) {
            Some(earlier) => course.truncate(earlier + 1),
            None => course.push(cell),
        }
    }
    course.reverse();
    (!is_taken[mouth]).then_some(course)
}

/// Lowers a wedge along the course, which widens toward the sea.
fn carve(board: &mut Board, course: &[usize]) {
    let ground: Vec<f64> = course.iter().map(|&cell| board.heights[cell]).collect();
    let mut bed = f64::INFINITY;
    for (step, &cell) in course.iter().enumerate() {
        let progress = step as f64 / course.len() as f64;
        let depth = 0.06 * (0.15 + 4.0 * progress).min(1.0);
        bed = (bed - FALL).min(ground[step] - depth).max(SHORE + FALL * (course.len() - step) as f64);
        for (near, distance) in Point::of(cell).disc(VALLEY) {
            let bank = (distance - 0.4 - 1.6 * progress).max(0.0);
            board.reshape(near, |height| height.min(bed + 0.011 * bank / (1.0 - distance / VALLEY)));
        }
    }
}
