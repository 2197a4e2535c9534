//! Runs gfxc's program IR as native code, through Cranelift.
//!
//! Generated code does the common cases inline. For everything else, errors included, it hands the
//! instruction to [`context`], which calls the same functions as the interpreter. That is why the
//! two engines agree.
//!
//! Every function takes the call depth that is left, and gives a failure flag before its result.
//! A failure returns through each frame in turn, so nothing ever unwinds or jumps across one.

mod compile;
mod context;
mod lanes;
mod translate;

use gfxc_ir::program::Program;
use gfxc_ir::runtime::{Halt, Machine, Runtime};

use compile::Code;
use context::{Context, Mailbox};

/// Room for the host functions, on top of the deepest frame.
const HOST_STACK: usize = 4 << 20;
/// A program whose deepest recursion could need more is left to the interpreter.
const LARGEST_STACK: usize = 1 << 30;

/// A program in native code, tied to the machine that it was compiled for.
pub struct Native<'a, 'host> {
    code: Code,
    context: Context<'a, 'host>,
}

impl<'a, 'host> Native<'a, 'host> {
    /// Compiles a verified program. `None` means that it must be interpreted: Cranelift lacks this
    /// processor, the system refuses executable memory, the program is huge, or the run has reached
    /// a limit already.
    pub fn compile(
        program: &'a Program,
        runtime: &'a mut dyn Runtime,
        machine: &'a mut Machine<'host>,
    ) -> Option<Self> {
        machine.load(program).ok()?;
        let mailbox = Mailbox::new(program, machine);
        let code = compile::compile(program, machine, &mailbox)?;
        let fits = code.stack_size <= LARGEST_STACK.min(machine.control.memory_left());
        fits.then(|| Self { code, context: Context::new(program, runtime, machine, mailbox) })
    }

    /// Runs the program from its entry until it returns or stops.
    pub fn run(mut self) -> Result<(), Halt> {
        let stack_size = self.code.stack_size + HOST_STACK;
        stacker::maybe_grow(stack_size, stack_size, || self.context.enter(self.code.entry));
        self.context.program_and_machine().1.loop_reports.extend(self.code.pixel_loops.reports());
        self.context.into_result()
    }
}
