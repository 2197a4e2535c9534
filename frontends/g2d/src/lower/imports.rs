//! Modules: running each one once, and reading its variables from another.

use gfxc_ir::program::{Constant, FunctionId, GlobalId, Op, Program, Reg, Type, UnaryOp};
use gfxc_ir::source::Span;

use super::Lowerer;
use crate::modules::{Member, Module, ROOT};
use crate::syntax::ast::Expr;

/// What an importer needs of a module.
#[derive(Clone, Copy, Debug)]
pub(super) struct Linkage {
    /// Runs its top level.
    pub initializer: FunctionId,
    /// Unset until that has begun. Then it is the hash of a module that escapes, or else `true`.
    pub value: GlobalId,
}

impl Linkage {
    pub fn declare(module: &Module, program: &mut Program) -> Self {
        Self { initializer: program.declare(), value: program.add_global(module.name, Type::DYN) }
    }
}

impl<'s> Lowerer<'_, 's> {
    pub(super) fn current_module(&self) -> &'s Module<'s> {
        &self.shared.modules[self.module]
    }

    /// The top level of an imported module.
    pub(super) fn initializer(&mut self) {
        let module = self.current_module();
        self.code.at(Span { end: 0, ..module.span() });
        let value = if module.escapes {
            self.code.value(Type::DYN, Op::NewHash([].into()))
        } else {
            let truth = self.code.constant(Constant::Bool(true));
            self.dynamic(truth)
        };
        self.code.effect(Op::StoreGlobal(self.shared.linkage(self.module).value, value));
        self.allocate_variables();
        self.block(&module.parsed.statements);
    }

    /// `import("path")`.
    pub(super) fn import(&mut self, path: Span) -> Reg {
        let Some(&module) = self.current_module().imports.get(&path) else { return self.null() };
        let Linkage { initializer, value } = self.shared.linkage(module);
        let (first_time, done) = (self.code.new_block(), self.code.new_block());
        let so_far = self.code.value(Type::DYN, Op::LoadGlobal(value));
        let has_run = self.code.unary(UnaryOp::IsSet, so_far);
        self.code.branch(has_run, done, first_time);
        self.code.switch_to(first_time);
        self.code.effect(Op::Call(initializer, [].into()));
        self.code.continue_in(done);
        self.code.value(Type::DYN, Op::LoadGlobal(value))
    }

    /// The value of `module.key`, if that is a global.
    pub(super) fn member(&mut self, key: &Expr) -> Option<Reg> {
        let member = *self.current_module().members.get(&key.span)?;
        let module = Some(&self.shared.modules[member.module]).filter(|module| !module.escapes)?;
        let global = self.global(member);
        let value = self.code.at(key.span).value(Type::DYN, Op::LoadGlobal(global));
        Some(self.require(value, module.names.variables[member.variable].name))
    }

    /// The global for a top-level variable.
    pub(super) fn global(&mut self, member: Member) -> GlobalId {
        let module = &self.shared.modules[member.module];
        let name = module.names.variables[member.variable].name.text;
        if member.module == ROOT {
            return self.output.global(name);
        }
        let add = || self.output.program.add_global(format!("{}.{name}", module.name), Type::DYN);
        *self.shared.globals.entry(member).or_insert_with(add)
    }
}
