//! The functions that are cheap enough to become instructions rather than calls.

use crate::math::Function;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;

/// One instruction each, for one value or for a vector.
pub fn is_arithmetic(function: Function) -> bool {
    use Function::*;
    matches!(function, Identity | Add | Subtract | Multiply | Negate | Abs)
}

/// Emits `function`, or returns `None` if it needs a call. Only arithmetic may be given vectors.
pub fn emit(builder: &mut FunctionBuilder, function: Function, arguments: &[Value]) -> Option<Value> {
    Some(match (function, arguments) {
        (Function::Identity, &[a]) => a,
        (Function::Add, &[a, b]) => builder.ins().fadd(a, b),
        (Function::Subtract, &[a, b]) => builder.ins().fsub(a, b),
        (Function::Multiply, &[a, b]) => builder.ins().fmul(a, b),
        (Function::Negate, &[a]) => builder.ins().fneg(a),
        (Function::Abs, &[a]) => builder.ins().fabs(a),
        (Function::Sqrt, &[a]) => {
            let size = builder.ins().fabs(a);
            builder.ins().sqrt(size)
        }
        (Function::PlainSqrt, &[a]) => builder.ins().sqrt(a),
        (Function::Divide, &[a, b]) => {
            let (zero, quotient) = (builder.ins().f64const(0.0), builder.ins().fdiv(a, b));
            let is_zero = builder.ins().fcmp(FloatCC::Equal, b, zero);
            builder.ins().select(is_zero, a, quotient)
        }
        _ => return None,
    })
}
