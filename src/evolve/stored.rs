//! Programs inside our JSON files, as their text.

use crate::error::{Error, Result, ensure};
use crate::program::Program;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Stored(pub Program);

impl Stored {
    /// Refuses a program that crossover and mutation would break.
    pub fn check(program: &Program) -> Result<()> {
        ensure!(
            !program.has_seeded_noise(),
            "this search cannot breed from a seeded noise, whose octaves and layer must stay whole numbers",
            "start from `fbm`, `ridged` or `myNoise`"
        );
        program.require_pointwise("searches").and(program.require_no_board("a search of formulas"))
    }
}

impl std::ops::Deref for Stored {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.0
    }
}

impl From<Stored> for String {
    fn from(stored: Stored) -> Self {
        stored.0.to_string()
    }
}

impl TryFrom<String> for Stored {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let program = Program::parse(&text)?.expanded("a search")?;
        Self::check(&program).map(|()| Self(program))
    }
}
