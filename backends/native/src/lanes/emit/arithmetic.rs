//! Operations on typed values. [`gfxc_ir::runtime::scalar`] defines what each lane must give.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F32X4, F64X2, I32X4, I64, I64X2};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::Module;
use gfxc_ir::program::{BinaryOp, Constant, Function, Instruction, Op, Type, UnaryOp, Usage};

use super::Emitter;
use super::vectors::{Vectors, shuffle, splat_bits};
use crate::lanes::frame::Frame;
use crate::lanes::maths;
use crate::operators::{native_binary, native_unary};

/// Whether an instruction has a vector form.
pub fn supports(instruction: &Instruction, function: &Function, usage: &Usage) -> bool {
    use BinaryOp::*;
    let mut types: Vec<_> = instruction.result.iter().map(|&reg| function.type_of(reg)).collect();
    instruction.op.for_each_operand(|reg| types.push(function.type_of(reg)));
    let is_f64 = types.contains(&Type::F64);
    types.iter().all(|ty| matches!(ty, Type::I32 | Type::F32 | Type::F64 | Type::Bool))
        && match instruction.op {
            _ if maths::Function::called_by(instruction, function).is_some() => true,
            Op::Binary(Rem | Pow | Atan2, ..) => !is_f64,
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
        if let Some(function) = maths::Function::called_by(instruction, self.function) {
            return Some(self.call_maths(function, operands, mask));
        }
        Some(match instruction.op {
            Op::Const(constant) => self.constant(constant),
            Op::Convert(x) => self.convert(&operands[0], self.function.type_of(x), result),
            Op::Unary(op, _) => self.map(&operands[0], |code, x| match op {
                UnaryOp::Not => code.ins().bnot(x),
                _ => native_unary(code, op, x, result.is_float()),
            }),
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

    pub(super) fn convert(&mut self, x: &Vectors, from: Type, to: Type) -> Vectors {
        match (from, to) {
            _ if from == to => x.clone(),
            (Type::Bool, _) => {
                let int = self.map(x, |code, x| code.ins().ineg(x));
                self.convert(&int, Type::I32, to)
            }
            (Type::I32, Type::F32) => self.map(x, |code, x| code.ins().fcvt_from_sint(F32X4, x)),
            (Type::F32, Type::I32) if cfg!(target_arch = "x86_64") => self.map(x, x86_truncate),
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
                let wide = self.zip(x, y, |code, x, y| native_binary(code, op, x, y, true));
                self.narrow(&wide, I32X4, |code, mask| {
                    shuffle(code, I32X4, [mask; 2], [0, 2, 0, 2])
                })
            }
            _ => self.zip(x, y, |code, x, y| native_binary(code, op, x, y, ty.is_float())),
        }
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
        let first_only =
            (0..self.vectors).map(|at| if at == 0 { all } else { self.no_lanes }).collect();
        let mask = if is_uniform { &first_only } else { mask };
        self.store_vectors(
            mask.spread(self.vectors),
            self.frame,
            ARGUMENTS + offset_of!(maths::Arguments, mask),
        );
        for (operand, offset) in
            operands.iter().zip([offset_of!(maths::Arguments, x), offset_of!(maths::Arguments, y)])
        {
            self.store_vectors(operand.spread(self.vectors), self.frame, ARGUMENTS + offset);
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

/// A shorter sequence than Cranelift's. The instruction gives the smallest int for all that doesn't fit.
fn x86_truncate(code: &mut FunctionBuilder, x: Value) -> Value {
    let limit = splat_bits(code, F32X4, (-(i32::MIN as f32)).to_bits().into());
    let is_too_large = code.ins().fcmp(FloatCC::GreaterThanOrEqual, x, limit);
    let is_number = code.ins().fcmp(FloatCC::Ordered, x, x);
    let int = code.ins().x86_cvtt2dq(I32X4, x);
    let saturated = code.ins().bxor(int, is_too_large);
    code.ins().band(saturated, is_number)
}
