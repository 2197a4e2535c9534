//! The operators that are one instruction of Cranelift's, on scalars and vectors alike.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;
use gfxc_ir::program::{BinaryOp, UnaryOp};

/// `op` must be `Neg`, `Abs`, `Sqrt`, `Floor` or `Ceil`.
pub fn native_unary(code: &mut FunctionBuilder, op: UnaryOp, x: Value, is_float: bool) -> Value {
    match op {
        UnaryOp::Neg if is_float => code.ins().fneg(x),
        UnaryOp::Neg => code.ins().ineg(x),
        UnaryOp::Abs if is_float => code.ins().fabs(x),
        UnaryOp::Abs => code.ins().iabs(x),
        UnaryOp::Sqrt => code.ins().sqrt(x),
        UnaryOp::Floor => code.ins().floor(x),
        _ => code.ins().ceil(x),
    }
}

/// `op` must not be a shift, a remainder, a division of ints or a library function.
pub fn native_binary(
    code: &mut FunctionBuilder,
    op: BinaryOp,
    x: Value,
    y: Value,
    is_float: bool,
) -> Value {
    let (int, float) = match op {
        BinaryOp::Add if is_float => return code.ins().fadd(x, y),
        BinaryOp::Sub if is_float => return code.ins().fsub(x, y),
        BinaryOp::Mul if is_float => return code.ins().fmul(x, y),
        BinaryOp::Div => return code.ins().fdiv(x, y),
        BinaryOp::Add => return code.ins().iadd(x, y),
        BinaryOp::Sub => return code.ins().isub(x, y),
        BinaryOp::Mul => return code.ins().imul(x, y),
        BinaryOp::Min => return code.ins().smin(x, y),
        BinaryOp::Max => return code.ins().smax(x, y),
        BinaryOp::And => return code.ins().band(x, y),
        BinaryOp::Or => return code.ins().bor(x, y),
        BinaryOp::Xor => return code.ins().bxor(x, y),
        BinaryOp::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
        BinaryOp::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        BinaryOp::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        BinaryOp::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        BinaryOp::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
        _ => (IntCC::Equal, FloatCC::Equal),
    };
    if is_float { code.ins().fcmp(float, x, y) } else { code.ins().icmp(int, x, y) }
}
