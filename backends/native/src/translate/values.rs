//! How values of the program IR are held in Cranelift's.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, Block, InstBuilder, MemFlagsData, Value, types};
use gfxc_ir::program::{Constant, Kinds, Type};
use gfxc_ir::runtime::{self, Handle, scalar};

use super::emitter::{Emitter, Region};

pub const VALUE_SIZE: usize = size_of::<runtime::Value>();
pub const PAYLOAD: usize = size_of::<u64>();

/// A value. A dynamic one that can only be an int, a float or a bool is held as that type, and one
/// of any single kind has no tag.
#[derive(Clone, Copy)]
pub struct Operand {
    /// Always [`Type::unboxed`].
    pub ty: Type,
    pub bits: Value,
    pub tag: Option<Value>,
    /// Whether the IR has it as a dynamic value, which changes what an operation on it means.
    pub is_dynamic: bool,
    pub constant: Option<Constant>,
}

impl Operand {
    pub fn typed(ty: Type, bits: Value) -> Self {
        Self { ty, bits, tag: None, is_dynamic: false, constant: None }
    }

    pub fn bool(bits: Value) -> Self {
        Self::typed(Type::Bool, bits)
    }

    /// From one value for each of [`parts`].
    pub fn from_parts(ty: Type, values: &[Value]) -> Self {
        Self { tag: values.get(1).copied(), ..Self::typed(ty.unboxed(), values[0]) }
    }

    pub fn may_be(self, kinds: Kinds) -> bool {
        self.ty.kinds().intersects(kinds)
    }
}

/// The machine types that hold a `ty`: its bits, and then its tag if it needs one.
pub fn parts(ty: Type) -> &'static [ir::Type] {
    match ty.unboxed() {
        Type::I32 => &[types::I32],
        Type::F32 => &[types::F32],
        Type::F64 => &[types::F64],
        Type::Bool => &[types::I8],
        Type::Dyn(kinds) if kinds.tag().is_none() => &[types::I64, types::I64],
        Type::I64 | Type::Dyn(_) => &[types::I64],
    }
}

/// Where paths that each give a value of one type meet.
#[derive(Clone, Copy)]
pub struct Join {
    block: Block,
    ty: Type,
}

