//! Drives Cranelift over a whole program.

use std::cell::Cell;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, OnceLock};

use cranelift_codegen::ir::{self, Signature};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc, default_libcall_names};
use gfxc_ir::program::{Constant, Instruction, Op, Program, Usage};
use gfxc_ir::runtime::{Charge, Control, MAX_CALL_DEPTH, Machine, Value};
use rustc_hash::FxHashMap;

use crate::Refusal;
use crate::code_memory::Arena;
use crate::context::Mailbox;
use crate::lanes::PixelLoops;
use crate::translate::{self, Emitter, abi};

/// Compiling more instructions than this, ours or Cranelift's, takes seconds.
const LARGEST_PROGRAM: usize = 100_000;
const LARGEST_TRANSLATION: usize = 500_000;
/// Nothing can stop Cranelift within a function, and its optimiser and its better register allocator
/// take too long on more of its instructions.
const LARGEST_TUNED_FUNCTION: usize = 50_000;
/// Upper estimates of the memory that compiling takes for an instruction of ours, and of Cranelift's.
const BYTES_TO_TRANSLATE: usize = 2_000;
const BYTES_TO_COMPILE: usize = 1_500;
/// The room that the linker may need to extend a call's reach.
const VENEER_SIZE: usize = 32;
/// A return address, a frame pointer and alignment.
const FRAME_OVERHEAD: usize = 32;

/// How a closure's function is called when the caller doesn't know which it is.
#[derive(Default)]
#[repr(C)]
pub struct ClosureEntry {
    /// Takes its arguments from the mailbox.
    pub address: Cell<usize>,
    pub parameters: usize,
}

/// What translation needs to know of the rest of the program.
pub struct Links<'a> {
    pub program: &'a Program,
    pub constants: &'a dyn Fn(Constant) -> Value,
    pub signals: &'a AtomicU32,
    pub mailbox: &'a Mailbox,
    pub functions: Vec<FuncId>,
    /// Calls a service, and keeps every register, so that a slow path costs the fast one nothing.
    pub preserve_all_call: FuncId,
    pub closure_entries: &'a [ClosureEntry],
    pub pixel_loops: &'a PixelLoops,
    /// For each `NewHash` that makes a record, its shape.
    pub shapes: FxHashMap<*const Instruction, usize>,
}

/// Machine code, and the tables whose addresses are in it.
pub struct Code {
    pub entry: *const u8,
    /// The most that its frames can take.
    pub stack_size: usize,
    pub pixel_loops: PixelLoops,
    module: Option<JITModule>,
    closure_entries: Vec<ClosureEntry>,
    /// For the machine code.
    charge: Charge,
}

impl Drop for Code {
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the code runs only while `self` is borrowed, and no pointer to it is kept.
            unsafe { module.free_memory() }
        }
    }
}

