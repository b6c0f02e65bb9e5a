//! Owns a batch of compiled functions, and frees their memory when dropped.

use crate::error::{Error, Result};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value, types};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use std::sync::LazyLock;

/// Cranelift has only 64-bit targets.
pub const POINTER: Type = types::I64;

/// Register allocation is worse than linear, so long programs become several functions of this many steps.
pub const STEPS_PER_FUNCTION: usize = 500;

/// How hard the register allocator works.
#[derive(Clone, Copy)]
pub enum Effort {
    /// For code that spends its time in the kernels that it calls.
    Least,
    Usual,
}

/// One for each [`Effort`].
static TARGETS: LazyLock<[Result<OwnedTargetIsa>; 2]> = LazyLock::new(|| ["single_pass", "backtracking"].map(target));

fn target(allocator: &str) -> Result<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let verify = if cfg!(test) { "true" } else { "false" };
    for (name, value) in [("enable_verifier", verify), ("unwind_info", "false"), ("regalloc_algorithm", allocator)] {
        flags.set(name, value).map_err(failure)?;
    }
    cranelift_native::builder().map_err(failure)?.finish(settings::Flags::new(flags)).map_err(failure)
}

fn failure(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the JIT cannot run here: {cause}"))
        .with_remedy("use the `simd` back end, which gives the same bits")
}

pub fn signature(parameters: &[Type], results: &[Type], call_conv: CallConv) -> Signature {
    let list = |types: &[Type]| types.iter().copied().map(AbiParam::new).collect();
    Signature { params: list(parameters), returns: list(results), call_conv }
}

pub struct Code {
    /// `None` only while being dropped.
    module: Option<JITModule>,
    /// Entry points, valid as long as `self`.
    pub functions: Vec<*const u8>,
}

// SAFETY: finished code is never written again, and the module is touched only by `drop`.
unsafe impl Send for Code {}
// SAFETY: as above.
unsafe impl Sync for Code {}

impl Code {
    /// Compiles `count` C functions of one signature. `body` gets each one's index and parameters, and returns its results.
    pub fn compile(
        effort: Effort,
        count: usize,
        parameters: &[Type],
        results: &[Type],
        mut body: impl FnMut(usize, &mut FunctionBuilder, &[Value]) -> Vec<Value>,
    ) -> Result<Self> {
        let target = TARGETS[effort as usize].clone()?;
        let mut code = Self { module: None, functions: Vec::new() };
        let module = code.module.insert(JITModule::new(JITBuilder::with_isa(target.clone(), default_libcall_names())));
        let (mut context, mut builder_context, mut ids) =
            (module.make_context(), FunctionBuilderContext::new(), Vec::new());
        for index in 0..count {
            context.func.signature = signature(parameters, results, target.default_call_conv());
            let id = module.declare_anonymous_function(&context.func.signature).map_err(failure)?;
            let mut builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
            let entry = builder.create_block();
            builder.append_block_params_for_function_params(entry);
            builder.switch_to_block(entry);
            let parameters = builder.block_params(entry).to_vec();
            let results = body(index, &mut builder, &parameters);
            builder.ins().return_(&results);
            builder.seal_all_blocks();
            builder.finalize(target.frontend_config());
            module.define_function(id, &mut context).map_err(failure)?;
            module.clear_context(&mut context);
            ids.push(id);
        }
        module.finalize_definitions().map_err(failure)?;
        code.functions = ids.into_iter().map(|id| module.get_finalized_function(id)).collect();
        Ok(code)
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the functions are called only through a borrow of `self`, so none is running.
            unsafe { module.free_memory() }
        }
    }
}
