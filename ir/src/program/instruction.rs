//! The instruction set. [`crate::runtime`] holds the one definition of what each operation does.

use super::{
    BlockId, CellId, FunctionId, GlobalId, HostId, Kinds, Origin, Reg, StringId, TrapId, Type,
};

/// A literal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Constant {
    I32(i32),
    I64(i64),
    F32(f32),
    F64(f64),
    Bool(bool),
    /// The dynamic value of a variable that hasn't been bound.
    Unset,
    Null,
    Str(StringId),
    /// A host function as a dynamic value.
    Builtin(HostId),
}

impl Constant {
    /// The type of the register that takes it.
    pub fn ty(self) -> Type {
        match self {
            Self::I32(_) => Type::I32,
            Self::I64(_) => Type::I64,
            Self::F32(_) => Type::F32,
            Self::F64(_) => Type::F64,
            Self::Bool(_) => Type::Bool,
            Self::Unset | Self::Null | Self::Str(_) | Self::Builtin(_) => Type::DYN,
        }
    }

    /// Zero, false or unset.
    pub fn zero(ty: Type) -> Self {
        match ty {
            Type::I32 => Self::I32(0),
            Type::I64 => Self::I64(0),
            Type::F32 => Self::F32(0.0),
            Type::F64 => Self::F64(0.0),
            Type::Bool => Self::Bool(false),
            Type::Dyn(_) => Self::Unset,
        }
    }
}

/// An operation on one value. The result has the operand's type unless said otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum UnaryOp {
    /// Of an int (wrapping), a float or a dynamic number.
    Neg,
    /// Of a bool.
    Not,
    /// Of an int (wrapping) or a float.
    Abs,
    // Of a float. For `F32`, the `F64` result is rounded.
    Sqrt,
    Floor,
    Ceil,
    /// Halves go away from zero.
    Round,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Exp,
    /// The natural logarithm.
    Log,
    /// A bool: whether a dynamic value is neither null nor false.
    Truthy,
    /// A bool: whether a dynamic value is anything but unset.
    IsSet,
}

impl UnaryOp {
    /// The type of the result, or `None` if the operation doesn't take `operand`.
    pub fn result(self, operand: Type) -> Option<Type> {
        match self {
            Self::Truthy | Self::IsSet => operand.is_dyn().then_some(Type::Bool),
            Self::Not => (operand == Type::Bool).then_some(operand),
            Self::Neg if operand.is_dyn() => Some(Type::DYN),
            Self::Neg | Self::Abs if operand.is_int() => Some(operand),
            _ => operand.is_float().then_some(operand),
        }
    }
}

/// An operation on two values of one type. A comparison gives a bool, the rest that type.
///
/// On ints and floats nothing fails: ints wrap, and floats follow IEEE 754. On dynamic values an
/// int with a float gives a float, and operands of the wrong kinds are a run-time error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum BinaryOp {
    /// Also joins two dynamic strings.
    Add,
    Sub,
    Mul,
    /// Ints truncate. By zero a typed int gives 0, and a dynamic one divides as floats.
    Div,
    /// Takes the dividend's sign. By zero a typed int gives 0, and a dynamic one is an error.
    Rem,
    // Of ints.
    Min,
    Max,
    // Of ints or bools.
    And,
    Or,
    Xor,
    // Of ints; the count is taken modulo the width.
    ShiftLeft,
    /// Shifts zeros in.
    ShiftRight,
    // Of floats. For `F32`, the `F64` result is rounded.
    Pow,
    Atan2,
    Hypot,
    // Of anything. Dynamic arrays and hashes are compared by content.
    Eq,
    Ne,
    // Of numbers, or of dynamic strings.
    Lt,
    Le,
    Gt,
    Ge,
    /// Of dynamic values: whether they are of one kind, and equal.
    Same,
}

impl BinaryOp {
    /// Whether the result is a bool whatever the operands are.
    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        matches!(self, Eq | Ne | Lt | Le | Gt | Ge | Same)
    }

    /// The type of the result, or `None` if the operation doesn't take two of `operand`.
    pub fn result(self, operand: Type) -> Option<Type> {
        use BinaryOp::*;
        let accepted = match self {
            Add | Sub | Mul | Div | Rem | Lt | Le | Gt | Ge => operand != Type::Bool,
            Min | Max | ShiftLeft | ShiftRight => operand.is_int(),
            And | Or | Xor => operand.is_whole(),
            Pow | Atan2 | Hypot => operand.is_float(),
            Eq | Ne => true,
            Same => operand.is_dyn(),
        };
        let widened = if operand.is_dyn() { Type::DYN } else { operand };
        accepted.then_some(if self.is_comparison() { Type::Bool } else { widened })
    }
}