impl Emitter<'_> {
    pub fn constant(&mut self, constant: Constant) -> Operand {
        let value = (self.links.constants)(constant);
        let ty = if constant.ty().is_dyn() { Type::Dyn(value.kind()) } else { constant.ty() };
        let bits = match constant {
            Constant::F32(value) => self.code.ins().f32const(value),
            Constant::F64(value) => self.code.ins().f64const(value),
            Constant::Builtin(host) => self.number(types::I64, host.0.into()),
            _ => {
                let bits = value.handle().map_or(scalar::from_constant(constant), Handle::to_bits);
                self.number(parts(ty)[0], bits as i64)
            }
        };
        Operand { constant: Some(constant), ..Operand::typed(ty, bits) }
    }

    pub fn tag(&mut self, value: Operand) -> Value {
        value
            .tag
            .unwrap_or_else(|| self.number(types::I64, value.ty.kinds().tag().unwrap_or(0).into()))
    }

    /// The second word of the value's dynamic form.
    pub fn payload(&mut self, value: Operand) -> Value {
        match value.ty {
            Type::I32 | Type::Bool => self.convert(value, Type::I64).bits,
            Type::F32 | Type::F64 => {
                let float = self.convert(value, Type::F64).bits;
                self.code.ins().bitcast(types::I64, MemFlagsData::new(), float)
            }
            Type::I64 | Type::Dyn(_) => value.bits,
        }
    }

    /// A value that is known to be of one kind, as such.
    pub fn assume(&mut self, value: Operand, kind: Kinds) -> Operand {
        let ty = Type::Dyn(kind).unboxed();
        if !value.ty.is_dyn() {
            return value;
        }
        let bits = match ty {
            Type::F64 => self.code.ins().bitcast(types::F64, MemFlagsData::new(), value.bits),
            // Rust leaves the rest of a bool's payload undefined.
            Type::Bool => self.code.ins().ireduce(types::I8, value.bits),
            _ => value.bits,
        };
        Operand::typed(ty, bits)
    }

    /// See [`Op::Convert`](gfxc_ir::program::Op::Convert).
    pub fn convert(&mut self, value: Operand, to: Type) -> Operand {
        match (value.ty, to.unboxed()) {
            (from, unboxed) if from == unboxed => value,
            (_, Type::Dyn(kinds)) => {
                let tag = kinds.tag().is_none().then(|| self.tag(value));
                Operand { tag, ..Operand::typed(to, self.payload(value)) }
            }
            (Type::Dyn(_), Type::Bool) => self.assume(value, Kinds::BOOL),
            (Type::Dyn(kinds), unboxed) if !to.is_dyn() && kinds.contains(Kinds::NUMBER) => {
                let (join, not_float) = (self.join(unboxed), self.code.create_block());
                let float = self.require_kind(value, Kinds::FLOAT, not_float);
                self.arrive(join, float);
                self.enter(not_float);
                let int = self.assume(value, Kinds::INT);
                self.arrive(join, int);
                self.meet(join)
            }
            (Type::Dyn(kinds), unboxed) => {
                let is_float =
                    if to.is_dyn() { unboxed.is_float() } else { kinds.contains(Kinds::FLOAT) };
                let number = self.assume(value, if is_float { Kinds::FLOAT } else { Kinds::INT });
                self.convert(number, unboxed)
            }
            (_, unboxed) => self.convert_number(value, unboxed),
        }
    }

    fn convert_number(&mut self, value: Operand, to: Type) -> Operand {
        let (target, x) = (parts(to)[0], value.bits);
        let bits = match (value.ty, to) {
            (Type::Bool, Type::F32 | Type::F64) => {
                let int = self.code.ins().uextend(types::I32, x);
                self.code.ins().fcvt_from_sint(target, int)
            }
            (Type::Bool, _) => self.code.ins().uextend(target, x),
            (Type::F32, Type::F64) => self.code.ins().fpromote(target, x),
            (Type::F64, Type::F32) => self.code.ins().fdemote(target, x),
            // Only on a path that never runs is a number taken for a bool.
            (_, Type::Bool) => self.number(target, 0),
            (Type::F32 | Type::F64, _) => self.code.ins().fcvt_to_sint_sat(target, x),
            (_, Type::F32 | Type::F64) => self.code.ins().fcvt_from_sint(target, x),
            (Type::I32, _) => self.code.ins().sextend(target, x),
            _ => self.code.ins().ireduce(target, x),
        };
        Operand::typed(to, bits)
    }

    /// One value for each of the [`parts`] of `ty`.
    pub fn split(&mut self, value: Operand, ty: Type) -> Vec<Value> {
        let value = self.convert(value, ty);
        std::iter::once(value.bits).chain(value.tag).collect()
    }

    pub fn has_kind(&mut self, value: Operand, kinds: Kinds) -> Value {
        let possible = value.ty.kinds();
        let (accepted, refused) = (possible & kinds, possible - kinds);
        let tag = self.tag(value);
        match (accepted.tag(), refused.tag()) {
            _ if accepted.is_empty() || refused.is_empty() => {
                self.number(types::I8, refused.is_empty().into())
            }
            (Some(only), _) => self.code.ins().icmp_imm_u(IntCC::Equal, tag, i64::from(only)),
            (_, Some(only)) => self.code.ins().icmp_imm_u(IntCC::NotEqual, tag, i64::from(only)),
            _ => {
                let set = self.number(types::I32, accepted.bits().into());
                let shifted = self.code.ins().ushr(set, tag);
                let bit = self.code.ins().band_imm_u(shifted, 1);
                self.code.ins().icmp_imm_u(IntCC::NotEqual, bit, 0)
            }
        }
    }

    /// Goes on only if the value is of one kind, and gives it as such.
    pub fn require_kind(&mut self, value: Operand, kind: Kinds, otherwise: Block) -> Operand {
        if value.ty.kinds() != kind {
            let fits = self.has_kind(value, kind);
            self.require(fits, otherwise);
        }
        self.assume(value, kind)
    }

    /// Loads a dynamic value in memory that is known to fit `ty`.
    pub fn load_value(&mut self, ty: Type, region: Region, base: Value, offset: usize) -> Operand {
        let stored = Type::Dyn(ty.kinds());
        let places = parts(stored).iter().zip([offset + PAYLOAD, offset]);
        let values: Vec<_> =
            places.map(|(&part, offset)| self.load(part, region, base, offset)).collect();
        self.convert(Operand::from_parts(stored, &values), ty)
    }

    /// Stores a value's dynamic form.
    pub fn store_value(&mut self, value: Operand, region: Region, base: Value, offset: usize) {
        let tag = self.tag(value);
        self.store(tag, region, base, offset);
        self.store_payload(value, region, base, offset);
    }

    /// [`Self::store_value`] where the tag is in place.
    pub fn store_payload(&mut self, value: Operand, region: Region, base: Value, offset: usize) {
        let payload = if value.ty == Type::F64 { value.bits } else { self.payload(value) };
        self.store(payload, region, base, offset + PAYLOAD);
    }

    pub fn join(&mut self, ty: Type) -> Join {
        let block = self.code.create_block();
        parts(ty).iter().for_each(|&part| _ = self.code.append_block_param(block, part));
        Join { block, ty }
    }

    /// Ends the current path.
    pub fn arrive(&mut self, join: Join, value: Operand) {
        let values = self.split(value, join.ty);
        self.jump(join.block, &values);
    }

    /// Goes on after every path has arrived.
    pub fn meet(&mut self, join: Join) -> Operand {
        self.enter(join.block);
        Operand::from_parts(join.ty, &self.parameters())
    }
}
