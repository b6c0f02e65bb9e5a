use super::*;
use crate::measure::quantile;

fn map(height: impl Fn(f64, f64) -> f64) -> HeightMap {
    let heights = (0..SIDE * SIDE).map(|cell| height((cell % SIDE) as f64, (cell / SIDE) as f64)).collect();
    HeightMap::new(Grid::new(SIDE, SIDE).unwrap(), heights).unwrap()
}

fn from_middle(x: f64, y: f64) -> f64 {
    (x - 128.0).hypot(y - 128.0)
}

#[test]
fn a_bowl_holds_water_up_to_its_lowest_rim_and_a_hill_holds_none() {
    // The nearest side is 127 cells from the bottom, and the last 0.1 / 0.27 of a cell is too shallow to count.
    let expected = std::f64::consts::PI * (127.0 - 0.37_f64).powi(2) / (SIDE * SIDE) as f64;
    assert!((Land::of(&map(from_middle)).unwrap().ponded - expected).abs() < 0.002);
    assert_eq!(Land::of(&map(|x, y| -from_middle(x, y))).unwrap().ponded, 0.0);
}

#[test]
fn every_cell_drains_to_the_border_and_a_valley_gathers_them() {
    let land = Unscaled::of(&map(|x, y| (x - 128.0).abs() + 0.1 * y));
    let catchments = Drainage::of(&land).catchments;
    let inner: u32 = land.inner_cells(1).map(|cell| catchments[cell]).sum();
    assert_eq!(catchments.iter().sum::<u32>() - inner, (SIDE * SIDE) as u32);
    assert!(catchments[128] as usize > SIDE * SIDE * 2 / 3, "{}", catchments[128]);
}

#[test]
fn simple_shapes_have_their_landforms() {
    let form = |height: fn(f64, f64) -> f64| Landform::at(&Unscaled::of(&map(height)), 128 * SIDE + 128, 1);
    // Each side is curved, since GRASS's rule calls a direction level if its rise never changes.
    assert_eq!(form(|x, y| from_middle(x, y).powf(1.1)), Landform::Pit);
    assert_eq!(form(|x, y| -from_middle(x, y).powf(1.1)), Landform::Peak);
    assert_eq!(form(|x, _| (x - 128.0).abs().powf(1.1)), Landform::Valley);
    assert_eq!(form(|x, y| -(x - y).abs().powf(1.1)), Landform::Ridge);
    assert_eq!(form(|x, _| x * x), Landform::Slope);
    assert_eq!(form(|x, _| (x - 128.0).max(0.0).powf(1.1)), Landform::Footslope);
    assert_eq!(form(|x, _| (x - 150.0).max(0.0)), Landform::Flat);
}

#[test]
fn only_shape_counts() {
    let hills = |x: f64, y: f64| (x / 9.0).sin() * (y / 14.0 + x / 31.0).cos() + (y / 5.0).sin() / 7.0;
    let distance = Land::of(&map(hills)).unwrap().distance;
    for (scale, offset) in [(1e-200, 0.0), (1e308, 0.0), (3.0, 1e4)] {
        let found = Land::of(&map(|x, y| scale * hills(x, y) + offset)).unwrap().distance;
        assert!((found - distance).abs() < 1e-3, "{scale}: {found}, not {distance}");
    }
}

#[test]
fn level_land_and_holes_have_no_shape() {
    assert!(Land::of(&map(|_, _| 2.0)).is_none() && Land::of(&map(|x, _| x.min(20.0))).is_none());
    assert!(Land::of(&map(|x, y| x / (y - 9.0))).is_none());
    assert!(Land::of(&map(|x, _| x)).unwrap().distance > 3.0);
}

#[test]
fn nine_in_ten_real_windows_are_within_one_of_other_places() {
    let mut distances = yardstick::REAL.distances_between_places();
    assert_eq!((distances.len(), distances.iter().filter(|&&distance| distance <= 1.0).count()), (91, 82));
    assert!((quantile(&mut distances, 0.5) - 0.63).abs() < 0.005);
}
