//! A value for every lane, and the operations that move such values about.

use cranelift_codegen::ir::types::{F32X4, F64X2, I8X16, I32, I32X4, I64, I64X2};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData, Opcode, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::Module;
use gfxc_ir::program::{Constant, Type};
use gfxc_ir::runtime::scalar;

use super::Emitter;
use crate::lanes::frame::to_lane;

pub const VECTOR_BYTES: usize = 16;

/// The vectors that hold all lanes in order, or just one if every lane has the same value.
#[derive(Clone)]
pub struct Vectors(Vec<Value>);

impl Vectors {
    pub fn one(value: Value) -> Self {
        Self(vec![value])
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, at: usize) -> Value {
        self.0[at % self.0.len()]
    }

    /// Each vector, with a uniform one repeated.
    pub fn spread(&self, count: usize) -> impl Iterator<Item = Value> {
        (0..count).map(|at| self.get(at))
    }
}

impl FromIterator<Value> for Vectors {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

pub fn vector_type(ty: Type) -> ir::Type {
    match ty {
        Type::F32 => F32X4,
        Type::F64 => F64X2,
        _ => I32X4,
    }
}

/// How many vectors hold a value for every lane, if `vectors` do for 32-bit ones.
pub fn vector_count(ty: Type, vectors: usize) -> usize {
    if ty == Type::F64 { 2 * vectors } else { vectors }
}

/// A constant with the low bits of `bits` in each lane.
pub fn splat_bits(code: &mut FunctionBuilder, ty: ir::Type, bits: u64) -> Value {
    let bytes =
        bits.to_le_bytes()[..ty.lane_type().bytes() as usize].repeat(ty.lane_count() as usize);
    let constant = code.func.dfg.constants.insert(bytes.into());
    code.ins().vconst(ty, constant)
}

pub fn bitcast(code: &mut FunctionBuilder, ty: ir::Type, value: Value) -> Value {
    if code.func.dfg.value_type(value) == ty {
        return value;
    }
    code.ins().bitcast(ty, MemFlagsData::new().with_endianness(Endianness::Little), value)
}

/// Four of the eight 32-bit lanes of two vectors, as a `ty`.
pub fn shuffle(
    code: &mut FunctionBuilder,
    ty: ir::Type,
    pair: [Value; 2],
    lanes: [u8; 4],
) -> Value {
    let bytes: Vec<_> = lanes.into_iter().flat_map(|lane| 4 * lane..4 * lane + 4).collect();
    let pattern = code.func.dfg.immediates.push(bytes.into());
    let [first, second] = pair.map(|value| bitcast(code, I8X16, value));
    let shuffled = code.ins().shuffle(first, second, pattern);
    bitcast(code, ty, shuffled)
}

impl Emitter<'_, '_> {
    pub(super) fn map(
        &mut self,
        x: &Vectors,
        mut each: impl FnMut(&mut FunctionBuilder, Value) -> Value,
    ) -> Vectors {
        x.0.iter().map(|&x| each(&mut self.code, x)).collect()
    }

    pub(super) fn zip(
        &mut self,
        x: &Vectors,
        y: &Vectors,
        mut each: impl FnMut(&mut FunctionBuilder, Value, Value) -> Value,
    ) -> Vectors {
        (0..x.count().max(y.count())).map(|at| each(&mut self.code, x.get(at), y.get(at))).collect()
    }

    /// From 32-bit lanes to 64-bit ones. `low_half` widens the first two lanes of a vector.
    pub(super) fn widen(
        &mut self,
        x: &Vectors,
        low_half: impl Fn(&mut FunctionBuilder, Value) -> Value,
    ) -> Vectors {
        if x.count() == 1 {
            return self.map(x, low_half);
        }
        let halves = |&both: &Value| {
            let ty = self.code.func.dfg.value_type(both);
            let high = shuffle(&mut self.code, ty, [both; 2], [2, 3, 2, 3]);
            [both, high].map(|half| low_half(&mut self.code, half))
        };
        x.0.iter().flat_map(halves).collect()
    }

    /// From 64-bit lanes to 32-bit ones. `convert` narrows a vector into the first two lanes of a `ty`.
    pub(super) fn narrow(
        &mut self,
        x: &Vectors,
        ty: ir::Type,
        convert: impl Fn(&mut FunctionBuilder, Value) -> Value,
    ) -> Vectors {
        let halves = self.map(x, convert);
        let join = |at| {
            shuffle(&mut self.code, ty, [halves.get(2 * at), halves.get(2 * at + 1)], [0, 1, 4, 5])
        };
        (0..halves.count().div_ceil(2)).map(join).collect()
    }

