//! Comparisons and conditions, in terms of `ifLess`. True is 1 and false is 0, and NaN counts as false.

use super::builder::Builder;
use crate::error::Result;
use crate::program::{Id, Op};
use crate::syntax::lexer::Logic;

impl Builder {
    pub fn logic(&mut self, logic: Logic, arguments: &[Id]) -> Result<Id> {
        let (no, yes) = (self.constant(0.0)?, self.constant(1.0)?);
        let [a, b] = [arguments[0], arguments[arguments.len().min(2) - 1]];
        match logic {
            Logic::Less => self.call(Op::IfLess, &[a, b, yes, no]),
            Logic::Greater => self.logic(Logic::Less, &[b, a]),
            Logic::AtMost => {
                // The greater of the two is NaN if either is.
                let (greater, minus_one) = (self.call(Op::Max, &[a, b])?, self.constant(-1.0)?);
                let size = self.call(Op::Abs, &[greater])?;
                let are_numbers = self.call(Op::IfLess, &[minus_one, size, yes, no])?;
                self.call(Op::IfLess, &[b, a, no, are_numbers])
            }
            Logic::AtLeast => self.logic(Logic::AtMost, &[b, a]),
            Logic::Equal => {
                let at_most = self.logic(Logic::AtMost, arguments)?;
                self.call(Op::IfLess, &[a, b, no, at_most])
            }
            Logic::Unequal => {
                let equal = self.logic(Logic::Equal, arguments)?;
                self.choose(equal, no, yes)
            }
            Logic::And => {
                let second = self.choose(b, yes, no)?;
                self.choose(a, second, no)
            }
            Logic::Or => {
                let second = self.choose(b, yes, no)?;
                self.choose(a, yes, second)
            }
            Logic::Not => self.choose(a, no, yes),
            Logic::Choice => self.choose(a, b, arguments[2]),
        }
    }

    fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Result<Id> {
        let (no, yes, test) = (self.constant(0.0)?, self.constant(1.0)?, self.term(condition));
        match (test.node.op, test.arguments) {
            (Op::IfLess, [a, b, if_so, if_not, ..]) if (if_so, if_not) == (yes, no) => {
                self.call(Op::IfLess, &[a, b, then, otherwise])
            }
            _ => {
                let size = self.call(Op::Abs, &[condition])?;
                self.call(Op::IfLess, &[no, size, then, otherwise])
            }
        }
    }

    /// 0 below the edge, and 1 from there on.
    pub fn step(&mut self, edge: Id, value: Id) -> Result<Id> {
        let (below, above) = (self.constant(0.0)?, self.constant(1.0)?);
        self.call(Op::IfLess, &[value, edge, below, above])
    }
}
