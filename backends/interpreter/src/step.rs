//! The dispatch loop, which runs one frame until it calls, returns or must poll.

use std::sync::atomic::Ordering::Relaxed;

use gfxc_ir::drawing::Image;
use gfxc_ir::program::BinaryOp::{self, Add, Mul, Sub};
use gfxc_ir::program::{FunctionId, HostId, Program, TrapId, Type};
use gfxc_ir::runtime::{Machine, Runtime, Stop, Value, dynamic, scalar};

use crate::bytecode::{Code, Instr, Slot, Three};
use crate::tiering::SAMPLE;

/// Why [`Executor::run_frame`] came back.
pub enum Transfer<'code> {
    Call {
        function: FunctionId,
        arguments: &'code [Slot],
        result: Option<Slot>,
    },
    Return(Option<Slot>),
    Poll,
    /// A sample is due at this hot spot, or it has native code.
    Enter(u32),
}

/// The slots from the start of one frame on.
pub struct Registers<'a> {
    pub scalars: &'a mut [u64],
    pub values: &'a mut [Value],
}

impl Registers<'_> {
    /// The dynamic form of any slot.
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Value {
        match slot.ty {
            Type::Dyn(_) => self.value(slot.index),
            ty => scalar::to_value(ty, self.scalar(slot.index)),
        }
    }

    /// Writes a dynamic value to any slot.
    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Value) {
        match slot.ty {
            Type::Dyn(_) => self.set_value(slot.index, value),
            ty => self.set_scalar(slot.index, scalar::from_value(ty, value)),
        }
    }

    #[inline(always)]
    fn scalar(&self, slot: u32) -> u64 {
        self.scalars[slot as usize]
    }

    #[inline(always)]
    fn set_scalar(&mut self, slot: u32, bits: impl Into<u64>) {
        self.scalars[slot as usize] = bits.into();
    }

    #[inline(always)]
    fn value(&self, slot: u32) -> Value {
        self.values[slot as usize]
    }

    #[inline(always)]
    fn set_value(&mut self, slot: u32, value: Value) {
        self.values[slot as usize] = value;
    }

    #[inline(always)]
    fn binary(&mut self, op: BinaryOp, ty: Type, [result, left, right]: Three) {
        self.set_scalar(result, scalar::binary(op, ty, self.scalar(left), self.scalar(right)));
    }

    #[inline(always)]
    fn gather<'list>(&self, slots: &[Slot], list: &'list mut Vec<Value>) -> &'list [Value] {
        list.clear();
        list.extend(slots.iter().map(|&slot| self.get(slot)));
        list
    }
}

/// All that instructions touch, apart from their frame.
pub struct Executor<'a, 'host> {
    pub program: &'a Program,
    pub runtime: &'a mut dyn Runtime,
    pub machine: &'a mut Machine<'host>,
    /// Room to gather operands in.
    pub list: Vec<Value>,
    /// How many instructions have been counted since the last sample.
    pub count: u64,
}

