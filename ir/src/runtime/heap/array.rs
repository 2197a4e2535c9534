//! Arrays, with an `append` that gives a new array yet takes amortised constant time.
//!
//! The new array takes over the old one's body. The old one is then *superseded*: it keeps a link
//! to its successor, and a log of the elements that the successor has since overwritten. If it is
//! used again it gets its own copy back, which costs what copying at once would have. In
//! `a = append(a, x)` it never is. This is Baker's persistent array.

use std::ops::Range;

use super::layout::{
    ARRAY_HEADER, BODY, CAPACITY, CellKind, Field, LENGTH, LOG, LOG_LENGTH, NEXT, PREVIOUS,
    READABLE, WRITABLE_FROM, grown_capacity,
};
use super::{Elements, Fault, Handle, Heap, Value};

/// Of an entry in a log, which is a word of fields and a body with the element that was there.
const EARLIER_ENTRY: Field = Field(0);
const INDEX: Field = Field(1);
pub(super) const ENTRY_BODY: usize = 2;

impl Heap {
    /// A new array.
    #[inline]
    pub fn new_array(&mut self, elements: &[Value]) -> Result<Value, Fault> {
        let [cell, body] =
            self.allocate_with_body(CellKind::Array, ARRAY_HEADER, elements.len())?;
        self.start_array(cell, body, elements.len(), elements.len());
        elements.iter().enumerate().for_each(|(index, &it)| self.words.store(body, index, it));
        Ok(Value::Array(Handle::new(cell)))
    }

