//! `flow`, `sediment` and warps, which all become `readAt` of an `erode` or an `image`.

use super::Builder;
use crate::error::{Result, ensure};
use crate::math::surface::Layer;
use crate::program::{Id, Op, Term, dependencies};
use crate::syntax::expand::template::existing;

impl Builder {
    /// A `readAt` whose first argument is the board itself, even if it was given as some reading of that.
    pub(super) fn of_board(&self, mut reading: Term) -> Result<Term> {
        let first = self.term(reading.arguments[0]);
        if first.node.op == Op::ReadAt {
            reading = Term::new(Op::ReadAt, &[&first.arguments[..1], &reading.arguments()[1..]].concat());
        }
        ensure!(
            self.term(reading.arguments[0]).node.op.is_board(),
            "`readAt` reads only a call of `erode` or `image`",
            "give anything else a name, and write `name(x + 1, y)`"
        );
        Ok(reading)
    }

    /// The board that a term reads, and the coordinates, if it reads one.
    pub(super) fn reading(&mut self, id: Id) -> Result<Option<[Id; 3]>> {
        Ok(match self.term(id) {
            Term { node, arguments: [board, x, y, ..] } if node.op == Op::ReadAt => Some([board, x, y]),
            term if term.node.op.is_board() => Some([id, self.call(Op::X, &[])?, self.call(Op::Y, &[])?]),
            _ => None,
        })
    }

    /// The flow or the sediment of the one `erode` that the call's argument is made from, wherever that is read.
    pub(super) fn trace(&mut self, call: Term) -> Result<Id> {
        // A level's streams are still those of its land, unless a symmetry has moved them.
        let is_reading = |id: Id| matches!(self.term(id).node.op, Op::ReadAt | Op::Erode | Op::Image | Op::Symmetry);
        let parts = dependencies(call.arguments[0], |id| if is_reading(id) { existing(id) } else { self.term(id) });
        let mut readings = Vec::new();
        for id in parts {
            readings.extend(self.reading(id)?.filter(|[board, ..]| self.term(*board).node.op == Op::Erode));
        }
        readings.sort_unstable();
        readings.dedup();
        let (name, count) = (call.node.op.name(), readings.len());
        ensure!(
            count == 1,
            "`{name}` needs land that is made from one `erode`, read at one place, but this has {count}",
            "write `land = erode(…)`, and then `{name}(land)`"
        );
        let layer = self.constant(if call.node.op == Op::Flow { Layer::Flow } else { Layer::Sediment }.number())?;
        self.call(Op::ReadAt, &[&readings[0][..], &[layer]].concat())
    }
}
