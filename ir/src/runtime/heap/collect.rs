//! The collector: mark and sweep, with no recursion, so depth and cycles don't matter.

use super::allocator::PAGE_WORDS;
use super::array::ENTRY_BODY;
use super::layout::{
    self, BODY, CAPTURES, CellKind, LENGTH, NEXT, PREVIOUS, SHAPE, TABLE, TABLE_SIZE,
};
use super::shape::{KEYS, POSITIONS, VALUES};
use super::{Fault, Handle, Heap, Value};
use crate::program::Kinds;

const FIRST_OBJECT_TAG: u8 = Kinds::OBJECT.bits().trailing_zeros() as u8;
/// How many cells are fetched from memory at once.
const BATCH: usize = 64;

#[derive(Default)]
struct Marking {
    /// A word of each cell that has been reached, but may not be marked yet.
    pending: Vec<usize>,
    /// The marked arrays that have superseded another.
    successors: Vec<usize>,
    /// The shape that was reached last. Most hashes share it with their neighbours.
    shape: usize,
}

impl Heap {
    /// Frees what `roots` don't reach. A `None` among them counts only as work.
    pub(in crate::runtime) fn collect(
        &mut self,
        roots: impl Iterator<Item = Option<Handle>>,
    ) -> Result<(), Fault> {
        self.allocator.end_runs(&mut self.words);
        let mut marking = Marking { pending: self.shapes.pinned.clone(), ..Marking::default() };
        let mut root_count = 0;
        marking.pending.extend(roots.inspect(|_| root_count += 1).flatten().map(Handle::cell));
        self.mark_pending(&mut marking);
        for array in marking.successors {
            if !self.allocator.is_marked(self.words.get(array, PREVIOUS)) {
                self.forget_previous(array);
            }
        }
        let external = self.drop_dead_from_tables();
        self.allocator.sweep(&mut self.words, external, root_count * size_of::<Value>())
    }

    /// One cell at a time, marking would mostly wait for memory. So a batch is first read in a loop
    /// that does nothing else, in which the processor overlaps the waits.
    #[inline(never)]
    fn mark_pending(&mut self, marking: &mut Marking) {
        let mut batch = [(0, CellKind::Raw); BATCH];
        while !marking.pending.is_empty() {
            let mut count = 0;
            while count < BATCH
                && let Some(word) = marking.pending.pop()
            {
                if let Some(marked) = self.allocator.mark(word) {
                    batch[count] = marked;
                    count += 1;
                }
            }
            let words = &self.words.0;
            let ends = batch[..count].iter().map(|&(cell, _)| {
                // Most cells are short, but may lie across two lines of the cache.
                words[cell] ^ words.get(cell + 5).unwrap_or(&0)
            });
            std::hint::black_box(ends.fold(0, u64::wrapping_add));
            batch[..count].iter().rev().for_each(|&(cell, kind)| self.trace(cell, kind, marking));
        }
    }

    /// Adds what a cell needs to the pending ones.
    #[inline(always)]
    fn trace(&mut self, cell: usize, kind: CellKind, marking: &mut Marking) {
        let (field, pending) = (|field| self.words.get(cell, field), &mut marking.pending);
        match kind {
            CellKind::Raw => {}
            CellKind::Str => self.mark_body(cell, field(BODY)),
            CellKind::Array => {
                marking.successors.extend((field(PREVIOUS) != 0).then_some(cell));
                if !self.is_superseded(cell) {
                    return self.trace_body(cell, field(BODY), field(LENGTH), pending);
                }
                pending.push(field(NEXT));
                for entry in self.log_entries(cell) {
                    self.trace_body(cell, entry + ENTRY_BODY, 1, pending);
                }
            }
            CellKind::Hash => {
                let shape = field(SHAPE);
                if std::mem::replace(&mut marking.shape, shape) != shape {
                    pending.push(shape);
                }
                if self.words.get(shape, VALUES) == 0 {
                    self.trace_body(cell, field(BODY), self.words.get(shape, POSITIONS), pending);
                }
            }
            CellKind::Shape => {
                // Word 0, for none, is in no cell.
                pending.extend([KEYS, VALUES].map(field));
                pending.extend((field(TABLE_SIZE) != 0).then(|| field(TABLE)));
            }
            CellKind::Closure => {
                for index in 0..field(CAPTURES) {
                    self.trace_body(cell, cell + layout::capture(index), 1, pending);
                }
            }
        }
    }

    /// A body of its own is in a page of raw cells, so one in its owner's page is part of its owner.
    #[inline(always)]
    fn mark_body(&mut self, owner: usize, body: usize) {
        if (body - 1) / PAGE_WORDS != owner / PAGE_WORDS {
            self.allocator.mark(body - 1);
        }
    }

    #[inline(always)]
    fn trace_body(&mut self, owner: usize, body: usize, count: usize, pending: &mut Vec<usize>) {
        self.mark_body(owner, body);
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