impl Executor<'_, '_> {
    /// Runs from `next`, and leaves it just past the last instruction that was started.
    #[inline(always)]
    pub fn run_frame<'code>(
        &mut self,
        code: &'code Code,
        next: &mut usize,
        mut r: Registers,
    ) -> Result<Transfer<'code>, Stop> {
        let instructions = code.instructions.as_slice();
        loop {
            let instruction = &instructions[*next];
            *next += 1;
            let mut branch = |holds: bool, [then, otherwise]: [u32; 2]| {
                *next = if holds { then } else { otherwise } as usize;
            };
            match *instruction {
                Instr::Const(result, bits) => r.set_scalar(result, bits),
                Instr::Copy(result, operand) => r.set_scalar(result, r.scalar(operand)),
                Instr::Convert { result, operand, from, to } => {
                    r.set_scalar(result, scalar::convert(from, to, r.scalar(operand)));
                }
                Instr::Unary { result, operand, op, ty } => {
                    r.set_scalar(result, scalar::unary(op, ty, r.scalar(operand)));
                }
                Instr::Binary(op, ty, slots) => r.binary(op, ty, slots),
                Instr::AddI32(slots) => r.binary(Add, Type::I32, slots),
                Instr::SubI32(slots) => r.binary(Sub, Type::I32, slots),
                Instr::MulI32(slots) => r.binary(Mul, Type::I32, slots),
                Instr::AddI64(slots) => r.binary(Add, Type::I64, slots),
                Instr::SubI64(slots) => r.binary(Sub, Type::I64, slots),
                Instr::MulI64(slots) => r.binary(Mul, Type::I64, slots),
                Instr::AddF32(slots) => r.binary(Add, Type::F32, slots),
                Instr::SubF32(slots) => r.binary(Sub, Type::F32, slots),
                Instr::MulF32(slots) => r.binary(Mul, Type::F32, slots),
                Instr::AddF64(slots) => r.binary(Add, Type::F64, slots),
                Instr::SubF64(slots) => r.binary(Sub, Type::F64, slots),
                Instr::MulF64(slots) => r.binary(Mul, Type::F64, slots),
                Instr::Select { result, condition, then, otherwise } => {
                    let chosen = if r.scalar(condition) != 0 { then } else { otherwise };
                    r.set_scalar(result, r.scalar(chosen));
                }
                Instr::LoadGlobal(result, id) => r.set(result, self.machine.globals[id.index()]),
                Instr::StoreGlobal(id, operand) => {
                    self.machine.globals[id.index()] = r.get(operand)
                }
                Instr::TrapIf(condition, trap) if r.scalar(condition) != 0 => {
                    return Err(raise(self.program, trap));
                }
                Instr::TrapIf(..) => {}

                Instr::SurfaceWidth(result, trap) => {
                    r.set_scalar(result, self.surface(trap)?.width)
                }
                Instr::SurfaceHeight(result, trap) => {
                    r.set_scalar(result, self.surface(trap)?.height)
                }
                Instr::LoadPixel([result, x, y], trap) => {
                    let surface = self.surface(trap)?;
                    let offset = surface.offset(r.scalar(x) as i32, r.scalar(y) as i32);
                    let pixel = offset.map_or(0, |offset| surface.pixels[offset]);
                    r.set_scalar(result, i64::from(pixel as i32) as u64);
                }
                Instr::LoadBackdrop([result, x, y], trap) => {
                    let image = self.machine.backdrop.as_ref();
                    let image = image.ok_or_else(|| raise(self.program, trap))?;
                    let offset = image.offset(r.scalar(x) as i32, r.scalar(y) as i32);
                    let pixel = offset.map_or(0, |offset| image.pixels[offset]);
                    r.set_scalar(result, i64::from(pixel as i32) as u64);
                }
                Instr::StorePixel([x, y, pixel], trap) => {
                    let surface = self.surface(trap)?;
                    if let Some(offset) = surface.offset(r.scalar(x) as i32, r.scalar(y) as i32) {
                        surface.pixels[offset] = r.scalar(pixel) as u32;
                    }
                }

                Instr::ConstValue(result, value) => r.set_value(result, value),
                Instr::ToValue(result, operand) => r.set_value(result, r.get(operand)),
                Instr::FromValue(result, operand) => r.set(result, r.value(operand)),
                Instr::Truthy(result, operand) => {
                    r.set_scalar(result, r.value(operand).is_truthy())
                }
                Instr::HasKind(result, operand, kinds) => {
                    r.set_scalar(result, kinds.contains(r.value(operand).kind()));
                }
                Instr::Negate(result, operand) => {
                    r.set_value(result, dynamic::negate(r.value(operand))?)
                }
                Instr::Arithmetic(op, [result, a, b]) => {
                    let value =
                        dynamic::binary(op, r.value(a), r.value(b), &mut self.machine.heap)?;
                    r.set_value(result, value);
                }
                Instr::Compare(op, [result, a, b]) => {
                    let value =
                        dynamic::binary(op, r.value(a), r.value(b), &mut self.machine.heap)?;
                    r.set_scalar(result, value.is_truthy());
                }
                Instr::Require(result, operand, trap) => match r.value(operand) {
                    Value::Unset => return Err(raise(self.program, trap)),
                    value => r.set_value(result, value),
                },
                Instr::NewArray(result, ref elements) => {
                    let elements = r.gather(elements, &mut self.list);
                    r.set_value(result, self.machine.heap.new_array(elements)?);
                }
                Instr::NewHash(result, ref entries) => {
                    let entries = r.gather(entries, &mut self.list);
                    r.set_value(result, self.machine.heap.new_hash(entries)?);
                }
                Instr::GetIndex([result, target, index]) => {
                    let heap = &mut self.machine.heap;
                    r.set_value(result, dynamic::get_index(r.value(target), r.value(index), heap)?);
                }
                Instr::SetIndex(slots) => {
                    let [target, index, value] = slots.map(|slot| r.value(slot));
                    dynamic::set_index(target, index, value, &mut self.machine.heap)?;
                }
                Instr::ArrayLength(result, array) => {
                    let length =
                        r.value(array).handle().map_or(0, |array| self.machine.heap.len(array));
                    r.set_scalar(result, length as u64);
                }
                Instr::Append([result, array, element]) => {
                    if let Some(array) = r.value(array).handle() {
                        r.set_value(result, self.machine.heap.append(array, r.value(element))?);
                    }
                }
                Instr::NewCell(result, value) => {
                    r.set_value(result, self.machine.heap.new_cell(r.value(value))?);
                }
                Instr::NewClosure(result, function, ref captures) => {
                    let captures = r.gather(captures, &mut self.list);
                    r.set_value(result, self.machine.heap.new_closure(function, captures)?);
                }
                Instr::InBounds([result, index, length]) => {
                    r.set_scalar(result, r.scalar(index) < r.scalar(length));
                }
                Instr::Storage(result, array) => {
                    if let Value::Array(array) = r.value(array) {
                        r.set_scalar(result, self.machine.heap.storage(array)? as u64);
                    }
                }
                Instr::LoadElement([result, storage, index]) => {
                    let (storage, index) = (r.scalar(storage) as usize, r.scalar(index) as usize);
                    r.set_value(result, self.machine.heap.element(storage, index));
                }
                Instr::LoadField { result, record, position } => {
                    if let Value::Hash(record) = r.value(record) {
                        r.set_value(result, self.machine.heap.field(record, position as usize));
                    }
                }
                Instr::StoreField { record, position, value } => {
                    if let Value::Hash(record) = r.value(record) {
                        self.machine.heap.set_field(record, position as usize, r.value(value));
                    }
                }
                Instr::LoadCapture { result, holder, index } => {
                    if let Some(holder) = r.value(holder).handle() {
                        r.set_value(result, self.machine.heap.capture(holder, index as usize));
                    }
                }
                Instr::StoreCell { cell, value } => {
                    if let Value::Cell(cell) = r.value(cell) {
                        self.machine.heap.set_cell(cell, r.value(value));
                    }
                }

                Instr::Call { result, function, ref arguments } => {
                    return Ok(Transfer::Call { function, arguments, result });
                }
                Instr::CallHost { result, function, ref arguments } => {
                    self.machine.span = code.origins[*next - 1].span;
                    self.call_host(function, arguments, result, &mut r)?;
                }
                Instr::CallValue { result, ref operands } => match r.get(operands[0]) {
                    Value::Builtin(function) => {
                        self.machine.span = code.origins[*next - 1].span;
                        self.call_host(function, &operands[1..], result, &mut r)?;
                    }
                    callee => {
                        let (program, heap) = (self.program, &self.machine.heap);
                        let function = dynamic::callee(callee, operands.len() - 1, program, heap)?;
                        return Ok(Transfer::Call { function, arguments: operands, result });
                    }
                },
                Instr::Poll => {
                    if self.is_signalled() {
                        return Ok(Transfer::Poll);
                    }
                }
                Instr::Count(instructions) => self.count += u64::from(instructions),
                Instr::Enter(spot) => {
                    if self.count >= SAMPLE || code.hot_spots[spot as usize].is_compiled() {
                        return Ok(Transfer::Enter(spot));
                    }
                }
                Instr::Jump(target) => *next = target as usize,
                Instr::Branch(condition, targets) => branch(r.scalar(condition) != 0, targets),
                Instr::BranchOnInts(test, operands, targets) => {
                    let [left, right] = operands.map(|slot| r.scalar(slot) as i64);
                    branch(test.holds(left.partial_cmp(&right)), targets);
                }
                Instr::BranchOnFloats(test, operands, targets) => {
                    let [left, right] = operands.map(|slot| f64::from_bits(r.scalar(slot)));
                    branch(test.holds(left.partial_cmp(&right)), targets);
                }
                Instr::Return(value) => return Ok(Transfer::Return(value)),
            }
        }
    }

    #[inline(always)]
    pub fn is_signalled(&mut self) -> bool {
        // In WebAssembly no other thread can signal, so the host gets regular turns to do so.
        // Nothing is sampled there, which leaves `count` free.
        if cfg!(target_family = "wasm") {
            self.count += 1;
            if self.count.is_multiple_of(256) {
                return true;
            }
        }
        self.machine.control.signals().load(Relaxed) != 0
    }

    #[inline(always)]
    fn call_host(
        &mut self,
        function: HostId,
        arguments: &[Slot],
        result: Option<Slot>,
        r: &mut Registers,
    ) -> Result<(), Stop> {
        let value =
            self.runtime.call(function, r.gather(arguments, &mut self.list), self.machine)?;
        result.inspect(|&slot| r.set(slot, value));
        Ok(())
    }

    #[inline(always)]
    fn surface(&mut self, trap: TrapId) -> Result<&mut Image, Stop> {
        self.machine.surface.as_mut().ok_or_else(|| raise(self.program, trap))
    }
}

#[cold]
fn raise(program: &Program, trap: TrapId) -> Stop {
    program.traps[trap.index()].clone().into()
}
