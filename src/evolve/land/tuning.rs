//! Changes only the numbers and the seed of a person's own program, until it meets a goal.

use super::design::SEEDS;
use super::fitting::{Fitted, Fitter};
use super::recipe::{has_number, range_in};
use crate::error::{Result, ensure};
use crate::evolve::{Settings, Winner};
use crate::grid::HeightMap;
use crate::math::{self, random::Random, significant};
use crate::measure::brief::sea_level;
use crate::measure::stretch::Slopes;
use crate::measure::{Goal, Outline};
use crate::parallel;
use crate::syntax::{Notation, Script, number};
use crate::terrain::{Setup, Terrain};
use std::ops::Range;

/// Each costs a sample to find out what it does.
const MOST_KNOBS: usize = 48;
/// What a number is multiplied by for that.
const PROBE: f64 = 1.237;
/// The spread of the logarithm of what a mutation multiplies a number by, at the least and at the most.
const MUTATIONS: [f64; 2] = [0.03, 0.3];
/// Beside a [shortfall](Fitter::shortfall), for each factor of e by which a number has moved.
const COST_OF_CHANGE: f64 = 0.02;
const SECANT_STEPS: usize = 6;

struct Knob {
    span: Range<usize>,
    value: f64,
    range: Option<[f64; 2]>,
}

pub struct Tuner<'a> {
    settings: &'a Settings,
    original: Fitted,
    knobs: Vec<Knob>,
    /// The knob that is solved for, and the power of it that slopes go as. `None` if the numbers have our own names.
    lead: Option<(usize, f64)>,
    found: Vec<Outline>,
    pub generations: usize,
    pub nodes_scored: usize,
}

#[derive(Clone)]
struct Attempt {
    values: Vec<f64>,
    seed: u64,
    cost: f64,
}

/// The numbers with a range in their comment; failing those, the named ones; failing those, all.
fn knobs(body: &str) -> Vec<Knob> {
    let script = Script::parse(body, None);
    let knob = |(statement, span, value): (&crate::syntax::Statement, Range<usize>, f64)| {
        let whole = script.lone_expression(statement).filter(|_| statement.name.is_some());
        let is_named =
            whole.as_ref().is_some_and(|whole| body[whole.clone()].trim_start_matches('-') == &body[span.clone()]);
        let (span, value) = whole
            .filter(|_| is_named)
            .and_then(|whole| Some((whole.clone(), body[whole].parse().ok()?)))
            .unwrap_or((span, value));
        let range = body[span.end..].lines().next().and_then(range_in).filter(|_| is_named);
        (usize::from(is_named) + usize::from(range.is_some()), Knob { span, value, range })
    };
    let all: Vec<_> = script
        .numbers()
        .into_iter()
        .map(knob)
        .filter(|(_, knob)| knob.value.is_normal() || knob.range.is_some())
        .collect();
    let best = all.iter().map(|(rank, _)| *rank).max().unwrap_or_default();
    all.into_iter().filter(|(rank, _)| *rank == best).map(|(_, knob)| knob).take(MOST_KNOBS).collect()
}

impl<'a> Tuner<'a> {
    pub fn new(terrain: &Terrain, settings: &'a Settings) -> Result<Self> {
        super::conflicts::check(settings)?;
        let setup = Setup { seed: terrain.setup().seed, ..settings.setup() };
        let original = Fitted {
            body: terrain.text(Notation::Infix) + "\n",
            terrain: terrain.clone().edited(|new| new.setup = setup),
        };
        let mut tuner = Self {
            settings,
            knobs: knobs(&original.body),
            original,
            lead: None,
            found: Vec::new(),
            generations: 0,
            nodes_scored: 0,
        };
        if !["tall", "foot"].iter().all(|name| has_number(&tuner.original.body, name)) {
            tuner.choose_lead()?;
        }
        Ok(tuner)
    }

    fn own_values(&self) -> Vec<f64> {
        self.knobs.iter().map(|knob| knob.value).collect()
    }

