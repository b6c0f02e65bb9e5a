use super::*;
use crate::grid::{Grid, HeightMap};
use crate::math::random::Random;
use crate::terrain::Terrain;
use crate::testing::*;

fn sample(text: &str, grid: &Grid) -> HeightMap {
    Terrain::new(&parse(text)).unwrap().sample(grid).unwrap()
}

/// Cell by cell, straight from the definition.
fn naive_counts(mask: &CellMask) -> Counts {
    let (width, height) = (mask.width() as i64, mask.height() as i64);
    let inside = |(r, c): (i64, i64)| (0..height).contains(&r) && (0..width).contains(&c);
    let (mut seen, mut main) = (std::collections::HashSet::new(), Vec::new());
    for start in (0..height).flat_map(|r| (0..width).map(move |c| (r, c))) {
        let (mut region, mut pending) = (Vec::new(), vec![start]);
        while let Some((r, c)) = pending.pop() {
            if inside((r, c)) && mask.contains(r as usize, c as usize) && seen.insert((r, c)) {
                region.push((r, c));
                pending.extend([(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)]);
            }
        }
        if region.len() > main.len() {
            main = region;
        }
    }
    let members: std::collections::HashSet<_> = main.iter().copied().collect();
    let is_edge = |&&(r, c): &&(i64, i64)| {
        (0..9).map(|k| (r + k / 3 - 1, c + k % 3 - 1)).any(|near| inside(near) && !members.contains(&near))
    };
    Counts { accessible: main.len(), edges: main.iter().filter(is_edge).count() }
}

#[test]
fn regions_match_a_flood_fill() {
    let mut random = Random::keyed(&[1]);
    for _ in 0..300 {
        let (width, height) = (*random.pick(&[2, 5, 63, 64, 65, 128, 200]), 2 + random.below(20));
        let (mut mask, density) = (CellMask::empty(width, height), *random.pick(&[0.0, 0.1, 0.5, 0.6, 0.8, 0.98, 1.0]));
        for cell in (0..width * height).filter(|_| random.chance(density)) {
            mask.row_mut(cell / width)[cell % width / 64] |= 1 << (cell % width % 64);
        }
        assert_eq!(mask.counts(), naive_counts(&mask), "{mask:?}");
    }
}

#[test]
fn a_plane_has_its_slope_and_no_relief() {
    let map = sample("0.3*x + 0.4*y", &Grid::new(37, 9).unwrap());
    assert!((map.slopes(Stencil::Horn)[40] - 50.0).abs() < 1e-9);
    assert!((map.slopes(Stencil::Published)[40] - 22.5_f64.hypot(40.0)).abs() < 1e-9);
    assert!((map.slopes(Stencil::Horn)[0] - 25.0).abs() < 1e-9, "the border repeats");
    assert!(map.relief() < 1e-12);
    assert_eq!(map.steepness(Stencil::Horn).below(steepness_limit(40.0)), map.accessible(40.0, Stencil::Horn));
}

#[test]
fn non_finite_cells_are_never_accessible() {
    let mut heights = vec![0.0; 25];
    heights[12] = f64::INFINITY;
    let map = HeightMap::new(Grid::new(5, 5).unwrap(), heights).unwrap();
    assert_eq!(map.accessible(10.0, Stencil::Horn).counts(), Counts { accessible: 16, edges: 16 });
    let score = sample("nan", &Grid::default()).score(&Goal::default()).unwrap();
    assert_eq!((score.accessible, score.score, score.fitness), (0, f64::INFINITY, 1.0));
}

#[test]
fn a_term_with_no_weight_is_skipped() {
    let goal = Goal { accessible: 100.0, weight: 1.0, ..Goal::default() };
    assert_eq!(sample("1", &Grid::default()).score(&goal).unwrap().score, 0.0);
}

#[test]
fn relief_survives_huge_and_missing_heights() {
    let grid = Grid::default();
    assert!((sample("1e307*sin(x)", &grid).relief() / sample("sin(x)", &grid).relief() / 1e307 - 1.0).abs() < 1e-12);
    assert_eq!(sample("nan", &grid).relief(), 0.0);
    assert!(sample("ifLess(0, x, nan, y)", &grid).relief() < 1e-12);
}

#[test]
fn windows_share_their_cells_exactly() {
    let (grid, text) = (Grid::new(50, 40).unwrap().with_view(7.0, [-1.3, 0.1]).unwrap(), "fbm(x, y, 0.5) + x/y");
    let (whole, part) = (sample(text, &grid), sample(text, &grid.window(13, 21, 9, 2).unwrap()));
    assert_same_bits(&part.heights()[9..], &whole.heights()[22 * 50 + 13..][..9], String::new);
}

#[test]
fn point_queries_match_calculus() {
    let terrain = Terrain::new(&parse("x*x + 3*y")).unwrap();
    assert!((terrain.slope(2.0, 1.0) - 500.0).abs() < 1e-5);
    let expected = [-4.0, 1.0, -3.0].map(|part| part / 26_f64.sqrt());
    assert!(terrain.normal(2.0, 1.0).iter().zip(expected).all(|(ours, exact)| (ours - exact).abs() < 1e-8));
}

#[test]
fn overlap_is_the_shared_share_of_the_larger_inaccessible_area() {
    let mask = |word| {
        let mut mask = CellMask::empty(8, 1);
        mask.row_mut(0)[0] = word;
        mask
    };
    assert_eq!(mask(0b1111_0000).overlap(&mask(0b1110_0111)), 25.0);
    assert_eq!(mask(0b1111_0000).overlap(&mask(0b1111_0000)), 100.0);
}

#[test]
fn a_streamed_quantile_has_the_bits_of_a_sorted_one() {
    let mut random = Random::keyed(&[3]);
    for count in [1, 2, 7, 500] {
        let draw =
            |random: &mut Random| if random.chance(0.5) { *random.pick(&[0.0, 1.5, -1e300]) } else { random.bell() };
        let values: Vec<_> = (0..count).map(|_| draw(&mut random)).collect();
        for share in [0.0, 0.05, 0.5, 0.95, 1.0] {
            let streamed = super::quantile::streamed_quantile(|| values.iter().copied(), count, share);
            assert_eq!(streamed, quantile(&mut values.clone(), share));
        }
    }
}
