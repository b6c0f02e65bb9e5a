//! Changes to a subject's numbers, goal, view and seed, which leave the rest of its text as it was typed.

use super::shown::{Caches, Shown, Subject, WHOLE};
use crate::error::{Error, Result, ensure};
use crate::evolve::land::recipe::range_in;
use crate::math::significant;
use crate::syntax::{Notation, Script, number};
use crate::terrain::numbers::{Named, Replacer, named_in};
use crate::terrain::{Setup, Terrain, without_headers};
use serde::Deserialize;
use serde_json::{Value, json};

/// The side of the map on which a height is measured.
const MEASURING_SIDE: usize = 513;
const MOST_SLIDERS: usize = 60;
/// The number that a change of height adds to a program.
const STRETCH: &str = "heightScale";

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    Number(String, f64),
    /// A key of the header, and its value.
    Setting(String, String),
    /// From the lowest point to the highest.
    Height(f64),
}

/// A `.tp` file's text.
pub fn file_of(setup: &Setup, body: &str) -> String {
    if setup.pairs().is_empty() { body.into() } else { format!("{}\n{body}", setup.to_header()) }
}

fn with_number(body: &str, name: &str, value: f64) -> Result<String> {
    let values = [(name.to_string(), value)];
    let mut replacer = Replacer::new(&values);
    let text = replacer.replace(body);
    replacer.finish().map(|()| text)
}

fn stretched(body: &str, terrain: &Terrain, factor: f64) -> Result<String> {
    if let Some(old) = named_in(body).iter().find(|number| number.name == STRETCH) {
        return with_number(body, STRETCH, significant(old.value * factor, 5));
    }
    let wrap = |text: &str| {
        let script = Script::parse(text, None);
        let span = script.expression(script.statements.iter().rfind(|statement| !statement.is_definition())?)?;
        let scaled = script.spliced([(span.clone(), format!("{STRETCH}*({})", &text[span]))]);
        Some(format!("{STRETCH} = {};\n{scaled}", number(significant(factor, 5))))
            .filter(|text| text.parse::<Terrain>().is_ok())
    };
    // Lisp cannot stand inside a product.
    let wrapped = wrap(body).or_else(|| wrap(&terrain.text(Notation::Infix)));
    wrapped
        .ok_or_else(|| Error::new("this program cannot be scaled here").with_remedy("multiply it by a number in Edit"))
}

impl Shown {
    /// With any seed of its own moved into its header.
    pub fn changed(&self, change: Option<&Change>, caches: &Caches) -> Result<Self> {
        let subject = self.open(caches)?;
        let (Self::Program { program, drawings, .. }, Subject::Terrain(terrain)) = (self, &subject) else {
            let (mut changed, mut setup) = (self.clone(), Setup { goal: Some(subject.goal()), ..Setup::default() });
            if let (Self::Patches { layout }, Some(Change::Setting(key, value))) = (&mut changed, change) {
                layout.goal = setup.set(key, value).map(|()| setup.goal)?;
            }
            return Ok(changed);
        };
        let (mut setup, mut body) = (terrain.setup().clone(), without_headers(program));
        match change {
            None => {}
            Some(Change::Number(name, value)) => body = with_number(&body, name, *value)?,
            Some(Change::Setting(key, value)) if key == "sea" && value.is_empty() => {
                setup.goal.iter_mut().for_each(|goal| goal.sea = None)
            }
            Some(Change::Setting(key, value)) => setup.set(key, value.trim())?,
            Some(&Change::Height(height)) => {
                let extremes = subject.render(WHOLE, subject.size(MEASURING_SIDE)?, caches)?.extremes();
                let factor = height / (extremes.high - extremes.low);
                ensure!(
                    factor > 0.0 && factor.is_finite(),
                    "it cannot be given a height of {height}",
                    "give a positive height, to land that is not flat"
                );
                body = stretched(&body, terrain, factor)?;
                setup.goal.iter_mut().for_each(|goal| goal.sea = goal.sea.map(|sea| significant(sea * factor, 5)));
                setup.brief.height = setup.brief.height.map(|_| height);
            }
        }
        Ok(Self::Program { program: file_of(&setup, &body), seed: None, drawings: drawings.clone() })
    }
}

/// One for each named number, over the range that its comment gives, or else from 0 to twice its value.
pub fn sliders(text: &str) -> Vec<Value> {
    let describe = |Named { name, value, comment }: Named| {
        let [low, high] = range_in(&comment).unwrap_or(if value == 0.0 { [-1.0, 1.0] } else { [0.0, 2.0 * value] });
        let is_refused = |text: String| text.parse::<Terrain>().is_err();
        let is_count = value.fract() == 0.0 && with_number(text, &name, value + 0.01).is_ok_and(is_refused);
        json!({"name": name, "value": value, "low": low.min(high).min(value), "high": high.max(low).max(value), "isCount": is_count, "help": comment})
    };
    named_in(text).into_iter().take(MOST_SLIDERS).map(describe).collect()
}
