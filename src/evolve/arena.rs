//! Maps for strategy games, after Togelius, Preuss and Yannakakis (2010): ten Gaussian hills, with bases and
//! resources in polar coordinates, evolved by NSGA-II.

use super::driver::{Generation, Method, Status, Turn};
use super::nsga::{self, Merit};
use super::stored::Stored;
use super::{Overrides, overrides_of};
use crate::error::Result;
use crate::genome::{Definition, Genome, Tree};
use crate::grid::{Grid, HeightMap};
use crate::math::{self, random::Random, significant};
use crate::measure::{CellMask, Stencil, fitness_of};
use crate::parallel;
use crate::program::{Op, Program};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::f64::consts::TAU;

const HILLS: usize = 10;
/// A hill's x, y, height and two widths.
const HILL_GENES: usize = 5;
/// Sites may not be nearer each other than this share of the map's side, nor hills leave less of it walkable.
const LEAST_GAP: f64 = 0.09;
const LEAST_OPEN: f64 = 0.55;

#[derive(Serialize, Deserialize)]
pub struct Rules {
    /// The cells on each side.
    pub size: usize,
    /// Paths cross only cells below this slope.
    pub slope: f64,
    pub bases: usize,
    pub resources: usize,
    pub population: usize,
    pub generations: usize,
    pub seed: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Arenas {
    pub rules: Rules,
    /// Best first.
    pub population: Vec<Arena>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Cell {
    pub column: usize,
    pub row: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Arena {
    /// Each from 0 to 1: the hills, then an angle and a radius for each base and each resource.
    genes: Vec<f64>,
    pub program: Stored,
    pub bases: Vec<Cell>,
    pub resources: Vec<Cell>,
    /// The shortest walk between any two bases.
    pub base_distance: f64,
    /// How much farther the worst-placed base walks than the best, to its nearest resource, its second nearest and so
    /// on: the mean of those gaps.
    pub unfairness: f64,
    /// The mean height difference between the map and the nearest of its mirror images and its half turn.
    pub asymmetry: f64,
    /// 0 if every site can reach every other, and they and the hills leave room to play.
    pub violation: f64,
}

impl Arena {
    fn merit(&self) -> Merit {
        Merit { objectives: [-self.base_distance, self.unfairness, -self.asymmetry], violation: self.violation }
    }
}

/// The length of the shortest walk from `start` to each cell, by steps between side neighbours. Infinite if none.
pub fn walks_from(start: Cell, open: &CellMask, grid: &Grid) -> Vec<f64> {
    let (width, mut lengths) = (grid.width(), vec![f64::INFINITY; grid.cell_count()]);
    let mut pending = VecDeque::from([(start.column, start.row, 0.0)]);
    while let Some((column, row, length)) = pending.pop_front() {
        if column < width
            && row < grid.height()
            && lengths[row * width + column].is_infinite()
            && open.contains(row, column)
        {
            lengths[row * width + column] = length;
            let around =
                [(column + 1, row), (column.wrapping_sub(1), row), (column, row + 1), (column, row.wrapping_sub(1))];
            pending.extend(around.map(|(column, row)| (column, row, length + grid.step()[0])));
        }
    }
    lengths
}

fn asymmetry(map: &HeightMap) -> f64 {
    let (last, cells) = (map.grid().width() - 1, map.grid().cell_count());
    let against = |[flips_row, flips_column]: [bool; 2]| {
        let flip = |index: usize, flips: bool| if flips { last - index } else { index };
        let gap =
            |(row, column)| (map.at(row, column) - map.at(flip(row, flips_row), flip(column, flips_column))).abs();
        (0..=last).flat_map(|row| (0..=last).map(move |column| (row, column))).map(gap).sum::<f64>() / cells as f64
    };
    [[true, false], [false, true], [true, true]].map(against).into_iter().fold(f64::INFINITY, f64::min)
}

impl Rules {
    pub fn grid(&self) -> Result<Grid> {
        Grid::new(self.size, self.size)
    }

    fn terrain(grid: &Grid, hills: &[f64]) -> Result<Program> {
        let side = grid.span()[0];
        let between = |gene: f64, low: f64, high: f64| significant(side * (low + (high - low) * gene), 4);
        let bell = |axis: Op, start: f64, place: f64, width: f64| {
            let offset = Tree::call(axis, []) - significant(start + side * place, 6);
            let square = Tree::call(Op::Power, [offset / between(width, 0.025, 0.1), 2.0.into()]);
            Tree::call(Op::Exp, [Tree::from(-0.5) * square])
        };
        let hill = |genes: &[f64]| {
            let east = bell(Op::X, grid.x(0), genes[0], genes[3]);
            Tree::from(between(genes[2], 0.02, 0.12)) * east * bell(Op::Y, grid.y(0), genes[1], genes[4])
        };
        let sum = hills.chunks(HILL_GENES).map(hill).reduce(|sum, hill| sum + hill);
        Genome::of(sum.map(|sum| Definition::new("arena", sum))).program()
    }

    fn judge(&self, genes: Vec<f64>) -> Result<Arena> {
        let (hills, places) = genes.split_at(HILLS * HILL_GENES);
        let (grid, side) = (self.grid()?, (self.size - 1) as f64);
        let program = Self::terrain(&grid, hills)?;
        let site = |(index, polar): (usize, &[f64])| {
            // Each base has a sector of its own, in the outer half of the circle.
            let (turn, radius) = if index < self.bases {
                ((index as f64 + polar[0]) / self.bases as f64, 0.5 + 0.5 * polar[1])
            } else {
                (polar[0], polar[1])
            };
            let [column, row] = [math::cos(TAU * turn), math::sin(TAU * turn)]
                .map(|part| (side * (0.5 + 0.46 * radius * part)).round() as usize);
            Cell { column, row }
        };
        let sites: Vec<_> = places.chunks(2).enumerate().map(site).collect();
        let (bases, resources) = sites.split_at(self.bases);
        let map = program.render(&grid, 0)?;
        let open = map.accessible(self.slope, Stencil::Horn).main_region();

        let gap = |a: &Cell, b: &Cell| {
            ((a.column.abs_diff(b.column).pow(2) + a.row.abs_diff(b.row).pow(2)) as f64).sqrt() / side
        };
        let least_gap = LEAST_GAP.min(0.45 / (sites.len() as f64).sqrt());
        let crowding: f64 = (1..sites.len())
            .flat_map(|index| sites[..index].iter().map(move |other| (index, other)))
            .map(|(index, other)| (least_gap - gap(&sites[index], other)).max(0.0))
            .sum();
        let stranded = sites.iter().filter(|site| !open.contains(site.row, site.column)).count();
        let violation =
            stranded as f64 + crowding + (LEAST_OPEN - open.count() as f64 / grid.cell_count() as f64).max(0.0);

        let (mut base_distance, mut to_resources) = (f64::INFINITY, Vec::new());
        for (index, &base) in bases.iter().enumerate().filter(|_| stranded == 0) {
            let walks = walks_from(base, &open, &grid);
            let walk = |site: &Cell| walks[site.row * grid.width() + site.column];
            base_distance = bases[..index].iter().map(walk).fold(base_distance, f64::min);
            let mut lengths: Vec<_> = resources.iter().map(walk).collect();
            lengths.sort_by(f64::total_cmp);
            to_resources.push(lengths);
        }
        let spread = |rank: usize| {
            let lengths = || to_resources.iter().map(|lengths| lengths[rank]);
            (lengths().fold(0.0, f64::max) - lengths().fold(f64::INFINITY, f64::min)).max(0.0)
        };
        let unfairness = (0..self.resources).map(spread).sum::<f64>() / self.resources as f64;
        let (bases, resources, base_distance) =
            (bases.into(), resources.into(), if stranded == 0 { base_distance } else { 0.0 });
        Ok(Arena {
            program: Stored(program),
            bases,
            resources,
            base_distance,
            unfairness,
            asymmetry: asymmetry(&map),
            violation,
            genes,
        })
    }

    /// Uniform crossover of two winners of binary tournaments, then a few genes moved a little.
    fn child(&self, ranked: &[Arena], random: &mut Random) -> Vec<f64> {
        let length = HILLS * HILL_GENES + 2 * (self.bases + self.resources);
        if ranked.is_empty() {
            return (0..length).map(|_| random.unit()).collect();
        }
        let [a, b] = [(); 2].map(|()| &ranked[random.below(ranked.len()).min(random.below(ranked.len()))].genes);
        let share_of_b = if random.chance(0.5) { 0.0 } else { 0.3 };
        let gene = |(&a, &b): (&f64, &f64)| {
            let gene = if random.chance(share_of_b) { b } else { a };
            if random.chance(4.0 / length as f64) { (gene + 0.12 * random.bell()).clamp(0.0, 1.0) } else { gene }
        };
        a.iter().zip(b).map(gene).collect()
    }
}

impl Method for Arenas {
    const NAME: &str = "arena";
    type Answer = Arena;

    fn step(&mut self, turn: &mut Turn) -> Result<Generation> {
        let (rules, generation) = (&self.rules, turn.generation as u64);
        let child = |slot: usize| {
            rules.judge(rules.child(&self.population, &mut Random::keyed(&[rules.seed, generation, slot as u64])))
        };
        let children = parallel::map(rules.population, child).into_iter().collect::<Result<Vec<_>>>()?;
        let summary = Generation::of(children.iter().map(|child| (child.program.node_count(), child.violation)));
        self.population = nsga::survivors(&[&self.population[..], &children].concat(), rules.population, Arena::merit);
        Ok(summary)
    }

    fn status(&self, made: usize) -> Status {
        let best = self.population.first().map_or(1.0, |best| fitness_of(best.violation));
        let found = self.population.iter().filter(|arena| arena.violation == 0.0).count();
        Status { best, found, most_generations: self.rules.generations + 1, is_finished: made > self.rules.generations }
    }

    /// The playable arenas that no other beats on all three objectives.
    fn answers(&self) -> Result<Vec<Arena>> {
        let playable: Vec<_> = self.population.iter().filter(|arena| arena.violation == 0.0).cloned().collect();
        Ok(nsga::front(&playable, Arena::merit))
    }

    fn settings(&self) -> Overrides {
        overrides_of(&self.rules)
    }

    fn set_generations(&mut self, generations: usize) {
        self.rules.generations = generations;
    }
}
