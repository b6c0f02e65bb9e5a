//! A genome together with the terrain that it reads as.

use crate::error::Result;
use crate::genome::Genome;
use crate::math::significant;
use crate::measure::Goal;
use crate::terrain::{Setup, Terrain, Workshop, without_headers};

#[derive(Clone)]
pub struct Fitted {
    pub genome: Genome,
    pub terrain: Terrain,
}

impl Fitted {
    pub fn new(genome: Genome, setup: Setup, workshop: &Workshop) -> Result<Self> {
        let terrain = genome.to_string().parse::<Terrain>()?.edited(|new| {
            new.setup = Setup { seed: genome.seed, ..setup };
            new.workshop = workshop.clone();
        });
        Ok(Self { genome, terrain })
    }

    /// From its [text](Self::text).
    pub fn read(text: &str, workshop: &Workshop) -> Result<Self> {
        let terrain = text.parse::<Terrain>()?.edited(|new| new.workshop = workshop.clone());
        Ok(Self { genome: Genome::read(&without_headers(text)), terrain })
    }

    pub fn text(&self) -> String {
        format!("{}\n{}", self.terrain.setup().to_header(), self.genome)
    }

    pub fn with_genome(&self, genome: Genome) -> Result<Self> {
        Ok(Self { terrain: self.terrain.with_genome(&genome)?, genome })
    }

    /// Each is a place among the definitions, if it has one, and its value.
    pub fn with_numbers(&self, numbers: &[(Option<usize>, f64)]) -> Result<Self> {
        let mut genome = self.genome.clone();
        for (place, value) in numbers.iter().filter_map(|&(place, value)| Some((place?, value))) {
            genome.definitions[place].set_in_column(value);
        }
        self.with_genome(genome)
    }

    pub fn with_sea(self, sea: Option<f64>) -> Self {
        let goal = Goal { sea: sea.map(|sea| significant(sea, 5)), ..self.terrain.goal() };
        Self { terrain: self.terrain.with_goal(goal), ..self }
    }
}
