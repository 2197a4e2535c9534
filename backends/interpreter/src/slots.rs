//! Gives each register a slot. Temporaries share slots, which keeps frames small.

use gfxc_ir::program::{Function, Reg, Usage};

use crate::bytecode::{Extent, Slot};

pub struct Slots<'a> {
    function: &'a Function,
    usage: &'a Usage,
    assigned: Vec<Option<u32>>,
    reads: Vec<u32>,
    /// For typed and for dynamic values.
    files: [File; 2],
}

#[derive(Default)]
struct File {
    size: u32,
    free: Vec<u32>,
}

impl<'a> Slots<'a> {
    pub fn new(function: &'a Function, usage: &'a Usage) -> Self {
        let count = function.registers.len();
        let files = Default::default();
        Self { function, usage, assigned: vec![None; count], reads: vec![0; count], files }
    }

    /// The slot of a register that is being written.
    pub fn write(&mut self, reg: Reg) -> Slot {
        let ty = self.function.type_of(reg);
        let file = &mut self.files[usize::from(ty.is_dyn())];
        let index = *self.assigned[reg.index()].get_or_insert_with(|| {
            let shared = if self.usage.is_temporary(reg) { file.free.pop() } else { None };
            shared.unwrap_or_else(|| {
                file.size += 1;
                file.size - 1
            })
        });
        Slot { ty, index }
    }

    /// The slot of a register that is being read. A temporary's last read frees it.
    pub fn read(&mut self, reg: Reg) -> Slot {
        let slot = self.write(reg);
        self.reads[reg.index()] += 1;
        if self.usage.is_temporary(reg) && self.reads[reg.index()] == self.usage.reads(reg) {
            self.files[usize::from(slot.ty.is_dyn())].free.push(slot.index);
        }
        slot
    }

    /// Gives a register a slot that nothing else will ever use. Due before any `read`.
    pub fn pin(&mut self, reg: Reg) -> Slot {
        // The count of reads then never comes to equal the total.
        self.reads[reg.index()] = self.usage.reads(reg);
        self.write(reg)
    }

    pub fn into_assigned(self) -> Vec<Option<u32>> {
        self.assigned
    }

    pub fn extent(&self) -> Extent {
        Extent { scalars: self.files[0].size as usize, values: self.files[1].size as usize }
    }
}
