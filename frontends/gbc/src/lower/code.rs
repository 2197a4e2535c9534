//! Instructions on GBC's one type.

use std::ops::{Deref, DerefMut};

use gfxc_ir::program::{BinaryOp, Constant, FunctionBuilder, GlobalId, Op, Reg, Type, UnaryOp};

use crate::arithmetic::Arithmetic;
use crate::runtime::Host;

/// A function under construction. A comparison stays a bool until it is needed as a number, so a
/// condition costs no conversion.
pub struct Code(pub FunctionBuilder);

impl Code {
    /// `value` as an `F64`.
    pub fn number(&mut self, value: Reg) -> Reg {
        if self.type_of(value) == Type::Bool { self.convert(Type::F64, value) } else { value }
    }

    /// A bool: whether `value` is anything but 0.
    pub fn truth(&mut self, value: Reg) -> Reg {
        if self.type_of(value) == Type::Bool {
            value
        } else {
            self.against_zero(BinaryOp::Ne, value)
        }
    }

    pub fn store(&mut self, global: GlobalId, value: Reg) {
        let value = self.number(value);
        self.effect(Op::StoreGlobal(global, value));
    }

    /// Calls a host function that has no result.
    pub fn host(&mut self, host: Host, arguments: &[Reg]) {
        let call = self.host_call(host, arguments);
        self.effect(call);
    }

    pub fn host_call(&mut self, host: Host, arguments: &[Reg]) -> Op {
        Op::CallHost(host.id(), arguments.iter().map(|&argument| self.number(argument)).collect())
    }
}

impl Arithmetic for Code {
    type Value = Reg;

    fn literal(&mut self, number: f64) -> Reg {
        self.constant(Constant::F64(number))
    }

    fn unary(&mut self, op: UnaryOp, x: Reg) -> Reg {
        let x = self.number(x);
        self.0.unary(op, x)
    }

    fn binary(&mut self, op: BinaryOp, x: Reg, y: Reg) -> Reg {
        let (x, y) = (self.number(x), self.number(y));
        self.0.binary(op, x, y)
    }

    fn select(&mut self, condition: Reg, then: Reg, otherwise: Reg) -> Reg {
        let condition = self.truth(condition);
        let (then, otherwise) = (self.number(then), self.number(otherwise));
        self.0.select(condition, then, otherwise)
    }
}

impl Deref for Code {
    type Target = FunctionBuilder;

    fn deref(&self) -> &FunctionBuilder {
        &self.0
    }
}

impl DerefMut for Code {
    fn deref_mut(&mut self) -> &mut FunctionBuilder {
        &mut self.0
    }
}
