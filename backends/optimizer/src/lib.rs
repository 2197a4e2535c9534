//! Makes gfxc's program IR faster without changing what it does. Both engines run the result.
//!
//! Every pass takes time in proportion to the program: one whose analysis could cost more has a
//! budget, and leaves the code as it is when that runs out.

#![forbid(unsafe_code)]

mod gather;
mod inline;
mod peel;
mod promote;
mod simplify;
mod specialize;
mod split;
#[cfg(test)]
mod tests;

use gfxc_ir::program::{Op, Program};

use specialize::Guards;

/// More instructions than this take over a second, which no time limit could cut short.
const LARGEST_PROGRAM: usize = 1_000_000;

/// Optimises a verified, whole program. The result can't be extended, as a REPL's is.
pub fn optimize(program: &mut Program) {
    // Without loops and calls no instruction runs twice, so running is cheaper than optimising.
    if !program.ops().any(Op::polls) || program.size() > LARGEST_PROGRAM {
        return;
    }
    let simplify =
        |program: &mut Program| program.functions.iter_mut().for_each(simplify::simplify);
    simplify(program);
    program.functions.iter_mut().for_each(gather::gather_records);
    // Knowing kinds makes calls direct, so that they can be inlined; inlining gives each copy of a
    // function the kinds of its own arguments.
    if specialize::specialize(program, Guards::Without) {
        simplify(program);
    }
    inline::inline(program);
    for function in &mut program.functions {
        split::split_containers(function, &program.strings);
        peel::peel_loops(function);
    }
    specialize::specialize(program, Guards::With);
    simplify(program);
    promote::promote_globals(program);
    program.functions.iter_mut().for_each(simplify::polish);
}
