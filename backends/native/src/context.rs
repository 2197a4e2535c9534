//! The Rust side of a native run: what generated code reads, and what it calls.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;

use gfxc_ir::drawing::Image;
use gfxc_ir::program::{BinaryOp, FunctionId, Instruction, Op, Program};
use gfxc_ir::runtime::layout::SizeClass;
use gfxc_ir::runtime::{Halt, Handle, Machine, Runtime, Stop, Unwinding, Value, dynamic, scalar};

/// The fields that generated code reads and writes at fixed addresses.
#[derive(Default)]
#[repr(C)]
pub struct Fields {
    pub context: Cell<usize>,
    /// The stack pointer on entering generated code.
    pub stack_base: Cell<usize>,
    /// The address of the heap.
    pub heap: Cell<usize>,
    pub surface: ImageFields,
    pub backdrop: ImageFields,
    /// Whether the run is ending.
    pub failed: Cell<u32>,
    /// How many more calls may be under way when the code is entered.
    pub depth_left: Cell<u32>,
}

/// An image, as generated code sees it. If there is none, it is 0 by 0 and at address 0.
#[derive(Clone, Default)]
#[repr(C)]
pub struct ImageFields {
    pub pixels: Cell<usize>,
    pub width: Cell<u32>,
    pub height: Cell<u32>,
}

impl ImageFields {
    #[inline(always)]
    fn publish(&self, image: Option<&mut Image>) {
        let image = image
            .filter(|image| image.pixels.len() == image.width as usize * image.height as usize);
        self.width.set(image.as_ref().map_or(0, |image| image.width));
        self.height.set(image.as_ref().map_or(0, |image| image.height));
        self.pixels.set(image.map_or(0, |image| image.pixels.as_mut_ptr().expose_provenance()));
    }
}

/// All that generated code and Rust pass to each other. None of it moves during a run.
pub struct Mailbox {
    pub fields: Box<Fields>,
    /// The operands of the instruction that is handed over, and then its result.
    pub operands: Vec<Value>,
    pub operands_address: usize,
    pub globals_address: usize,
}

impl Mailbox {
    pub fn new(program: &Program, machine: &mut Machine) -> Self {
        let mut operands = vec![Value::Unset; program.ops().map(operand_count).fold(1, usize::max)];
        Self {
            fields: Box::default(),
            operands_address: operands.as_mut_ptr().expose_provenance(),
            operands,
            globals_address: machine.globals.as_mut_ptr().expose_provenance(),
        }
    }
}

fn operand_count(op: &Op) -> usize {
    let mut count = 0;
    op.for_each_operand(|_| count += 1);
    count
}

pub struct Context<'a, 'host> {
    program: &'a Program,
    runtime: &'a mut dyn Runtime,
    machine: &'a mut Machine<'host>,
    mailbox: &'a mut Mailbox,
    unwinding: Option<Unwinding<'a>>,
}

/// What generated code calls, with the instruction, a number, and its stack pointer.
pub type Service = extern "C" fn(&mut Context, &Instruction, u32, usize);

impl<'a, 'host> Context<'a, 'host> {
    pub fn new(
        program: &'a Program,
        runtime: &'a mut dyn Runtime,
        machine: &'a mut Machine<'host>,
        mailbox: &'a mut Mailbox,
    ) -> Self {
        Self { program, runtime, machine, mailbox, unwinding: None }
    }

    /// Runs the code that was compiled for this context's program and mailbox.
    pub fn enter(&mut self, entry: usize) {
        self.publish_heap();
        self.publish_surface();
        let slot = self.mailbox.fields.context.as_ptr();
        // SAFETY: `entry` is a finalised function with this signature, in a module that outlives the
        // call. The code comes from verified IR, and checks every index against the bounds that the
        // `publish` methods keep current. Until it returns, `self` is used only through `slot`.
        unsafe {
            slot.write(ptr::from_mut(self).expose_provenance());
            let code = ptr::with_exposed_provenance::<u8>(entry);
            std::mem::transmute::<*const u8, extern "C" fn()>(code)();
        }
    }

    pub fn program_and_machine(&mut self) -> (&'a Program, &mut Machine<'host>) {
        (self.program, self.machine)
    }

    pub fn into_result(self) -> Result<(), Halt> {
        self.unwinding.map_or(Ok(()), |unwinding| Err(unwinding.finish()))
    }

    #[inline(always)]
    fn publish_heap(&mut self) {
        self.mailbox.fields.heap.set(self.machine.heap.address());
    }

    /// Due after a host function, which may change anything in the machine.
    #[inline(always)]
    fn publish_surface(&mut self) {
        let (fields, machine) = (&self.mailbox.fields, &mut *self.machine);
        assert!(
            machine.globals.as_ptr().addr() == self.mailbox.globals_address
                && machine.globals.len() >= self.program.globals.len(),
            "a host function moved the globals"
        );
        fields.surface.publish(machine.surface.as_mut());
        fields.backdrop.publish(machine.backdrop.as_mut());
    }

    #[inline(always)]
    fn answer(&mut self, outcome: Result<Value, impl Into<Stop>>, instruction: &Instruction) {
        self.publish_heap();
        match outcome {
            Ok(value) => self.mailbox.operands[0] = value,
            Err(stop) => self.fail(stop.into(), instruction),
        }
    }

