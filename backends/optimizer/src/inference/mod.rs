//! Whole-program type inference: which kinds of value reach each register, and from which
//! allocation sites. It is sparse conditional propagation, with an inclusion-based points-to
//! analysis that also finds what each call may call.

mod bounds;
mod fact;
mod initialized;
mod objects;
mod sites;
mod solver;
mod transfer;

use gfxc_ir::program::{Constant, FunctionId, GlobalId, Kinds, Reg};
use gfxc_ir::runtime::{Control, Stop};
use rustc_hash::FxHashSet;

pub use fact::Fact;
pub use sites::Layout;

use crate::budget::Spent;
use crate::ssa::Module;
use sites::{Site, Sites};
use solver::Solver;

/// What inference has found. With no kinds, no value ever gets to a place.
pub struct Facts {
    registers: Vec<Vec<Fact>>,
    /// For the result of a `GetIndex`, the kinds that it has if the key is there.
    found: Vec<Vec<Kinds>>,
    in_bounds: Vec<FxHashSet<Reg>>,
    results: Vec<Fact>,
    globals: Vec<Fact>,
    is_called: Vec<bool>,
    sites: Sites,
}

pub fn infer(module: &Module, control: &Control) -> Result<Result<Facts, Spent>, Stop> {
    Solver::new(module).solve(control)
}

impl Facts {
    pub fn of(&self, function: FunctionId, reg: Reg) -> Fact {
        self.registers[function.index()][reg.index()]
    }

    /// What a `GetIndex` with this result gives, unless the key is missing.
    pub fn found(&self, function: FunctionId, reg: Reg) -> Kinds {
        self.found[function.index()][reg.index()]
    }

    /// Whether the `GetIndex` with this result is certain to be within its array or string.
    pub fn is_in_bounds(&self, function: FunctionId, reg: Reg) -> bool {
        self.in_bounds[function.index()].contains(&reg)
    }

    pub fn result(&self, function: FunctionId) -> Fact {
        self.results[function.index()]
    }

    pub fn global(&self, global: GlobalId) -> Fact {
        self.globals[global.index()]
    }

    pub fn is_called(&self, function: FunctionId) -> bool {
        self.is_called[function.index()]
    }

    /// The function of every closure that the value may be, if that is the same.
    pub fn only_function(&self, value: Fact) -> Option<FunctionId> {
        self.agreed(value, Kinds::CLOSURE, |site| site.function)
    }

    /// Where every array or every hash that the value may be has this key, if that is the same.
    pub fn position(&self, value: Fact, kind: Kinds, key: Constant) -> Option<usize> {
        self.agreed(value, kind, |site| site.layout.as_ref()?.position(key))
    }

    /// The layout of a value that is certainly a tuple or a record, and that nothing stores to.
    pub fn immutable_layout(&self, value: Fact) -> Option<&Layout> {
        let kind = Some(value.kinds).filter(|&kind| kind == Kinds::ARRAY || kind == Kinds::HASH)?;
        self.agreed(value, kind, |site| {
            site.layout.as_ref().filter(|_| !self.sites.may_change(site))
        })
    }

    /// Whether the array or the hash may hold another.
    pub fn may_nest(&self, value: Fact) -> bool {
        self.sites.of_kind(value, value.kinds).any(|(_, site)| site.nests)
    }

    /// Whether a function gives an array or a hash of its own making, whose callers may put
    /// different things in it or in what it holds.
    pub fn gives_own_container(&self, function: FunctionId) -> bool {
        let mut sites = self.sites.of_kind(self.result(function), Kinds::all());
        sites.any(|(_, site)| site.maker == Some(function) && (site.is_stored_to || site.nests))
    }

    fn agreed<'a, T: PartialEq>(
        &'a self,
        value: Fact,
        kind: Kinds,
        property: impl Fn(&'a Site) -> Option<T>,
    ) -> Option<T> {
        let mut answers = self.sites.of_kind(value, kind).map(|(_, site)| property(site));
        let first = answers.next()??;
        answers.all(|answer| answer.as_ref() == Some(&first)).then_some(first)
    }
}
