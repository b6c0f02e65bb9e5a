//! A smaller terrain, with its names and comments.

use super::Terrain;
use crate::simplify::{RuleCounts, exactly, text_exactly};
use crate::syntax::Notation;

impl Terrain {
    /// A terrain that is no larger and has the same heights, bit for bit. Its definitions stay.
    #[must_use]
    pub fn simplified(&self) -> Self {
        self.simplified_counting(&mut RuleCounts::new())
    }

    pub(crate) fn simplified_counting(&self, fired: &mut RuleCounts) -> Self {
        match self.blueprint.written {
            Some(_) => {
                self.with_text(&text_exactly(&self.text(Notation::Infix), fired)).unwrap_or_else(|_| self.clone())
            }
            None => self.clone().edited(|new| new.set_program(exactly(self.program(), fired))),
        }
    }

    /// The nodes that a reader sees, where a name or a call is one.
    pub(crate) fn written_size(&self) -> usize {
        let text = self.text(Notation::Infix);
        let script = crate::syntax::Script::parse(&text, None);
        let defined = script.defined_names();
        script
            .statements
            .iter()
            .filter_map(|statement| script.items(statement, &defined))
            .map(|items| items.len())
            .sum()
    }
}