    /// An array's elements.
    #[inline]
    pub fn array(&mut self, array: Handle) -> Result<Elements<'_>, Fault> {
        let body = self.storage(array)?;
        Ok(self.words.elements(body, self.words.get(array.cell(), LENGTH)))
    }

    /// Where an array's elements are, until something is next appended to it.
    #[inline]
    pub fn storage(&mut self, array: Handle) -> Result<usize, Fault> {
        if self.is_superseded(array.cell()) {
            self.restore(array.cell())?;
        }
        Ok(self.words.get(array.cell(), BODY))
    }

    /// An element that exists, from an array's [`Self::storage`].
    #[inline]
    pub fn element(&self, storage: usize, position: usize) -> Value {
        self.words.load(storage, position)
    }

    /// A new array: the elements of `array`, and then `element`. Among host functions, only
    /// [`Intrinsic::Append`](crate::program::Intrinsic::Append) may do this to the program's arrays.
    #[inline]
    pub fn append(&mut self, array: Handle, element: Value) -> Result<Value, Fault> {
        let (body, length) = (self.storage(array)?, self.words.get(array.cell(), LENGTH));
        // A full body is copied, so a chain is never longer than its first array, and the body of
        // a literal never outlives its cell.
        let longer = match length < self.words.get(array.cell(), CAPACITY) {
            true => self.supersede(array)?,
            false => self.copy_array(body, 0..length, grown_capacity(length))?,
        };
        self.push(longer, element);
        Ok(Value::Array(longer))
    }

    /// A new array of some of another's elements. `positions` must be within it.
    pub fn subarray(&mut self, array: Handle, positions: Range<usize>) -> Result<Value, Fault> {
        // An empty array can't be superseded, so it must have no room.
        if positions.is_empty() {
            return self.new_array(&[]);
        }
        let (from, length) = (self.storage(array)?, positions.len());
        // A stack or a queue that has lost an element will soon gain some.
        let is_nearly_all = self.words.get(array.cell(), LENGTH) - length == 1;
        let capacity = length + if is_nearly_all { 8 } else { 0 };
        self.copy_array(from, positions, capacity).map(Value::Array)
    }

    /// An array with a body of its own, which starts as a copy of part of another body.
    pub(super) fn copy_array(
        &mut self,
        from: usize,
        positions: Range<usize>,
        capacity: usize,
    ) -> Result<Handle, Fault> {
        let (length, body) = (positions.len(), self.copy_body(from, positions, capacity)?);
        let cell = self.allocate(CellKind::Array, ARRAY_HEADER)?;
        self.start_array(cell, body, length, capacity);
        Ok(Handle::new(cell))
    }

    /// An equal array, which takes over the body of one that has elements and isn't a literal.
    #[inline]
    pub(super) fn supersede(&mut self, array: Handle) -> Result<Handle, Fault> {
        let (old, body) = (array.cell(), self.storage(array)?);
        let (new, length) =
            (self.allocate(CellKind::Array, ARRAY_HEADER)?, self.words.get(old, LENGTH));
        self.start_array(new, body, length, self.words.get(old, CAPACITY));
        self.words.set_all(new, [(PREVIOUS, old), (WRITABLE_FROM, length)]);
        self.words.set_all(old, [(READABLE, 0), (LOG, 0), (LOG_LENGTH, 0), (NEXT, new)]);
        Ok(Handle::new(new))
    }

    /// Gives an array room for one more element.
    pub(super) fn make_room(&mut self, array: Handle) -> Result<(), Fault> {
        let (body, length) = (self.storage(array)?, self.words.get(array.cell(), LENGTH));
        if length == self.words.get(array.cell(), CAPACITY) {
            let body = self.copy_body(body, 0..length, grown_capacity(length))?;
            self.words.set_all(array.cell(), [(BODY, body), (CAPACITY, grown_capacity(length))]);
        }
        Ok(())
    }

    /// Lengthens an array that has room, and that no program has seen.
    #[inline]
    pub(super) fn push(&mut self, array: Handle, element: Value) {
        let (cell, length) = (array.cell(), self.words.get(array.cell(), LENGTH));
        self.words.store(self.words.get(cell, BODY), length, element);
        self.words.set_all(cell, [(LENGTH, length + 1), (READABLE, length + 1)]);
    }

    /// Replaces an element that exists.
    #[inline]
    pub(in crate::runtime) fn array_set(
        &mut self,
        array: Handle,
        position: usize,
        element: Value,
    ) -> Result<(), Fault> {
        let body = self.storage(array)?;
        if position < self.words.get(array.cell(), WRITABLE_FROM) {
            let previous = self.words.get(array.cell(), PREVIOUS);
            self.log(previous, position, self.words.load(body, position))?;
        }
        self.words.store(body, position, element);
        Ok(())
    }

    fn log(&mut self, array: usize, position: usize, element: Value) -> Result<(), Fault> {
        let entries = self.words.get(array, LOG_LENGTH);
        // Once the log is as large as a copy, the copy is paid for, and it ends the logging.
        if 4 * entries >= self.words.get(array, LENGTH) {
            return self.restore(array);
        }
        let entry = self.allocate(CellKind::Raw, ENTRY_BODY + 1)?;
        self.words.set_all(entry, [(EARLIER_ENTRY, self.words.get(array, LOG)), (INDEX, position)]);
        self.words.store(entry + ENTRY_BODY, 0, element);
        self.words.set_all(array, [(LOG, entry), (LOG_LENGTH, entries + 1)]);
        Ok(())
    }

    /// The entries of a superseded array's log, the newest first.
    pub(super) fn log_entries(&self, array: usize) -> Vec<usize> {
        let earlier = |&entry: &usize| (entry != 0).then(|| self.words.get(entry, EARLIER_ENTRY));
        let entries = std::iter::successors(Some(self.words.get(array, LOG)), earlier);
        entries.take_while(|&entry| entry != 0).collect()
    }

    /// Gives a superseded array its own elements again.
    #[cold]
    fn restore(&mut self, array: usize) -> Result<(), Fault> {
        let length = self.words.get(array, LENGTH);
        let next = |&cell: &usize| self.is_superseded(cell).then(|| self.words.get(cell, NEXT));
        let chain: Vec<_> = std::iter::successors(Some(array), next).collect();
        let [superseded @ .., owner] = &chain[..] else { return Ok(()) };
        let body = self.copy_body(self.words.get(*owner, BODY), 0..length, length)?;
        for &member in superseded.iter().rev() {
            for entry in self.log_entries(member) {
                let position = self.words.get(entry, INDEX);
                if position < length {
                    self.words.store(body, position, self.words.load(entry + ENTRY_BODY, 0));
                }
            }
        }
        self.forget_previous(chain[1]);
        let previous = self.words.get(array, PREVIOUS);
        self.start_array(array, body, length, length);
        if previous != 0 {
            let shared = self.words.get(previous, LENGTH);
            self.words.set_all(array, [(PREVIOUS, previous), (WRITABLE_FROM, shared)]);
        }
        Ok(())
    }

    /// Lets an array be written freely, because nothing derives its elements from it any more.
    pub(super) fn forget_previous(&mut self, array: usize) {
        self.words.set(array, PREVIOUS, 0);
        if !self.is_superseded(array) {
            self.words.set(array, WRITABLE_FROM, 0);
        }
    }

    #[inline(always)]
    pub(super) fn is_superseded(&self, array: usize) -> bool {
        self.words.get(array, READABLE) != self.words.get(array, LENGTH)
    }

    #[inline(always)]
    fn start_array(&mut self, cell: usize, body: usize, length: usize, capacity: usize) {
        self.words.set_all(cell, [(BODY, body), (LENGTH, length), (READABLE, length)]);
        self.words.set_all(cell, [(WRITABLE_FROM, 0), (CAPACITY, capacity), (PREVIOUS, 0)]);
    }
}
