//! Operations on typed values. [`gfxc_ir::runtime::scalar`] defines what each lane must give.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32X4, F64X2, I32X4, I64, I64X2};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::Module;
use gfxc_ir::program::{BinaryOp, Constant, Function, Instruction, Op, Type, UnaryOp, Usage};

use super::Emitter;
use super::vectors::{Vectors, splat_bits};
use crate::lanes::kernel::Frame;
use crate::lanes::{VECTORS, maths};

/// Whether an instruction has a vector form.
pub fn supports(instruction: &Instruction, function: &Function, usage: &Usage) -> bool {
    use BinaryOp::*;
    let mut types: Vec<_> = instruction.result.iter().map(|&reg| function.type_of(reg)).collect();
    instruction.op.for_each_operand(|reg| types.push(function.type_of(reg)));
    let is_f64 = types.contains(&Type::F64);
    types.iter().all(|ty| matches!(ty, Type::I32 | Type::F32 | Type::F64 | Type::Bool))
        && match instruction.op {
            Op::Binary(Rem, ..) => !is_f64,
            ref op if maths::Function::of(op).is_some() => !is_f64,
            Op::Unary(op, _) => {
                use UnaryOp::*;
                matches!(op, Neg | Not | Abs | Sqrt | Floor | Ceil)
            }
            Op::Binary(ShiftLeft | ShiftRight, _, count) => usage.constant(count).is_some(),
            Op::Binary(op, ..) => !matches!(op, Hypot | Same),
            Op::Convert(_) => {
                types.first() != Some(&Type::Bool) || types.last() == Some(&Type::Bool)
            }
            Op::Const(_)
            | Op::Select { .. }
            | Op::LoadGlobal(_)
            | Op::Call(..)
            | Op::TrapIf(..)
            | Op::Poll
            | Op::SurfaceWidth(_)
            | Op::SurfaceHeight(_)
            | Op::LoadPixel { .. }
            | Op::StorePixel { .. }
            | Op::LoadBackdrop { .. } => true,
            _ => false,
        }
}

impl Emitter<'_, '_> {
    /// The instruction must be one that [`supports`] accepts.
    pub(super) fn arithmetic(
        &mut self,
        instruction: &Instruction,
        operands: &[Vectors],
        mask: &Vectors,
    ) -> Option<Vectors> {
        let result = self.function.type_of(instruction.result?);
        if let (Type::F32, Some(function)) = (result, maths::Function::of(&instruction.op)) {
            return Some(self.call_maths(function, operands, mask));
        }
        Some(match instruction.op {
            Op::Const(constant) => self.constant(constant),
            Op::Convert(x) => self.convert(&operands[0], self.function.type_of(x), result),
            Op::Unary(op, _) => {
                self.map(&operands[0], |code, x| unary(code, op, x, result.is_float()))
            }
            Op::Binary(op, x, y) => {
                let known = match self.usage.constant(y) {
                    Some(Constant::I32(value)) => Some(value),
                    _ => None,
                };
                self.binary(op, self.function.type_of(x), &operands[0], &operands[1], known)
            }
            _ => self.blend(&operands[0], &operands[1], &operands[2]),
        })
    }

    fn convert(&mut self, x: &Vectors, from: Type, to: Type) -> Vectors {
        match (from, to) {
            _ if from == to => x.clone(),
            (Type::Bool, _) => {
                let int = self.map(x, |code, x| code.ins().ineg(x));
                self.convert(&int, Type::I32, to)
            }
            (Type::I32, Type::F32) => self.map(x, |code, x| code.ins().fcvt_from_sint(F32X4, x)),
            (Type::F32, Type::I32) => self.map(x, |code, x| code.ins().fcvt_to_sint_sat(I32X4, x)),
            (Type::F32, _) => self.widen(x, |code, x| code.ins().fvpromote_low(x)),
            (Type::I32, _) => self.widen(x, |code, x| {
                let long = code.ins().swiden_low(x);
                code.ins().fcvt_from_sint(F64X2, long)
            }),
            (_, Type::F32) => self.narrow(x, F32X4, |code, x| code.ins().fvdemote(x)),
            _ => self.narrow(x, I32X4, |code, x| {
                let (long, zero) =
                    (code.ins().fcvt_to_sint_sat(I64X2, x), splat_bits(code, I64X2, 0));
                code.ins().snarrow(long, zero)
            }),
        }
    }

    /// `known` is the value of `y`, if that is a constant int.
    fn binary(
        &mut self,
        op: BinaryOp,
        ty: Type,
        x: &Vectors,
        y: &Vectors,
        known: Option<i32>,
    ) -> Vectors {
        let count = i64::from(known.unwrap_or(0) & 31);
        match op {
            BinaryOp::ShiftLeft => self.map(x, |code, x| code.ins().ishl_imm_u(x, count)),
            BinaryOp::ShiftRight => self.map(x, |code, x| code.ins().ushr_imm_u(x, count)),
            BinaryOp::Div if ty == Type::I32 => self.quotient(x, y, known),
            BinaryOp::Rem => self.remainder(x, y, known),
            _ if op.is_comparison() && ty == Type::F64 => {
                let wide = self.zip(x, y, |code, x, y| binary(code, op, x, y, true));
                self.narrow(&wide, I32X4, |code, mask| {
                    super::vectors::shuffle(code, I32X4, [mask; 2], [0, 2, 0, 2])
                })
            }
            _ => self.zip(x, y, |code, x, y| binary(code, op, x, y, ty.is_float())),
        }
    }