    #[cold]
    fn fail(&mut self, stop: Stop, instruction: &Instruction) {
        self.mailbox.fields.failed.set(1);
        self.unwinding = Some(Unwinding::new(self.program, stop, instruction.origin));
    }
}

/// Does an instruction on dynamic values whose `count` operands are in the mailbox.
pub extern "C" fn perform(context: &mut Context, instruction: &Instruction, count: u32, _: usize) {
    let operands = &context.mailbox.operands[..count as usize];
    let heap = &mut context.machine.heap;
    let outcome = match (&instruction.op, operands) {
        (Op::Binary(BinaryOp::Add, ..), &[Value::Str(left), Value::Str(right)]) => {
            let outcome = heap.concatenate(left, right);
            return context.answer(outcome.map(Value::Str), instruction);
        }
        (&Op::Binary(op, ..), &[left, right]) => {
            let outcome = dynamic::binary(op, left, right, heap);
            return context.answer(outcome, instruction);
        }
        (Op::Unary(..), &[value]) => dynamic::negate(value),
        (Op::GetIndex { .. }, &[target, index]) => dynamic::get_index(target, index, heap),
        (Op::SetIndex { .. }, &[target, index, value]) => {
            dynamic::set_index(target, index, value, heap).map(|()| value)
        }
        (Op::Storage(_), &[Value::Array(array)]) => heap.storage(array).map(|_| Value::Null),
        (Op::Append { .. }, &[Value::Array(array), element]) => heap.append(array, element),
        (Op::NewArray(_), elements) => heap.new_array(elements),
        (Op::NewHash(_), entries) => heap.new_hash(entries),
        (Op::NewCell(..), &[value]) => heap.new_cell(value),
        (&Op::NewClosure(function, _), captures) => heap.new_closure(function, captures),
        _ => Ok(Value::Null),
    };
    context.answer(outcome, instruction);
}

/// Gives more free cells to the class that has this run.
pub extern "C" fn start_run(context: &mut Context, instruction: &Instruction, run: u32, _: usize) {
    let outcome = context.machine.heap.start_run(SizeClass::of_run(run as usize));
    context.answer(outcome.map(|()| Value::Null), instruction);
}

/// Does a `CallHost`, or a `CallValue` of anything but a closure with enough arguments.
pub extern "C" fn call_host(
    context: &mut Context,
    instruction: &Instruction,
    count: u32,
    _: usize,
) {
    let Context { program, runtime, machine, mailbox, .. } = context;
    machine.span = instruction.origin.span;
    let outcome = match (&instruction.op, &mailbox.operands[..count as usize]) {
        (&Op::CallHost(host, _), arguments) => runtime.call(host, arguments, machine),
        (_, [Value::Builtin(host), arguments @ ..]) => runtime.call(*host, arguments, machine),
        (_, operands) => dynamic::callee(operands[0], operands.len() - 1, program, &machine.heap)
            .map(|_| Value::Null)
            .map_err(Stop::from),
    };
    context.publish_surface();
    context.answer(outcome, instruction);
}

/// Raises the program's trap with this number.
pub extern "C" fn trap(context: &mut Context, instruction: &Instruction, trap: u32, _: usize) {
    context.fail(context.program.traps[trap as usize].clone().into(), instruction);
}

/// Answers the machine's signals, or finds that a call has no depth left.
pub extern "C" fn poll(
    context: &mut Context,
    instruction: &Instruction,
    depth_left: u32,
    stack: usize,
) {
    if depth_left == 0 && instruction.op.is_call() {
        return context.fail(Machine::too_deep().into(), instruction);
    }
    let words = (stack..context.mailbox.fields.stack_base.get()).step_by(size_of::<u64>());
    let words = words.map(|address| {
        // SAFETY: the range is this thread's stack, from the caller's frame to the first generated
        // one, and is aligned. Only generated code has those frames, so no Rust object is aliased;
        // whatever bits a word holds, it is only compared with the pattern of a handle.
        unsafe { ptr::with_exposed_provenance::<u64>(address).read_volatile() }
    });
    let arguments = &context.mailbox.operands[..operand_count(&instruction.op)];
    let roots = words.map(Handle::from_bits).chain(arguments.iter().map(|value| value.handle()));
    if let Err(stop) = context.machine.poll(context.runtime, roots) {
        context.fail(stop, instruction);
    }
    context.publish_heap();
}

/// Adds a call of this function to the trace of the failure that has come out of it.
pub extern "C" fn leave(context: &mut Context, instruction: &Instruction, function: u32, _: usize) {
    if let Some(unwinding) = &mut context.unwinding {
        unwinding.leave(FunctionId(function), instruction.origin);
    }
}

/// Does an operation on floats that the processor has no instruction for.
pub extern "C" fn float_operation(op: &Op, x: f64, y: f64) -> f64 {
    match *op {
        Op::Unary(op, _) => scalar::float_unary(op, x),
        Op::Binary(op, ..) => scalar::float_binary(op, x, y),
        _ => f64::NAN,
    }
}
