//! A 3-D view of the terrain as a block, from the south-east, drawn with a depth buffer.

use super::canvas::Canvas;
use super::palette::{Colour, PAPER, mix};
use super::surface::Surface;
use crate::grid::Grid;

/// The sine and cosine of the turn about the vertical, and of the angle of looking down.
const TURN: (f64, f64) = (0.5, 0.866_025);
const TILT: (f64, f64) = (0.573_576, 0.819_152);
/// The camera's distance and the thickness of the base, in widths of the map.
const DISTANCE: f64 = 2.6;
const BASE: f64 = 0.035;

#[derive(Clone, Copy)]
struct Vertex {
    x: f64,
    y: f64,
    depth: f64,
    colour: Colour,
}

struct Scene {
    canvas: Canvas,
    depths: Vec<f32>,
}

impl Scene {
    fn triangle(&mut self, [a, b, c]: [Vertex; 3]) {
        let side = |p: Vertex, q: Vertex, x: f64, y: f64| (q.x - p.x) * (y - p.y) - (q.y - p.y) * (x - p.x);
        let area = side(a, b, c.x, c.y);
        let covered = |a: f64, b: f64, c: f64, limit: usize| {
            a.min(b).min(c).ceil() as usize..((a.max(b).max(c) + 1.0) as usize).min(limit)
        };
        for y in covered(a.y, b.y, c.y, self.canvas.height) {
            for x in covered(a.x, b.x, c.x, self.canvas.width) {
                let (u, v) = (side(b, c, x as f64, y as f64) / area, side(c, a, x as f64, y as f64) / area);
                let between = |a: f64, b: f64, c: f64| u * a + v * b + (1.0 - u - v) * c;
                let (depth, nearest) =
                    (between(a.depth, b.depth, c.depth) as f32, &mut self.depths[y * self.canvas.width + x]);
                if u >= -1e-9 && v >= -1e-9 && u + v <= 1.0 + 1e-9 && depth < *nearest {
                    *nearest = depth;
                    self.canvas.blend(x, y, [0, 1, 2].map(|k| between(a.colour[k], b.colour[k], c.colour[k])), 1.0);
                }
            }
        }
    }

    /// The band of triangles between two lines of vertices.
    fn strip(&mut self, one: &[Vertex], other: &[Vertex]) {
        for (a, b) in one.windows(2).zip(other.windows(2)) {
            self.triangle([a[0], b[0], a[1]]);
            self.triangle([a[1], b[0], b[1]]);
        }
    }
}

/// The picture's width is the map's longer side in cells, and its height is three quarters of that.
fn width_in_pixels(grid: &Grid) -> usize {
    grid.width().max(grid.height()).clamp(64, 4096)
}

/// It is drawn at twice its size, with a colour and a depth for each pixel, and then halved.
pub fn bytes_needed(grid: &Grid) -> usize {
    let pixels = width_in_pixels(grid).pow(2) * 3 / 4;
    4 * pixels * (3 + size_of::<f32>()) + 3 * pixels
}

pub fn draw(surface: &Surface) -> Canvas {
    let grid = surface.map.grid();
    let (columns, rows, [width, depth]) = (grid.width(), grid.height(), grid.span());
    let pixels = width_in_pixels(grid);
    let canvas = Canvas::from_fn(2 * pixels, 2 * (pixels * 3 / 4), |_, _| PAPER);
    let (middle, scale) = ([canvas.width as f64 * 0.505, canvas.height as f64 * 0.43], canvas.width as f64 * 1.72);
    let vertex = |column: usize, row: usize, elevation: f64, colour: Colour| {
        let east = (column as f64 / (columns - 1) as f64 - 0.5) * (width / width.max(depth));
        let south = (row as f64 / (rows - 1) as f64 - 0.5) * (depth / width.max(depth));
        let (right, near, up) = (east * TURN.1 - south * TURN.0, east * TURN.0 + south * TURN.1, elevation - 0.07);
        let depth = DISTANCE - near * TILT.1 - up * TILT.0;
        let haze = mix(colour, PAPER, (0.16 * (depth - DISTANCE + 0.2)).max(0.0));
        Vertex {
            x: middle[0] + scale * right / depth,
            y: middle[1] + scale * (near * TILT.0 - up * TILT.1) / depth,
            depth,
            colour: haze,
        }
    };

    let mut scene = Scene { depths: vec![f32::INFINITY; canvas.width * canvas.height], canvas };
    let line = |row| {
        (0..columns)
            .map(|column| vertex(column, row, surface.elevation(column, row), surface.lit(column, row)))
            .collect()
    };
    let mut north: Vec<Vertex> = line(0);
    for row in 1..rows {
        let south: Vec<Vertex> = line(row);
        scene.strip(&north, &south);
        north = south;
    }
    let south_wall: Vec<_> = (0..columns).map(|column| (column, rows - 1)).collect();
    let east_wall: Vec<_> = (0..rows).map(|row| (columns - 1, row)).collect();
    for (cells, colour) in [(south_wall, [122.0, 104.0, 88.0]), (east_wall, [84.0, 72.0, 66.0])] {
        let top: Vec<_> =
            cells.iter().map(|&(column, row)| vertex(column, row, surface.elevation(column, row), colour)).collect();
        scene.strip(&top, &cells.iter().map(|&(column, row)| vertex(column, row, -BASE, colour)).collect::<Vec<_>>());
    }
    scene.canvas.halved()
}