pub fn compile(
    program: &Program,
    machine: &mut Machine,
    mailbox: &Mailbox,
) -> Result<Code, Refusal> {
    let (mut reachable, calls_values) =
        program.reachable_from(program.function(program.entry).instructions());
    reachable.push(program.entry);
    reachable.sort_unstable();
    reachable.dedup();
    if reachable.iter().map(|&id| program.function(id).size()).sum::<usize>() > LARGEST_PROGRAM {
        return Err(Refusal::TooLarge);
    }
    let shapes = pin_shapes(program, machine)?;
    let (code_size, machine) = (Arc::new(OnceLock::new()), &*machine);
    let mut builder =
        JITBuilder::with_isa(isa(true).ok_or(Refusal::Unsupported)?, default_libcall_names());
    builder.memory_provider(Box::new(Arena::new(code_size.clone())));
    let entry_for = |parameters| ClosureEntry { parameters, ..ClosureEntry::default() };
    let mut code = Code {
        entry: std::ptr::null(),
        stack_size: 0,
        pixel_loops: PixelLoops::find(program, machine),
        module: None,
        closure_entries: program
            .functions
            .iter()
            .map(|function| entry_for(function.parameters))
            .collect(),
        charge: machine.control.charge(),
    };
    let module = code.module.insert(JITModule::new(builder));
    let mut declare = |signature| module.declare_anonymous_function(&signature).map_err(failed);
    let links = Links {
        program,
        constants: &|constant| machine.constant(constant),
        signals: machine.control.signals(),
        mailbox,
        functions: program
            .functions
            .iter()
            .map(abi::signature)
            .map(&mut declare)
            .collect::<Result<_, _>>()?,
        preserve_all_call: declare(abi::preserve_all_call_signature())?,
        closure_entries: &code.closure_entries,
        pixel_loops: &code.pixel_loops,
        shapes,
    };
    let mut compiler = Compiler::new(module, &links, &machine.control);
    let mut closures = Vec::new();
    let is_entry_called =
        program.ops().any(|op| matches!(op, Op::Call(id, _) if *id == program.entry));
    let (mut all_frames, mut largest_repeated_frame) = (0, 0);
    for id in reachable {
        let function = program.function(id);
        let runs_once = id == program.entry && !is_entry_called;
        // What runs once and has no loop takes less time to run than to tune.
        let repeats = !runs_once || function.instructions().any(|each| each.op == Op::Poll);
        compiler
            .scratch
            .set(function.size() * BYTES_TO_TRANSLATE)
            .map_err(|_| Refusal::NoMemory)?;
        let build = |emitter: &mut Emitter| translate::function(emitter, function, !runs_once);
        let mut frame = compiler.define(links.functions[id.index()], repeats, build)?;
        if calls_values && function.takes_closure {
            let entry = compiler.declare(&abi::closure_entry_signature())?;
            frame += compiler.define(entry, false, |emitter| abi::closure_entry(emitter, id))?;
            closures.push((id, entry));
        }
        all_frames += frame;
        if !runs_once && function.instructions().any(|each| each.op.is_call()) {
            largest_repeated_frame = largest_repeated_frame.max(frame);
        }
    }
    all_frames += compiler.define(links.preserve_all_call, false, abi::preserve_all_call)?;
    let entry = compiler.declare(&compiler.module.make_signature())?;
    all_frames += compiler.define(entry, false, abi::program_entry)?;

    let size = *code_size.get_or_init(|| compiler.compiled.iter().map(Compiled::size).sum());
    code.charge.set(size).map_err(|_| Refusal::NoMemory)?;
    compiler.link()?;
    for (id, entry) in closures {
        let address = module.get_finalized_function(entry).expose_provenance();
        code.closure_entries[id.index()].address.set(address);
    }
    code.entry = module.get_finalized_function(entry);
    code.stack_size = all_frames + largest_repeated_frame * MAX_CALL_DEPTH as usize;
    Ok(code)
}

fn failed(error: impl ToString) -> Refusal {
    Refusal::Failed(error.to_string())
}

fn pin_shapes(
    program: &Program,
    machine: &mut Machine,
) -> Result<FxHashMap<*const Instruction, usize>, Refusal> {
    let mut shapes = FxHashMap::default();
    for function in &program.functions {
        let mut usage = None;
        for instruction in function.instructions() {
            let Op::NewHash(entries) = &instruction.op else { continue };
            let usage = usage.get_or_insert_with(|| Usage::new(function));
            let keys =
                entries.iter().step_by(2).map(|&key| Some(machine.constant(usage.constant(key)?)));
            if let Some(keys) = keys.collect::<Option<Vec<_>>>() {
                let shape = machine.heap.pin_shape(&keys).map_err(|_| Refusal::NoMemory)?;
                shapes.extend(shape.map(|shape| (std::ptr::from_ref(instruction), shape)));
            }
        }
    }
    Ok(shapes)
}

