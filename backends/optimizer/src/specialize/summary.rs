//! What is known of the places that functions share.

use gfxc_ir::program::{CellId, FunctionId, GlobalId, Kinds, Program, Type};
use rustc_hash::FxHashMap;

use super::fact::{Fact, Identity};

/// Somewhere that values pass from one function to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(GlobalId),
    Parameter(FunctionId, usize),
    Result(FunctionId),
    Capture(FunctionId, u32),
    Cell(CellId),
}

/// Facts that only ever grow. What is in arrays and hashes isn't followed: a closure that goes
/// there, or meets another value, *escapes*, and may then be called with anything.
pub struct Summary<'a> {
    pub program: &'a Program,
    places: FxHashMap<Place, Fact>,
    called: Vec<bool>,
    escaped: Vec<bool>,
    /// Whether anything has grown since this was last cleared.
    pub changed: bool,
}

impl<'a> Summary<'a> {
    pub fn new(program: &'a Program) -> Self {
        let none = vec![false; program.functions.len()];
        Self {
            program,
            places: FxHashMap::default(),
            called: none.clone(),
            escaped: none,
            changed: false,
        }
    }

    pub fn get(&self, place: Place) -> Fact {
        self.places.get(&place).copied().unwrap_or_default()
    }

    /// Notes that a value reaches a place.
    pub fn add(&mut self, place: Place, fact: Fact) {
        let mut known = self.get(place);
        if self.grow(&mut known, fact) {
            self.places.insert(place, known);
        }
    }

    /// Joins `fact` into `known`, and says whether that grew.
    pub fn grow(&mut self, known: &mut Fact, fact: Fact) -> bool {
        let joined = known.join(fact);
        if joined.identity.is_none() {
            self.escape(*known);
            self.escape(fact);
        }
        let grew = std::mem::replace(known, joined) != joined;
        self.changed |= grew;
        grew
    }

    /// Notes that a value goes where it isn't followed.
    pub fn escape(&mut self, fact: Fact) {
        if let Some(Identity::Closure(function)) = fact.identity {
            self.changed |= !std::mem::replace(&mut self.escaped[function.index()], true);
        }
    }

    pub fn note_call(&mut self, function: FunctionId) {
        self.changed |= !std::mem::replace(&mut self.called[function.index()], true);
    }

    pub fn has_escaped(&self, function: FunctionId) -> bool {
        self.escaped[function.index()]
    }

    pub fn may_run(&self, function: FunctionId) -> bool {
        self.called[function.index()] || self.has_escaped(function)
    }

    /// The function that a call of `callee` certainly runs, with no error.
    pub fn direct_callee(&self, callee: Fact, arguments: usize) -> Option<FunctionId> {
        let Identity::Closure(function) = callee.certain()? else { return None };
        (arguments + 1 >= self.program.function(function).parameters).then_some(function)
    }

    pub fn parameter(&self, function: FunctionId, index: usize) -> Fact {
        let declared = self.program.function(function).registers[index];
        self.get(Place::Parameter(function, index)).within(declared.kinds())
    }

    pub fn parameter_type(&self, function: FunctionId, index: usize) -> Type {
        self.parameter(function, index).narrow(self.program.function(function).registers[index])
    }

    pub fn result_type(&self, function: FunctionId) -> Option<Type> {
        Some(self.get(Place::Result(function)).narrow(self.program.function(function).result?))
    }

    pub fn global_type(&self, index: usize) -> Type {
        self.get(Place::Global(GlobalId::new(index))).narrow(self.program.globals[index].ty)
    }

    /// What a call of a value that isn't known passes and gives.
    pub fn unknown() -> Fact {
        Kinds::ANY.into()
    }
}