/// What an instruction does.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Op {
    Const(Constant),
    /// The operand as the type of the result: a plain copy if the two agree.
    ///
    /// A float truncates and saturates to an int, NaN giving 0; `I64` wraps to `I32`; a bool is 0
    /// or 1. A dynamic operand must be a number for a numeric result, and a bool for a bool.
    Convert(Reg),
    Unary(UnaryOp, Reg),
    Binary(BinaryOp, Reg, Reg),
    /// One of two values that aren't dynamic.
    Select {
        condition: Reg,
        then: Reg,
        otherwise: Reg,
    },
    LoadGlobal(GlobalId),
    StoreGlobal(GlobalId, Reg),
    Call(FunctionId, Box<[Reg]>),
    CallHost(HostId, Box<[Reg]>),
    /// Raises an error if the bool is true.
    TrapIf(Reg, TrapId),
    /// Lets the machine stop the program or collect garbage. Every loop needs one; calls have it
    /// built in.
    Poll,

    /// The `I32` width of the machine's surface. Like the next three, it traps if there is none.
    SurfaceWidth(TrapId),
    SurfaceHeight(TrapId),
    /// The `I32` pixel at two `I32` coordinates, or 0 outside the surface.
    LoadPixel {
        x: Reg,
        y: Reg,
        trap: TrapId,
    },
    /// Replaces a pixel; does nothing outside the surface.
    StorePixel {
        x: Reg,
        y: Reg,
        pixel: Reg,
        trap: TrapId,
    },
    /// [`Self::LoadPixel`] on the machine's backdrop. It traps if there is none.
    LoadBackdrop {
        x: Reg,
        y: Reg,
        trap: TrapId,
    },

    /// A bool: whether a dynamic value is of one of these kinds.
    HasKind(Reg, Kinds),
    /// The dynamic operand itself; traps if it is unset.
    Require(Reg, TrapId),
    NewArray(Box<[Reg]>),
    /// Keys and values in turn.
    NewHash(Box<[Reg]>),
    /// An element of an array, a hash or a string.
    GetIndex {
        target: Reg,
        index: Reg,
    },
    SetIndex {
        target: Reg,
        index: Reg,
        value: Reg,
    },
    /// The `I64` length of a dynamic value that must be an array or a string.
    ArrayLength(Reg),
    /// A new array: the elements of a dynamic value that must be an array, and one more.
    Append {
        array: Reg,
        element: Reg,
    },
    /// A box for a variable that closures share, holding the operand.
    NewCell(CellId, Reg),
    LoadCell(CellId, Reg),
    StoreCell {
        id: CellId,
        cell: Reg,
        value: Reg,
    },
    /// A function together with dynamic values, cells among them, for it to read.
    NewClosure(FunctionId, Box<[Reg]>),
    /// One of the values in a closure of `function`.
    LoadCapture {
        function: FunctionId,
        closure: Reg,
        index: u32,
    },
    /// Calls a closure or a built-in with dynamic arguments, for a dynamic result. A closure
    /// ignores extra arguments; too few are an error.
    CallValue(Reg, Box<[Reg]>),

    // The optimiser makes the rest, from indexing about which it has proved enough.
    /// A bool: whether an `I64` is at least 0 and below another, which isn't negative.
    InBounds {
        index: Reg,
        length: Reg,
    },
    /// An `I64` that says where an array has its elements, until something is appended to it.
    Storage(Reg),
    /// An element that exists, by the array's `Storage` and an `I64` index.
    LoadElement {
        array: Reg,
        storage: Reg,
        index: Reg,
    },
    /// The value for the key at this position in the literal that made a hash.
    LoadField {
        record: Reg,
        position: u32,
    },
    StoreField {
        record: Reg,
        position: u32,
        value: Reg,
    },
}

