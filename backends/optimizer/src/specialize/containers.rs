//! Indexing. A key of the literal that made an object is at a known position, and is always there.

use gfxc_ir::program::{Instruction, Kinds, Op, Reg, Type};

use super::Guards;
use super::guards::ElementLoad;
use super::rewriter::Rewriter;

impl Rewriter<'_> {
    pub fn get_index(&mut self, target: Reg, index: Reg, instruction: &Instruction) -> Option<Reg> {
        self.guard_indexing(target, index, instruction);
        let (result, object) = (instruction.result?, self.read(target));
        let kinds = self.facts.found(self.id, result);
        let is_element = (self.kinds(target), self.kinds(index)) == (Kinds::ARRAY, Kinds::INT);
        let load = ElementLoad { array: object, index: self.read(index), kinds };
        match self.known_position(target, index) {
            _ if is_element
                && self.guards == Guards::With
                && self.facts.is_in_bounds(self.id, result) =>
            {
                Some(self.load_element(load))
            }
            Some(_) if is_element => Some(self.load_element(load)),
            Some(position) => {
                self.emit(Some(Type::Dyn(kinds)), Op::LoadField { record: object, position })
            }
            None => {
                if is_element && !kinds.contains(Kinds::NULL) {
                    self.element_loads.insert(result, load);
                }
                self.unchanged(instruction)
            }
        }
    }

    pub fn set_index(
        &mut self,
        target: Reg,
        index: Reg,
        value: Reg,
        instruction: &Instruction,
    ) -> Option<Reg> {
        self.guard_indexing(target, index, instruction);
        match self.known_position(target, index).filter(|_| self.kinds(target) == Kinds::HASH) {
            Some(position) => {
                let value = self.read_as(value, Type::DYN);
                self.emit(None, Op::StoreField { record: self.read(target), position, value })
            }
            None => self.unchanged(instruction),
        }
    }

    fn guard_indexing(&mut self, target: Reg, index: Reg, instruction: &Instruction) {
        let may_be_hash = self.kinds(target).contains(Kinds::HASH);
        let keys = if may_be_hash { Kinds::KEY | Kinds::NUMBER } else { Kinds::NUMBER };
        self.guard(
            instruction,
            &[(target, Kinds::ARRAY | Kinds::HASH | Kinds::STR), (index, keys)],
        );
    }

    /// Only in the last round, because inference doesn't follow the operations that use it.
    fn known_position(&self, target: Reg, index: Reg) -> Option<u32> {
        let kind = self.kinds(target);
        (self.guards == Guards::With && (kind == Kinds::ARRAY || kind == Kinds::HASH))
            .then_some(())?;
        let position =
            self.facts.position(self.fact(target), kind, self.fact(index).constant()?)?;
        Some(position as u32)
    }
}