    fn edited(&self, from: &Fitted, values: &[f64]) -> Result<Fitted> {
        let mut body = self.original.body.clone();
        for (knob, &value) in self.knobs.iter().zip(values).rev().filter(|(knob, value)| knob.value != **value) {
            body.replace_range(knob.span.clone(), &number(value));
        }
        from.with_body(body)
    }

    /// Drops the numbers that must be whole, and finds the one that does most to the slopes and least to the shape.
    fn choose_lead(&mut self) -> Result<()> {
        let grid = self.settings.grid()?.with_longer_side(129)?;
        let steepness =
            |map: &HeightMap| map.slopes(self.settings.stencil).iter().filter(|slope| slope.is_finite()).sum::<f64>();
        let before = self.original.terrain.sample(&grid)?;
        let probe = |knob: usize| {
            let mut values = self.own_values();
            values[knob] *= PROBE;
            let after = self.edited(&self.original, &values).and_then(|edited| edited.terrain.sample(&grid)).ok()?;
            let power = math::log(steepness(&after) / steepness(&before)) / math::log(PROBE);
            let kept = Outline::of(&after).correlation(&Outline::of(&before));
            Some((power, power.abs().min(1.0) / (1.001 - kept))).filter(|(power, _)| power.is_finite())
        };
        let effects = parallel::map(self.knobs.len(), probe);
        let mut is_usable = effects.iter().map(Option::is_some);
        self.knobs.retain(|_| is_usable.next().unwrap_or_default());
        let best = effects.into_iter().flatten().enumerate().max_by(|a, b| a.1.1.total_cmp(&b.1.1));
        self.lead = best.map(|(knob, (power, _))| (knob, power)).filter(|(_, power)| power.abs() > 1e-3);
        ensure!(
            self.lead.is_some(),
            "no number of this program changes its slopes",
            "give it one, as in `tall = 1`, and multiply its heights by that"
        );
        Ok(())
    }

    /// The logarithm of what the heights would have to be multiplied by, and the level of the sea.
    fn error(&self, maps: &[HeightMap]) -> (Option<f64>, Option<f64>) {
        let goal = Goal { sea: sea_level(maps, self.settings.water), ..self.settings.goal() };
        let for_height = self.settings.height.map(|height| height / maps[0].extremes().high);
        let factor =
            for_height.or_else(|| Slopes::of(maps, &goal).stretch_for(&goal).map(|factor| factor * (1.0 - 5e-4)));
        (factor.filter(|factor| *factor > 0.0 && factor.is_finite()).map(math::log), goal.sea)
    }

    /// Solves for the lead, by secants in logarithms.
    fn fit(&self, attempt: &Attempt, fitter: &Fitter) -> Result<Fitted> {
        let seeded = if attempt.seed == self.original.terrain.seed() {
            self.original.clone()
        } else {
            self.original.clone().with_seed(attempt.seed)
        };
        let (mut values, mut fitted) = (attempt.values.clone(), self.edited(&seeded, &attempt.values)?);
        let Some((lead, mut power)) = self.lead else { return Ok(fitter.fit(&fitted)?.unwrap_or(fitted)) };
        let mut last: Option<(f64, f64)> = None;
        for steps_left in (0..=SECANT_STEPS).rev() {
            let (error, sea) = self.error(&fitter.sample(&fitted.terrain)?);
            fitted = fitted.with_sea(sea);
            let Some(error) = error.filter(|error| error.abs() > 4e-4 && steps_left > 0) else { break };
            let measured = last.map(|(step, before)| (before - error) / step);
            power = measured.filter(|measured| measured * power > 0.0).unwrap_or(power);
            // Only a number that scales the heights can be trusted far from where it was tried.
            let farthest = if (power - 1.0).abs() < 0.01 { f64::MAX } else { 1.5 };
            let step = (error / power).clamp(-farthest, farthest);
            values[lead] = significant(values[lead] * math::exp(step), 4);
            let Ok(next) = self.edited(&fitted, &values) else { break };
            (fitted, last) = (next, Some((step, error)));
        }
        Ok(fitted)
    }

