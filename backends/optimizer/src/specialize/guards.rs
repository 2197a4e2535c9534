//! Guards. Where an operation is certain to fail for some kinds of operand, a test sends those to
//! a copy of it that never comes back, and the code that follows knows that they can't occur.

use gfxc_ir::program::{Instruction, Kinds, Memory, Op, Reg, Type};

use super::Guards;
use super::rewriter::Rewriter;

/// A load from an array that holds no null, so that only an index out of range gives one.
#[derive(Clone, Copy)]
pub struct ElementLoad {
    pub array: Reg,
    pub index: Reg,
    /// What the array holds.
    pub kinds: Kinds,
}

impl Rewriter<'_> {
    /// Goes on only if each old operand is of the kinds beside it. With any other, `instruction`
    /// must fail.
    pub fn guard(&mut self, instruction: &Instruction, needs: &[(Reg, Kinds)]) {
        let is_doubtful =
            |this: &Self, &(old, kinds): &(Reg, Kinds)| !kinds.contains(this.kinds(old));
        if self.guards == Guards::Without
            || !needs.iter().any(|need| is_doubtful(self, need))
            || needs.iter().any(|&(old, kinds)| !self.kinds(old).intersects(kinds))
        {
            return;
        }
        let (here, failure) = (self.block, self.new_block());
        self.block = failure;
        self.fail(instruction);
        self.block = here;
        for need @ &(old, kinds) in needs {
            if !is_doubtful(self, need) {
                continue;
            }
            let ty = Type::Dyn(self.kinds(old) & kinds).unboxed();
            let narrower = match self.element_loads.remove(&old) {
                // Testing the index tests the kind, and then the element needs no tag.
                Some(load) if ty.kinds() == load.kinds => {
                    let length = self.value(Type::I64, Op::ArrayLength(load.array));
                    let is_there =
                        self.value(Type::Bool, Op::InBounds { index: load.index, length });
                    self.continue_if(is_there, failure);
                    self.load_element(load)
                }
                _ => {
                    let fits = self.value(Type::Bool, Op::HasKind(self.read(old), ty.kinds()));
                    self.continue_if(fits, failure);
                    self.read(old)
                }
            };
            let narrower = self.fit(narrower, ty);
            self.guarded.insert(old, (self.old_block, narrower));
        }
    }

    /// Loads again what it needs, so that nothing is kept for it on the way here.
    fn fail(&mut self, instruction: &Instruction) {
        let mut op = instruction.op.clone();
        op.map_operands(|old| match self.element_loads.get(&old).copied() {
            Some(ElementLoad { array, index, kinds }) => {
                let index = self.convert(index, Type::DYN);
                self.value(Type::Dyn(kinds | Kinds::NULL), Op::GetIndex { target: array, index })
            }
            None => self.read_as(old, Type::DYN),
        });
        self.emit(instruction.result.map(|old| self.old.type_of(old)), op);
    }

    /// An element that is known to exist.
    pub fn load_element(&mut self, ElementLoad { array, index, kinds }: ElementLoad) -> Reg {
        let storage = self.value(Type::I64, Op::Storage(array));
        self.value(Type::Dyn(kinds), Op::LoadElement { array, storage, index })
    }

    /// Due after each old operation.
    pub fn forget_element_loads(&mut self, old: &Op) {
        let effects = old.effects(&self.old.registers, &self.module.program.hosts);
        if !self.element_loads.is_empty() && effects.writes.contains(Memory::ELEMENTS) {
            self.element_loads = Default::default();
        }
    }
}
