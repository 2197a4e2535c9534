//! How a function uses its registers.

use super::{Constant, Function, Op, Reg};

/// How often each register of a function is read and written, and where.
#[derive(Clone, Debug)]
pub struct Usage(Vec<Register>);

#[derive(Clone, Copy, Debug, Default)]
struct Register {
    reads: u32,
    writes: u32,
    last_block: Option<u32>,
    crosses_blocks: bool,
    constant: Option<Constant>,
}

impl Usage {
    /// Analyses a function. A parameter counts as written once on entry.
    pub fn new(function: &Function) -> Self {
        let mut registers = vec![Register::default(); function.registers.len()];
        for parameter in &mut registers[..function.parameters] {
            (parameter.writes, parameter.crosses_blocks) = (1, true);
        }
        for (block, code) in (0..).map(Some).zip(&function.blocks) {
            let read = |register: &mut Register| {
                register.reads += 1;
                register.crosses_blocks |= register.last_block != block;
            };
            for instruction in &code.instructions {
                instruction.op.for_each_operand(|reg| read(&mut registers[reg.index()]));
                let Some(result) = instruction.result else { continue };
                let register = &mut registers[result.index()];
                register.writes += 1;
                register.last_block = block;
                register.constant = match instruction.op {
                    Op::Const(constant) if register.writes == 1 => Some(constant),
                    _ => None,
                };
            }
            code.terminator.operand().inspect(|reg| read(&mut registers[reg.index()]));
        }
        Self(registers)
    }

    /// How many operands name the register.
    pub fn reads(&self, reg: Reg) -> u32 {
        self.0[reg.index()].reads
    }

    /// Whether more than one place writes the register.
    pub fn is_variable(&self, reg: Reg) -> bool {
        self.0[reg.index()].writes > 1
    }

    /// Whether the register is written once, and read only later in the same block.
    pub fn is_temporary(&self, reg: Reg) -> bool {
        !self.is_variable(reg) && !self.0[reg.index()].crosses_blocks
    }

    /// The register's value, if all that writes it is one constant.
    pub fn constant(&self, reg: Reg) -> Option<Constant> {
        self.0[reg.index()].constant
    }
}
