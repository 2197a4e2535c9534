//! The objects that dynamic values refer to.
//!
//! Objects live in one table and are named by index, so this is all safe Rust, and a stale handle
//! can do no harm. Allocating never collects: it asks for a collection at the next poll.

mod array;
mod collect;
mod hash;
mod string;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::{Charge, Control, Fault, Handle, Value};
use crate::drawing::Image;
use crate::program::FunctionId;

/// Where native code finds the parts of an object. Object `n`, the low half of a handle, is at
/// [`Heap::table_address`] plus `n` times [`OBJECT_SIZE`](layout::OBJECT_SIZE).
pub mod layout {
    use std::mem::offset_of;

    use super::Object;

    /// The distance between objects.
    pub const OBJECT_SIZE: usize = size_of::<Object>();
    /// The address of the object's values: elements, keys and values in turn, or captures.
    pub const VALUES: usize = offset_of!(Object, address);
    /// A `u32`: the length of an array or a hash.
    pub const LENGTH: usize = offset_of!(Object, length);
    /// A `u32`: an array's elements below this index may be read in place.
    pub const READABLE: usize = offset_of!(Object, readable);
    /// A `u32`: an array's readable elements from this index on may be written in place.
    pub const WRITABLE_FROM: usize = offset_of!(Object, word);
    /// A `u32`: a closure's function.
    pub const FUNCTION: usize = offset_of!(Object, word);
}

#[derive(Debug, Default)]
#[repr(C)]
struct Object {
    /// Where `values` starts. See [`Object::publish`].
    address: usize,
    /// Elements, entries or characters.
    length: u32,
    /// How much of an array is in place, or the digest of a short string.
    readable: u32,
    /// An array's first freely writable index, a closure's function, or a string's bytes.
    word: u32,
    marked: bool,
    values: Vec<Value>,
    detail: Detail,
}

#[derive(Debug, Default)]
enum Detail {
    #[default]
    Free,
    /// A closure or a cell.
    Plain,
    Array(array::Links),
    Hash(Option<Box<hashbrown::HashTable<u32>>>),
    /// A string that owns its text. Longer strings may have added to the end of it.
    Text(String),
    /// A string that is the start of another's text.
    TextOf(Handle),
    Image(Arc<Image>),
}

impl Object {
    /// Tells native code where the values are. Due whenever they may have moved.
    #[inline]
    fn publish(&mut self) {
        self.address = self.values.as_mut_ptr().expose_provenance();
    }

    fn bytes(&self) -> usize {
        let detail = match &self.detail {
            Detail::Hash(Some(index)) => index.allocation_size(),
            Detail::Text(text) => text.capacity(),
            Detail::Image(image) => image.bytes(),
            _ => 0,
        };
        size_of::<Self>() + self.values.capacity() * size_of::<Value>() + detail
    }
}

/// The garbage-collected store of strings, arrays, hashes, closures, cells and images.
///
/// A method that takes a [`Handle`] expects one from the matching variant of [`Value`].
#[derive(Debug)]
pub struct Heap {
    objects: Vec<Object>,
    free: Vec<u32>,
    /// The size of what survived the last collection, plus all that was allocated since.
    bytes: usize,
    /// The value of `bytes` at which to ask for a collection.
    threshold: usize,
    charge: Charge,
    control: Control,
    cache: string::Cache,
}

impl Heap {
    /// The budget is shared between threads, so the heap draws on it in steps of this size.
    const CHARGE_STEP: usize = 16 << 10;

    pub(super) fn new(control: Control) -> Self {
        Self {
            objects: Vec::new(),
            free: Vec::new(),
            bytes: 0,
            threshold: collect::allowance(0, &control),
            charge: control.charge(),
            control,
            cache: string::Cache::default(),
        }
    }

    pub(super) fn control(&self) -> &Control {
        &self.control
    }

    /// The address of the first object. Any allocation may change it.
    #[inline]
    pub fn table_address(&mut self) -> usize {
        self.objects.as_mut_ptr().expose_provenance()
    }

    /// The elements of an array, the entries of a hash, or the characters of a string.
    #[inline]
    pub fn len(&self, handle: Handle) -> usize {
        self.objects[handle.index()].length as usize
    }

    /// A new closure.
    #[inline]
    pub fn new_closure(
        &mut self,
        function: FunctionId,
        captures: &[Value],
    ) -> Result<Value, Fault> {
        let (handle, object) = self.allocate(Detail::Plain, captures, captures.len())?;
        object.word = function.0;
        Ok(Value::Closure(handle))
    }

    /// A closure's function.
    #[inline]
    pub(super) fn closure_function(&self, closure: Handle) -> FunctionId {
        FunctionId(self.objects[closure.index()].word)
    }

    /// A new cell.
    #[inline]
    pub fn new_cell(&mut self, value: Value) -> Result<Value, Fault> {
        Ok(Value::Cell(self.allocate(Detail::Plain, &[value], 1)?.0))
    }

    /// A closure's captures, or a cell's one value.
    #[inline]
    pub fn fields(&mut self, object: Value) -> &mut [Value] {
        object.handle().map_or(&mut [], |handle| &mut self.objects[handle.index()].values)
    }

    /// A new image value.
    pub fn new_image(&mut self, image: Arc<Image>) -> Result<Value, Fault> {
        self.account(image.bytes())?;
        Ok(Value::Image(self.allocate(Detail::Image(image), &[], 0)?.0))
    }

    /// The pixels of an image value.
    pub fn image(&self, value: Value) -> Option<&Arc<Image>> {
        match &self.objects[value.handle()?.index()].detail {
            Detail::Image(image) => Some(image),
            _ => None,
        }
    }

    /// A new object that holds `values` and has room for `capacity`.
    #[inline(always)]
    fn allocate(
        &mut self,
        detail: Detail,
        values: &[Value],
        capacity: usize,
    ) -> Result<(Handle, &mut Object), Fault> {
        let length = self.checked_length(values.len())?;
        let index = self.reserve_object(capacity)?;
        let object = &mut self.objects[index as usize];
        object.values.reserve_exact(capacity);
        object.values.extend_from_slice(values);
        object.publish();
        (object.length, object.readable, object.word) = (length, length, 0);
        object.detail = detail;
        Ok((Handle::new(index), object))
    }

    /// The index of a free object, paid for as if it had room for `capacity` values.
    #[inline(always)]
    fn reserve_object(&mut self, capacity: usize) -> Result<u32, Fault> {
        self.account(size_of::<Object>() + capacity * size_of::<Value>())?;
        self.free.pop().map_or_else(|| self.grow_table(), Ok)
    }

    fn grow_table(&mut self) -> Result<u32, Fault> {
        let index = self.checked_length(self.objects.len())?;
        self.objects.push(Object::default());
        Ok(index)
    }

    #[inline]
    fn checked_length(&self, length: usize) -> Result<u32, Fault> {
        u32::try_from(length).map_err(|_| self.control.out_of_memory())
    }

    /// Counts memory that is about to be allocated.
    #[inline]
    fn account(&mut self, bytes: usize) -> Result<(), Fault> {
        let total = self.bytes.saturating_add(bytes);
        if total > self.charge.bytes() {
            self.raise_charge(total)?;
        }
        self.bytes = total;
        Ok(())
    }

    #[cold]
    fn raise_charge(&mut self, total: usize) -> Result<(), Fault> {
        if total > self.threshold {
            self.control.request_collection();
        }
        self.charge.set(total.saturating_add(Self::CHARGE_STEP))
    }
}
