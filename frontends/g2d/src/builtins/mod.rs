//! Everything that g2D predefines.
//!
//! [`table`] is the one list of it. The checker, the editor features, the reference and the
//! running program all read that list, so they can't disagree. The other modules implement it.

mod arcs;
mod call;
mod canvas;
mod collections;
mod colors;
mod compositing;
mod conversions;
mod digits;
mod function;
mod gradients;
mod images;
pub mod iteration;
mod maths;
mod matrix;
mod misfit;
mod outline;
mod path;
mod pen;
mod printf;
mod printing;
mod random;
mod runtime;
mod sequences;
mod shapes;
mod sort;
mod style;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod warnings;

use std::sync::LazyLock;

use gfxc_frontend::builtin::{Builtin, Signature};
use gfxc_ir::program::{HostFunction, HostId, Type};
use rustc_hash::FxHashMap;

pub use colors::bad_string;
pub use function::{Function, Role};
pub use misfit::describe;
pub use runtime::G2dRuntime;
use table::{CONSTANTS, CONSTANTS_GROUP, FUNCTIONS};

/// The host function that shows the value of a REPL entry.
pub const ECHO: HostId = HostId(0);

/// What a predefined name stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predefined {
    /// A built-in function.
    Function(HostId),
    /// A float.
    Constant(f64),
    /// A float that can change: each use calls this function with no arguments.
    Query(HostId),
}

fn predefined() -> impl Iterator<Item = (&'static str, Predefined)> {
    let functions = FUNCTIONS.iter().enumerate().filter_map(|(index, function)| {
        let meaning = match function.role {
            Role::Hidden => return None,
            Role::Query => Predefined::Query(HostId::new(index)),
            _ => Predefined::Function(HostId::new(index)),
        };
        Some((function.name, meaning))
    });
    functions.chain(CONSTANTS.iter().map(|&(name, value, _)| (name, Predefined::Constant(value))))
}

/// What `name` means where a program hasn't bound it.
pub fn lookup(name: &str) -> Option<Predefined> {
    static BY_NAME: LazyLock<FxHashMap<&str, Predefined>> =
        LazyLock::new(|| predefined().collect());
    BY_NAME.get(name).copied()
}

/// Every predefined name.
pub fn names() -> impl Iterator<Item = &'static str> {
    predefined().map(|(name, _)| name)
}

/// The function with an id that came from this module.
#[inline]
pub fn function(id: HostId) -> &'static Function {
    &FUNCTIONS[id.index()]
}

/// The id of a function that the compiler itself calls, which may be hidden from programs.
pub fn host(name: &str) -> HostId {
    let index = FUNCTIONS.iter().position(|function| function.name == name);
    HostId::new(index.expect("the table has the function"))
}

/// The host functions of every g2D program.
pub fn hosts() -> Vec<HostFunction> {
    let host = |function: &Function| HostFunction {
        intrinsic: function.intrinsic,
        ..HostFunction::new(function.name, Some(Type::Dyn(function.result())))
    };
    FUNCTIONS.iter().map(host).collect()
}

/// The table as the docs and the language server show it.
pub fn reference() -> Vec<Builtin> {
    let constant = |name: &'static str, group, summary| {
        let signature = Signature::plain(name);
        Builtin { name, group, is_constant: true, is_addition: false, signature, summary }
    };
    let mut entries = Vec::new();
    for &Function { name, group, role, forms, .. } in FUNCTIONS {
        for form in forms {
            let summary = form.summary.trim_start();
            match role {
                Role::Hidden => {}
                Role::Query => entries.push(constant(name, group, summary)),
                _ => {
                    entries.push(Builtin {
                        name,
                        group,
                        is_constant: false,
                        is_addition: form.is_addition,
                        signature: form.signature(name),
                        summary,
                    });
                }
            }
        }
    }
    entries.extend(
        CONSTANTS.iter().map(|&(name, _, summary)| constant(name, CONSTANTS_GROUP, summary)),
    );
    entries
}