    /// Processors have no vector division of ints, so this multiplies by a reciprocal in `f64`.
    fn quotient(&mut self, x: &Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        if let Some(divisor) = known.filter(|&divisor| divisor > 1 && divisor.count_ones() == 1) {
            let bits = i64::from(divisor.ilog2());
            return self.map(x, |code, x| {
                let sign = code.ins().sshr_imm_u(x, 31);
                let bias = code.ins().ushr_imm_u(sign, 32 - bits);
                let biased = code.ins().iadd(x, bias);
                code.ins().sshr_imm_u(biased, bits)
            });
        }
        // The excess keeps an exact quotient from falling short, and lifts no other to the next int.
        const OVER_ONE: f64 = 1.0 + 1.0 / (1_u64 << 40) as f64;
        let reciprocal = match known {
            Some(divisor) => self.constant(Constant::F64(OVER_ONE / f64::from(divisor))),
            None => {
                let (one, divisor) =
                    (self.constant(Constant::F64(OVER_ONE)), self.convert(y, Type::I32, Type::F64));
                self.zip(&one, &divisor, |code, one, divisor| code.ins().fdiv(one, divisor))
            }
        };
        let dividend = self.convert(x, Type::I32, Type::F64);
        let product = self.zip(&dividend, &reciprocal, |code, x, y| code.ins().fmul(x, y));
        let quotient = self.convert(&product, Type::F64, Type::I32);
        if known.is_some_and(|divisor| !matches!(divisor, 0 | -1)) {
            return quotient;
        }
        // By 0 and by -1 alike, the quotient is the product.
        let is_awkward = self.map(y, |code, y| {
            let sign = code.ins().sshr_imm_u(y, 31);
            code.ins().icmp(IntCC::Equal, y, sign)
        });
        let product = self.zip(x, y, |code, x, y| code.ins().imul(x, y));
        self.blend(&is_awkward, &product, &quotient)
    }

    fn remainder(&mut self, x: &Vectors, y: &Vectors, known: Option<i32>) -> Vectors {
        let quotient = self.quotient(x, y, known);
        let whole = self.zip(&quotient, y, |code, quotient, y| code.ins().imul(quotient, y));
        let rest = self.zip(x, &whole, |code, x, whole| code.ins().isub(x, whole));
        if known.is_some_and(|divisor| divisor != 0) {
            return rest;
        }
        let zero = self.no_lanes;
        let is_zero = self.map(y, |code, y| code.ins().icmp(IntCC::Equal, y, zero));
        self.zip(&rest, &is_zero, |code, rest, is_zero| code.ins().band_not(rest, is_zero))
    }

    fn call_maths(
        &mut self,
        function: maths::Function,
        operands: &[Vectors],
        mask: &Vectors,
    ) -> Vectors {
        const ARGUMENTS: usize = offset_of!(Frame, maths);
        // A uniform result comes from the first vector, whichever lanes are active.
        let is_uniform = operands.iter().all(|operand| operand.count() == 1);
        let all = self.constant(Constant::Bool(true)).get(0);
        let first_only = (0..VECTORS).map(|at| if at == 0 { all } else { self.no_lanes }).collect();
        let mask = if is_uniform { &first_only } else { mask };
        self.store_vectors(
            mask.spread(VECTORS),
            self.frame,
            ARGUMENTS + offset_of!(maths::Arguments, mask),
        );
        for (operand, offset) in
            operands.iter().zip([offset_of!(maths::Arguments, x), offset_of!(maths::Arguments, y)])
        {
            self.store_vectors(operand.spread(VECTORS), self.frame, ARGUMENTS + offset);
        }
        let mut signature = self.module.make_signature();
        signature.params.push(AbiParam::new(I64));
        let signature = self.code.import_signature(signature);
        let address =
            self.code.ins().iconst(I64, (function.code() as *const ()).expose_provenance() as i64);
        let arguments = self.code.ins().iadd_imm_s(self.frame, ARGUMENTS as i64);
        self.code.ins().call_indirect(signature, address, &[arguments]);
        let result =
            self.load_vectors(F32X4, self.frame, ARGUMENTS + offset_of!(maths::Arguments, x));
        if is_uniform { Vectors::one(result.get(0)) } else { result }
    }
}

fn unary(code: &mut FunctionBuilder, op: UnaryOp, x: Value, is_float: bool) -> Value {
    match op {
        UnaryOp::Neg if is_float => code.ins().fneg(x),
        UnaryOp::Neg => code.ins().ineg(x),
        UnaryOp::Abs if is_float => code.ins().fabs(x),
        UnaryOp::Abs => code.ins().iabs(x),
        UnaryOp::Sqrt => code.ins().sqrt(x),
        UnaryOp::Floor => code.ins().floor(x),
        UnaryOp::Ceil => code.ins().ceil(x),
        _ => code.ins().bnot(x),
    }
}

fn binary(code: &mut FunctionBuilder, op: BinaryOp, x: Value, y: Value, is_float: bool) -> Value {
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
