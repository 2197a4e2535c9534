//! What is known of the places that functions share.

use std::cell::Cell;

use gfxc_ir::program::{
    CellId, Constant, FunctionId, GlobalId, Kinds, Origin, Program, StringId, Type,
};
use rustc_hash::FxHashMap;

use super::contents::{Part, classify_sites};
use super::fact::{Fact, Identity};

/// Somewhere that values pass from one function to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(GlobalId),
    Parameter(FunctionId, usize),
    Result(FunctionId),
    Capture(FunctionId, u32),
    Cell(CellId),
    /// This operand of any call whose callee isn't known.
    UnknownCallOperand(usize),
    /// The result of any function that has escaped.
    UnknownCallResult,
    /// Part of the arrays and hashes of one class of sites.
    Inside(u32, Part),
}

/// Facts that only ever grow. A closure that meets another value, or goes into an array, a hash
/// or the host, *escapes*: any call whose callee isn't known may then be a call of it.
pub struct Summary<'a> {
    pub program: &'a Program,
    places: FxHashMap<Place, Fact>,
    sites: FxHashMap<Origin, u32>,
    /// For each string constant, the first with the same text.
    strings: Vec<StringId>,
    /// How many places have been looked at, as a measure of work.
    pub lookups: Cell<usize>,
    called: Vec<bool>,
    escaped: Vec<bool>,
    /// Whether anything has grown since this was last cleared.
    pub changed: bool,
}

impl<'a> Summary<'a> {
    pub fn new(program: &'a Program) -> Self {
        let none = vec![false; program.functions.len()];
        let mut first_with_text = FxHashMap::default();
        let texts = program.strings.iter().zip((0..).map(StringId));
        Self {
            program,
            places: FxHashMap::default(),
            sites: classify_sites(program),
            strings: texts.map(|(text, id)| *first_with_text.entry(text).or_insert(id)).collect(),
            lookups: Cell::new(0),
            called: none.clone(),
            escaped: none,
            changed: false,
        }
    }

    pub fn constant(&self, constant: Constant) -> Fact {
        match constant {
            Constant::Str(id) => Constant::Str(self.strings[id.index()]).into(),
            _ => constant.into(),
        }
    }

    /// The array or hash that the literal at `origin` makes.
    pub fn container(&self, kind: Kinds, origin: Origin) -> Fact {
        Fact { sites: self.sites.get(&origin).map_or(u32::MAX, |class| 1 << class), ..kind.into() }
    }

    pub fn get(&self, place: Place) -> Fact {
        self.lookups.set(self.lookups.get() + 1);
        self.places.get(&place).copied().unwrap_or_default()
    }

    /// Notes that a value reaches a place.
    pub fn add(&mut self, place: Place, fact: Fact) {
        let mut known = self.get(place);
        if self.grow(&mut known, fact) {
            self.places.insert(place, known);
        }
    }

    /// Notes that a value reaches a place where closures aren't told apart.
    pub fn add_escaping(&mut self, place: Place, fact: Fact) {
        self.escape(fact);
        self.add(place, Fact { identity: None, ..fact });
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
}
