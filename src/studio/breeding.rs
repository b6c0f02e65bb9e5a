//! New generations of terrains and of patches, from the parents that a person chose.

use super::change::file_of;
use super::shown::{Caches, Drawings, Shown, Subject, sample};
use super::view::mesh;
use super::work::check_work;
use crate::error::{Result, ensure};
use crate::evolve::Fitted;
use crate::evolve::breed::{Kind, LITTER, litter};
use crate::evolve::land::family;
use crate::evolve::patchwork::Rates;
use crate::files::heights::layout::Layout;
use crate::genome::Genome;
use crate::math::random::Random;
use crate::parallel;
use crate::syntax::Notation;
use crate::terrain::{DEFAULT_SEED, Setup, Terrain, without_headers};
use serde::Deserialize;
use serde_json::{Value, json};

/// The sides of the members' meshes. Eroded land needs more to show its valleys.
const SIDE: usize = 100;
const SIDE_OF_LAND: usize = 200;

#[derive(Deserialize)]
pub struct BreedRequest {
    kind: Kind,
    parents: Vec<String>,
    /// Decides the breeding.
    draw: u64,
    /// What the programs are sampled with, in place of the first parent's own.
    seed: Option<u64>,
    #[serde(default)]
    drawings: Drawings,
}

impl BreedRequest {
    fn parents(&self, caches: &Caches) -> Result<Vec<Fitted>> {
        ensure!(self.parents.len() <= 2, "there are too many parents", "choose one or two");
        let mut parents = Vec::new();
        for text in &self.parents {
            let shown = Shown::Program { program: text.clone(), seed: self.seed, drawings: self.drawings.clone() };
            if let Subject::Terrain(terrain) = shown.open(caches)? {
                parents.push(Fitted { genome: Genome::read(&without_headers(text)), terrain: *terrain });
            }
        }
        // Some children will be drawn again, and land is sampled several times to be fitted.
        let programs = parents.iter().map(|parent| parent.terrain.program()).cycle();
        check_work(programs.take(if self.kind == Kind::Land { 2 } else { 2 * LITTER }), SIDE * SIDE).map(|()| parents)
    }

    fn land(&self, parents: &[Fitted]) -> Result<Vec<Value>> {
        let member = |slot: usize| {
            let random = &mut Random::keyed(&[self.draw, slot as u64]);
            let member = match parents {
                _ if slot < parents.len() => parents[slot].clone(),
                [] => family::stranger(slot, random)?,
                _ => family::child(&parents[slot % parents.len()], &parents[(slot + 1) % parents.len()], random)?,
            };
            let map = sample(&member.terrain, &member.terrain.grid()?.resized(SIDE_OF_LAND, SIDE_OF_LAND)?)?;
            Ok(
                json!({"program": file_of(member.terrain.setup(), &member.genome), "mesh": mesh(&map, Some(&member.terrain))}),
            )
        };
        parallel::map(LITTER, member).into_iter().collect()
    }

    /// The children have the first parent's goal, view and seed.
    fn formulas(&self, parents: &[Fitted]) -> Result<Vec<Value>> {
        let fresh = Setup { seed: self.seed.filter(|&seed| seed != DEFAULT_SEED), ..Setup::default() };
        let setup = parents.first().map_or(fresh, |first| first.terrain.setup().clone());
        let programs =
            parents.iter().map(|parent| parent.terrain.program().expanded("breeding")).collect::<Result<Vec<_>>>()?;
        let grid = setup.view.grid(SIDE)?.resized(SIDE, SIDE)?;
        let members = litter(self.kind, &programs, &grid, self.draw, setup.seed.unwrap_or(DEFAULT_SEED));
        let describe = |(program, map): &(_, _)| {
            let terrain = Terrain::of(Clone::clone(program), setup.clone());
            let parent = programs.iter().position(|parent| parent == program).map(|place| &parents[place]);
            let body = parent.map_or_else(|| program.to_text(Notation::Prefix), |parent| parent.genome.to_string());
            json!({"program": file_of(&setup, &body), "mesh": mesh(map, Some(&terrain))})
        };
        Ok(parallel::over(&members, describe))
    }

    /// The parents, and then their children.
    pub fn answer(&self, caches: &Caches) -> Result<Vec<Value>> {
        let parents = self.parents(caches)?;
        if self.kind == Kind::Land { self.land(&parents) } else { self.formulas(&parents) }
    }
}

#[derive(Deserialize)]
pub struct PatchRequest {
    layout: Layout,
    parents: Vec<Vec<usize>>,
    locked: Vec<usize>,
    draw: u64,
}

/// The parents, then their children, each different from those before if it can be.
pub fn breed_patches(
    caches: &Caches,
    PatchRequest { layout, parents, locked, draw }: PatchRequest,
) -> Result<Vec<Vec<usize>>> {
    let (tiling, samples) = (layout.tiling()?, caches.quarry.maps(&layout.quarry)?.len());
    ensure!(parents.len() <= 2 && samples > 0, "patches need a sample, and at most two parents", "choose again");
    parents.iter().try_for_each(|parent| tiling.check(parent, samples))?;
    let locked: Vec<_> = (0..tiling.slots()).map(|slot| locked.contains(&slot)).collect();
    let (genomes, random) = (parents.iter().map(Vec::as_slice).collect::<Vec<_>>(), &mut Random::keyed(&[draw]));
    let mut candidates = parents.clone();
    while candidates.len() < Rates::PAPER.candidates {
        let mut children =
            std::iter::repeat_with(|| Rates::PAPER.child(&genomes, &locked, samples * tiling.slots(), random))
                .enumerate();
        candidates.extend(
            children.find(|(attempt, child)| *attempt == 20 || !candidates.contains(child)).map(|found| found.1),
        );
    }
    Ok(candidates)
}
