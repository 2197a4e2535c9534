//! Making objects. A small one is made inline, just as the heap's own methods make it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use gfxc_ir::program::{Kinds, Op, Type};
use gfxc_ir::runtime::layout::{
    self, ARRAY_HEADER, BODY, CAPACITY, CellKind, HASH_HEADER, LENGTH, PREVIOUS, READABLE,
    SizeClass, WRITABLE_FROM,
};

use super::Site;
use super::emitter::Emitter;
use super::heap::{Position, Slot};
use super::values::Operand;
use crate::context;

impl Emitter<'_> {
    pub(super) fn allocate(&mut self, site: Site) -> Operand {
        let made = match site.instruction.op {
            _ if !site.repeats => None,
            Op::NewArray(_) => self.new_array(site),
            Op::NewHash(_) => self.new_record(site),
            Op::NewClosure(function, _) => self.new_closure(Kinds::CLOSURE, function.index(), site),
            Op::NewCell(..) => self.new_closure(Kinds::CELL, 0, site),
            _ => self.append(site),
        };
        made.unwrap_or_else(|| self.hand_over(context::perform, site))
    }

    fn new_array(&mut self, site: Site) -> Option<Operand> {
        let cell = self.cell_with_body(CellKind::Array, ARRAY_HEADER, site.operands, site)?;
        self.start_array(cell, site.operands.len(), site.operands.len());
        Some(self.handle(Kinds::ARRAY, cell))
    }

    /// Sets all but the body of an array that supersedes none.
    fn start_array(&mut self, cell: Value, length: usize, capacity: usize) {
        for (field, value) in [
            (LENGTH, length),
            (READABLE, length),
            (WRITABLE_FROM, 0),
            (CAPACITY, capacity),
            (PREVIOUS, 0),
        ] {
            self.set_constant(cell, field, value);
        }
    }

    fn new_record(&mut self, site: Site) -> Option<Operand> {
        let shape = *self.links.shapes.get(&std::ptr::from_ref(site.instruction))?;
        let values: Vec<_> = site.operands.iter().skip(1).step_by(2).copied().collect();
        let cell = self.cell_with_body(CellKind::Hash, HASH_HEADER, &values, site)?;
        self.set_constant(cell, layout::SHAPE, shape);
        Some(self.handle(Kinds::HASH, cell))
    }

    fn cell_with_body(
        &mut self,
        kind: CellKind,
        header: usize,
        values: &[Operand],
        site: Site,
    ) -> Option<Value> {
        let start = header + layout::tag_words(values.len());
        let cell = self.allocate_cell(SizeClass::new(kind, start + values.len())?, site);
        let body = self.code.ins().iadd_imm_u(cell, start as i64);
        self.set(cell, BODY, body);
        for (position, &value) in values.iter().enumerate() {
            self.store_slot(value, Slot::inside(cell, start, position));
        }
        Some(cell)
    }

    fn new_closure(&mut self, kind: Kinds, function: usize, site: Site) -> Option<Operand> {
        let class = SizeClass::new(CellKind::Closure, layout::closure_words(site.operands.len()))?;
        let cell = self.allocate_cell(class, site);
        self.set_constant(cell, layout::FUNCTION, function);
        self.set_constant(cell, layout::CAPTURES, site.operands.len());
        for (index, &value) in site.operands.iter().enumerate() {
            self.store_slot(value, Slot::inside(cell, layout::capture(index), 0));
        }
        Some(self.handle(kind, cell))
    }

    /// Where the body has room, the new array supersedes the old one.
    fn append(&mut self, site: Site) -> Option<Operand> {
        const FIRST_CAPACITY: usize = layout::grown_capacity(0);
        const TAGS: usize = layout::tag_words(FIRST_CAPACITY);
        let class = SizeClass::new(CellKind::Array, ARRAY_HEADER)?;
        let first_body_class = SizeClass::new(CellKind::Raw, TAGS + FIRST_CAPACITY)?;
        let (join, slow) = (self.join(Type::Dyn(Kinds::ARRAY)), self.cold_block());
        let old = self.cell(site.operands[0]);
        let [body, length, readable, capacity] =
            [BODY, LENGTH, READABLE, CAPACITY].map(|it| self.get(old, it));
        let is_superseded = self.code.ins().icmp(IntCC::NotEqual, readable, length);
        self.reject(is_superseded, slow);
        let full = self.cold_block();
        self.require_below(length, capacity, full);

        let (new, longer) =
            (self.allocate_cell(class, site), self.code.ins().iadd_imm_u(length, 1));
        self.store_slot(site.operands[1], Slot::new(body, Position::Computed(length)));
        for (field, value) in [(BODY, body), (LENGTH, longer), (READABLE, longer)] {
            self.set(new, field, value);
        }
        for (field, value) in [(WRITABLE_FROM, length), (CAPACITY, capacity), (PREVIOUS, old)] {
            self.set(new, field, value);
        }
        [READABLE, layout::LOG, layout::LOG_LENGTH]
            .into_iter()
            .for_each(|it| self.set_constant(old, it, 0));
        self.set(old, layout::NEXT, new);
        let made = self.handle(Kinds::ARRAY, new);
        self.arrive(join, made);

        // Most arrays are short and start as `[]`, so a first element is worth a path of its own.
        self.enter(full);
        self.reject(length, slow);
        let storage = self.allocate_cell(first_body_class, site);
        let new = self.allocate_cell(class, site);
        let body = self.code.ins().iadd_imm_u(storage, TAGS as i64);
        self.store_slot(site.operands[1], Slot::inside(storage, TAGS, 0));
        self.set(new, BODY, body);
        self.start_array(new, 1, FIRST_CAPACITY);
        let made = self.handle(Kinds::ARRAY, new);
        self.arrive(join, made);
        Some(self.finish_slowly(slow, true, join, site))
    }
}
