//! The collector: mark and sweep, with no recursion, so depth and cycles don't matter.

use super::array::ENTRY_BODY;
use super::layout::{
    self, BODY, CAPTURES, CellKind, LENGTH, NEXT, PREVIOUS, SHAPE, TABLE, TABLE_SIZE,
};
use super::shape::{KEYS, POSITIONS, VALUES};
use super::{Fault, Handle, Heap, Value};
use crate::program::Kinds;

const FIRST_OBJECT_TAG: u8 = Kinds::OBJECT.bits().trailing_zeros() as u8;

impl Heap {
    /// Frees what `roots` don't reach. A `None` among them counts only as work.
    pub(in crate::runtime) fn collect(
        &mut self,
        roots: impl Iterator<Item = Option<Handle>>,
    ) -> Result<(), Fault> {
        self.allocator.end_runs(&mut self.words);
        let (mut pending, mut root_count) = (self.shapes.pinned.clone(), 0);
        pending.extend(roots.inspect(|_| root_count += 1).flatten().map(Handle::cell));
        let mut successors = Vec::new();
        while let Some(word) = pending.pop() {
            if let Some((cell, kind)) = self.allocator.mark(word) {
                self.trace(cell, kind, &mut pending);
                let has_previous = kind == CellKind::Array && self.words.get(cell, PREVIOUS) != 0;
                successors.extend(has_previous.then_some(cell));
            }
        }
        for array in successors {
            if !self.allocator.is_marked(self.words.get(array, PREVIOUS)) {
                self.forget_previous(array);
            }
        }
        let external = self.drop_dead_from_tables();
        self.allocator.sweep(&mut self.words, external, root_count * size_of::<Value>())
    }

    /// Adds a word of each cell that this one needs.
    #[inline(always)]
    fn trace(&mut self, cell: usize, kind: CellKind, pending: &mut Vec<usize>) {
        let field = |field| self.words.get(cell, field);
        match kind {
            CellKind::Raw => {}
            CellKind::Str => _ = self.allocator.mark(field(BODY) - 1),
            CellKind::Array if self.is_superseded(cell) => {
                pending.push(field(NEXT));
                for entry in self.log_entries(cell) {
                    self.trace_body(entry + ENTRY_BODY, 1, pending);
                }
            }
            CellKind::Array => self.trace_body(field(BODY), field(LENGTH), pending),
            CellKind::Hash => {
                let shape = field(SHAPE);
                pending.push(shape);
                if self.words.get(shape, VALUES) == 0 {
                    self.trace_body(field(BODY), self.words.get(shape, POSITIONS), pending);
                }
            }
            CellKind::Shape => {
                // Word 0, for none, is in no cell.
                pending.extend([KEYS, VALUES].map(field));
                pending.extend((field(TABLE_SIZE) != 0).then(|| field(TABLE)));
            }
            CellKind::Closure => {
                for index in 0..field(CAPTURES) {
                    self.trace_body(cell + layout::capture(index), 1, pending);
                }
            }
        }
    }

    #[inline(always)]
    fn trace_body(&mut self, body: usize, count: usize, pending: &mut Vec<usize>) {
        self.allocator.mark(body - 1);
        let tags = &self.words.bytes()[8 * body - count..8 * body];
        // This test is quick on a long array of numbers.
        if count < 16 || tags.iter().fold(0, |most, &tag| tag.max(most)) >= FIRST_OBJECT_TAG {
            // Backwards, so that they come off the stack in order.
            let values = tags.iter().zip(self.words.0[body..body + count].iter().rev());
            let objects = values.filter(|&(&tag, _)| tag >= FIRST_OBJECT_TAG);
            objects.for_each(|(_, &payload)| pending.push(payload as u32 as usize));
        }
    }

    /// Gives the bytes that the rest take.
    fn drop_dead_from_tables(&mut self) -> usize {
        let Self { allocator, strings, shapes, images, .. } = self;
        strings.interned.retain(|&mut cell| allocator.is_marked(cell as usize));
        strings.indexes.retain(|&cell, _| allocator.is_marked(cell));
        shapes.shared.retain(|&mut cell| allocator.is_marked(cell));
        images.retain(|&cell, _| allocator.is_marked(cell));
        strings.bytes() + images.values().map(|image| image.bytes()).sum::<usize>()
    }
}
