//! Inline access to the heap, by the [`layout`] that it publishes.

use std::cell::Cell;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use gfxc_ir::program::{Constant, Kinds, Op, Type};
use gfxc_ir::runtime::layout;

use super::Site;
use super::emitter::{Emitter, Region};
use super::values::{Operand, VALUE_SIZE};
use crate::context::{self, Fields};

impl Emitter<'_> {
    /// The address of the object that a value refers to. It holds until the next allocation.
    pub(super) fn object(&mut self, value: Operand) -> Value {
        let table = self.field(types::I64, offset_of!(Fields, objects));
        let handle = self.payload(value);
        let index = self.code.ins().ireduce(types::I32, handle);
        self.element(table, index, layout::OBJECT_SIZE)
    }

    pub(super) fn allocate(&mut self, site: Site) -> Operand {
        let service = match site.instruction.op {
            Op::NewHash(_) if self.has_distinct_string_keys(site) => context::new_record,
            Op::NewArray(_) => context::new_array,
            Op::Append { .. } => context::append,
            _ => context::perform,
        };
        self.hand_over(service, site)
    }

    pub(super) fn array_length(&mut self, array: Operand) -> Operand {
        let object = self.object(array);
        Operand::typed(Type::I64, self.count(object, layout::LENGTH))
    }

    pub(super) fn load_field(&mut self, holder: Operand, index: u32, ty: Type) -> Operand {
        let object = self.object(holder);
        let values = self.values(object);
        self.load_value(ty, Region::Contents, values, index as usize * VALUE_SIZE)
    }

    pub(super) fn store_cell(&mut self, cell: Operand, value: Operand) {
        let object = self.object(cell);
        let values = self.values(object);
        self.store_value(value, Region::Contents, values, 0);
    }

    /// `GetIndex` or `SetIndex`. Array elements and constant keys are reached inline.
    pub(super) fn index(&mut self, site: Site, key_position: &Cell<u32>) -> Operand {
        let (target, index, stored) = (site.operands[0], site.operands[1], site.operands.get(2));
        let is_field =
            target.may_be(Kinds::HASH) && matches!(index.constant, Some(Constant::Str(_)));
        let is_element = target.may_be(Kinds::ARRAY) && index.may_be(Kinds::INT);
        if !is_field && !is_element {
            return self.hand_over(context::perform, site);
        }
        let ty = site.result.unwrap_or(Type::Dyn(Kinds::NULL));
        let (join, slow) = (self.join(ty), self.cold_block());
        let place = if is_field {
            self.find_key(target, index, key_position, slow)
        } else {
            self.find_element(target, index, stored.is_some(), slow)
        };
        let result = match stored {
            Some(&value) => {
                self.store_value(value, Region::Contents, place, 0);
                self.constant(Constant::Null)
            }
            None => self.load_value(ty, Region::Contents, place, 0),
        };
        self.arrive(join, result);

        self.enter(slow);
        let service = if is_field { context::find_field } else { context::perform };
        let result = self.hand_over(service, site);
        if is_field {
            let position = self.field(types::I32, offset_of!(Fields, position));
            let address = self.address_of(key_position);
            self.store(position, Region::KeyPositions, address, 0);
        }
        self.arrive(join, result);
        self.meet(join)
    }

    fn find_element(
        &mut self,
        target: Operand,
        index: Operand,
        to_write: bool,
        otherwise: Block,
    ) -> Value {
        let array = self.require_kind(target, Kinds::ARRAY, otherwise);
        let index = self.require_kind(index, Kinds::INT, otherwise).bits;
        let object = self.object(array);
        let readable = self.count(object, layout::READABLE);
        self.require_below(index, readable, otherwise);
        if to_write {
            let writable_from = self.count(object, layout::WRITABLE_FROM);
            let is_shared = self.code.ins().icmp(IntCC::UnsignedLessThan, index, writable_from);
            self.reject(is_shared, otherwise);
        }
        let values = self.values(object);
        self.element(values, index, VALUE_SIZE)
    }

    /// Looks where the key was last time: records from one literal have their keys in one order.
    fn find_key(
        &mut self,
        target: Operand,
        key: Operand,
        last_position: &Cell<u32>,
        otherwise: Block,
    ) -> Value {
        let hash = self.require_kind(target, Kinds::HASH, otherwise);
        let object = self.object(hash);
        let address = self.address_of(last_position);
        let position = self.load(types::I32, Region::KeyPositions, address, 0);
        let length = self.load(types::I32, Region::Tables, object, layout::LENGTH);
        self.require_below(position, length, otherwise);
        let values = self.values(object);
        let entry = self.element(values, position, 2 * VALUE_SIZE);
        let found = self.load_value(Type::DYN, Region::Contents, entry, 0);
        let found = self.require_kind(found, Kinds::STR, otherwise);
        let is_same = self.code.ins().icmp(IntCC::Equal, found.bits, key.bits);
        self.require(is_same, otherwise);
        self.code.ins().iadd_imm_u(entry, VALUE_SIZE as i64)
    }

    fn has_distinct_string_keys(&self, site: Site) -> bool {
        let key = |operand: &Operand| (self.links.constants)(operand.constant?).handle();
        let keys: Option<std::collections::HashSet<_>> =
            site.operands.iter().step_by(2).map(key).collect();
        keys.is_some_and(|keys| 2 * keys.len() == site.operands.len())
    }

    fn values(&mut self, object: Value) -> Value {
        self.load(types::I64, Region::Tables, object, layout::VALUES)
    }

    fn count(&mut self, object: Value, offset: usize) -> Value {
        let count = self.load(types::I32, Region::Tables, object, offset);
        self.code.ins().uextend(types::I64, count)
    }
}
