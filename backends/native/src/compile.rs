//! Drives Cranelift over a whole program.

use std::cell::Cell;
use std::sync::atomic::AtomicU32;

use cranelift_codegen::ir::{self, Signature};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc, default_libcall_names};
use gfxc_ir::program::{Constant, FunctionId, Op, Program};
use gfxc_ir::runtime::{MAX_CALL_DEPTH, Machine, Value};

use crate::context::Mailbox;
use crate::lanes::PixelLoops;
use crate::translate::{self, Emitter, abi};

/// Compiling more instructions than this, ours or Cranelift's, takes seconds and can't be stopped.
const LARGEST_PROGRAM: usize = 100_000;
const LARGEST_TRANSLATION: usize = 500_000;
/// Cranelift's optimiser and its better register allocator take too long on more of its instructions.
const LARGEST_TUNED_FUNCTION: usize = 100_000;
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
    pub gentle_call: FuncId,
    pub closure_entries: &'a [ClosureEntry],
    pub pixel_loops: &'a PixelLoops,
}

/// Machine code, and the tables whose addresses are in it.
pub struct Code {
    pub entry: *const u8,
    /// The most that its frames can take.
    pub stack_size: usize,
    pub pixel_loops: PixelLoops,
    module: Option<JITModule>,
    closure_entries: Vec<ClosureEntry>,
    /// For each constant key, where it was last found.
    key_positions: Vec<Cell<u32>>,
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

pub fn compile(program: &Program, machine: &Machine, mailbox: &Mailbox) -> Option<Code> {
    if program.size() > LARGEST_PROGRAM {
        return None;
    }
    let entry_for = |parameters| ClosureEntry { parameters, ..ClosureEntry::default() };
    let is_index = |op: &&Op| matches!(op, Op::GetIndex { .. } | Op::SetIndex { .. });
    let mut code = Code {
        entry: std::ptr::null(),
        stack_size: 0,
        pixel_loops: PixelLoops::find(program, machine),
        module: Some(JITModule::new(JITBuilder::with_isa(isa(true)?, default_libcall_names()))),
        closure_entries: program
            .functions
            .iter()
            .map(|function| entry_for(function.parameters))
            .collect(),
        key_positions: vec![Cell::new(0); program.ops().filter(is_index).count()],
    };
    let module = code.module.as_mut()?;
    let mut declare = |signature| module.declare_anonymous_function(&signature).ok();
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
            .collect::<Option<_>>()?,
        gentle_call: declare(abi::gentle_call_signature())?,
        closure_entries: &code.closure_entries,
        pixel_loops: &code.pixel_loops,
    };
    let mut compiler = Compiler::new(module, &links);
    let (mut keys, mut closures) = (code.key_positions.iter(), Vec::new());
    let is_entry_called =
        program.ops().any(|op| matches!(op, Op::Call(id, _) if *id == program.entry));
    let (mut all_frames, mut largest_repeated_frame) = (0, 0);
    for (id, is_closure) in reachable_functions(program) {
        machine.control.check().ok()?;
        let function = program.function(id);
        let runs_once = id == program.entry && !is_entry_called;
        // What runs once and has no loop takes less time to run than to tune.
        let repeats = !runs_once || function.instructions().any(|each| each.op == Op::Poll);
        let build = |emitter: &mut Emitter| translate::function(emitter, function, &mut keys);
        let mut frame = compiler.define(links.functions[id.index()], repeats, build)?;
        if is_closure {
            let entry = compiler.declare(&abi::closure_entry_signature())?;
            frame += compiler.define(entry, false, |emitter| abi::closure_entry(emitter, id))?;
            closures.push((id, entry));
        }
        all_frames += frame;
        if !runs_once && function.instructions().any(|each| each.op.is_call()) {
            largest_repeated_frame = largest_repeated_frame.max(frame);
        }
    }
    all_frames += compiler.define(links.gentle_call, false, abi::gentle_call)?;
    let entry = compiler.declare(&compiler.module.make_signature())?;
    all_frames += compiler.define(entry, false, abi::program_entry)?;

    module.finalize_definitions().ok()?;
    for (id, entry) in closures {
        let address = module.get_finalized_function(entry).expose_provenance();
        code.closure_entries[id.index()].address.set(address);
    }
    code.entry = module.get_finalized_function(entry);
    code.stack_size = all_frames + largest_repeated_frame * MAX_CALL_DEPTH as usize;
    Some(code)
}

/// The functions that can run, and whether each can through `CallValue`.
fn reachable_functions(program: &Program) -> Vec<(FunctionId, bool)> {
    let calls_values = program.ops().any(|op| matches!(op, Op::CallValue(..)));
    let mut found = vec![None; program.functions.len()];
    found[program.entry.index()] = Some(false);
    let mut pending = vec![program.entry];
    while let Some(id) = pending.pop() {
        for instruction in program.function(id).instructions() {
            let (callee, is_closure) = match instruction.op {
                Op::Call(callee, _) => (callee, false),
                Op::NewClosure(callee, _) if calls_values => (callee, true),
                _ => continue,
            };
            let known = &mut found[callee.index()];
            pending.extend(known.is_none().then_some(callee));
            *known = (*known).max(Some(is_closure));
        }
    }
    (0..)
        .map(FunctionId)
        .zip(found)
        .filter_map(|(id, is_closure)| Some((id, is_closure?)))
        .collect()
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

struct Compiler<'a> {
    module: &'a mut JITModule,
    links: &'a Links<'a>,
    context: cranelift_codegen::Context,
    builder_context: FunctionBuilderContext,
    /// What is left of [`LARGEST_TRANSLATION`].
    room: usize,
}

impl<'a> Compiler<'a> {
    fn new(module: &'a mut JITModule, links: &'a Links<'a>) -> Self {
        Self {
            context: module.make_context(),
            module,
            links,
            builder_context: FunctionBuilderContext::new(),
            room: LARGEST_TRANSLATION,
        }
    }

    fn declare(&mut self, signature: &Signature) -> Option<FuncId> {
        self.module.declare_anonymous_function(signature).ok()
    }

    /// Compiles what `build` emits, and gives the stack that one call of it takes.
    fn define(
        &mut self,
        id: FuncId,
        is_worth_tuning: bool,
        build: impl FnOnce(&mut Emitter),
    ) -> Option<usize> {
        let signature = self.module.declarations().get_function_decl(id).signature.clone();
        let arguments = signature.params.len() * size_of::<u64>();
        self.context.clear();
        self.context.func = ir::Function::with_name_signature(Default::default(), signature);
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let mut emitter = Emitter::new(builder, self.module, self.links);
        build(&mut emitter);
        emitter.finish();

        let size = self.context.func.dfg.num_insts();
        self.room = self.room.checked_sub(size)?;
        let is_tuned = is_worth_tuning && size <= LARGEST_TUNED_FUNCTION;
        let compiled = self.context.compile(&*isa(is_tuned)?, &mut Default::default());
        debug_assert!(compiled.is_ok(), "{:?}", compiled.err());
        let buffer = &self.context.compiled_code()?.buffer;
        let relocation = |reloc| ModuleReloc::from_mach_reloc(reloc, &self.context.func, id);
        let relocations: Vec<_> = buffer.relocs().iter().map(relocation).collect();
        self.module
            .define_function_bytes(id, buffer.alignment.into(), buffer.data(), &relocations)
            .ok()?;
        Some(buffer.frame_layout()?.frame_to_fp_offset as usize + arguments + FRAME_OVERHEAD)
    }
}
