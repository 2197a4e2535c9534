//! Runs gfxc's program IR as native code, through Cranelift.
//!
//! Generated code does the common cases inline. For everything else, errors included, it hands the
//! instruction to [`context`], which calls the same functions as the interpreter. That is why the
//! two engines agree.
//!
//! Every function takes the call depth that is left, and gives a failure flag before its result.
//! A failure returns through each frame in turn, so nothing ever unwinds or jumps across one.

mod code_memory;
mod compile;
mod context;
mod lanes;
mod linker;
mod operators;
mod translate;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use gfxc_ir::program::{Program, verify};
use gfxc_ir::runtime::{Halt, LoopReport, MAX_CALL_DEPTH, Machine, Runtime};

use compile::Code;
use context::{Context, Mailbox};

/// Room for the host functions, on top of the deepest frame.
const HOST_STACK: usize = 4 << 20;
/// A program whose deepest recursion could need more is left to the interpreter.
const LARGEST_STACK: usize = 1 << 30;

/// Why a program must be interpreted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Cranelift lacks this processor.
    Unsupported,
    /// Compiling it would take seconds.
    TooLarge,
    /// The memory limit leaves no room to compile it, or for its deepest stack.
    NoMemory,
    /// The run is to end.
    Stopped,
    /// The IR is invalid, Cranelift failed, or the system refused executable memory.
    Failed(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Unsupported => "there is no code generator for this processor",
            Self::TooLarge => "the code is too large",
            Self::NoMemory => "the memory limit leaves too little room",
            Self::Stopped => "the run was stopped",
            Self::Failed(error) => error,
        })
    }
}

/// A program in native code, tied to the machine that it was compiled for.
pub struct Native<'a> {
    code: Code,
    mailbox: Mailbox,
    /// The code names its instructions by their addresses.
    program: Cow<'a, Program>,
    machine: Arc<()>,
}

impl<'a> Native<'a> {
    /// Verifies a program, and compiles it.
    pub fn compile(program: Cow<'a, Program>, machine: &mut Machine) -> Result<Self, Refusal> {
        verify(&program).map_err(|error| Refusal::Failed(error.to_string()))?;
        machine.load(&program).map_err(|_| Refusal::NoMemory)?;
        let mailbox = Mailbox::new(&program, machine);
        let code = compile::compile(&program, machine, &mailbox)?;
        if code.stack_size > LARGEST_STACK.min(machine.control.memory_left()) {
            return Err(Refusal::NoMemory);
        }
        Ok(Self { code, mailbox, program, machine: machine.identity().clone() })
    }

    /// Runs the program from its entry until it returns or stops. It may nest `depth_left` calls.
    ///
    /// # Panics
    /// If it was compiled for another machine.
    pub fn run(
        &mut self,
        runtime: &mut dyn Runtime,
        machine: &mut Machine,
        depth_left: u32,
    ) -> Result<(), Halt> {
        assert!(Arc::ptr_eq(&self.machine, machine.identity()), "the code is for another machine");
        self.mailbox.fields.failed.set(0);
        self.mailbox.fields.depth_left.set(depth_left.min(MAX_CALL_DEPTH));
        let mut context = Context::new(&self.program, runtime, machine, &mut self.mailbox);
        let stack_size = self.code.stack_size + HOST_STACK;
        stacker::maybe_grow(stack_size, stack_size, || context.enter(self.code.entry));
        context.into_result()
    }

    /// How the loops that put pixels have run so far.
    pub fn loop_reports(&self) -> Vec<LoopReport> {
        self.code.pixel_loops.reports()
    }
}
