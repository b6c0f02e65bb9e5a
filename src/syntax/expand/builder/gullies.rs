//! Writes `gullies(h, …)` out, as h read at three more places and the prelude's `_gullies` of the four.

use super::Builder;
use crate::error::Result;
use crate::program::{Id, Op, Term};

/// Where h is read, in gully widths: the corners of a triangle. Its slope is not misled by bumps finer than a gully.
const CORNERS: [[f64; 2]; 3] = [[0.4, 0.0], [-0.2, 0.346], [-0.2, -0.346]];

impl Builder {
    pub(super) fn gullies(&mut self, call: Term) -> Result<Id> {
        let (height, size) = (self.moved(call.arguments[0])?, self.term(call.arguments[1]).node.value);
        let mut arguments = call.arguments().to_vec();
        for corner in CORNERS {
            let mut moved = |axis: Op, offset: f64| {
                let shift = [self.call(axis, &[])?, self.constant(offset * size)?];
                self.call(Op::Plus, &shift)
            };
            let place = [moved(Op::X, corner[0])?, moved(Op::Y, corner[1])?];
            arguments.push(self.fill(&height, &place)?);
        }
        let model = (self.library.prelude)().iter().find(|function| function.name == "_gullies");
        self.fill(&model.expect("the prelude has it").template, &arguments)
    }
}
