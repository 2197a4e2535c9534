//! The call stack.

use std::cell::OnceCell;

use gfxc_ir::program::{FunctionId, Origin, Program};
use gfxc_ir::runtime::{Charge, Halt, MAX_CALL_DEPTH, Machine, Runtime, Stop, Unwinding, Value};

use crate::bytecode::{Code, Extent, Slot};
use crate::step::{Executor, Registers, Transfer};
use crate::tiering::{self, Compiler, Exit};
use crate::translate::translate;

#[derive(Clone, Copy)]
struct Frame<'code> {
    function: FunctionId,
    code: &'code Code,
    next: usize,
    base: Extent,
    /// Where the caller wants the result.
    result: Option<Slot>,
}

impl Frame<'_> {
    fn end(&self) -> Extent {
        Extent {
            scalars: self.base.scalars + self.code.frame.scalars,
            values: self.base.values + self.code.frame.values,
        }
    }

    /// The instruction that is under way.
    fn origin(&self) -> Origin {
        self.code.origins[self.next.saturating_sub(1)]
    }
}

/// The slots of all frames. A new frame isn't cleared: registers are written before they are read,
/// and the collector puts up with stale handles.
pub struct Stack {
    scalars: Vec<u64>,
    pub values: Vec<Value>,
    charge: Charge,
}

impl Stack {
    #[inline(always)]
    pub fn registers(&mut self, base: Extent) -> Registers<'_> {
        Registers {
            scalars: &mut self.scalars[base.scalars..],
            values: &mut self.values[base.values..],
        }
    }

    #[inline(always)]
    fn reserve(&mut self, end: Extent) -> Result<(), Stop> {
        if end.scalars > self.scalars.len() || end.values > self.values.len() {
            let scalars = end.scalars.max(self.scalars.len());
            let values = end.values.max(self.values.len());
            self.charge.set(scalars * size_of::<u64>() + values * size_of::<Value>())?;
            self.scalars.resize(scalars, 0);
            self.values.resize(values, Value::Unset);
        }
        Ok(())
    }

    #[inline(always)]
    fn pass(&mut self, from_base: Extent, from: Slot, to_base: Extent, to: Slot) {
        if from.ty == to.ty && !to.ty.is_dyn() {
            self.scalars[to_base.scalars + to.index as usize] =
                self.scalars[from_base.scalars + from.index as usize];
        } else {
            let value = self.registers(from_base).get(from);
            self.registers(to_base).set(to, value);
        }
    }

    fn poll(&self, top: &Frame, executor: &mut Executor) -> Result<(), Stop> {
        let roots = self.values[..top.end().values].iter().map(|value| value.handle());
        executor.machine.poll(executor.runtime, roots)
    }
}

/// Where in the top frame a run has ended.
enum EarlyEnd {
    Here(Stop),
    InNativeCode(Halt),
}

impl From<Stop> for EarlyEnd {
    fn from(stop: Stop) -> Self {
        Self::Here(stop)
    }
}

pub fn run(
    program: &Program,
    runtime: &mut dyn Runtime,
    machine: &mut Machine,
    compiler: Option<Compiler>,
) -> Result<(), Halt> {
    let codes: Vec<_> = program.functions.iter().map(|_| OnceCell::new()).collect();
    // The first sample is due at once.
    let mut executor =
        Executor { program, runtime, machine, list: Vec::new(), count: tiering::SAMPLE };
    let code = code_of(program.entry, &codes, &executor, compiler.is_some());
    let mut top =
        Frame { function: program.entry, code, next: 0, base: Extent::default(), result: None };
    let mut callers = Vec::new();
    run_frames(&mut top, &mut callers, &codes, &mut executor, compiler).map_err(|end| {
        let mut unwinding = match end {
            EarlyEnd::Here(stop) => Unwinding::new(program, stop, top.origin()),
            EarlyEnd::InNativeCode(halt) => Unwinding::resume(program, halt),
        };
        for caller in callers.into_iter().rev() {
            unwinding.leave(std::mem::replace(&mut top, caller).function, caller.origin());
        }
        unwinding.finish()
    })
}

fn run_frames<'code>(
    top: &mut Frame<'code>,
    callers: &mut Vec<Frame<'code>>,
    codes: &'code [OnceCell<Code>],
    executor: &mut Executor,
    mut compiler: Option<Compiler>,
) -> Result<(), EarlyEnd> {
    let charge = executor.machine.control.charge();
    let mut stack = Stack { scalars: Vec::new(), values: Vec::new(), charge };
    stack.reserve(top.end())?;
    loop {
        // A local copy can stay in a register of the processor.
        let mut next = top.next;
        let transfer = executor.run_frame(top.code, &mut next, stack.registers(top.base));
        top.next = next;
        let mut transfer = transfer?;
        if let (Transfer::Enter(spot), Some(compiler)) = (&transfer, &mut compiler) {
            let Some(native) = tiering::visit(top.function, top.code, *spot, executor, compiler)
            else {
                continue;
            };
            let depth_left = MAX_CALL_DEPTH - callers.len() as u32;
            let exit = native.run(&mut stack, top.base, executor, depth_left);
            match exit.map_err(EarlyEnd::InNativeCode)? {
                Exit::Jump(address) => top.next = address as usize,
                Exit::Return(value) => transfer = Transfer::Return(value),
            }
        }
        match transfer {
            Transfer::Enter(_) => {}
            Transfer::Poll => stack.poll(top, executor)?,
            Transfer::Call { function, arguments, result } => {
                if callers.len() >= MAX_CALL_DEPTH as usize {
                    return Err(Stop::from(Machine::too_deep()).into());
                }
                if executor.is_signalled() {
                    stack.poll(top, executor)?;
                }
                let code = code_of(function, codes, executor, compiler.is_some());
                let callee = Frame { function, code, next: 0, base: top.end(), result };
                stack.reserve(callee.end())?;
                for (&argument, &parameter) in arguments.iter().zip(&code.parameters) {
                    stack.pass(top.base, argument, callee.base, parameter);
                }
                callers.push(std::mem::replace(top, callee));
            }
            Transfer::Return(value) => {
                let Some(caller) = callers.pop() else { return Ok(()) };
                if let Some((value, result)) = value.zip(top.result) {
                    stack.pass(top.base, value, caller.base, result);
                }
                *top = caller;
            }
        }
    }
}

#[inline(always)]
fn code_of<'code>(
    id: FunctionId,
    codes: &'code [OnceCell<Code>],
    executor: &Executor,
    is_profiled: bool,
) -> &'code Code {
    codes[id.index()]
        .get_or_init(|| translate(executor.program.function(id), executor.machine, is_profiled))
}
