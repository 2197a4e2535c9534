//! The ways in which a run ends early.

use crate::diagnostic::{Call, Cause, Code, Diagnostic};
use crate::failure::Failure;
use crate::program::{FunctionId, Origin, Program};
use crate::source::Span;

/// A run-time error that doesn't know its place yet. The engine adds the span and the call trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<Diagnostic>);

impl Fault {
    /// An error with nothing but its message.
    #[cold]
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self(Box::new(Diagnostic::new(code, Span::default(), message)))
    }

    /// Sets what to say at the operation that failed.
    pub fn with_label(self, label: impl Into<String>) -> Self {
        Self(Box::new(self.0.with_label(label)))
    }

    /// Adds a hint.
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self(Box::new(self.0.with_help(help)))
    }

    /// Records what lay behind it.
    pub fn with_cause(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    /// The error's kind.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The error, placed.
    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic { span, ..*self.0 }
    }
}

/// Why an operation doesn't let the program go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It failed.
    Fault(Fault),
    /// The host failed through no fault of the program, as when a disk is full.
    Failed(Box<Failure>),
    /// The program asked to end, with this status.
    Exit(i32),
    /// The run was cancelled, or nothing more of it is wanted.
    Cancelled,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(Box::new(failure))
    }
}

impl Stop {
    /// The end of a run that stopped at `span`, outside any call.
    pub fn at(self, span: Span) -> Halt {
        match self {
            Self::Fault(fault) => Halt::Error(Box::new(fault.at(span))),
            Self::Failed(failure) => Halt::Failed(failure),
            Self::Exit(status) => Halt::Exit(status),
            Self::Cancelled => Halt::Cancelled,
        }
    }
}

/// How a run ended early: a [`Stop`] with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Halt {
    Error(Box<Diagnostic>),
    Failed(Box<Failure>),
    Exit(i32),
    Cancelled,
}

/// A [`Stop`] on its way out through the calls, gathering the trace.
#[derive(Debug)]
pub struct Unwinding<'a> {
    program: &'a Program,
    halt: Halt,
}

impl<'a> Unwinding<'a> {
    /// Starts at the instruction that stopped.
    pub fn new(program: &'a Program, stop: Stop, origin: Origin) -> Self {
        let mut unwinding = Self { program, halt: stop.at(origin.span) };
        unwinding.leave_inlined(origin);
        unwinding
    }

    /// Goes on from where other code has left off.
    pub fn resume(program: &'a Program, halt: Halt) -> Self {
        Self { program, halt }
    }

    /// Leaves `function`, which was called at `origin`.
    pub fn leave(&mut self, function: FunctionId, origin: Origin) {
        self.record(function, origin.span);
        self.leave_inlined(origin);
    }

    /// The end of the run, once every call has been left.
    pub fn finish(self) -> Halt {
        self.halt
    }

    fn leave_inlined(&mut self, mut origin: Origin) {
        while let Some(id) = origin.inlined {
            let call = self.program.inlined[id.index()];
            origin = call.origin;
            self.record(call.function, origin.span);
        }
    }

    fn record(&mut self, function: FunctionId, span: Span) {
        let Halt::Error(error) = &mut self.halt else { return };
        let function = &self.program.function(function).name;
        match error.trace.last_mut() {
            Some(last) if last.span == span && last.function == *function => last.times += 1,
            _ => error.trace.push(Call { function: function.clone(), span, times: 1 }),
        }
    }
}
