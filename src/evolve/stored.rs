//! Programs inside our JSON files, as their text.

use crate::error::{Error, Result};
use crate::program::Program;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Stored(pub Program);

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
        program.require_pointwise("searches").map(|()| Self(program))
    }
}
