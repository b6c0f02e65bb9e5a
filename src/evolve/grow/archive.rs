//! The best candidate of each niche, for one aim. Breeding from them all keeps a search out of its first rut.

use super::judge::{Bias, Verdict};
use crate::genome::Genome;
use crate::math::random::Random;
use serde::{Deserialize, Serialize};

/// The bounds between niches: of how full the land is, and of how much its roughness varies from place to place.
const FULLNESS: [f32; 2] = [0.33, 0.5];
const PATCHINESS: [f32; 2] = [0.17, 0.26];
/// A niche that costs this much more than the best is e times less likely to breed.
const TOLERANCE: f64 = 0.15;

#[derive(Clone, Serialize, Deserialize)]
pub struct Member {
    pub text: String,
    pub seed: u64,
    /// The place among the request's of the program that it came from.
    pub start: Option<usize>,
    pub family: usize,
    pub verdict: Verdict,
    pub bias: Bias,
    pub cost: f32,
}

impl Member {
    pub fn genome(&self) -> Genome {
        let mut genome = Genome::read(&self.text);
        genome.seed = Some(self.seed);
        genome
    }
}

fn niche(verdict: &Verdict) -> [usize; 2] {
    let class = |bounds: [f32; 2], value: f32| bounds.partition_point(|&bound| bound < value);
    [class(FULLNESS, verdict.layout.fullness), class(PATCHINESS, verdict.character.of_band(2, "patchy"))]
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Archive {
    /// From the best down.
    pub members: Vec<Member>,
}

impl Archive {
    pub fn best(&self) -> Option<&Member> {
        self.members.first()
    }

    /// What a candidate must cost less than to enter.
    pub fn cost_to_beat(&self, verdict: &Verdict) -> f32 {
        let rival = self.members.iter().find(|member| niche(&member.verdict) == niche(verdict));
        rival.map_or(f32::MAX, |rival| rival.cost)
    }

    pub fn offer(&mut self, member: Member) {
        if member.cost < self.cost_to_beat(&member.verdict) {
            self.members.retain(|other| niche(&other.verdict) != niche(&member.verdict));
            self.members.insert(self.members.partition_point(|other| other.cost <= member.cost), member);
        }
    }

    pub fn parent(&self, random: &mut Random) -> Option<&Member> {
        let least = self.best()?.cost;
        let weight = |member: &Member| crate::math::exp(f64::from(least - member.cost) / TOLERANCE);
        Some(random.weighted(&self.members.iter().map(|member| (member, weight(member))).collect::<Vec<_>>()))
    }
}
