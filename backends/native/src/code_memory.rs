//! The memory that machine code goes to.

#![allow(unsafe_code)]

use std::io;
use std::sync::{Arc, OnceLock};

use cranelift_jit::{BranchProtection, JITMemoryKind, JITMemoryProvider, SystemMemoryProvider};
use cranelift_module::ModuleResult;

/// One block for all of a linker's functions, so that a relative call always reaches its target.
/// Cranelift's own arena panics where the system refuses executable memory; this gives an error.
pub struct Arena {
    system: SystemMemoryProvider,
    /// The bytes to reserve. It is set once all is compiled, before the first allocation.
    size: Arc<OnceLock<usize>>,
    /// The addresses that are left of the block.
    free: Option<std::ops::Range<usize>>,
}

impl Arena {
    pub fn new(size: Arc<OnceLock<usize>>) -> Self {
        Self { system: SystemMemoryProvider::new(), size, free: None }
    }
}

impl JITMemoryProvider for Arena {
    fn allocate(&mut self, size: usize, align: u64, kind: JITMemoryKind) -> io::Result<*mut u8> {
        let free = match &mut self.free {
            Some(free) => free,
            None => {
                let total = self.size.get().copied().unwrap_or(size);
                let start = self.system.allocate(total, align, kind)?.expose_provenance();
                self.free.insert(start..start + total)
            }
        };
        let start = free.start.next_multiple_of(align as usize);
        if start + size > free.end {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        free.start = start + size;
        Ok(std::ptr::with_exposed_provenance_mut(start))
    }

    unsafe fn free_memory(&mut self) {
        // SAFETY: the caller promises for this block what the system's provider asks.
        unsafe { self.system.free_memory() }
    }

    fn finalize(&mut self, branch_protection: BranchProtection) -> ModuleResult<()> {
        self.system.finalize(branch_protection)
    }
}
