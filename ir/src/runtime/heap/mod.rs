//! The objects that dynamic values refer to.
//!
//! They live in one array of words, as [`layout`] describes, and are named by position. So this is
//! all safe Rust, and a stale handle can do no harm. Allocating never collects: it asks for a
//! collection at the next poll.

mod allocator;
mod array;
mod collect;
mod hash;
pub mod layout;
mod shape;
mod string;
#[cfg(test)]
mod tests;
mod words;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use hash::Entries;
pub use words::Elements;

use super::{Control, Fault, Handle, Value};
use crate::drawing::Image;
use crate::program::FunctionId;
use allocator::Allocator;
use layout::{CAPTURES, CellKind, FUNCTION, LENGTH, SizeClass};
use words::Words;

/// The garbage-collected store of strings, arrays, hashes, closures, cells and images.
///
/// A method that takes a [`Handle`] expects one from the matching variant of [`Value`].
#[derive(Debug)]
pub struct Heap {
    words: Words,
    allocator: Allocator,
    strings: string::Tables,
    shapes: shape::Tables,
    /// By their cells.
    images: FxHashMap<usize, Arc<Image>>,
}

impl Heap {
    pub(super) fn new(control: Control) -> Self {
        let (allocator, mut words) = Allocator::new(control);
        let strings = string::Tables::new(&mut words);
        Self { words, allocator, strings, shapes: Default::default(), images: Default::default() }
    }

    pub(super) fn control(&self) -> &Control {
        &self.allocator.control
    }

    /// The address of the first word. Any allocation or collection may change it.
    #[inline]
    pub fn address(&mut self) -> usize {
        self.words.0.as_mut_ptr().expose_provenance()
    }

    /// Gives native code more cells of a class whose run it has used up.
    pub fn start_run(&mut self, class: SizeClass) -> Result<(), Fault> {
        self.allocator.start_run(&mut self.words, class)
    }

    /// The elements of an array, the entries of a hash, or the characters of a string.
    #[inline]
    pub fn len(&self, handle: Handle) -> usize {
        match self.allocator.kind(handle.cell()) {
            CellKind::Hash => self.hash_len(handle),
            CellKind::Array | CellKind::Str => self.words.get(handle.cell(), LENGTH),
            CellKind::Raw | CellKind::Shape | CellKind::Closure => 0,
        }
    }

    /// A new closure.
    #[inline]
    pub fn new_closure(
        &mut self,
        function: FunctionId,
        captures: &[Value],
    ) -> Result<Value, Fault> {
        self.allocate_closure(function, captures).map(Value::Closure)
    }

    /// A closure's function.
    #[inline]
    pub(super) fn closure_function(&self, closure: Handle) -> FunctionId {
        FunctionId::new(self.words.get(closure.cell(), FUNCTION))
    }

    /// A new cell for a captured variable.
    #[inline]
    pub fn new_cell(&mut self, value: Value) -> Result<Value, Fault> {
        self.allocate_closure(FunctionId(0), &[value]).map(Value::Cell)
    }

    /// One of a closure's captures, or a cell's one value.
    #[inline]
    pub fn capture(&self, holder: Handle, index: usize) -> Value {
        self.words.load(holder.cell() + layout::capture(index), 0)
    }

    /// Replaces a cell's value.
    #[inline]
    pub fn set_cell(&mut self, cell: Handle, value: Value) {
        self.words.store(cell.cell() + layout::capture(0), 0, value);
    }

    /// A new image value.
    pub fn new_image(&mut self, image: Arc<Image>) -> Result<Value, Fault> {
        self.allocator.add_external(image.bytes())?;
        let cell = self.allocate(CellKind::Raw, 1)?;
        self.images.insert(cell, image);
        Ok(Value::Image(Handle::new(cell)))
    }

    /// The pixels of an image value.
    pub fn image(&self, value: Value) -> Option<&Arc<Image>> {
        if let Value::Image(image) = value { self.images.get(&image.cell()) } else { None }
    }

    #[inline]
    fn allocate_closure(
        &mut self,
        function: FunctionId,
        captures: &[Value],
    ) -> Result<Handle, Fault> {
        let cell = self.allocate(CellKind::Closure, layout::closure_words(captures.len()))?;
        self.words.set_all(cell, [(FUNCTION, function.index()), (CAPTURES, captures.len())]);
        for (index, &value) in captures.iter().enumerate() {
            self.words.store(cell + layout::capture(index), 0, value);
        }
        Ok(Handle::new(cell))
    }

    /// A cell that must be filled before anything else can fail, unless it is raw.
    #[inline(always)]
    fn allocate(&mut self, kind: CellKind, words: usize) -> Result<usize, Fault> {
        self.allocator.allocate(&mut self.words, kind, words)
    }

    /// A cell with a body after `header` words. Gives both.
    #[inline(always)]
    fn allocate_with_body(
        &mut self,
        kind: CellKind,
        header: usize,
        capacity: usize,
    ) -> Result<[usize; 2], Fault> {
        let start = header + layout::tag_words(capacity);
        let cell = self.allocate(kind, start + capacity)?;
        Ok([cell, cell + start])
    }

    /// A body of its own with room for at least one value, and some of another's.
    fn copy_body(
        &mut self,
        from: usize,
        positions: Range<usize>,
        capacity: usize,
    ) -> Result<usize, Fault> {
        let [_, body] = self.allocate_with_body(CellKind::Raw, 0, capacity)?;
        self.words.copy_values(from, positions, body);
        Ok(body)
    }
}
