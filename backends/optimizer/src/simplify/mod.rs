//! Tidies one function: constants, copies, dead code and needless jumps.

mod blocks;
mod dead;
mod flatten;
mod fold;
mod narrow;
mod range;

use gfxc_ir::program::Function;

pub fn simplify(function: &mut Function) {
    // The second round picks up what merging blocks has brought together.
    for _ in 0..2 {
        blocks::tidy(function);
        fold::fold(function);
        dead::remove_dead_code(function);
    }
    blocks::tidy(function);
    dead::coalesce_copies(function);
}

/// Makes a simplified function's arithmetic on ints cheaper. It pays only once types are settled.
pub fn polish(function: &mut Function) {
    flatten::flatten_branches(function);
    blocks::tidy(function);
    narrow::narrow(function);
    simplify(function);
}
