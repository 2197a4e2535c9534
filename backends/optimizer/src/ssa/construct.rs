//! SSA construction, after Cytron et al.: block parameters at iterated dominance frontiers, and
//! then renaming down the dominator tree. Dead code elimination drops the needless parameters.

use gfxc_ir::program::{BlockId, Cfg, Constant, Dominators, Groups, Instruction, Op, Reg};

use super::Body;
use crate::budget::{Budget, Spent};

/// Gives each definition of a register a name of its own. The body may be partly in SSA form.
pub fn construct(body: &mut Body, budget: &mut Budget) -> Result<(), Spent> {
    body.normalize();
    let cfg = body.cfg();
    let dominators = Dominators::new(&cfg);
    let is_variable = find_variables(body, &dominators);
    if is_variable.contains(&true) {
        place_parameters(body, &is_variable, &cfg, &dominators, budget)?;
        rename(body, &is_variable, &dominators);
    }
    Ok(())
}

/// For each register, whether it is defined twice, or read where its definition doesn't dominate.
fn find_variables(body: &Body, dominators: &Dominators) -> Vec<bool> {
    let mut is_variable = vec![false; body.registers.len()];
    let mut homes = vec![None; body.registers.len()];
    for &id in dominators.preorder() {
        visit_in_order(body, id, |reg, access| {
            let home = &mut homes[reg.index()];
            is_variable[reg.index()] |= match access {
                Access::Read => !home.is_some_and(|home| dominators.dominates(home, id)),
                Access::Write => home.replace(id).is_some(),
            };
        });
    }
    is_variable
}

enum Access {
    Read,
    Write,
}

fn visit_in_order(body: &Body, id: BlockId, mut visit: impl FnMut(Reg, Access)) {
    body[id].parameters.iter().for_each(|&reg| visit(reg, Access::Write));
    for instruction in &body[id].instructions {
        instruction.op.for_each_operand(|reg| visit(reg, Access::Read));
        instruction.result.inspect(|&reg| visit(reg, Access::Write));
    }
    body[id].exit_operands().for_each(|reg| visit(reg, Access::Read));
}

/// Passes each variable as a parameter wherever different definitions of it may meet.
fn place_parameters(
    body: &mut Body,
    is_variable: &[bool],
    cfg: &Cfg,
    dominators: &Dominators,
    budget: &mut Budget,
) -> Result<(), Spent> {
    let frontiers = dominance_frontiers(cfg, dominators, budget)?;
    let (mut writes, mut parameters) = (Vec::new(), Vec::new());
    let mut last_written_in = vec![None; is_variable.len()];
    let mut crosses_blocks = vec![false; is_variable.len()];
    for id in body.block_ids() {
        parameters.extend(body[id].parameters.iter().map(|reg| (reg.index(), id)));
        visit_in_order(body, id, |reg, access| match access {
            _ if !is_variable[reg.index()] || last_written_in[reg.index()] == Some(id) => {}
            Access::Read => crosses_blocks[reg.index()] = true,
            Access::Write => {
                last_written_in[reg.index()] = Some(id);
                writes.push((reg.index(), id));
            }
        });
    }
    let [writes, parameters] =
        [writes, parameters].map(|pairs| Groups::new(is_variable.len(), &pairs));
    let mut last_parameter = vec![None; body.blocks.len()];
    for variable in (0..is_variable.len()).filter(|&index| crosses_blocks[index]).map(Reg::new) {
        for block in parameters.get(variable.index()) {
            last_parameter[block.index()] = Some(variable);
        }
        let mut pending = writes.get(variable.index()).to_vec();
        while let Some(block) = pending.pop() {
            budget.spend(frontiers[block.index()].len())?;
            for &join in &frontiers[block.index()] {
                if last_parameter[join.index()].replace(variable) != Some(variable) {
                    budget.spend(cfg.predecessors(join).len())?;
                    body[join].parameters.push(variable);
                    cfg.predecessors(join)
                        .iter()
                        .for_each(|&from| body[from].arguments.push(variable));
                    pending.push(join);
                }
            }
        }
    }
    Ok(())
}

fn dominance_frontiers(
    cfg: &Cfg,
    dominators: &Dominators,
    budget: &mut Budget,
) -> Result<Vec<Vec<BlockId>>, Spent> {
    let mut frontiers = vec![Vec::new(); cfg.block_count()];
    for &join in cfg.order() {
        for &from in cfg.predecessors(join) {
            for block in std::iter::successors(Some(from), |&block| dominators.immediate(block)) {
                let frontier = &mut frontiers[block.index()];
                if Some(block) == dominators.immediate(join) || frontier.last() == Some(&join) {
                    break;
                }
                budget.spend(1)?;
                frontier.push(join);
            }
        }
    }
    Ok(frontiers)
}

fn rename(body: &mut Body, is_variable: &[bool], dominators: &Dominators) {
    let mut definitions = vec![Vec::new(); is_variable.len()];
    let mut undefined = Vec::new();
    for &id in dominators.preorder() {
        let mut block = body[id].take();
        let mut rename = |reg: Reg, access: Access| {
            if !is_variable[reg.index()] {
                return reg;
            }
            // In preorder, a definition that doesn't dominate this block dominates no later one.
            let stack: &mut Vec<(BlockId, Reg)> = &mut definitions[reg.index()];
            while stack.pop_if(|(home, _)| !dominators.dominates(*home, id)).is_some() {}
            let (home, name) = match (access, stack.last()) {
                (Access::Read, Some(&(_, name))) => return name,
                (Access::Write, _) => (id, body.add_register(body.type_of(reg))),
                (Access::Read, None) => {
                    // No path that runs reads this value, so any will do.
                    let zero = Constant::zero(body.type_of(reg));
                    let name = body.add_register(zero.ty());
                    undefined.push(Instruction::unplaced(name, Op::Const(zero)));
                    (BlockId(0), name)
                }
            };
            stack.push((home, name));
            name
        };
        block.parameters.iter_mut().for_each(|reg| *reg = rename(*reg, Access::Write));
        for instruction in &mut block.instructions {
            instruction.op.map_operands(|reg| rename(reg, Access::Read));
            instruction.result = instruction.result.map(|reg| rename(reg, Access::Write));
        }
        block.map_exit_operands(|reg| rename(reg, Access::Read));
        body[id] = block;
    }
    body.blocks[0].instructions.splice(..0, undefined);
}
