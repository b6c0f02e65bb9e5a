//! A design that has been finished at full size.

use crate::error::Result;
use crate::evolve::{Fitted, Settings, Winner};
use crate::measure::Outline;
use crate::terrain::Workshop;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

const OUTLINE_SIDE: usize = 128;

#[derive(Clone, Serialize, Deserialize)]
pub struct Found {
    text: String,
    pub outline: Outline,
    /// Measuring takes a second, so it is done again only after a checkpoint is read.
    #[serde(skip)]
    measured: OnceLock<Result<Winner>>,
}

impl Found {
    /// And whether it meets the goal and the brief.
    pub fn of(fitted: &Fitted, settings: &Settings) -> Result<(Self, bool)> {
        let winner = Winner::of_land(fitted, settings)?;
        let outline = Outline::of(&fitted.terrain.sample(&settings.grid()?.with_longer_side(OUTLINE_SIDE)?)?);
        let is_hit = winner.misses(settings).is_empty();
        Ok((Self { text: fitted.text(), outline, measured: Ok(winner).into() }, is_hit))
    }

    pub fn winner(&self, settings: &Settings, workshop: &Workshop) -> Result<Winner> {
        self.measured.get_or_init(|| Winner::of_land(&Fitted::read(&self.text, workshop)?, settings)).clone()
    }
}

pub fn has_place(found: &[Found], outline: &Outline) -> bool {
    found.iter().any(|found| found.outline.is_same_place(outline))
}
