//! Scalar replacement of aggregates: keeps the values of a small object in registers. Inlining
//! leaves many such objects: the points and vectors in between.

mod immutable;
mod local;

use gfxc_ir::program::{Op, Reg};

pub use immutable::replace_immutable;
pub use local::replace_local;

const MOST_FIELDS: usize = 16;

/// The values that an allocation starts with.
fn initial_values(op: &Op) -> Vec<Reg> {
    match op {
        Op::NewArray(elements) => elements.to_vec(),
        Op::NewHash(entries) => entries.iter().skip(1).step_by(2).copied().collect(),
        Op::NewCell(_, value) => vec![*value],
        _ => Vec::new(),
    }
}