/// This processor, if Cranelift has it and it lays values out as the generated code expects.
pub fn isa(is_tuned: bool) -> Option<OwnedTargetIsa> {
    if !cfg!(all(target_pointer_width = "64", target_endian = "little")) {
        return None;
    }
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", if is_tuned { "speed" } else { "none" }),
        ("regalloc_algorithm", if is_tuned { "backtracking" } else { "single_pass" }),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("enable_multi_ret_implicit_sret", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).ok()?;
    }
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

/// A function's machine code, before it has an address.
struct Compiled {
    id: FuncId,
    alignment: u32,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
}

impl Compiled {
    fn size(&self) -> usize {
        self.alignment.max(16) as usize + self.bytes.len() + self.relocations.len() * VENEER_SIZE
    }
}

struct Compiler<'a> {
    module: &'a mut JITModule,
    links: &'a Links<'a>,
    control: &'a Control,
    context: cranelift_codegen::Context,
    builder_context: FunctionBuilderContext,
    compiled: Vec<Compiled>,
    /// What is left of [`LARGEST_TRANSLATION`].
    room: usize,
    /// For the function that is being compiled.
    scratch: Charge,
}

impl<'a> Compiler<'a> {
    fn new(module: &'a mut JITModule, links: &'a Links<'a>, control: &'a Control) -> Self {
        Self {
            context: module.make_context(),
            module,
            links,
            control,
            builder_context: FunctionBuilderContext::new(),
            compiled: Vec::new(),
            room: LARGEST_TRANSLATION,
            scratch: control.charge(),
        }
    }

    fn declare(&mut self, signature: &Signature) -> Result<FuncId, Refusal> {
        self.module.declare_anonymous_function(signature).map_err(failed)
    }

    /// Compiles what `build` emits, and gives the stack that one call of it takes.
    fn define(
        &mut self,
        id: FuncId,
        is_worth_tuning: bool,
        build: impl FnOnce(&mut Emitter),
    ) -> Result<usize, Refusal> {
        let signature = self.module.declarations().get_function_decl(id).signature.clone();
        let arguments = signature.params.len() * size_of::<u64>();
        self.context.clear();
        self.context.func = ir::Function::with_name_signature(Default::default(), signature);
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let mut emitter = Emitter::new(builder, self.module, self.links);
        build(&mut emitter);
        emitter.finish();

        let size = self.context.func.dfg.num_insts();
        self.control.check().map_err(|_| Refusal::Stopped)?;
        self.room = self.room.checked_sub(size).ok_or(Refusal::TooLarge)?;
        self.scratch.set(size * BYTES_TO_COMPILE).map_err(|_| Refusal::NoMemory)?;
        let isa =
            isa(is_worth_tuning && size <= LARGEST_TUNED_FUNCTION).ok_or(Refusal::Unsupported)?;
        self.context
            .compile(&*isa, &mut Default::default())
            .map_err(|error| failed(format!("{:?}", error.inner)))?;
        let buffer =
            &self.context.compiled_code().ok_or_else(|| failed("there is no code"))?.buffer;
        let relocation = |reloc| ModuleReloc::from_mach_reloc(reloc, &self.context.func, id);
        let relocations = buffer.relocs().iter().map(relocation).collect();
        self.compiled.push(Compiled {
            id,
            alignment: buffer.alignment,
            bytes: buffer.data().into(),
            relocations,
        });
        let frame = buffer.frame_layout().ok_or_else(|| failed("a frame has no layout"))?;
        Ok(frame.frame_to_fp_offset as usize + arguments + FRAME_OVERHEAD)
    }

    /// Puts all the functions in executable memory.
    fn link(self) -> Result<(), Refusal> {
        for Compiled { id, alignment, bytes, relocations } in self.compiled {
            self.module
                .define_function_bytes(id, alignment.into(), &bytes, &relocations)
                .map_err(failed)?;
        }
        self.module.finalize_definitions().map_err(failed)
    }
}