/// Calls `$visit` with each register that `$op` reads, by whichever kind of reference `$op` is.
macro_rules! visit_operands {
    ($op:expr, $visit:ident) => {
        match $op {
            Op::Const(_)
            | Op::LoadGlobal(_)
            | Op::Poll
            | Op::SurfaceWidth(_)
            | Op::SurfaceHeight(_) => {}
            Op::Convert(a)
            | Op::Unary(_, a)
            | Op::StoreGlobal(_, a)
            | Op::TrapIf(a, _)
            | Op::HasKind(a, _)
            | Op::Require(a, _)
            | Op::ArrayLength(a)
            | Op::Storage(a)
            | Op::LoadField { record: a, .. }
            | Op::NewCell(_, a)
            | Op::LoadCell(_, a)
            | Op::LoadCapture { closure: a, .. } => $visit(a),
            Op::Binary(_, a, b)
            | Op::LoadPixel { x: a, y: b, .. }
            | Op::LoadBackdrop { x: a, y: b, .. }
            | Op::GetIndex { target: a, index: b }
            | Op::InBounds { index: a, length: b }
            | Op::StoreField { record: a, value: b, .. }
            | Op::Append { array: a, element: b }
            | Op::StoreCell { cell: a, value: b, .. } => [a, b].into_iter().for_each($visit),
            Op::Select { condition: a, then: b, otherwise: c }
            | Op::StorePixel { x: a, y: b, pixel: c, .. }
            | Op::LoadElement { array: a, storage: b, index: c }
            | Op::SetIndex { target: a, index: b, value: c } => {
                [a, b, c].into_iter().for_each($visit)
            }
            Op::Call(_, list)
            | Op::CallHost(_, list)
            | Op::NewArray(list)
            | Op::NewHash(list)
            | Op::NewClosure(_, list) => list.into_iter().for_each($visit),
            Op::CallValue(callee, list) => std::iter::once(callee).chain(list).for_each($visit),
        }
    };
}

impl Op {
    /// Calls `visit` with each register that is read, in order.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Reg)) {
        let mut visit = |reg: &Reg| visit(*reg);
        visit_operands!(self, visit)
    }

    /// Replaces each register that is read.
    pub fn map_operands(&mut self, mut map: impl FnMut(Reg) -> Reg) {
        let mut visit = |reg: &mut Reg| *reg = map(*reg);
        visit_operands!(self, visit)
    }

    /// Whether this may run another function of the program.
    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(..) | Self::CallValue(..))
    }
}

/// An operation, and the register that takes its result.
#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    /// Where the result goes. A call may drop its result; other operations that have one may not.
    pub result: Option<Reg>,
    /// The operation.
    pub op: Op,
    /// What an error here points at.
    pub origin: Origin,
}

impl Instruction {
    /// An instruction that can't fail, and so needs no place in the source.
    pub fn unplaced(result: impl Into<Option<Reg>>, op: Op) -> Self {
        Self { result: result.into(), op, origin: Origin::default() }
    }
}

/// How a block ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Terminator {
    Jump(BlockId),
    Branch {
        condition: Reg,
        then: BlockId,
        otherwise: BlockId,
    },
    Return(Option<Reg>),
    /// Control never gets here.
    Unreachable,
}

impl Terminator {
    /// The blocks that may run next.
    pub fn successors(self) -> impl DoubleEndedIterator<Item = BlockId> {
        let targets = match self {
            Self::Jump(target) => [Some(target), None],
            Self::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Self::Return(_) | Self::Unreachable => [None, None],
        };
        targets.into_iter().flatten()
    }

    /// Replaces each block that may run next.
    pub fn map_successors(&mut self, mut map: impl FnMut(BlockId) -> BlockId) {
        match self {
            Self::Jump(target) => *target = map(*target),
            Self::Branch { then, otherwise, .. } => {
                (*then, *otherwise) = (map(*then), map(*otherwise))
            }
            Self::Return(_) | Self::Unreachable => {}
        }
    }

    /// The register that is read, if any.
    pub fn operand(mut self) -> Option<Reg> {
        self.operand_mut().copied()
    }

    /// The register that is read, to replace it.
    pub fn operand_mut(&mut self) -> Option<&mut Reg> {
        match self {
            Self::Branch { condition, .. } => Some(condition),
            Self::Return(value) => value.as_mut(),
            Self::Jump(_) | Self::Unreachable => None,
        }
    }
}