    pub(super) fn constant(&mut self, constant: Constant) -> Vectors {
        let bits = to_lane(constant.ty(), scalar::from_constant(constant));
        Vectors::one(splat_bits(&mut self.code, vector_type(constant.ty()), bits))
    }

    /// `then` in the lanes of `mask`, and `otherwise` in the rest.
    pub(super) fn blend(&mut self, mask: &Vectors, then: &Vectors, otherwise: &Vectors) -> Vectors {
        let ty = self.code.func.dfg.value_type(then.get(0));
        let wide_mask =
            (ty == F64X2).then(|| self.widen(mask, |code, half| code.ins().swiden_low(half)));
        let (mask, int_type) = wide_mask.as_ref().map_or((mask, I32X4), |mask| (mask, I64X2));
        let has_blendv = self.module.isa().has_blendv_lowering(int_type);
        let code = &mut self.code;
        let blend = |at| {
            let operands = [mask, then, otherwise].map(|each| each.get(at));
            // Cranelift does well with `bitselect` only where it can see the comparison.
            let source = code
                .func
                .dfg
                .value_def(operands[0])
                .inst()
                .map(|inst| code.func.dfg.insts[inst].opcode());
            if !has_blendv || matches!(source, Some(Opcode::Fcmp | Opcode::Icmp)) {
                let mask = bitcast(code, ty, operands[0]);
                return code.ins().bitselect(mask, operands[1], operands[2]);
            }
            let [mask, then, otherwise] = operands.map(|each| bitcast(code, int_type, each));
            let blended = code.ins().blendv(mask, then, otherwise);
            bitcast(code, ty, blended)
        };
        (0..mask.count().max(then.count()).max(otherwise.count())).map(blend).collect()
    }

    /// Whether any lane of a mask is set.
    pub(super) fn any(&mut self, mask: &Vectors) -> Value {
        let mut parts = mask.0.clone();
        while parts.len() > 1 {
            let either =
                |pair: &[Value]| pair[1..].iter().fold(pair[0], |a, &b| self.code.ins().bor(a, b));
            parts = parts.chunks(2).map(either).collect();
        }
        self.code.ins().vany_true(parts[0])
    }

    /// An int with a bit for each lane of a mask.
    pub(super) fn lane_bits(&mut self, mask: &Vectors) -> Value {
        let none = self.code.ins().iconst(I32, 0);
        mask.spread(self.vectors).zip(0..).fold(none, |bits, (vector, at)| {
            let four = self.code.ins().vhigh_bits(I32, vector);
            let four = self.code.ins().ishl_imm_u(four, 4 * at);
            self.code.ins().bor(bits, four)
        })
    }

    pub(super) fn field(&mut self, ty: ir::Type, offset: usize) -> Value {
        self.code.ins().load(ty, MemFlagsData::trusted(), self.frame, offset as i32)
    }

    /// A field of the frame that doesn't change while the kernel runs.
    pub(super) fn fixed_field(&mut self, ty: ir::Type, offset: usize) -> Value {
        self.code.ins().load(ty, fixed(), self.frame, offset as i32)
    }

    pub(super) fn set_field(&mut self, value: Value, offset: usize) {
        self.code.ins().store(MemFlagsData::trusted(), value, self.frame, offset as i32);
    }

    /// The value at position `at` of the list that a field of the frame points to.
    pub(super) fn load_uniform(&mut self, ty: Type, list: usize, at: usize) -> Vectors {
        let (list, ty) = (self.fixed_field(I64, list), vector_type(ty));
        let value =
            self.code.ins().load(ty.lane_type(), fixed(), list, (at * size_of::<u64>()) as i32);
        Vectors::one(self.code.ins().splat(ty, value))
    }

    pub(super) fn load_vectors(&mut self, ty: ir::Type, base: Value, offset: usize) -> Vectors {
        let flags = MemFlagsData::new().with_notrap();
        (0..self.vectors)
            .map(|at| self.code.ins().load(ty, flags, base, (offset + at * VECTOR_BYTES) as i32))
            .collect()
    }

    pub(super) fn store_vectors(
        &mut self,
        values: impl Iterator<Item = Value>,
        base: Value,
        offset: usize,
    ) {
        for (at, value) in values.enumerate() {
            self.code.ins().store(
                MemFlagsData::trusted(),
                value,
                base,
                (offset + at * VECTOR_BYTES) as i32,
            );
        }
    }
}

fn fixed() -> MemFlagsData {
    MemFlagsData::trusted().with_readonly().with_can_move()
}
