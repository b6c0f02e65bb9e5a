//! Named numbers, such as `tall = 2.5`, which can be given other values from outside the text.

use super::Terrain;
use crate::error::{Error, Result, ensure};
use crate::program::{Op, Program};
use crate::syntax::{Notation, Script, Statement, number};
use std::ops::Range;

/// How many of the names that do exist an error lists.
const MOST_LISTED: usize = 12;

/// The value of an expression that has one, such as `-2` or `pi/4`.
pub fn value_of(text: &str) -> Option<f64> {
    let program = Program::parse(text).ok()?;
    let is_constant = ![Op::X, Op::Y, Op::NoiseXy].into_iter().any(|op| program.uses(op)) && program.is_formula();
    is_constant.then(|| program.simplified().nodes()[0].value)
}

pub struct Named {
    pub name: String,
    pub value: f64,
    /// The one at the end of its line, without the mark.
    pub comment: String,
}

/// Those that [`Replacer`] can change, each once.
pub fn named_in(text: &str) -> Vec<Named> {
    let (script, mut seen) = (Script::parse(text, None), std::collections::HashSet::new());
    let named = |statement: &Statement| {
        let (name, span) =
            (statement.name.clone().filter(|_| statement.is_definition())?, script.lone_expression(statement)?);
        let rest = text[span.end..].lines().next().unwrap_or_default().trim_start_matches([' ', '\t', ';']);
        let comment = if rest.starts_with(['#', '/']) { rest.trim_start_matches(['#', '/']).trim() } else { "" };
        Some(Named { name, value: value_of(&text[span])?, comment: comment.into() })
    };
    script.statements.iter().filter_map(named).filter(|number| seen.insert(number.name.clone())).collect()
}

/// Replaces named numbers in one text after another, and knows at the end which names were in none.
pub struct Replacer<'a> {
    values: &'a [(String, f64)],
    numbers: Vec<String>,
    /// The names that stand for something else.
    others: Vec<String>,
}

impl<'a> Replacer<'a> {
    /// If a name comes twice, its last value wins.
    pub fn new(values: &'a [(String, f64)]) -> Self {
        Self { values, numbers: Vec::new(), others: Vec::new() }
    }

    fn change(&mut self, script: &Script, statement: &Statement) -> Option<(Range<usize>, String)> {
        let name = statement.name.as_ref()?;
        // One that is worked out from other names stays, since those would be left as terrains without it.
        let span = script.lone_expression(statement).filter(|span| value_of(&script.text[span.clone()]).is_some());
        if span.is_some() { &mut self.numbers } else { &mut self.others }.push(name.clone());
        Some((span?, number(self.values.iter().rfind(|(wanted, _)| wanted == name)?.1)))
    }

    pub fn replace(&mut self, text: &str) -> String {
        let script = Script::parse(text, None);
        script.spliced(script.statements.iter().filter_map(|statement| self.change(&script, statement)))
    }

    pub fn finish(self) -> Result<()> {
        let Some((name, _)) = self.values.iter().find(|(name, _)| !self.numbers.contains(name)) else { return Ok(()) };
        ensure!(
            !self.others.contains(name),
            "`{name}` is not a named number: it depends on x, y or other names",
            "set the numbers that it is made from"
        );
        let remedy = match &self.numbers[..self.numbers.len().min(MOST_LISTED)] {
            [] => format!("the input names none; write a line such as `{name} = 2.5`, and use the name below it"),
            listed => format!("the input has {}", listed.join(", ")),
        };
        Err(Error::new(format!("there is no number named `{name}`")).with_remedy(remedy))
    }
}

impl Terrain {
    /// The same terrain with another value for one of its named numbers.
    ///
    /// ```
    /// let terrain: orogen::Terrain = "tall = 2.5; tall*cos(x)".parse()?;
    /// assert_eq!(terrain.with_number("tall", 4.0)?.height(0.0, 0.0), 4.0);
    /// # Ok::<(), orogen::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no number has that name, or the value is out of the range of a generator that it is given to.
    pub fn with_number(&self, name: &str, value: f64) -> Result<Self> {
        let values = [(name.to_string(), value)];
        let mut replacer = Replacer::new(&values);
        let text = replacer.replace(&self.text(Notation::Infix));
        replacer.finish().and_then(|()| self.with_text(&text))
    }
}
