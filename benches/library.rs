//! Times what a game calls: point queries, chunks and scoring, on one thread.
//!
//! `cargo bench`

use orogen::{Backend, Goal, Grid, Program, Result, Terrain};
use std::hint::black_box;
use std::time::Instant;

const CORPORA: [(&str, &str); 2] =
    [("thesis", include_str!("../corpus/thesis.csv")), ("evolved", include_str!("../corpus/evolved.csv"))];
const TURNED_FRACTAL: &str = "fractal(0.2*x + 0.15*y, 0.2*y - 0.15*x, 6, 0.5)";
const POINTS: usize = 2000;

/// A median of seven, after a warm-up.
fn nanoseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    let mut times: Vec<_> = (0..8).map(once).skip(1).collect();
    times.sort();
    times[3].as_secs_f64() * 1e9
}

fn point_query(query: impl Fn(f64, f64) -> f64) -> f64 {
    let ask = |k: usize| query(black_box(k as f64 * 0.005), black_box((k * 37 % POINTS) as f64 * 0.005));
    nanoseconds(|| (0..POINTS).map(ask).sum::<f64>()) / POINTS as f64
}

/// One number that needs the height and every part of the normal.
fn sum_with_normal(terrain: &Terrain, x: f64, y: f64) -> f64 {
    let (height, [east, up, south]) = terrain.height_and_normal(x, y);
    (height + east) + (up + south)
}

fn fractal_noise() -> Result<()> {
    let (terrain, grid) = (Terrain::new(&Program::parse(TURNED_FRACTAL)?)?, Grid::new(1000, 1000)?);
    // Multiples of two irrational numbers land all over the view, and no two in a row are near.
    let scatter = |step: f64| (0..grid.cell_count()).map(|k| (k as f64 * step).fract() * 10.0).collect::<Vec<_>>();
    let (xs, ys) = (scatter(std::f64::consts::SQRT_2), scatter(std::f64::consts::E));
    let [scattered, gridded] = [nanoseconds(|| terrain.heights(&xs, &ys)), nanoseconds(|| terrain.sample(&grid))];
    let [height, both] =
        [point_query(|x, y| terrain.height(x, y)), point_query(|x, y| sum_with_normal(&terrain, x, y))];
    println!("{TURNED_FRACTAL}");
    println!("  a point query    {height:6.0} ns, and {:.2}x that with its normal", both / height);
    println!("  scattered points {:6.2} ns each: {:.2}x a cell of a grid", scattered / 1e6, scattered / gridded);
    Ok(())
}

fn measure(program: &Program) -> Result<[f64; 5]> {
    let (terrain, grid, chunk) = (Terrain::new(program)?, Grid::default(), Grid::new(65, 65)?);
    let tree = Terrain::with_backend(program, Backend::Tree)?;
    let (map, mut heights) = (terrain.sample(&grid)?, vec![0.0; chunk.cell_count()]);
    Ok([
        point_query(|x, y| tree.height(x, y)),
        point_query(|x, y| terrain.height(x, y)),
        point_query(|x, y| sum_with_normal(&terrain, x, y)),
        nanoseconds(|| terrain.sample_into(&chunk, &mut heights)) / 1e3,
        nanoseconds(|| map.score(&Goal::default())) / grid.cell_count() as f64,
    ])
}

fn main() -> Result<()> {
    _ = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global();
    for (name, database) in CORPORA {
        let texts = database.lines().filter_map(|row| row.split(';').nth(7));
        let rows = texts.map(|text| measure(&Program::parse(text)?)).collect::<Result<Vec<_>>>()?;
        let mean = |column: usize| (rows.iter().map(|row| row[column].ln()).sum::<f64>() / rows.len() as f64).exp();
        let [tree, jit, normal, chunk, score] = [0, 1, 2, 3, 4].map(mean);
        let slowest_score = rows.iter().map(|row| row[4]).fold(0.0, f64::max);
        println!("{name}, geometric means of {} programs", rows.len());
        println!("  a point query    {jit:6.0} ns by the JIT, {tree:.0} ns by the tree: {:.2}x", tree / jit);
        println!("  with its normal  {normal:6.0} ns: {:.2}x", normal / jit);
        println!("  a 65x65 chunk    {chunk:6.1} µs");
        println!("  scoring at 128²  {score:6.2} ns a cell, and {slowest_score:.2} at worst");
    }
    fractal_noise()
}
