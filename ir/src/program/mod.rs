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
mod instruction;
mod kinds;
mod liveness;
mod loops;
mod print;
mod usage;
mod verify;

pub use builder::FunctionBuilder;
pub use cfg::{Cfg, Groups};
pub use dominators::Dominators;
pub use effects::{Effects, Memory};
pub use instruction::{BinaryOp, Constant, Instruction, Op, Terminator, UnaryOp};
pub use kinds::Kinds;
pub use liveness::Liveness;
pub use loops::{Loop, LoopId, LoopTree};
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

/// The type of a register, a global or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Type {
    I32,
    I64,
    F32,
    F64,
    Bool,
    /// A [`Value`](crate::runtime::Value) that is known to be of one of these kinds. Frontends
    /// write [`Type::DYN`]; the optimiser narrows it.
    Dyn(Kinds),
}

impl Type {
    /// A dynamic value of any kind.
    pub const DYN: Self = Self::Dyn(Kinds::all());

    /// Whether this is `I32` or `I64`.
    pub fn is_int(self) -> bool {
        matches!(self, Self::I32 | Self::I64)
    }

    /// Whether this is an int or `Bool`.
    pub fn is_whole(self) -> bool {
        self.is_int() || self == Self::Bool
    }

    /// Whether this is `F32` or `F64`.
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// Whether this is a dynamic value.
    pub fn is_dyn(self) -> bool {
        matches!(self, Self::Dyn(_))
    }

    /// The type that holds this one's values without a tag, if there is one; otherwise this one.
    pub fn unboxed(self) -> Self {
        match self {
            Self::Dyn(Kinds::INT) => Self::I64,
            Self::Dyn(Kinds::FLOAT) => Self::F64,
            Self::Dyn(Kinds::BOOL) => Self::Bool,
            _ => self,
        }
    }

    /// What a value of this type can be once it is converted to a dynamic one.
    pub fn kinds(self) -> Kinds {
        match self {
            Self::I32 | Self::I64 => Kinds::INT,
            Self::F32 | Self::F64 => Kinds::FLOAT,
            Self::Bool => Kinds::BOOL,
            Self::Dyn(kinds) => kinds,
        }
    }
}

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

/// A function that the language's [`Runtime`](crate::runtime::Runtime) provides.
///
/// It takes any number of arguments of any type, each converted to a dynamic value. It may
/// make arrays and hashes, but never changes one.
#[derive(Clone, Debug)]
pub struct HostFunction {
    /// Its name in the text form.
    pub name: &'static str,
    /// The type of its result. The narrower a dynamic one is, the faster the code that uses it.
    pub result: Option<Type>,
    /// An operation that gives the same result for numbers, which the optimiser may use instead.
    pub intrinsic: Option<Intrinsic>,
    /// Whether it may write to the program's globals, or read dynamic ones. Any host function may
    /// read typed ones.
    pub writes_globals: bool,
}

impl HostFunction {
    /// A function with no intrinsic that leaves the globals alone.
    pub const fn new(name: &'static str, result: Option<Type>) -> Self {
        Self { name, result, intrinsic: None, writes_globals: false }
    }
}

/// What a host function with dynamic arguments and a dynamic result does in the common case.
///
/// It keeps none of its arguments. Null for one of them is an error, unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Given one int or float, this operation on it as an `F64`.
    Unary(UnaryOp),
    /// Given two ints or floats, this operation on them as `F64`s.
    Binary(BinaryOp),
    /// Given one int or float, its absolute value, of the same kind. An int wraps. Given one value
    /// of another kind, an error.
    Abs,
    /// Given one int or float, the `F64` of it. Given null, null.
    ToFloat,
    /// Given one int, that int. Given one float, [`UnaryOp::Round`] of it converted to `I64`.
    /// Given null, null.
    ToInt,
    /// Given two ints or floats, as `F64`s: the second if this comparison of it with the first
    /// holds, and otherwise the first.
    Choose(BinaryOp),
    /// Given one int, that int. Given one finite float, this rounding of it converted to `I64`.
    /// Given any other float, [`not_finite`](crate::runtime::dynamic::not_finite). It only ever
    /// gives an int.
    Rounded(UnaryOp),
    /// Given ints or floats `x, low, high`: `low` if `x` is below it, and then `high` if that is
    /// above it. It works on `F64`s unless all three are ints.
    Clamp,
    /// Given ints or floats `x1, y1, x2, y2`, as `F64`s: the square root of the sum of the squares
    /// of `x2 - x1` and `y2 - y1`.
    Distance,
    /// Given one array or string, its length.
    Length,
    /// Given an array and any value, [`Op::Append`].
    Append,
    /// Given one array or string, that value. Given anything else but a hash, an error.
    Sequence,

    // The rest are never done inline. They tell the optimiser what their results hold.
    /// It gives a new array of elements of the array that is its first argument, or for a string, a
    /// string.
    Selection,
    /// It gives an element of the array that is its argument.
    Element,
    /// It gives a new array: of ints if its arguments are all ints, and otherwise of floats.
    Range,
    /// It gives a new array of keys.
    Keys,
    /// It gives a new hash with entries of the hash that is its first argument.
    Delete,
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
