//! Streams seamless chunks with levels of detail around a bottle cap that is flicked across the terrain, as in the
//! game Chapas.
//!
//! `cargo run --release --example chunks`

use orogen::{Grid, Result, Terrain};
use std::collections::HashMap;

const TERRAIN: &str = "2.5*fbm(x/24, y/24, 0.42)";
/// A chunk's side in world units, and the cells along it at full detail.
const CHUNK_SIDE: f64 = 16.0;
const FINEST: usize = 64;
/// How many rings of chunks are kept around the player. Each ring has half the detail of the one inside it.
const RINGS: i64 = 2;

type Place = (i64, i64);

struct Chunk {
    cells: usize,
    /// (cells + 1)² heights, row by row.
    heights: Vec<f64>,
}

impl Chunk {
    fn sample(terrain: &Terrain, (east, south): Place, cells: usize) -> Result<Self> {
        // Windows of one grid, with steps that are powers of two, have exactly the same points along a shared edge.
        let level = Grid::new(cells + 1, cells + 1)?.with_view(CHUNK_SIDE, [0.0, 0.0])?;
        let window = level.window(east * cells as i64, south * cells as i64, cells + 1, cells + 1)?;
        let mut heights = vec![0.0; window.cell_count()];
        terrain.sample_into(&window, &mut heights)?;
        let mut chunk = Self { cells, heights };
        chunk.straighten_edges();
        Ok(chunk)
    }

    /// Gives every edge the shape that the coarsest level would, so that no crack opens between levels.
    fn straighten_edges(&mut self) {
        let (side, span) = (self.cells + 1, self.cells / (FINEST >> RINGS));
        for (start, stride) in [(0, 1), (side * self.cells, 1), (0, side), (self.cells, side)] {
            for along in (0..self.cells).filter(|along| along % span > 0) {
                let [from, to] = [0, span].map(|ahead| self.heights[start + (along / span * span + ahead) * stride]);
                self.heights[start + along * stride] = from + (to - from) * ((along % span) as f64 / span as f64);
            }
        }
    }
}

#[derive(Default)]
struct World {
    chunks: HashMap<Place, Chunk>,
}

impl World {
    /// Drops the chunks that are far away or at the wrong detail, and samples the missing ones on other threads.
    fn follow(&mut self, terrain: &Terrain, position: [f64; 2]) -> Result<usize> {
        let [east, south] = position.map(|at| (at / CHUNK_SIDE).floor() as i64);
        let ring = |place: Place| (place.0 - east).abs().max((place.1 - south).abs());
        self.chunks.retain(|&place, chunk| ring(place) <= RINGS && chunk.cells == FINEST >> ring(place));
        let near = (-RINGS..=RINGS).flat_map(|down| (-RINGS..=RINGS).map(move |across| (east + across, south + down)));
        let missing: Vec<_> = near.filter(|place| !self.chunks.contains_key(place)).collect();
        std::thread::scope(|scope| {
            let start = |&place: &Place| scope.spawn(move || Chunk::sample(terrain, place, FINEST >> ring(place)));
            for (&place, job) in missing.iter().zip(missing.iter().map(start).collect::<Vec<_>>()) {
                self.chunks.insert(place, job.join().expect("sampling does not panic")?);
            }
            Ok(missing.len())
        })
    }
}

struct Cap {
    position: [f64; 2],
    velocity: [f64; 2],
}

impl Cap {
    /// Gravity pulls it down the slope, and friction holds it back. Returns whether it is still moving.
    fn slide(&mut self, terrain: &Terrain, seconds: f64) -> bool {
        const GRAVITY: f64 = 9.81;
        const FRICTION: f64 = 0.3;
        let [east, up, south] = terrain.normal(self.position[0], self.position[1]);
        let pushed =
            [self.velocity[0] + GRAVITY * up * east * seconds, self.velocity[1] + GRAVITY * up * south * seconds];
        let kept = (1.0 - FRICTION * GRAVITY * up * seconds / pushed[0].hypot(pushed[1])).max(0.0);
        self.velocity = pushed.map(|part| part * kept);
        self.position = [0, 1].map(|axis| self.position[axis] + self.velocity[axis] * seconds);
        kept > 0.0
    }
}

fn main() -> Result<()> {
    let terrain = Terrain::new(&TERRAIN.parse()?)?;
    let (mut world, mut cap) = (World::default(), Cap { position: [0.0; 2], velocity: [0.0; 2] });
    for turn in 1..=8 {
        cap.velocity = [9.0, if turn % 2 == 0 { 5.0 } else { -7.0 }];
        let mut sampled = 0;
        while cap.slide(&terrain, 1.0 / 60.0) {
            sampled += world.follow(&terrain, cap.position)?;
        }
        let [x, y] = cap.position;
        let (height, slope) = (terrain.height(x, y), terrain.slope(x, y));
        println!(
            "flick {turn}: rests at ({x:5.1}, {y:5.1}), height {height:5.2}, slope {slope:4.1}%; {sampled} chunks sampled"
        );
    }
    Ok(())
}

#[test]
fn neighbouring_chunks_meet_exactly_at_every_level() -> Result<()> {
    let mut world = World::default();
    world.follow(&Terrain::new(&TERRAIN.parse()?)?, [-40.0, 70.0])?;
    assert_eq!(world.chunks.len(), 25);
    for (&(east, south), west) in &world.chunks {
        let Some(next) = world.chunks.get(&(east + 1, south)) else { continue };
        let shared = west.cells.min(next.cells);
        let at = |chunk: &Chunk, along: usize, column: usize| {
            chunk.heights[along * chunk.cells / shared * (chunk.cells + 1) + column]
        };
        assert!((0..=shared).all(|along| at(west, along, west.cells) == at(next, along, 0)));
    }
    Ok(())
}
