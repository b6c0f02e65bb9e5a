use super::*;
use crate::grid::{Grid, tabulate};
use crate::measure::distances;

/// 100 m across, at this many cells.
fn map(side: usize, height: impl Sync + Fn(f64, f64) -> f64) -> HeightMap {
    let grid = Grid::new(side, side).unwrap().with_view(100.0, [0.0; 2]).unwrap();
    HeightMap::new(grid, tabulate([side; 2], |column, row| height(grid.x(column), grid.y(row)))).unwrap()
}

fn walker(radius: f64) -> Walker {
    Walker { slope: 70.0, radius, sea: None }
}

/// A wall from x = 59 to 62, with a gate of 4 m between its feet.
fn gated(x: f64, y: f64) -> f64 {
    if (60.0..=61.0).contains(&x) && (y - 50.0).abs() >= 3.0 { 10.0 } else { 0.0 }
}

#[test]
fn a_plain_loses_only_the_radius_at_its_border() {
    for (side, radius) in [(101, 0.5), (34, 0.5), (401, 2.0), (51, 0.0)] {
        let regions = walker(radius).regions_of(&map(side, |x, y| 0.3 * x - 0.6 * y)).unwrap();
        let expected = (100.0 - 2.0 * radius).powi(2) / 100.0;
        // Each of the four edges is placed to a thirty-second of a cell.
        let resolution = 4.0 * (100.0 / (side - 1) as f64) / 32.0;
        assert!((regions.main_share() - expected).abs() <= resolution, "{side}: {}", regions.main_share());
        // The mask may leave out the border's cells, if the walker can stand on no part of them.
        let cells = (expected / 100.0 * (side * side) as f64).round() as usize;
        assert!(regions.main_mask().count().abs_diff(cells) < 2 * side, "{side}");
    }
    assert_eq!(walker(0.5).regions_of(&map(33, |x, y| 0.5 * (x + y))).unwrap().main(), None);
}

#[test]
fn a_gate_lets_through_only_who_fits() {
    let share = |radius| walker(radius).regions_of(&map(101, gated)).unwrap().main_share();
    assert!(share(1.8) > 85.0 && (share(2.2) - (59.0 - 4.4) * (100.0 - 4.4) / 100.0).abs() < 0.3);
    let passes =
        narrowest_passes(&walker(0.5).obstacles_of(&map(101, gated)), &[[20, 20], [80, 70], [20, 80], [60, 9]]);
    let widths: Vec<_> = passes.iter().map(|(_, width)| width.round()).collect();
    assert_eq!([widths[0], widths[2], widths[3]], [4.0, 0.0, 4.0]);
    assert!(widths[1] > 38.0);
}

#[test]
fn a_round_pond_takes_its_area_and_a_margin() {
    let pond = map(201, |x, y| 0.01 * (x - 50.0).hypot(y - 50.0));
    let regions = Walker { sea: Some(0.2), ..walker(3.0) }.regions_of(&pond).unwrap();
    assert!((regions.main_share() - (94.0 * 94.0 - std::f64::consts::PI * 23.0 * 23.0) / 100.0).abs() < 0.3);
}

#[test]
fn distances_are_those_of_the_nearest_cell() {
    let (marked, step) = ([3, 58, 59, 140], [2.0, 0.5]);
    for (cell, found) in distances([13, 12], step, |cell| marked.contains(&cell)).into_iter().enumerate() {
        let to = |other: &usize| {
            ((cell % 13).abs_diff(other % 13) as f64 * 2.0).hypot((cell / 13).abs_diff(other / 13) as f64 * 0.5)
        };
        assert!((f64::from(found) - marked.iter().map(to).fold(f64::MAX, f64::min)).abs() < 1e-5);
    }
}