    fn judged(&self, mut attempt: Attempt) -> Attempt {
        let cost = || {
            let fitter = Fitter::for_drafts(self.settings)?;
            let terrain = self.fit(&attempt, &fitter)?.terrain;
            let maps = fitter.sample(&terrain)?;
            let is_repeat = self.found.iter().any(|found| found.is_same_place(&Outline::of(&maps[0])));
            let moved = self.knobs.iter().zip(&attempt.values).map(|(knob, value)| math::log(value / knob.value).abs());
            Result::Ok(fitter.shortfall(&terrain, &maps)? + f64::from(is_repeat) + COST_OF_CHANGE * moved.sum::<f64>())
        };
        // A number may have left the range of an operator.
        attempt.cost = cost().unwrap_or(f64::MAX).min(f64::MAX);
        attempt
    }

    fn mutated(&self, parent: &Attempt, random: &mut Random) -> Attempt {
        let spread = random.between(MUTATIONS[0], MUTATIONS[1]);
        let nudge = |(knob, &value): (&Knob, &f64)| match knob.range {
            _ if random.chance(0.5) => value,
            Some([low, high]) => significant((value + spread * (high - low) * random.bell()).clamp(low, high), 3),
            None => significant(value * math::exp(spread * random.bell()), 3),
        };
        let values = self.knobs.iter().zip(&parent.values).map(nudge).collect();
        let is_reseeded = self.original.terrain.program().draws_on_seed() && random.chance(0.4);
        Attempt { values, seed: if is_reseeded { random.below(SEEDS) as u64 } else { parent.seed }, cost: 0.0 }
    }

    /// Another place in the program's style, which meets the goal if one is found before `is_stopped`.
    /// The first keeps the program's own seed and all but one of its numbers, if that is enough and `is_reseeded` is not.
    pub fn next(&mut self, is_reseeded: bool, is_stopped: impl Fn() -> bool) -> Result<Winner> {
        let (settings, place) = (self.settings, self.found.len() as u64);
        let random =
            |generation: usize, slot: usize| Random::keyed(&[settings.seed, place, generation as u64, slot as u64]);
        let seed = match (self.original.terrain.program().draws_on_seed(), place) {
            (true, 0) if is_reseeded => settings.seed,
            (true, 1..) => random(0, 0).below(SEEDS) as u64,
            _ => self.original.terrain.seed(),
        };
        let (mut best, mut result) = (self.judged(Attempt { values: self.own_values(), seed, cost: 0.0 }), None);
        for generation in 0..=settings.generations {
            if result.is_none() {
                let fitted = self.fit(&best, &Fitter::for_winners(settings)?)?;
                let outline =
                    Outline::of(&fitted.terrain.sample(&settings.grid()?.with_longer_side(super::OUTLINE_SIDE)?)?);
                result = Some((Winner::of_land(fitted.text(), &fitted.terrain, settings)?, outline));
            }
            let is_new = |outline: &Outline| !self.found.iter().any(|found| found.is_same_place(outline));
            let is_done =
                result.as_ref().is_some_and(|(winner, outline)| winner.misses(settings).is_empty() && is_new(outline));
            if is_done || is_stopped() || generation == settings.generations {
                break;
            }
            let child = |slot: usize| self.judged(self.mutated(&best, &mut random(generation + 1, slot)));
            let children = parallel::map(settings.population, child);
            self.generations += 1;
            self.nodes_scored += children.len() * self.original.terrain.program().node_count();
            if let Some(better) =
                children.into_iter().filter(|child| child.cost < best.cost).min_by(|a, b| a.cost.total_cmp(&b.cost))
            {
                (best, result) = (better, None);
            }
        }
        let (winner, outline) = result.expect("the loop ends only after a result is made");
        self.found.push(outline);
        Ok(winner)
    }
}
