//! Type specialisation: rewrites the program to use typed registers, typed operations, direct calls
//! and fixed positions in objects, wherever [inference](crate::inference) has settled them.

mod containers;
mod guards;
mod intrinsics;
mod narrowing;
mod operations;
mod rewriter;

use gfxc_ir::program::{FunctionId, GlobalId};

pub use narrowing::narrow_after_tests;

use crate::inference::Facts;
use crate::ssa::Module;
use rewriter::Rewriter;

/// Whether to test at run time for the common case of an operation. The code for the other cases
/// would hide the common one from the passes that follow, so only the last round does it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guards {
    With,
    Without,
}

/// The bodies that result need simplifying.
pub fn specialize(module: &mut Module, facts: &Facts, guards: Guards) {
    for (id, global) in (0..).map(GlobalId).zip(&mut module.program.globals) {
        global.ty = facts.global(id).narrow(global.ty);
    }
    for (id, function) in (0..).map(FunctionId).zip(&mut module.program.functions) {
        function.result = function.result.map(|ty| facts.result(id).narrow(ty));
    }
    let mut traps = std::mem::take(&mut module.program.traps);
    let ids = (0..module.bodies.len()).map(FunctionId::new);
    module.bodies =
        ids.map(|id| Rewriter::new(module, id, facts, guards, &mut traps).run()).collect();
    module.program.traps = traps;
}
