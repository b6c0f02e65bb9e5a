//! The parts of a map that a walker can reach from each other: triangles that are joined by sides with room to pass.

use super::Obstacles;
use super::shadows::{AREAS, DIAGONAL, NORTH_SIDE, WEST_SIDE, WHOLE, bits_where, points};
use crate::measure::CellMask;
use crate::measure::region::Groups;

/// The points that stand for a square's area.
const POINTS: usize = 16;
const NONE: u32 = u32::MAX;

pub struct Regions {
    size: [usize; 2],
    shadows: Vec<u32>,
    /// The first triangle of each run of joined ones in a row, and the region of that run.
    starts: Vec<u32>,
    regions: Vec<u32>,
    /// In points, by region. Most numbers are no region's, and have none.
    areas: Vec<u64>,
    /// By region, the square in the middle of its longest run.
    hearts: Vec<u32>,
}

impl Regions {
    pub fn of(obstacles: &Obstacles, radius: f64) -> Self {
        let (shadows, [width, _]) = (obstacles.shadows(radius), obstacles.size);
        let (mut starts, mut areas, mut links) = (Vec::new(), Vec::<u64>::new(), Vec::new());
        // The run of each column's south-west triangle in the row above.
        let mut above = vec![NONE; width];
        for (row, words) in shadows.chunks(width).enumerate() {
            let mut run = NONE;
            for (column, (&word, above)) in words.iter().zip(&mut above).enumerate() {
                let north = std::mem::replace(above, NONE);
                if word == WHOLE {
                    run = NONE;
                    continue;
                }
                if word == 0 && run != NONE {
                    // Most squares are wholly open, and only lengthen a run.
                    areas[run as usize] += POINTS as u64;
                    *above = run;
                } else {
                    for (half, side) in [WEST_SIDE, DIAGONAL].into_iter().enumerate() {
                        if run == NONE || word & side == side {
                            run = starts.len() as u32;
                            starts.push((2 * (row * width + column) + half) as u32);
                            areas.push(0);
                        }
                        areas[run as usize] += u64::from((!word & AREAS[half]).count_ones());
                        *above = if half == 0 { run } else { *above };
                    }
                }
                if north != NONE && word & NORTH_SIDE != NORTH_SIDE && links.last() != Some(&[north, run]) {
                    links.push([north, run]);
                }
            }
        }
        let mut groups = Groups { parents: (0..starts.len() as u32).collect() };
        links.into_iter().for_each(|[north, south]| groups.join(north, south));
        let regions: Vec<_> = (0..starts.len() as u32).map(|run| groups.root(run)).collect();
        let (mut hearts, mut longest) = (vec![0; starts.len()], vec![0; starts.len()]);
        let mut totals = vec![0; starts.len()];
        for ((&region, &start), &area) in regions.iter().zip(&starts).zip(&areas) {
            let region = region as usize;
            totals[region] += area;
            if area > longest[region] {
                longest[region] = area;
                hearts[region] = start / 2 + (area / (2 * POINTS as u64)) as u32;
            }
        }
        Self { size: obstacles.size, shadows, starts, regions, areas: totals, hearts }
    }

    /// The largest, or the first of those.
    pub fn main(&self) -> Option<u32> {
        let largest = self.areas.iter().max().filter(|&&area| area > 0)?;
        self.areas.iter().position(|area| area == largest).map(|region| region as u32)
    }

    /// Of the map, in percent.
    pub fn share(&self, region: u32) -> f64 {
        100.0 * self.areas[region as usize] as f64 / (POINTS * self.shadows.len()) as f64
    }

    pub fn main_share(&self) -> f64 {
        self.main().map_or(0.0, |main| self.share(main))
    }

    /// Those that have at least this share.
    pub fn larger_than(&self, share: f64) -> impl Iterator<Item = u32> {
        (0..self.areas.len() as u32).filter(move |&region| self.share(region) >= share)
    }

    /// The column and the row of a square well inside it.
    pub fn heart(&self, region: u32) -> [usize; 2] {
        let square = self.hearts[region as usize] as usize;
        [square % self.size[0], square / self.size[0]]
    }

    /// That of the square south-east of a height, if the walker can stand anywhere in it.
    pub fn at(&self, column: usize, row: usize) -> Option<u32> {
        let square = row.min(self.size[1] - 1) * self.size[0] + column.min(self.size[0] - 1);
        let half = (0..2).find(|&half| !self.shadows[square] & AREAS[half] != 0)?;
        Some(self.regions[self.starts.partition_point(|&start| start as usize <= 2 * square + half) - 1])
    }

    /// For each height, how many points in the quarters of the squares around it are in a `chosen` region.
    fn cover(&self, chosen: impl Fn(u32) -> bool) -> Vec<u8> {
        let ([width, height], points) = (self.size, &points()[..POINTS]);
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[east, south]: [usize; 2]| {
            (south * (width + 1) + east, bits_where(points, |[x, y]| [x > 0.5, y > 0.5] == [east == 1, south == 1]))
        });
        let mut cover = vec![0; (width + 1) * (height + 1)];
        let ends = self.starts.iter().skip(1).map(|&start| start as usize).chain([2 * self.shadows.len()]);
        for ((&start, end), _) in self.starts.iter().zip(ends).zip(&self.regions).filter(|(_, region)| chosen(**region))
        {
            for triangle in start as usize..end {
                let (square, free) = (triangle / 2, !self.shadows[triangle / 2] & AREAS[triangle % 2]);
                let north_west = square + square / width;
                corners
                    .iter()
                    .for_each(|(offset, quarter)| cover[north_west + offset] += (free & quarter).count_ones() as u8);
            }
        }
        // A height on the border has only half of its ground on the map.
        (0..=height)
            .flat_map(|row| [0, width].map(|column| row * (width + 1) + column))
            .for_each(|cell| cover[cell] *= 2);
        (0..=width)
            .flat_map(|column| [0, height].map(|row| row * (width + 1) + column))
            .for_each(|cell| cover[cell] *= 2);
        cover
    }

    /// The cells that the `chosen` regions cover most, and just as many as their area is a share of.
    pub fn mask(&self, chosen: impl Fn(u32) -> bool) -> CellMask {
        let (cover, width) = (self.cover(&chosen), self.size[0] + 1);
        let share: f64 =
            (0..self.areas.len() as u32).filter(|&region| chosen(region)).map(|region| self.share(region)).sum();
        let mut counts = [0; 256];
        cover.iter().for_each(|&points| counts[usize::from(points)] += 1);
        let (mut least, mut left) = (u8::MAX, (share / 100.0 * cover.len() as f64).round() as usize);
        while least > 1 && counts[usize::from(least)] < left {
            left -= counts[usize::from(least)];
            least -= 1;
        }
        // Of the cells that tie for the last places, those that are taken are spread evenly.
        let (mut mask, ties, mut owed) = (CellMask::empty(width, self.size[1] + 1), counts[usize::from(least)], 0);
        for (row, cover) in cover.chunks(width).enumerate() {
            for (column, &points) in cover.iter().enumerate() {
                owed += if points == least { left } else { 0 };
                let wins_tie = points == least && owed >= ties;
                owed -= if wins_tie { ties } else { 0 };
                mask.row_mut(row)[column / 64] |= u64::from(points > least || wins_tie) << (column % 64);
            }
        }
        mask
    }

    pub fn main_mask(&self) -> CellMask {
        let main = self.main();
        self.mask(|region| Some(region) == main)
    }
}
