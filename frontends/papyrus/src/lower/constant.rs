//! Evaluates constants by lowering each one and running the result, so that an operation means
//! the same here as at run time.

use gfxc_ir::budget;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::program::{self as ir, Constant, Op, Reg, Terminator};
use gfxc_ir::runtime::scalar;

use super::{Lowering, Settings, Shared};
use crate::codes;
use crate::typed::{Callee, FunctionId, Program};

/// For each function of a program, its value if it is a constant.
pub type Constants = Vec<Option<Constant>>;

/// Evaluates each constant after those that it uses. `program` must have no errors.
pub fn evaluate_constants(program: &Program) -> Result<Constants, Box<Diagnostic>> {
    let settings = Settings { trace_pixels: false, resolve: &|path, _| path.into() };
    let mut shared = Shared::new(program, vec![None; program.functions.len()], settings);
    let mut is_started = vec![false; program.functions.len()];
    let uses = |id: FunctionId| program.functions[id].body.calls.iter();
    for root in (0..program.functions.len()).filter(|&id| program.functions[id].is_constant) {
        // A depth-first search on a stack of its own, since a chain of constants can be any length.
        let mut stack = vec![(root, uses(root))];
        while let Some((id, pending)) = stack.last_mut() {
            let id = *id;
            is_started[id] = true;
            let Some(call) = pending.next() else {
                if shared.constants[id].is_none() {
                    let function = Lowering::function(id, &mut shared).code.finish();
                    // Out of budget, the function may lack instructions.
                    budget::spend(0, program.functions[id].name_span).map_err(Diagnostic::from)?;
                    shared.constants[id] = run(&function, &[], &shared.output)?;
                }
                stack.pop();
                continue;
            };
            match call.callee {
                Callee::Function(used) if shared.constants[used].is_some() => {}
                Callee::Function(used) if is_started[used] => {
                    let constant = &program.functions[used];
                    let message = format!("`{}` is defined in terms of itself", constant.name);
                    let error = Diagnostic::new(codes::CONSTANT_CYCLE, call.span, message)
                        .with_label("this closes the cycle")
                        .with_related(constant.name_span, "defined here");
                    return Err(error.into());
                }
                Callee::Function(used) => stack.push((used, uses(used))),
                Callee::Builtin(_) => {}
            }
        }
    }
    Ok(shared.constants)
}

/// The result of a function that only computes with typed values.
pub(super) fn run(
    function: &ir::Function,
    arguments: &[Constant],
    program: &ir::Program,
) -> Result<Option<Constant>, Box<Diagnostic>> {
    let mut values: Vec<_> = arguments.iter().map(|&each| scalar::from_constant(each)).collect();
    values.resize(function.registers.len(), 0);
    let mut block = &function.blocks[0];
    loop {
        for instruction in &block.instructions {
            let read = |reg: Reg| values[reg.index()];
            match (instruction.result, &instruction.op) {
                (Some(result), op) => {
                    values[result.index()] =
                        scalar::evaluate(op, result, function, read).unwrap_or(0);
                }
                (None, &Op::TrapIf(condition, trap)) if read(condition) != 0 => {
                    return Err(program.traps[trap.index()]
                        .clone()
                        .at(instruction.origin.span)
                        .into());
                }
                (None, _) => {}
            }
        }
        let next = match block.terminator {
            Terminator::Jump(target) => target,
            Terminator::Branch { condition, then, .. } if values[condition.index()] != 0 => then,
            Terminator::Branch { otherwise, .. } => otherwise,
            Terminator::Return(value) => {
                return Ok(value
                    .map(|reg| scalar::to_constant(function.type_of(reg), values[reg.index()])));
            }
            Terminator::Unreachable => return Ok(None),
        };
        block = &function.blocks[next.index()];
    }
}
