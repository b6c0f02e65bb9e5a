//! The numbers of a person's own program that `tune` may change, and the one that it solves for.

use super::fitting::Fitter;
use super::roles::Roles;
use crate::error::{Error, Result};
use crate::evolve::{Fitted, Settings};
use crate::genome::{Genome, Place, Span};
use crate::grid::HeightMap;
use crate::math::{self, significant};
use crate::measure::brief::sea_level;
use crate::measure::stretch::Slopes;
use crate::measure::{Goal, Outline};
use crate::parallel;

/// Each costs a sample to find out what it does.
const MOST_DIALS: usize = 48;
/// What a number is multiplied by for that.
const PROBE: f64 = 1.237;
const SECANT_STEPS: usize = 6;

pub struct Dial {
    definition: usize,
    /// Its places in that definition's tree.
    places: Vec<usize>,
    pub value: f64,
    is_named: bool,
    pub range: Option<Span>,
}

/// What a dial does to the land.
#[derive(Clone, Copy)]
struct Effect {
    dial: usize,
    /// The power of it that slopes go as.
    power: f64,
    /// More for one that changes the slopes and keeps the shape.
    merit: f64,
}

pub struct Dials {
    pub original: Fitted,
    pub all: Vec<Dial>,
    /// The one that is solved for. `None` for a recipe's winner, which is fitted as it was made.
    lead: Option<Effect>,
}

/// The numbers with a range in their comment; failing those, the named ones; failing those, all.
fn dials_of(genome: &Genome) -> Vec<Dial> {
    let mut all = Vec::new();
    for (definition, own) in genome.definitions.iter().enumerate() {
        let is_named = own.tree.number().and(own.value()).is_some();
        for places in own.typed_numbers() {
            let value = own.tree.0[places[0]].number().unwrap_or_default();
            all.push(Dial { definition, places, value, is_named, range: own.range().filter(|_| is_named) });
        }
    }
    all.retain(|dial| dial.value.is_normal() || dial.range.is_some());
    let rank = |dial: &Dial| (dial.range.is_some(), dial.is_named);
    let best = all.iter().map(rank).max();
    all.into_iter().filter(|dial| Some(rank(dial)) == best).take(MOST_DIALS).collect()
}

/// The logarithm of what the heights would have to be multiplied by, and the level of the sea.
fn error(maps: &[HeightMap], settings: &Settings) -> (Option<f64>, Option<f64>) {
    let goal = Goal { sea: sea_level(maps, settings.water), ..settings.goal() };
    let for_height = settings.height.map(|height| height / maps[0].extremes().high);
    let factor = for_height.or_else(|| Slopes::of(maps, &goal).stretch_for(&goal).map(|factor| factor * (1.0 - 5e-4)));
    (factor.filter(|factor| *factor > 0.0 && factor.is_finite()).map(math::log), goal.sea)
}

impl Dials {
    pub fn new(original: Fitted, settings: &Settings) -> Result<Self> {
        let mut dials = Self { all: dials_of(&original.genome), original, lead: None };
        if Roles::of(&dials.original.genome, 0).is_none() {
            dials.choose_lead(settings)?;
        }
        Ok(dials)
    }

    pub fn own_values(&self) -> Vec<f64> {
        self.all.iter().map(|dial| dial.value).collect()
    }

    fn turned(&self, values: &[f64], seed: u64) -> Result<Fitted> {
        let mut genome = self.original.genome.clone();
        for (dial, &value) in self.all.iter().zip(values) {
            for &at in &dial.places {
                genome.replace(Place { definition: dial.definition, at }, value.into());
            }
        }
        genome.seed = (seed != self.original.terrain.seed()).then_some(seed);
        self.original.with_genome(genome)
    }

    /// Drops the numbers that must be whole, and finds the one that does most to the slopes and least to the shape.
    fn choose_lead(&mut self, settings: &Settings) -> Result<()> {
        let grid = settings.grid()?.with_longer_side(129)?;
        let steepness =
            |map: &HeightMap| map.slopes(settings.stencil).iter().filter(|slope| slope.is_finite()).sum::<f64>();
        let before = self.original.terrain.sample(&grid)?;
        let probe = |dial: usize| {
            let mut values = self.own_values();
            values[dial] *= PROBE;
            let after = self.turned(&values, self.original.terrain.seed()).ok()?.terrain.sample(&grid).ok()?;
            let power = math::log(steepness(&after) / steepness(&before)) / math::log(PROBE);
            let kept = Outline::of(&after).correlation(&Outline::of(&before));
            power.is_finite().then(|| Effect { dial, power, merit: power.abs().min(1.0) / (1.001 - kept) })
        };
        let effects = parallel::map(self.all.len(), probe);
        let mut is_usable = effects.iter().map(Option::is_some);
        self.all.retain(|_| is_usable.next().unwrap_or_default());
        let usable = effects.into_iter().flatten().enumerate().map(|(dial, effect)| Effect { dial, ..effect });
        let best = usable.max_by(|a, b| a.merit.total_cmp(&b.merit)).filter(|best| best.power.abs() > 1e-3);
        let remedy = "give it one, as in `tall = 1`, and multiply its heights by that";
        self.lead =
            Some(best.ok_or_else(|| Error::new("no number of this program changes its slopes").with_remedy(remedy))?);
        Ok(())
    }

    /// With these values, apart from the lead, which is solved for by secants in logarithms.
    pub fn fit(&self, values: &[f64], seed: u64, fitter: &Fitter) -> Result<Fitted> {
        let mut fitted = self.turned(values, seed)?;
        let Some(Effect { dial: lead, mut power, .. }) = self.lead else {
            return Ok(fitter.fit(&fitted)?.unwrap_or(fitted));
        };
        let mut values = values.to_vec();
        let mut last: Option<(f64, f64)> = None;
        for steps_left in (0..=SECANT_STEPS).rev() {
            let (error, sea) = error(&fitter.sample(&fitted.terrain)?, fitter.settings);
            fitted = fitted.with_sea(sea);
            let Some(error) = error.filter(|error| error.abs() > 4e-4 && steps_left > 0) else { break };
            let measured = last.map(|(step, before)| (before - error) / step);
            power = measured.filter(|measured| measured * power > 0.0).unwrap_or(power);
            // Only a number that scales the heights can be trusted far from where it was tried.
            let farthest = if (power - 1.0).abs() < 0.01 { f64::MAX } else { 1.5 };
            let step = (error / power).clamp(-farthest, farthest);
            values[lead] = significant(values[lead] * math::exp(step), 4);
            let Ok(next) = self.turned(&values, seed) else { break };
            fitted = next;
            last = Some((step, error));
        }
        Ok(fitted)
    }
}
