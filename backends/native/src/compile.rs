//! Drives Cranelift over a whole program.

use std::cell::Cell;
use std::sync::atomic::AtomicU32;

use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{FuncId, Module};
use gfxc_ir::program::{Constant, FunctionId, Instruction, Op, Program, Usage};
use gfxc_ir::runtime::{Charge, Control, MAX_CALL_DEPTH, Machine, Value};
use rustc_hash::FxHashMap;

use crate::Refusal;
use crate::context::Mailbox;
use crate::lanes::PixelLoops;
use crate::linker::{Effort, Linker};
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
/// A return address, a frame pointer and alignment.
const FRAME_OVERHEAD: usize = 32;
/// Frames up to this size can all be given room to recurse, without asking whether they do.
const SMALL_FRAME: usize = 512;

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
    pub entry: usize,
    /// The most that its frames can take.
    pub stack_size: usize,
    pub pixel_loops: PixelLoops,
    _linker: Linker,
    _closure_entries: Vec<ClosureEntry>,
    /// For the machine code.
    _charge: Charge,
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
    let (mut linker, machine) = (Linker::new()?, &*machine);
    let pixel_loops = PixelLoops::find(program, machine);
    let closure_entries: Vec<_> = (program.functions.iter())
        .map(|function| ClosureEntry { parameters: function.parameters, address: Cell::new(0) })
        .collect();
    let links = Links {
        program,
        constants: &|constant| machine.constant(constant),
        signals: machine.control.signals(),
        mailbox,
        functions: (program.functions.iter())
            .map(|function| linker.declare(&abi::signature(function)))
            .collect::<Result<_, _>>()?,
        preserve_all_call: linker.declare(&abi::preserve_all_call_signature())?,
        closure_entries: &closure_entries,
        pixel_loops: &pixel_loops,
        shapes,
    };
    let mut compiler = Compiler::new(&mut linker, &links, &machine.control);
    let (mut closures, mut frames) = (Vec::new(), Vec::new());
    let is_entry_called =
        program.ops().any(|op| matches!(op, Op::Call(id, _) if *id == program.entry));
    for id in reachable {
        let mut frame = compiler.function(id, id != program.entry || is_entry_called)?;
        if calls_values && program.function(id).takes_closure {
            let entry = compiler.linker.declare(&abi::closure_entry_signature())?;
            frame += compiler.define(entry, true, |emitter| abi::closure_entry(emitter, id))?;
            closures.push((id, entry));
        }
        frames.push((frame, id));
    }
    let signature = compiler.linker.module().make_signature();
    let entry = compiler.linker.declare(&signature)?;
    let stack_size = compiler.define(entry, false, abi::program_entry)?
        + compiler.define(links.preserve_all_call, false, abi::preserve_all_call)?
        + deepest_stack(program, frames);

    let mut charge = machine.control.charge();
    charge.set(linker.size()).map_err(|_| Refusal::NoMemory)?;
    linker.link()?;
    for (id, entry) in closures {
        closure_entries[id.index()].address.set(linker.address(entry));
    }
    Ok(Code {
        entry: linker.address(entry),
        stack_size,
        pixel_loops,
        _linker: linker,
        _closure_entries: closure_entries,
        _charge: charge,
    })
}

/// Room for every function's frame once, and for the largest that can recur up to the limit.
fn deepest_stack(program: &Program, mut frames: Vec<(usize, FunctionId)>) -> usize {
    frames.sort_unstable();
    let may_recur = |&&(frame, id): &&(usize, FunctionId)| {
        let code = || program.function(id).instructions();
        code().any(|each| each.op.is_call())
            && (frame <= SMALL_FRAME || program.reachable_from(code()).0.contains(&id))
    };
    let recurring = frames.iter().rfind(may_recur).map_or(0, |&(frame, _)| frame);
    frames.iter().map(|&(frame, _)| frame).sum::<usize>() + recurring * MAX_CALL_DEPTH as usize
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

struct Compiler<'a> {
    linker: &'a mut Linker,
    links: &'a Links<'a>,
    control: &'a Control,
    context: cranelift_codegen::Context,
    builder_context: FunctionBuilderContext,
    /// What is left of [`LARGEST_TRANSLATION`].
    room: usize,
    /// For the function that is being compiled.
    scratch: Charge,
}

impl<'a> Compiler<'a> {
    fn new(linker: &'a mut Linker, links: &'a Links<'a>, control: &'a Control) -> Self {
        Self {
            linker,
            links,
            control,
            context: cranelift_codegen::Context::new(),
            builder_context: FunctionBuilderContext::new(),
            room: LARGEST_TRANSLATION,
            scratch: control.charge(),
        }
    }

    /// [`Self::define`] for one of the program's functions, which `repeats` unless it runs once.
    fn function(&mut self, id: FunctionId, repeats: bool) -> Result<usize, Refusal> {
        let function = self.links.program.function(id);
        self.scratch.set(function.size() * BYTES_TO_TRANSLATE).map_err(|_| Refusal::NoMemory)?;
        // What runs once and has no loop takes less time to run than to tune.
        let is_worth_tuning = repeats || function.instructions().any(|each| each.op == Op::Poll);
        let build = |emitter: &mut Emitter| translate::function(emitter, function, repeats);
        self.define(self.links.functions[id.index()], is_worth_tuning, build)
    }

    /// Compiles what `build` emits, and gives the stack that one call of it takes.
    fn define(
        &mut self,
        id: FuncId,
        is_worth_tuning: bool,
        build: impl FnOnce(&mut Emitter),
    ) -> Result<usize, Refusal> {
        self.linker.start(id, &mut self.context);
        let arguments = self.context.func.signature.params.len() * size_of::<u64>();
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let mut emitter = Emitter::new(builder, self.linker.module(), self.links);
        build(&mut emitter);
        emitter.finish();

        let size = self.context.func.dfg.num_insts();
        self.control.check().map_err(|_| Refusal::Stopped)?;
        self.room = self.room.checked_sub(size).ok_or(Refusal::TooLarge)?;
        self.scratch.set(size * BYTES_TO_COMPILE).map_err(|_| Refusal::NoMemory)?;
        let is_tuned = is_worth_tuning && size <= LARGEST_TUNED_FUNCTION;
        let effort = if is_tuned { Effort::Full } else { Effort::Least };
        Ok(self.linker.define(id, &mut self.context, effort)? + arguments + FRAME_OVERHEAD)
    }
}

#[cfg(test)]
mod tests {
    use gfxc_ir::program::FunctionBuilder;

    use super::*;

    #[test]
    fn only_a_frame_that_can_recur_gets_room_to() {
        // The first function calls the second, which calls itself.
        let caller = || {
            let mut code = FunctionBuilder::new("caller", &[], None);
            code.effect(Op::Call(FunctionId(1), [].into()));
            code.ret(None);
            code.finish()
        };
        let program = Program { functions: vec![caller(), caller()], ..Program::default() };
        let frames = vec![(20_000, FunctionId(0)), (1_000, FunctionId(1))];
        assert_eq!(deepest_stack(&program, frames), 21_000 + 1_000 * MAX_CALL_DEPTH as usize);
    }
}
