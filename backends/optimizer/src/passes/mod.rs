//! The passes over SSA form, but for [specialisation](crate::specialize).

mod cloning;
mod constant_folding;
mod dead_code;
mod if_conversion;
mod inlining;
mod invariant_motion;
mod loop_peeling;
mod register_promotion;
mod scalar_replacement;
mod simplify_cfg;
mod store_merging;
mod strength_reduction;
mod value_numbering;

use gfxc_ir::program::HostFunction;

pub use cloning::{clone_functions, has_shared_functions};
pub use constant_folding::fold_constants;
pub use dead_code::remove_dead_code;
pub use if_conversion::convert_ifs;
pub use inlining::inline;
pub use invariant_motion::hoist_invariants;
pub use loop_peeling::peel_loops;
pub use register_promotion::promote_globals;
pub use scalar_replacement::{replace_immutable, replace_local};
pub use simplify_cfg::simplify_cfg;
pub use store_merging::merge_stores;
pub use strength_reduction::reduce_strength;
pub use value_numbering::number_values;

use crate::ssa::Body;

const MOST_SIMPLIFYING_ROUNDS: usize = 4;

/// Whether a pass has left something for [`simplify`] to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    None,
    Made,
}

impl From<bool> for Change {
    fn from(is_made: bool) -> Self {
        if is_made { Self::Made } else { Self::None }
    }
}

/// Cleans up after another pass, which may leave blocks out of order and edges critical.
pub fn simplify(body: &mut Body, hosts: &[HostFunction]) {
    body.normalize();
    for _ in 0..MOST_SIMPLIFYING_ROUNDS {
        let folded = fold_constants(body);
        remove_dead_code(body, hosts);
        if simplify_cfg(body) == Change::None && folded == Change::None {
            break;
        }
    }
}
