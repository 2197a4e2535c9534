//! The program IR: functions of basic blocks over typed, mutable registers.
//!
//! Names are gone by this point, every way to fail is explicit, and every instruction knows where
//! it came from. Build one with [`FunctionBuilder`], check it with [`verify`], and print it with
//! `Display`.

pub mod arithmetic;
mod builder;
mod cfg;
mod dominators;
mod effects;
mod host;
mod instruction;
mod kinds;
mod liveness;
mod loops;
mod print;
mod types;
mod usage;
mod verify;

pub use builder::FunctionBuilder;
pub use cfg::{Cfg, Groups};
pub use dominators::Dominators;
pub use effects::{Effects, Memory};
pub use host::{HostFunction, Intrinsic};
pub use instruction::{BinaryOp, Constant, Instruction, Op, Terminator, UnaryOp};
pub use kinds::Kinds;
pub use liveness::Liveness;
pub use loops::{Loop, LoopId, LoopTree};
pub use types::Type;
pub use usage::Usage;
pub use verify::{VerifyError, verify};

use crate::id::id;
use crate::runtime::Fault;
use crate::source::Span;

id!(
    /// A register of a [`Function`].
    Reg, "r"
);
id!(
    /// A block of a [`Function`].
    BlockId, "b"
);
id!(
    /// A function of a [`Program`].
    FunctionId, "f"
);
id!(
    /// A global of a [`Program`].
    GlobalId, "g"
);
id!(
    /// A host function of a [`Program`].
    HostId, "h"
);
id!(
    /// A string constant of a [`Program`].
    StringId, "s"
);
id!(
    /// A trap of a [`Program`].
    TrapId, "t"
);
id!(
    /// A captured variable. All the cells made for one variable share an id, which lets the
    /// optimiser learn what they can hold.
    CellId, "c"
);
id!(
    /// An inlined call of a [`Program`].
    InlinedId, "i"
);

/// Where an instruction came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The source that it was lowered from.
    pub span: Span,
    /// The call that it was inlined through, so that traces still show that call.
    pub inlined: Option<InlinedId>,
}

impl From<Span> for Origin {
    fn from(span: Span) -> Self {
        Self { span, inlined: None }
    }
}

/// A call that the optimiser replaced by the callee's body.
#[derive(Clone, Copy, Debug)]
pub struct InlinedCall {
    /// The callee.
    pub function: FunctionId,
    /// Where the call stood.
    pub origin: Origin,
}

/// Straight-line code and the jump that ends it.
#[derive(Clone, Debug)]
pub struct Block {
    /// The code.
    pub instructions: Vec<Instruction>,
    /// The jump.
    pub terminator: Terminator,
}

impl Block {
    /// Replaces each register that is read or written.
    pub fn map_registers(&mut self, mut map: impl FnMut(Reg) -> Reg) {
        for instruction in &mut self.instructions {
            instruction.op.map_operands(&mut map);
            instruction.result = instruction.result.map(&mut map);
        }
        self.terminator.operand_mut().into_iter().for_each(|reg| *reg = map(*reg));
    }
}

/// A function. It starts at its first block, which nothing jumps to.
#[derive(Clone, Debug, Default)]
pub struct Function {
    /// The name that call traces show.
    pub name: String,
    /// How many of the first registers are parameters.
    pub parameters: usize,
    /// Whether the first parameter is the closure being called. Only such a function can be made
    /// into a closure.
    pub takes_closure: bool,
    /// The type of the result, if there is one.
    pub result: Option<Type>,
    /// The type of each register. One that isn't a parameter must be written before it is read.
    pub registers: Vec<Type>,
    /// The code.
    pub blocks: Vec<Block>,
}

impl Function {
    /// The type of a register.
    #[inline]
    pub fn type_of(&self, reg: Reg) -> Type {
        self.registers[reg.index()]
    }

    /// Adds a register.
    pub fn add_register(&mut self, ty: Type) -> Reg {
        self.registers.push(ty);
        Reg::new(self.registers.len() - 1)
    }

    /// Every instruction, block by block.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// Whether it has no code, which says that it never runs.
    pub fn is_empty(&self) -> bool {
        self.size() == 1 && self.blocks[0].terminator == Terminator::Unreachable
    }

    /// The number of instructions and jumps.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.instructions.len() + 1).sum()
    }
}

/// A variable that all functions share. It starts as zero, false, or unset if it is dynamic.
#[derive(Clone, Debug)]
pub struct Global {
    /// Its name in the text form.
    pub name: String,
    /// Its type.
    pub ty: Type,
}

/// A whole program.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The function that runs first. It has no parameters.
    pub entry: FunctionId,
    /// The functions.
    pub functions: Vec<Function>,
    /// The globals.
    pub globals: Vec<Global>,
    /// The host functions.
    pub hosts: Vec<HostFunction>,
    /// The string constants.
    pub strings: Vec<String>,
    /// The errors that instructions can raise.
    pub traps: Vec<Fault>,
    /// The calls that were inlined.
    pub inlined: Vec<InlinedCall>,
}

impl Program {
    /// Reserves an id, so that a function can be called before [`Self::define`] gives its body.
    pub fn declare(&mut self) -> FunctionId {
        self.functions.push(Function::default());
        FunctionId::new(self.functions.len() - 1)
    }

    /// Gives a declared function its body.
    pub fn define(&mut self, id: FunctionId, function: Function) {
        self.functions[id.index()] = function;
    }

    /// Adds a global.
    pub fn add_global(&mut self, name: impl Into<String>, ty: Type) -> GlobalId {
        self.globals.push(Global { name: name.into(), ty });
        GlobalId::new(self.globals.len() - 1)
    }

    /// Adds a string constant. Equal ones become one value when the program is loaded.
    pub fn add_string(&mut self, text: impl Into<String>) -> StringId {
        self.strings.push(text.into());
        StringId::new(self.strings.len() - 1)
    }

    /// Adds an error for instructions to raise.
    pub fn add_trap(&mut self, fault: Fault) -> TrapId {
        self.traps.push(fault);
        TrapId::new(self.traps.len() - 1)
    }

    /// Every operation of every function.
    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.functions.iter().flat_map(Function::instructions).map(|instruction| &instruction.op)
    }

    /// The number of instructions and jumps.
    pub fn size(&self) -> usize {
        self.functions.iter().map(Function::size).sum()
    }

    /// The functions that some code may run, and whether any of it calls a dynamic value. Such a call
    /// may run any function that can be a closure, unless that is known never to run.
    pub fn reachable_from<'a>(
        &'a self,
        code: impl Iterator<Item = &'a Instruction>,
    ) -> (Vec<FunctionId>, bool) {
        let (mut reached, mut calls_values) = (Vec::new(), false);
        let mut is_reached = vec![false; self.functions.len()];
        let mut calls: Vec<_> = code.filter(|each| each.op.is_call()).collect();
        while let Some(call) = calls.pop() {
            let callees = match call.op {
                Op::Call(callee, _) => vec![callee],
                _ if std::mem::replace(&mut calls_values, true) => continue,
                _ => {
                    let ids = (0..self.functions.len()).map(FunctionId::new);
                    ids.filter(|&id| {
                        self.function(id).takes_closure && !self.function(id).is_empty()
                    })
                    .collect()
                }
            };
            for callee in callees {
                if !std::mem::replace(&mut is_reached[callee.index()], true) {
                    reached.push(callee);
                    calls.extend(
                        self.function(callee).instructions().filter(|each| each.op.is_call()),
                    );
                }
            }
        }
        (reached, calls_values)
    }

    /// The function with this id.
    #[inline]
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }
}
