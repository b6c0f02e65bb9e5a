//! Land that is bred by eye. Children keep a parent's text, and differ in its named numbers and its seed.

use super::design::{Design, SEEDS};
use super::drafting;
use super::fitting::{Fitted, Fitter};
use super::landforms::{self, LANDFORMS};
use super::recipe::{Recipe, has_number};
use crate::error::Result;
use crate::evolve::{Overrides, Settings, Strategy};
use crate::math::{self, random::Random, significant};
use crate::terrain::numbers::Replacer;
use crate::terrain::{Setup, Terrain};

/// In an order that puts unlike ones side by side.
const FIRST: [&str; 6] = ["mountains", "canyons", "volcano", "island", "hills", "mesas"];
/// The side of the map that a member's scale is fitted on. It is soon shown, and meets its goal within a few points.
const FITTING_SIDE: usize = 385;
/// The side that a stranger is scored at.
const OWN_SIDE: usize = 1025;
/// The spread of a change to a number with no range, in e-folds.
const NUDGE: f64 = 0.15;
const CHANCE_OF_A_NEW_SEED: f64 = 0.35;

/// With its scale and its sites solved for again, if it is a recipe's.
fn refitted(member: Fitted, settings: &Settings) -> Result<Fitted> {
    if !["tall", "foot"].iter().all(|name| has_number(&member.body, name)) {
        return Ok(member);
    }
    let fitter = Fitter { grid: settings.grid()?.with_longer_side(FITTING_SIDE)?, ..Fitter::for_drafts(settings)? };
    Ok(fitter.fit(&member)?.unwrap_or(member))
}

/// A landform for each slot in turn, with numbers drawn at random.
pub fn stranger(slot: usize, random: &mut Random) -> Result<Fitted> {
    let like = FIRST[slot % FIRST.len()];
    let overrides =
        Overrides::from_iter([("like".into(), like.into()), ("size".into(), [OWN_SIDE; 2].as_slice().into())]);
    let (settings, landform) = (
        Settings::resolve(&overrides, Strategy::Tuned, &Settings::game())?,
        landforms::named(like).unwrap_or_default(),
    );
    let recipe = drafting::recipe(&LANDFORMS[landform], LANDFORMS[landform].title(), &settings, None)?;
    let design = Design::draw(landform, &recipe, random);
    let body = recipe.text_at(&design.places);
    let terrain =
        body.parse::<Terrain>()?.edited(|new| new.setup = Setup { seed: Some(design.seed), ..settings.setup() });
    refitted(Fitted { terrain, body }, &settings)
}

/// For a program that gives no ranges. Whole numbers are left, since they may be counts.
fn nudged(body: &str, random: &mut Random) -> String {
    let free = crate::terrain::numbers::named_in(body).into_iter().filter(|number| number.value.fract() != 0.0);
    let values: Vec<_> =
        free.map(|number| (number.name, significant(number.value * math::exp(NUDGE * random.bell()), 3))).collect();
    Replacer::new(&values).replace(body)
}

pub fn child(mother: &Fitted, father: &Fitted, random: &mut Random) -> Result<Fitted> {
    let recipe = Recipe::new(&mother.body);
    let design = |parent: &Fitted| Design { landform: 0, places: recipe.places_in(&parent.body), seed: 0 };
    let places = design(mother).child(&design(father), random).places;
    let body = if places.is_empty() { nudged(&mother.body, random) } else { recipe.text_at(&places) };
    let has_new_seed = body == mother.body || random.chance(CHANCE_OF_A_NEW_SEED);
    let seed = if has_new_seed { random.below(SEEDS) as u64 } else { mother.terrain.seed() };
    let member = mother.with_body(body)?.with_seed(seed);
    let settings =
        Settings { endless: !member.terrain.program().has_board(), ..Settings::land().for_terrain(&member.terrain)? };
    refitted(member, &settings)
}
