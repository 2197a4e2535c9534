//! The collector: mark and sweep, with no recursion, so depth and cycles don't matter.

use super::{Control, Detail, Fault, Handle, Heap, Object, Value};

/// Small enough that short-lived objects stay in the processor's cache.
const LEAST_ALLOWANCE: usize = 512 << 10;
/// A freed object keeps a buffer up to this size for the next one, which saves most allocations.
const LARGEST_KEPT_BUFFER: usize = 16;

/// How much may be allocated before the next collection, after one that looked at `work` bytes.
/// It shrinks near the memory limit, so that garbage isn't what reaches it.
pub(super) fn allowance(work: usize, control: &Control) -> usize {
    work.max(LEAST_ALLOWANCE).min((control.memory_left() / 4).max(work / 16))
}

impl Heap {
    /// Frees what `roots` don't reach. A `None` among them counts only as work.
    pub(in crate::runtime) fn collect(
        &mut self,
        roots: impl Iterator<Item = Option<Handle>>,
    ) -> Result<(), Fault> {
        let mut pending = Vec::new();
        let mut root_count = 0;
        for root in roots {
            root_count += 1;
            pending.extend(root.filter(|root| root.index() < self.objects.len()));
        }
        if let Err(fault) = self.mark(pending) {
            self.objects.iter_mut().for_each(|object| object.marked = false);
            return Err(fault);
        }
        self.sweep();
        self.charge.set(self.bytes)?;
        let table = self.objects.len() * size_of::<Object>();
        let work = self.bytes.max(table / 2) + root_count * size_of::<Value>();
        self.threshold = self.bytes + allowance(work, &self.control);
        // Marking may have allocated, and so asked for another collection.
        self.control.take_collection_request();
        Ok(())
    }

    fn mark(&mut self, mut pending: Vec<Handle>) -> Result<(), Fault> {
        while let Some(handle) = pending.pop() {
            let object = &mut self.objects[handle.index()];
            if object.marked || matches!(object.detail, Detail::Free) {
                continue;
            }
            object.marked = true;
            // Otherwise it would keep its whole chain of successors alive.
            self.restore_if_superseded(handle.index())?;
            let object = &self.objects[handle.index()];
            pending.extend(object.values.iter().filter_map(|value| value.handle()));
            if let Detail::TextOf(owner) = object.detail {
                pending.push(owner);
            }
        }
        Ok(())
    }

    fn sweep(&mut self) {
        self.bytes = 0;
        self.cache = Default::default();
        self.free.clear();
        // Backwards, so that the free list hands out objects in the order of their addresses.
        for index in (0..self.objects.len()).rev() {
            let object = &mut self.objects[index];
            if std::mem::take(&mut object.marked) {
                self.bytes += object.bytes();
                // A live array before it in a chain would have been restored, cutting the link.
                self.forget_previous(index);
                continue;
            }
            object.detail = Detail::Free;
            object.values.clear();
            if object.values.capacity() > LARGEST_KEPT_BUFFER {
                object.values = Vec::new();
            }
            self.free.push(index as u32);
        }
    }
}
