//! Works out what kinds of value each dynamic register can hold, and rewrites the program to use
//! typed registers, typed operations and direct calls wherever that settles it.

mod contents;
mod fact;
mod frame;
mod infer;
mod initialized;
mod operations;
mod rewrite;
mod summary;
mod transfer;

use gfxc_ir::program::{FunctionId, Program};

/// Whether to test at run time for the common case of an intrinsic whose arguments are unknown.
/// The other case remains a host call, so only the last round does it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guards {
    With,
    Without,
}

/// Says whether it changed anything.
pub fn specialize(program: &mut Program, guards: Guards) -> bool {
    let mut types = program.functions.iter().flat_map(|function| &function.registers);
    if !types.any(|ty| ty.is_dyn()) {
        return false;
    }
    let Some((summary, frames)) = infer::infer(program) else { return false };
    let mut traps = program.traps.clone();
    let rewritten = frames.iter().enumerate().map(|(index, frame)| {
        rewrite::rewrite(FunctionId::new(index), frame, &summary, guards, &mut traps)
    });
    let functions = rewritten.collect();
    let types: Vec<_> =
        (0..program.globals.len()).map(|index| summary.global_type(index)).collect();
    program.globals.iter_mut().zip(types).for_each(|(global, ty)| global.ty = ty);
    (program.functions, program.traps) = (functions, traps);
    true
}
