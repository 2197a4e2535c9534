//! The text of SSA form, for snapshots and for the verifier's reports.

use std::fmt;

use gfxc_ir::program::{Instruction, Reg};

use super::Module;

impl fmt::Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (function, body) in self.program.functions.iter().zip(&self.bodies) {
            let typed = |&reg: &Reg| format!("{reg}: {}", body.type_of(reg));
            let list = |items: Vec<String>| match items[..] {
                [] => String::new(),
                _ => format!("({})", items.join(", ")),
            };
            let result = function.result.map(|ty| format!(" -> {ty}")).unwrap_or_default();
            writeln!(f, "fn {}{result}", function.name)?;
            for (id, block) in body.block_ids().zip(&body.blocks) {
                writeln!(f, "{id}{}:", list(block.parameters.iter().map(typed).collect()))?;
                for Instruction { result, op, .. } in &block.instructions {
                    let result = result.map(|reg| typed(&reg) + " = ").unwrap_or_default();
                    writeln!(f, "    {result}{}", self.program.op_text(op))?;
                }
                let arguments = list(block.arguments.iter().map(Reg::to_string).collect());
                writeln!(f, "    {}{arguments}", block.terminator)?;
            }
        }
        Ok(())
    }
}
