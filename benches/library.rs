//! Times what a game calls: point queries, chunks and scoring, on one thread.
//!
//! `cargo bench`

use orogen::{Backend, Goal, Grid, Program, Result, Terrain};
use std::hint::black_box;
use std::time::Instant;

const CORPORA: [(&str, &str); 2] =
    [("thesis", include_str!("../corpus/thesis.csv")), ("evolved", include_str!("../corpus/evolved.csv"))];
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

fn point_query(program: &Program, backend: Backend) -> Result<f64> {
    let terrain = Terrain::with_backend(program, backend)?;
    let height = |k: usize| terrain.height(black_box(k as f64 * 0.005), black_box((k * 37 % POINTS) as f64 * 0.005));
    Ok(nanoseconds(|| (0..POINTS).map(height).sum::<f64>()) / POINTS as f64)
}

fn measure(program: &Program) -> Result<[f64; 4]> {
    let (terrain, grid, chunk) = (Terrain::new(program)?, Grid::default(), Grid::new(65, 65)?);
    let (map, mut heights) = (terrain.sample(&grid)?, vec![0.0; chunk.cell_count()]);
    Ok([
        point_query(program, Backend::Tree)?,
        point_query(program, Backend::Auto)?,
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
        let [tree, jit, chunk, score] = [0, 1, 2, 3].map(mean);
        let slowest_score = rows.iter().map(|row| row[3]).fold(0.0, f64::max);
        println!("{name}, geometric means of {} programs", rows.len());
        println!("  a point query    {jit:6.0} ns by the JIT, {tree:.0} ns by the tree: {:.2}x", tree / jit);
        println!("  a 65x65 chunk    {chunk:6.1} µs");
        println!("  scoring at 128²  {score:6.2} ns a cell, and {slowest_score:.2} at worst");
    }
    Ok(())
}
