//! The heap's cells and bodies, by the [`layout`] that it publishes.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};
use gfxc_ir::program::{Kinds, Type};
use gfxc_ir::runtime::Handle;
use gfxc_ir::runtime::layout::{self, Field, SizeClass};

use super::Site;
use super::emitter::{Emitter, Region};
use super::values::{Operand, parts};
use crate::context::{self, Fields};

const WORD: i32 = 8;

/// Where a value is in a body.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// A word of the heap, and how many words after it the body is.
    pub base: (Value, usize),
    pub position: Position,
}

#[derive(Clone, Copy)]
pub(super) enum Position {
    Fixed(usize),
    Computed(Value),
}

impl Slot {
    pub fn new(body: Value, position: Position) -> Self {
        Self { base: (body, 0), position }
    }

    /// In a body that is part of a cell.
    pub fn inside(cell: Value, body: usize, position: usize) -> Self {
        Self { base: (cell, body), position: Position::Fixed(position) }
    }
}

impl Emitter<'_> {
    /// Keeps the heap's address in a variable from here on.
    pub(super) fn track_heap(&mut self) {
        self.heap = Some(self.code.declare_var(types::I64));
        self.refresh_heap();
    }

    /// Due after anything that may allocate or collect.
    pub(super) fn refresh_heap(&mut self) {
        if let Some(variable) = self.heap {
            let address = self.field(types::I64, offset_of!(Fields, heap));
            self.code.def_var(variable, address);
        }
    }

    /// The address of a word of the heap. It holds until the next allocation.
    pub(super) fn word_address(&mut self, word: Value) -> Value {
        let heap = match self.heap {
            Some(variable) => self.code.use_var(variable),
            None => self.field(types::I64, offset_of!(Fields, heap)),
        };
        self.element(heap, word, WORD as usize)
    }

    /// The cell of the object that a value refers to.
    pub(super) fn cell(&mut self, object: Operand) -> Value {
        let handle = self.payload(object);
        let cell = self.code.ins().ireduce(types::I32, handle);
        self.code.ins().uextend(types::I64, cell)
    }

    /// A value of this kind that refers to a cell.
    pub(super) fn handle(&mut self, kind: Kinds, cell: Value) -> Operand {
        Operand::typed(Type::Dyn(kind), self.code.ins().bor_imm_u(cell, Handle::PATTERN as i64))
    }

    /// A field, as an `I64`.
    pub(super) fn get(&mut self, cell: Value, field: Field) -> Value {
        let (address, flags) = (self.word_address(cell), self.flags(Region::Headers));
        self.code.ins().uload32(flags, address, (field.0 * size_of::<u32>()) as i32)
    }

    pub(super) fn set(&mut self, cell: Value, field: Field, value: Value) {
        let (address, value) =
            (self.word_address(cell), self.code.ins().ireduce(types::I32, value));
        self.store(value, Region::Headers, address, field.0 * size_of::<u32>());
    }

    pub(super) fn set_constant(&mut self, cell: Value, field: Field, value: usize) {
        let value = self.number(types::I64, value as i64);
        self.set(cell, field, value);
    }

    /// Loads a value that is known to fit `ty`.
    pub(super) fn load_slot(&mut self, ty: Type, slot: Slot) -> Operand {
        let (stored, flags) = (Type::Dyn(ty.kinds()), self.flags(Region::Contents));
        let [(payload, payload_offset), (tag, tag_offset)] = self.slot_addresses(slot);
        let mut values =
            vec![self.code.ins().load(parts(stored)[0], flags, payload, payload_offset)];
        if parts(stored).len() > 1 {
            values.push(self.code.ins().uload8(types::I64, flags, tag, tag_offset));
        }
        self.convert(Operand::from_parts(stored, &values), ty)
    }

    pub(super) fn store_slot(&mut self, value: Operand, slot: Slot) {
        let [(payload, payload_offset), (tag, tag_offset)] = self.slot_addresses(slot);
        let bits = if value.ty == Type::F64 { value.bits } else { self.payload(value) };
        let (kind, flags) = (self.tag(value), self.flags(Region::Contents));
        self.code.ins().store(flags, bits, payload, payload_offset);
        self.code.ins().istore8(flags, kind, tag, tag_offset);
    }

    /// Of the payload and of the tag, each with an offset.
    fn slot_addresses(
        &mut self,
        Slot { base: (word, offset), position }: Slot,
    ) -> [(Value, i32); 2] {
        let (body, offset) = (self.word_address(word), offset as i32 * WORD);
        match position {
            Position::Fixed(n) => [(body, offset + n as i32 * WORD), (body, offset - 1 - n as i32)],
            Position::Computed(n) => {
                let word = self.code.ins().iadd(word, n);
                [(self.word_address(word), offset), (self.code.ins().isub(body, n), offset - 1)]
            }
        }
    }

    /// Takes the next cell of a class's run. It must be filled before the next poll.
    pub(super) fn allocate_cell(&mut self, class: SizeClass, site: Site) -> Value {
        let run = self.number(types::I64, class.run() as i64);
        let (start, end) = (self.get(run, layout::RUN_START), self.get(run, layout::RUN_END));
        let is_used_up = self.code.ins().icmp(IntCC::Equal, start, end);
        self.rarely(is_used_up, |emitter| {
            let class = emitter.number(types::I32, class.run() as i64);
            emitter.serve(context::start_run, site, class);
            emitter.pass_on_failure();
        });
        let cell = self.get(run, layout::RUN_START);
        let next = self.code.ins().iadd_imm_u(cell, class.words() as i64);
        self.set(run, layout::RUN_START, next);
        cell
    }
}
