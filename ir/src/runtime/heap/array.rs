//! Arrays, with an `append` that gives a new array yet takes amortised constant time.
//!
//! The new array takes over the old one's elements. The old one is then *superseded*: it keeps a
//! link to its successor, and a log of the elements that the successor has since overwritten. If it
//! is used again it gets its own copy back, which costs what copying at once would have. In
//! `a = append(a, x)` it never is.

use super::{Detail, Fault, Handle, Heap, Value};

/// An array's neighbours in a chain of appends. It is superseded if it has a `next`, and its
/// `values` are then its log: an index and the element that was there, in turn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links {
    previous: Option<u32>,
    next: Option<u32>,
}

impl Heap {
    /// A new array.
    #[inline]
    pub fn new_array(&mut self, elements: &[Value]) -> Result<Value, Fault> {
        let detail = Detail::Array(Links::default());
        Ok(Value::Array(self.allocate(detail, elements, elements.len())?.0))
    }

    /// An array's elements.
    #[inline]
    pub fn array(&mut self, array: Handle) -> Result<&[Value], Fault> {
        self.restore_if_superseded(array.index())?;
        Ok(&self.objects[array.index()].values)
    }

    /// A new array: the elements of `array`, and then `element`.
    #[inline]
    pub fn append(&mut self, array: Handle, element: Value) -> Result<Value, Fault> {
        let old = array.index();
        self.restore_if_superseded(old)?;
        let old_length = self.objects[old].length;
        let length = self.checked_length(old_length as usize + 1)?;
        // A full buffer is copied, not grown, so a chain is never longer than its first array.
        let is_full = self.objects[old].values.capacity() == old_length as usize;
        let capacity = if is_full { 2 * length as usize } else { 0 };
        let new = self.reserve_object(capacity)?;
        let Ok([source, object]) = self.objects.get_disjoint_mut([old, new as usize]) else {
            // Only a stale handle names a free object.
            return Ok(Value::Null);
        };
        if is_full {
            object.values.reserve_exact(capacity);
            object.values.extend_from_slice(&source.values);
            (object.detail, object.word) = (Detail::Array(Links::default()), 0);
        } else {
            std::mem::swap(&mut object.values, &mut source.values);
            source.readable = 0;
            if let Detail::Array(links) = &mut source.detail {
                links.next = Some(new);
            }
            object.detail = Detail::Array(Links { previous: Some(old as u32), next: None });
            object.word = old_length;
        }
        object.values.push(element);
        (object.length, object.readable) = (length, length);
        object.publish();
        Ok(Value::Array(Handle::new(new)))
    }

    /// Replaces an element that exists.
    #[inline]
    pub(in crate::runtime) fn array_set(
        &mut self,
        array: Handle,
        position: usize,
        element: Value,
    ) -> Result<(), Fault> {
        self.restore_if_superseded(array.index())?;
        if position < self.objects[array.index()].word as usize {
            self.log_overwrite(array.index(), position)?;
        }
        self.objects[array.index()].values[position] = element;
        Ok(())
    }

    fn log_overwrite(&mut self, array: usize, position: usize) -> Result<(), Fault> {
        let Some(previous) = self.links(array).previous else { return Ok(()) };
        let previous = previous as usize;
        // Once the log is as large as a copy, the copy is paid for, and it ends the logging.
        if self.objects[previous].values.len() >= self.objects[previous].length as usize {
            return self.restore(previous);
        }
        self.account(2 * size_of::<Value>())?;
        let entry = [Value::Int(position as i64), self.objects[array].values[position]];
        self.objects[previous].values.extend(entry);
        Ok(())
    }

    #[inline]
    pub(super) fn restore_if_superseded(&mut self, array: usize) -> Result<(), Fault> {
        if self.links(array).next.is_some() { self.restore(array) } else { Ok(()) }
    }

    /// Gives a superseded array its own elements again.
    #[cold]
    fn restore(&mut self, array: usize) -> Result<(), Fault> {
        let length = self.objects[array].length as usize;
        self.account(length * size_of::<Value>())?;
        let successor = |&index: &usize| self.links(index).next.map(|next| next as usize);
        let chain: Vec<_> = std::iter::successors(Some(array), successor).collect();
        let Some((&owner, superseded)) = chain.split_last() else { return Ok(()) };
        let mut values = self.objects[owner].values[..length].to_vec();
        for &member in superseded.iter().rev() {
            for &[position, element] in self.objects[member].values.as_chunks().0.iter().rev() {
                if let Value::Int(position) = position
                    && let Some(slot) = values.get_mut(position as usize)
                {
                    *slot = element;
                }
            }
        }
        self.forget_previous(chain[1]);
        if let Detail::Array(links) = &mut self.objects[array].detail {
            links.next = None;
        }
        let object = &mut self.objects[array];
        (object.values, object.readable) = (values, object.length);
        object.publish();
        Ok(())
    }

    /// Lets an array be written freely, because nothing derives its elements from it any more.
    #[inline]
    pub(super) fn forget_previous(&mut self, array: usize) {
        let object = &mut self.objects[array];
        if let Detail::Array(links) = &mut object.detail {
            (links.previous, object.word) = (None, 0);
        }
    }

    #[inline]
    fn links(&self, array: usize) -> Links {
        match self.objects[array].detail {
            Detail::Array(links) => links,
            _ => Links::default(),
        }
    }
}
