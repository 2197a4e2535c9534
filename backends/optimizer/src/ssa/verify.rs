//! Checks the rules of SSA form, and then the register IR's rules on the program that results.

use gfxc_ir::program::{self, Dominators, Reg, Terminator};

use super::{Body, Module};

impl Module {
    pub fn verify(&self) -> Result<(), String> {
        for (function, body) in self.program.functions.iter().zip(&self.bodies) {
            verify_body(body).map_err(|fault| format!("in `{}`: {fault}", function.name))?;
        }
        program::verify(&self.clone().into_program().0).map_err(|error| error.to_string())
    }
}

fn verify_body(body: &Body) -> Result<(), String> {
    let cfg = body.cfg();
    if !body.block_ids().eq(cfg.order().iter().copied()) {
        return Err("the blocks aren't in reverse postorder".into());
    }
    let dominators = Dominators::new(&cfg);
    let mut homes = vec![None; body.registers.len()];
    for id in body.block_ids() {
        let block = &body[id];
        let mut fault = None;
        let mut visit = |reg: Reg, is_definition: bool| {
            let home = &mut homes[reg.index()];
            if is_definition && home.replace(id).is_some() {
                fault = Some(format!("{reg} is defined twice"));
            } else if !home.is_some_and(|home| dominators.dominates(home, id)) {
                fault = Some(format!("the definition of {reg} doesn't dominate its use in {id}"));
            }
        };
        block.parameters.iter().for_each(|&reg| visit(reg, true));
        for instruction in &block.instructions {
            instruction.op.for_each_operand(|reg| visit(reg, false));
            instruction.result.inspect(|&reg| visit(reg, true));
        }
        block.exit_operands().for_each(|reg| visit(reg, false));
        fault.map_or(Ok(()), Err)?;

        let is_jump = matches!(block.terminator, Terminator::Jump(_));
        for target in cfg.successors(id) {
            let types = |regs: &[Reg]| -> Vec<_> {
                regs.iter().map(|&reg| Some(body.type_of(reg)).filter(|ty| !ty.is_dyn())).collect()
            };
            if types(&block.arguments) != types(&body[target].parameters) {
                return Err(format!("the arguments of {id} don't fit {target}"));
            }
            if !is_jump && cfg.predecessors(target).len() > 1 {
                return Err(format!("the edge from {id} to {target} is critical"));
            }
        }
    }
    Ok(())
}
