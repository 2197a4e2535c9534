//! From the tree to the program IR.
//!
//! Every variable and nearly every value is dynamic here; finding the ints and floats among them
//! is the optimiser's work.

mod control;
mod expression;
mod imports;
mod loops;
mod range;
mod sort;
#[cfg(test)]
mod tests;
mod variable;

use gfxc_ir::program::{
    Constant, FunctionBuilder, FunctionId, GlobalId, Op, Program, Reg, StringId, TrapId, Type,
};
use rustc_hash::FxHashMap;

use crate::builtins;
use crate::modules::{Member, Module, ModuleId, ROOT};
use crate::names::{Names, ScopeId, TOP_LEVEL, VariableId};
use crate::syntax::ast::Function;
use imports::Linkage;
use loops::Loop;
use variable::Storage;

/// A program under construction. A session adds one entry after another to it.
#[derive(Debug)]
pub struct Output {
    pub program: Program,
    /// Those of the program's own file, or of the session.
    pub globals: FxHashMap<String, GlobalId>,
    strings: FxHashMap<String, StringId>,
    cell_count: usize,
    /// If so, any call with two arguments may turn out to be one of `sort`.
    sort_is_passed_around: bool,
    /// The modules so far, by name and text, so that a session runs one again once it has changed.
    modules: FxHashMap<(String, String), Linkage>,
}

impl Default for Output {
    fn default() -> Self {
        Self {
            program: Program { hosts: builtins::hosts(), ..Program::default() },
            globals: FxHashMap::default(),
            strings: FxHashMap::default(),
            cell_count: 0,
            sort_is_passed_around: false,
            modules: FxHashMap::default(),
        }
    }
}

impl Output {
    /// Adds a whole program, which has no errors.
    pub fn add_program(&mut self, modules: &[Module]) {
        self.add(modules, |lowerer| {
            lowerer.allocate_variables();
            lowerer.block(&modules[ROOT].parsed.statements);
        });
    }

    /// Adds an entry of a session, which has no errors. All its variables stay globals.
    pub fn add_entry(&mut self, modules: &[Module]) {
        self.add(modules, |lowerer| {
            let value = lowerer.block_value(&modules[ROOT].parsed.statements);
            lowerer.code.effect(Op::CallHost(builtins::ECHO, [value].into()));
        });
    }

    fn add(&mut self, modules: &[Module], lower_root: impl FnOnce(&mut Lowerer)) {
        self.sort_is_passed_around |=
            modules.iter().any(|it| !it.names.for_each_call("sort", &it.parsed.statements, |_| {}));
        let main = self.program.declare();
        self.program.entry = main;
        let (mut linkages, mut new) = (Vec::new(), Vec::new());
        for (id, module) in modules.iter().enumerate().skip(1) {
            let key = (module.name.into(), module.text.into());
            linkages.push(*self.modules.entry(key).or_insert_with(|| {
                new.push(id);
                Linkage::declare(module, &mut self.program)
            }));
        }
        let mut shared = Shared { modules, linkages, globals: FxHashMap::default() };
        self.add_top_level(&mut shared, ROOT, main, lower_root);
        for id in new {
            let function = shared.linkage(id).initializer;
            self.add_top_level(&mut shared, id, function, |lowerer| lowerer.initializer());
        }
    }

    fn add_top_level(
        &mut self,
        shared: &mut Shared,
        module: ModuleId,
        id: FunctionId,
        lower: impl FnOnce(&mut Lowerer),
    ) {
        let Module { name, ref names, .. } = shared.modules[module];
        let mut lowerer = Lowerer {
            output: self,
            shared,
            module,
            names,
            storage: vec![Storage::Global; names.variables.len()],
            unbound_traps: FxHashMap::default(),
            code: FunctionBuilder::new(if module == ROOT { "main" } else { name }, &[], None),
            frame: Frame::new(id, TOP_LEVEL),
        };
        lower(&mut lowerer);
        lowerer.code.ret(None);
        let function = lowerer.code.finish();
        self.program.define(id, function);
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

/// What the modules of a program know of each other.
struct Shared<'s> {
    modules: &'s [Module<'s>],
    /// One for each module but the root.
    linkages: Vec<Linkage>,
    /// The globals of those modules.
    globals: FxHashMap<Member, GlobalId>,
}

impl Shared<'_> {
    fn linkage(&self, module: ModuleId) -> Linkage {
        self.linkages[module - 1]
    }
}

/// Lowers one module.
struct Lowerer<'a, 's> {
    output: &'a mut Output,
    shared: &'a mut Shared<'s>,
    module: ModuleId,
    names: &'s Names<'s>,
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
    /// The innermost loop whose body is being lowered.
    innermost_loop: Option<Loop>,
}

impl Frame {
    fn new(id: FunctionId, scope: ScopeId) -> Self {
        Self {
            id,
            scope,
            captures: Vec::new(),
            capture_positions: FxHashMap::default(),
            innermost_loop: None,
        }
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
