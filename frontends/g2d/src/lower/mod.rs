//! From the tree to the program IR.
//!
//! Every variable and nearly every value is dynamic here; finding the ints and floats among them
//! is the optimiser's work.

mod control;
mod expression;
mod sort;
#[cfg(test)]
mod tests;
mod variable;

use gfxc_ir::program::{
    Constant, FunctionBuilder, FunctionId, GlobalId, Op, Program, Reg, StringId, TrapId, Type,
};
use rustc_hash::FxHashMap;

use crate::builtins;
use crate::names::{Names, ScopeId, TOP_LEVEL, VariableId};
use crate::syntax::ast::{Expr, Function};
use variable::Storage;

/// A program under construction. A session adds one entry after another to it.
#[derive(Debug)]
pub struct Output {
    pub program: Program,
    pub globals: FxHashMap<String, GlobalId>,
    strings: FxHashMap<String, StringId>,
    cell_count: usize,
    /// If so, any call with two arguments may turn out to be one of `sort`.
    sort_is_passed_around: bool,
}

impl Default for Output {
    fn default() -> Self {
        Self {
            program: Program { hosts: builtins::hosts(), ..Program::default() },
            globals: FxHashMap::default(),
            strings: FxHashMap::default(),
            cell_count: 0,
            sort_is_passed_around: false,
        }
    }
}

impl Output {
    /// Adds a whole program, which has no errors.
    pub fn add_program(&mut self, statements: &[Expr], names: &Names) {
        self.sort_is_passed_around |= !names.for_each_call("sort", statements, |_| {});
        self.add_main(names, |lowerer| {
            lowerer.allocate_variables();
            lowerer.block(statements);
        });
    }

    /// Adds an entry of a session, which has no errors. All its variables stay globals.
    pub fn add_entry(&mut self, statements: &[Expr], names: &Names) {
        self.sort_is_passed_around |= !names.for_each_call("sort", statements, |_| {});
        self.add_main(names, |lowerer| {
            let value = lowerer.block_value(statements);
            lowerer.code.effect(Op::CallHost(builtins::ECHO, [value].into()));
        });
    }

    fn add_main(&mut self, names: &Names, lower: impl FnOnce(&mut Lowerer)) {
        let id = self.program.declare();
        let mut lowerer = Lowerer {
            output: self,
            names,
            storage: vec![Storage::Global; names.variables.len()],
            unbound_traps: FxHashMap::default(),
            code: FunctionBuilder::new("main", &[], None),
            frame: Frame::new(id, TOP_LEVEL),
        };
        lower(&mut lowerer);
        lowerer.code.ret(None);
        let function = lowerer.code.finish();
        self.program.define(id, function);
        self.program.entry = id;
    }

    fn global(&mut self, name: &str) -> GlobalId {
        intern(&mut self.globals, name, || self.program.add_global(name, Type::DYN))
    }

    fn string(&mut self, text: &str) -> StringId {
        intern(&mut self.strings, text, || self.program.add_string(text))
    }
}

fn intern<Id: Copy>(known: &mut FxHashMap<String, Id>, key: &str, add: impl FnOnce() -> Id) -> Id {
    known.get(key).copied().unwrap_or_else(|| *known.entry(key.into()).or_insert(add()))
}

struct Lowerer<'a, 's> {
    output: &'a mut Output,
    names: &'a Names<'s>,
    /// Where each variable lives in the function that owns it.
    storage: Vec<Storage>,
    /// The error for using each name before it is bound.
    unbound_traps: FxHashMap<&'s str, TrapId>,
    code: FunctionBuilder,
    frame: Frame,
}

/// The function that is being lowered.
struct Frame {
    id: FunctionId,
    scope: ScopeId,
    /// The variables of enclosing functions that its closures hold, in order.
    captures: Vec<VariableId>,
    capture_positions: FxHashMap<VariableId, u32>,
}

impl Frame {
    fn new(id: FunctionId, scope: ScopeId) -> Self {
        Self { id, scope, captures: Vec::new(), capture_positions: FxHashMap::default() }
    }
}

impl Lowerer<'_, '_> {
    /// Lowers a function, and makes a closure of it.
    fn closure(&mut self, function: &Function) -> Reg {
        let (id, scope) = (self.output.program.declare(), self.names.scope_of(function));
        let owner = self.names.scopes[scope].owner;
        let name = owner.map_or("fn", |owner| self.names.variables[owner].name.text);
        let code = FunctionBuilder::closure(name, function.parameters.len());
        let outer_code = std::mem::replace(&mut self.code, code);
        let outer_frame = std::mem::replace(&mut self.frame, Frame::new(id, scope));

        self.allocate_variables();
        let result = self.block_value(&function.body);
        self.code.ret(Some(result));

        let code = std::mem::replace(&mut self.code, outer_code);
        let frame = std::mem::replace(&mut self.frame, outer_frame);
        self.output.program.define(id, code.finish());
        self.code.at(function.span);
        let captures = frame.captures.into_iter().map(|variable| self.holder(variable)).collect();
        self.code.value(Type::DYN, Op::NewClosure(id, captures))
    }

    fn null(&mut self) -> Reg {
        self.code.constant(Constant::Null)
    }
}
