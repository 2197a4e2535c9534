//! Where variables live, and how names are read and written.

use gfxc_ir::program::{CellId, Constant, GlobalId, Op, Reg, Type, UnaryOp};
use gfxc_ir::runtime::Fault;
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::builtins::Predefined;
use crate::codes;
use crate::modules::Member;
use crate::names::{Meaning, TOP_LEVEL, Use, VariableId};
use crate::syntax::ast::Name;

#[derive(Clone, Copy)]
pub(super) enum Storage {
    /// In a register. Closures take a copy, so none is made while it can still change.
    Register(Reg),
    /// In a cell that closures share. The register holds the cell.
    Cell(CellId, Reg),
    Global,
    /// In the hash of a module that escapes. A hash can't hold an unset value, so a global tells
    /// whether the variable is bound.
    Field,
}

impl<'s> Lowerer<'_, 's> {
    /// Gives the current function's variables their places.
    pub(super) fn allocate_variables(&mut self) {
        let scope = &self.names.scopes[self.frame.scope];
        // Of two parameters with one name, the last counts.
        let arguments: FxHashMap<_, _> =
            scope.parameters.iter().map(|name| name.text).zip((1..).map(Reg)).collect();
        for &id in &scope.variables {
            let variable = &self.names.variables[id];
            if variable.scope == TOP_LEVEL && self.current_module().escapes {
                self.storage[id] = Storage::Field;
                continue;
            } else if variable.scope == TOP_LEVEL && variable.is_captured {
                continue;
            }
            self.code.at(variable.name.span);
            let is_shared =
                variable.is_captured && (variable.changes || variable.is_captured_early);
            let first_value = match arguments.get(variable.name.text) {
                Some(&argument) => argument,
                None if is_shared || variable.may_be_unset => self.code.constant(Constant::Unset),
                None => self.code.register(Type::DYN),
            };
            self.storage[id] = if is_shared {
                let cell = CellId::new(self.output.cell_count);
                self.output.cell_count += 1;
                Storage::Cell(cell, self.code.value(Type::DYN, Op::NewCell(cell, first_value)))
            } else {
                Storage::Register(first_value)
            };
        }
    }

    /// The value of a name.
    pub(super) fn read(&mut self, name: Name) -> Reg {
        let found = self.names.use_of(name);
        self.code.at(name.span);
        if let Some(meaning) = found.meaning() {
            return self.value_of(meaning);
        }
        let (tested, last) = found.split_candidates();
        let result = self.code.register(Type::DYN);
        let copy = |this: &mut Self, value| {
            let value = this.require(value, found.name);
            this.code.assign(result, value);
        };
        self.first_bound(
            tested,
            |this, _, value| copy(this, value),
            |this| match found.fallback {
                Some(meaning) => {
                    let value = this.value_of(meaning);
                    this.code.assign(result, value);
                }
                None => {
                    let value = this.load_or_unset(last);
                    copy(this, value);
                }
            },
        );
        result
    }

    /// `name := value` or `name = value`.
    pub(super) fn write(&mut self, found: &Use<'s>, value: Reg) {
        let (tested, last) = found.split_candidates();
        self.code.at(found.name.span);
        self.first_bound(
            tested,
            |this, variable, _| this.store(variable, value),
            |this| {
                if let Some(Meaning::Variable(variable)) = found.fallback {
                    return this.store(variable, value);
                }
                let old = this.load_or_unset(last);
                this.require(old, found.name);
                last.into_iter().for_each(|variable| this.store(variable, value));
            },
        );
    }

    /// Runs `then` with the first of `variables` that is bound and its value, or else `otherwise`.
    fn first_bound(
        &mut self,
        variables: &[VariableId],
        then: impl Fn(&mut Self, VariableId, Reg),
        otherwise: impl FnOnce(&mut Self),
    ) {
        if variables.is_empty() {
            return otherwise(self);
        }
        let done = self.code.new_block();
        for &variable in variables {
            let value = self.load(variable);
            let (is_set, next) = (self.code.unary(UnaryOp::IsSet, value), self.code.new_block());
            self.code.continue_if(is_set, next);
            then(self, variable, value);
            self.code.jump(done);
            self.code.switch_to(next);
        }
        otherwise(self);
        self.code.continue_in(done);
    }

    fn load_or_unset(&mut self, variable: Option<VariableId>) -> Reg {
        match variable {
            Some(variable) => self.load(variable),
            None => self.code.constant(Constant::Unset),
        }
    }

    fn value_of(&mut self, meaning: Meaning) -> Reg {
        match meaning {
            Meaning::Variable(id) => {
                let (variable, value) = (&self.names.variables[id], self.load(id));
                match self.storage[id] {
                    Storage::Register(_) if variable.changes_mid_expression => {
                        self.code.convert(Type::DYN, value)
                    }
                    Storage::Register(_) => value,
                    // This can't fail, but it is how the optimiser learns that.
                    Storage::Cell(..) | Storage::Global | Storage::Field => {
                        self.require(value, variable.name)
                    }
                }
            }
            Meaning::Predefined(Predefined::Function(host)) => {
                self.code.constant(Constant::Builtin(host))
            }
            Meaning::Predefined(Predefined::Constant(number)) => {
                self.code.constant(Constant::F64(number))
            }
            Meaning::Predefined(Predefined::Query(host)) => self.call_host(host, [].into()),
        }
    }

    pub(super) fn require(&mut self, value: Reg, name: Name<'s>) -> Reg {
        let trap = *self.unbound_traps.entry(name.text).or_insert_with(|| {
            self.output.program.add_trap(
                Fault::new(codes::NOT_YET_BOUND, format!("`{}` has not been bound yet", name.text))
                    .with_label("nothing has given this name a value so far")
                    .with_help(format!("`{} := ...` must run before this does", name.text)),
            )
        });
        self.code.value(Type::DYN, Op::Require(value, trap))
    }

    /// The register with a local variable's value or cell, captured if it isn't this function's.
    pub(super) fn holder(&mut self, variable: VariableId) -> Reg {
        let is_own = self.names.variables[variable].scope == self.frame.scope;
        match self.storage[variable] {
            Storage::Register(holder) | Storage::Cell(_, holder) if is_own => holder,
            _ => {
                let frame = &mut self.frame;
                let index = *frame.capture_positions.entry(variable).or_insert_with(|| {
                    frame.captures.push(variable);
                    frame.captures.len() as u32 - 1
                });
                let capture = Op::LoadCapture { function: frame.id, closure: Reg(0), index };
                self.code.value(Type::DYN, capture)
            }
        }
    }

    /// What a variable holds, which may be unset.
    fn load(&mut self, variable: VariableId) -> Reg {
        let op = match self.storage[variable] {
            Storage::Register(_) => return self.holder(variable),
            Storage::Cell(id, _) => Op::LoadCell(id, self.holder(variable)),
            Storage::Global => Op::LoadGlobal(self.own_global(variable)),
            Storage::Field => return self.load_field(variable),
        };
        self.code.value(Type::DYN, op)
    }

    fn store(&mut self, variable: VariableId, value: Reg) {
        let op = match self.storage[variable] {
            Storage::Register(register) => return self.code.assign(register, value),
            Storage::Cell(id, _) => Op::StoreCell { id, cell: self.holder(variable), value },
            Storage::Global => Op::StoreGlobal(self.own_global(variable), value),
            Storage::Field => {
                let (target, index) = self.field(variable);
                self.code.effect(Op::SetIndex { target, index, value });
                Op::StoreGlobal(self.own_global(variable), self.null())
            }
        };
        self.code.effect(op);
    }

    fn own_global(&mut self, variable: VariableId) -> GlobalId {
        self.global(Member { module: self.module, variable })
    }

    fn load_field(&mut self, variable: VariableId) -> Reg {
        let (mark, done) = (self.own_global(variable), self.code.new_block());
        let result = self.code.value(Type::DYN, Op::LoadGlobal(mark));
        let is_bound = self.code.unary(UnaryOp::IsSet, result);
        self.code.continue_if(is_bound, done);
        let (target, index) = self.field(variable);
        self.code.push(Some(result), Op::GetIndex { target, index });
        self.code.continue_in(done);
        result
    }

    /// The hash and the key of a variable in [`Storage::Field`].
    fn field(&mut self, variable: VariableId) -> (Reg, Reg) {
        let hash = Op::LoadGlobal(self.shared.linkage(self.module).value);
        let key = Constant::Str(self.output.string(self.names.variables[variable].name.text));
        (self.code.value(Type::DYN, hash), self.code.constant(key))
    }
}
