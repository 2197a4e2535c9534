//! Turns Cranelift's IR into machine code, and puts that in one block of executable memory.

use std::mem::ManuallyDrop;
use std::sync::{Arc, OnceLock};

use cranelift_codegen::Context;
use cranelift_codegen::ir::{self, Signature};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc, default_libcall_names};

use crate::Refusal;
use crate::code_memory::Arena;

/// The room that may be needed to extend a call's reach.
const VENEER_SIZE: usize = 32;

/// How hard Cranelift works on a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Least,
    /// Its better register allocator, without its optimiser.
    Registers,
    Full,
}

/// A set of functions that call each other. Their code lasts as long as this does.
pub struct Linker {
    module: ManuallyDrop<JITModule>,
    /// The functions that wait for [`Self::link`].
    compiled: Vec<Compiled>,
    arena_size: Arc<OnceLock<usize>>,
}

/// A function's machine code, before it has an address.
struct Compiled {
    id: FuncId,
    alignment: u32,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
}

impl Linker {
    pub fn new() -> Result<Self, Refusal> {
        let arena_size = Arc::new(OnceLock::new());
        let mut builder = JITBuilder::with_isa(isa(Effort::Full)?, default_libcall_names());
        builder.memory_provider(Box::new(Arena::new(arena_size.clone())));
        let module = ManuallyDrop::new(JITModule::new(builder));
        Ok(Self { module, compiled: Vec::new(), arena_size })
    }

    pub fn module(&mut self) -> &mut JITModule {
        &mut self.module
    }

    pub fn declare(&mut self, signature: &Signature) -> Result<FuncId, Refusal> {
        self.module.declare_anonymous_function(signature).map_err(failed)
    }

    /// Empties `context`, for the code of a declared function.
    pub fn start(&self, id: FuncId, context: &mut Context) {
        let signature = self.module.declarations().get_function_decl(id).signature.clone();
        context.clear();
        context.func = ir::Function::with_name_signature(Default::default(), signature);
    }

    /// Compiles the function in `context`, and gives the size of its frame.
    pub fn define(
        &mut self,
        id: FuncId,
        context: &mut Context,
        effort: Effort,
    ) -> Result<usize, Refusal> {
        context
            .compile(&*isa(effort)?, &mut Default::default())
            .map_err(|error| failed(format!("{:?}", error.inner)))?;
        let buffer = &context.compiled_code().ok_or_else(|| failed("there is no code"))?.buffer;
        let relocation = |reloc| ModuleReloc::from_mach_reloc(reloc, &context.func, id);
        let relocations = buffer.relocs().iter().map(relocation).collect();
        let (alignment, bytes) = (buffer.alignment, buffer.data().into());
        self.compiled.push(Compiled { id, alignment, bytes, relocations });
        let frame = buffer.frame_layout().ok_or_else(|| failed("a frame has no layout"))?;
        Ok(frame.frame_to_fp_offset as usize)
    }

    /// The bytes that [`Self::link`] will take.
    pub fn size(&self) -> usize {
        let size = |Compiled { alignment, bytes, relocations, .. }: &Compiled| {
            (*alignment).max(16) as usize + bytes.len() + relocations.len() * VENEER_SIZE
        };
        self.compiled.iter().map(size).sum()
    }

    /// Puts the functions in executable memory. It is due once, after the last is defined.
    pub fn link(&mut self) -> Result<(), Refusal> {
        self.arena_size.get_or_init(|| self.size());
        for Compiled { id, alignment, bytes, relocations } in std::mem::take(&mut self.compiled) {
            self.module
                .define_function_bytes(id, alignment.into(), &bytes, &relocations)
                .map_err(failed)?;
        }
        self.module.finalize_definitions().map_err(failed)
    }

    /// Of a function that has been linked.
    pub fn address(&self, id: FuncId) -> usize {
        self.module.get_finalized_function(id).expose_provenance()
    }
}

impl Drop for Linker {
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        // SAFETY: the module isn't used again. An address of its code is kept only beside this
        // linker, and is called only while their owner is borrowed.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

fn failed(error: impl ToString) -> Refusal {
    Refusal::Failed(error.to_string())
}

/// This processor, if Cranelift has it and it lays values out as the generated code expects.
fn isa(effort: Effort) -> Result<OwnedTargetIsa, Refusal> {
    let has_layout = cfg!(all(target_pointer_width = "64", target_endian = "little"));
    let builder = cranelift_native::builder().ok().filter(|_| has_layout);
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if effort == Effort::Full { "speed" } else { "none" }),
        (
            "regalloc_algorithm",
            if effort == Effort::Least { "single_pass" } else { "backtracking" },
        ),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(failed)?;
    }
    let isa = builder.and_then(|builder| builder.finish(settings::Flags::new(flags)).ok());
    isa.ok_or(Refusal::Unsupported)
}
