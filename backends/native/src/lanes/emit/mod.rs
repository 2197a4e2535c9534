//! Translates a function to Cranelift's IR for all lanes at once, in the order of its [`Schedule`].
//!
//! Every function takes the thread's [`Frame`], the call depth that is left and a mask, and gives
//! an [`Abort`] or zero before its result.

mod arithmetic;
mod calls;
mod division;
mod pixels;
mod vectors;

use std::collections::BTreeMap;
use std::mem::offset_of;
use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, Function, FunctionId, Instruction, Op, Program, Reg, Terminator,
    Type, Usage,
};
use gfxc_ir::source::Span;

use super::Lanes;
use super::frame::{Abort, Frame};
use super::schedule::Schedule;
pub use arithmetic::supports;
use vectors::{Vectors, vector_count, vector_type};

/// What the functions of one kernel share.
pub struct Linkage<'a> {
    pub program: &'a Program,
    /// How many vectors are interleaved.
    pub vectors: usize,
    pub callees: BTreeMap<FunctionId, FuncId>,
    /// The span of each pixel load so far.
    pub loads: &'a mut Vec<Span>,
}

pub fn signature(function: &Function, count: usize) -> Signature {
    let vectors = |&ty: &Type| std::iter::repeat_n(vector_type(ty), vector_count(ty, count));
    let parameters =
        [Type::Bool].iter().chain(&function.registers[..function.parameters]).flat_map(vectors);
    Signature {
        params: [I64, I32].into_iter().chain(parameters).map(AbiParam::new).collect(),
        returns: [I32]
            .into_iter()
            .chain(function.result.iter().flat_map(vectors))
            .map(AbiParam::new)
            .collect(),
        call_conv: CallConv::Tail,
    }
}

/// The kernel itself is called from Rust, and finds all else in the frame.
pub fn entry_signature(module: &JITModule) -> Signature {
    Signature {
        params: vec![AbiParam::new(I64)],
        returns: vec![AbiParam::new(I32)],
        ..module.make_signature()
    }
}

/// `function` has one return, in its last block. For the kernel itself, `carried` is how many of
/// its parameters differ from lane to lane.
pub fn function(
    function: &Function,
    carried: Option<usize>,
    output: &mut ir::Function,
    builder: &mut FunctionBuilderContext,
    module: &mut JITModule,
    linkage: &mut Linkage,
) -> Option<()> {
    let schedule = Schedule::new(function, carried.unwrap_or(function.parameters))?;
    let mut code = FunctionBuilder::new(output, builder);
    let entry = code.create_block();
    code.append_block_params_for_function_params(entry);
    code.switch_to_block(entry);
    code.seal_block(entry);
    let parameters = code.block_params(entry).to_vec();
    let (frame, flags) = (parameters[0], MemFlagsData::trusted());
    let depth = match carried {
        Some(_) => code.ins().load(I32, flags, frame, offset_of!(Frame, depth) as i32),
        None => parameters[1],
    };
    let (vectors, fuel) = (linkage.vectors, code.declare_var(I32));
    let mut declare =
        |ty: Type, count| (0..count).map(|_| code.declare_var(vector_type(ty))).collect::<Vec<_>>();
    let registers = ((0..).map(Reg).zip(&function.registers))
        .map(|(reg, &ty)| {
            declare(ty, if schedule.is_uniform(reg) { 1 } else { vector_count(ty, vectors) })
        })
        .collect();
    let waiting = schedule.regions.iter().map(|_| declare(Type::Bool, vectors)).collect();
    let no_lanes = vectors::splat_bits(&mut code, I32X4, 0);
    let abort = code.create_block();
    code.append_block_param(abort, I32);
    code.set_cold_block(abort);
    let usage = Usage::new(function);
    let schedule = &schedule;
    let mut emitter = Emitter {
        code,
        module,
        linkage,
        function,
        usage,
        schedule,
        vectors,
        frame,
        depth,
        fuel,
        registers,
        waiting,
        no_lanes,
        abort,
    };
    let mask = match carried {
        Some(carried) => emitter.load_inputs(carried),
        None => emitter.take_parameters(&parameters[2..]),
    };
    emitter.load_fuel();
    emitter.spend_fuel(0..schedule.regions.len());
    emitter.region(0, &mask);
    emitter.finish(carried.is_some());
    Some(())
}

struct Emitter<'a, 'l> {
    code: FunctionBuilder<'a>,
    module: &'a mut JITModule,
    linkage: &'a mut Linkage<'l>,
    function: &'a Function,
    usage: Usage,
    schedule: &'a Schedule,
    vectors: usize,
    frame: Value,
    depth: Value,
    /// It is in the frame only while a call is made or left.
    fuel: Variable,
    registers: Vec<Vec<Variable>>,
    /// For each position of the schedule, the mask of the lanes that wait there.
    waiting: Vec<Vec<Variable>>,
    no_lanes: Value,
    /// Returns the status that it is given.
    abort: ir::Block,
}

impl Emitter<'_, '_> {
    /// Gives the mask of all lanes.
    fn load_inputs(&mut self, carried: usize) -> Vectors {
        for (at, &ty) in self.function.registers[..self.function.parameters].iter().enumerate() {
            let value = if at < carried {
                let base = self.fixed_field(I64, offset_of!(Frame, carried));
                self.load_vectors(vector_type(ty), base, at * size_of::<Lanes>())
            } else {
                self.load_uniform(ty, offset_of!(Frame, inputs), at)
            };
            self.define(&self.registers[at].clone(), &value);
        }
        Vectors::one(vectors::splat_bits(&mut self.code, I32X4, u64::MAX))
    }

    /// Gives the caller's mask.
    fn take_parameters(&mut self, values: &[Value]) -> Vectors {
        let mut values = values.iter().copied();
        let mask = values.by_ref().take(self.vectors).collect();
        for variables in &self.registers[..self.function.parameters] {
            variables
                .iter()
                .zip(&mut values)
                .for_each(|(&variable, value)| self.code.def_var(variable, value));
        }
        mask
    }

    fn finish(mut self, is_entry: bool) {
        self.store_fuel();
        let result = self.function.blocks.last().and_then(|block| block.terminator.operand());
        let mut values = vec![self.code.ins().iconst(I32, 0)];
        if let Some(reg) = result {
            let result = self.read(reg);
            if is_entry {
                let bits = self.lane_bits(&result);
                self.set_field(bits, offset_of!(Frame, completed));
            } else {
                values
                    .extend(result.spread(vector_count(self.function.type_of(reg), self.vectors)));
            }
        }
        self.code.ins().return_(&values);

        self.code.switch_to_block(self.abort);
        let mut values = self.code.block_params(self.abort).to_vec();
        let rest = self.code.func.signature.returns[1..].to_vec();
        values.extend(
            rest.iter().map(|each| vectors::splat_bits(&mut self.code, each.value_type, 0)),
        );
        self.code.ins().return_(&values);
        self.code.seal_all_blocks();
        self.code.finalize(self.module.target_config());
    }

    /// Emits the region at `position` for the lanes of `mask`.
    fn region(&mut self, position: usize, mask: &Vectors) {
        let region = &self.schedule.regions[position];
        self.clear_waiting(region.loop_end.unwrap_or(position + 1)..region.end);
        let Some(loop_end) = region.loop_end else {
            self.block(position, mask);
            return self.children(position + 1..region.end, mask);
        };
        let (header, again, done) =
            (self.code.create_block(), self.code.create_block(), self.code.create_block());
        let waiting = self.waiting[position].clone();
        self.define(&waiting, mask);
        self.code.ins().jump(header, &[]);
        self.code.switch_to_block(header);
        let active = self.values(&waiting);
        self.define(&waiting, &Vectors::one(self.no_lanes));
        self.clear_waiting(position + 1..loop_end);
        self.block(position, &active);
        self.children(position + 1..loop_end, &active);

        let staying = self.values(&waiting);
        self.branch_on_any(&staying, again, done);
        self.enter(again);
        self.spend_fuel(position..loop_end);
        self.code.ins().jump(header, &[]);
        self.code.seal_block(header);
        self.enter(done);
        self.children(loop_end..region.end, mask);
    }

    fn clear_waiting(&mut self, positions: Range<usize>) {
        for position in self.schedule.siblings(positions) {
            self.define(&self.waiting[position].clone(), &Vectors::one(self.no_lanes));
        }
    }

    fn children(&mut self, positions: Range<usize>, parent_mask: &Vectors) {
        for position in self.schedule.siblings(positions) {
            let region = &self.schedule.regions[position];
            let mask = match region.reconverges {
                true => parent_mask.clone(),
                false => self.values(&self.waiting[position].clone()),
            };
            if region.is_guarded {
                self.guarded_region(position, &mask)
            } else {
                self.region(position, &mask)
            }
        }
    }

    fn guarded_region(&mut self, position: usize, mask: &Vectors) {
        let (run, skip, join) =
            (self.code.create_block(), self.code.create_block(), self.code.create_block());
        self.branch_on_any(mask, run, skip);
        self.enter(run);
        self.region(position, mask);
        self.code.ins().jump(join, &[]);

        // No lane needs the old values of these, and keeping them would tie up registers.
        self.enter(skip);
        let regions = &self.schedule.regions[position..self.schedule.regions[position].end];
        let code =
            regions.iter().flat_map(|each| &self.function.blocks[each.block.index()].instructions);
        for reg in code.filter_map(|each| each.result) {
            if !self.usage.is_temporary(reg) && !self.schedule.is_protected(reg, position) {
                let zero =
                    vectors::splat_bits(&mut self.code, vector_type(self.function.type_of(reg)), 0);
                self.define(&self.registers[reg.index()].clone(), &Vectors::one(zero));
            }
        }
        self.code.ins().jump(join, &[]);
        self.enter(join);
    }

    fn block(&mut self, position: usize, mask: &Vectors) {
        let block = &self.function.blocks[self.schedule.regions[position].block.index()];
        for instruction in &block.instructions {
            if self.masked_addition(instruction, position, mask) {
                continue;
            }
            if let Some((mut value, reg)) =
                self.instruction(instruction, mask).zip(instruction.result)
            {
                if self.schedule.is_protected(reg, position) {
                    let old = self.values(&self.registers[reg.index()].clone());
                    value = self.blend(mask, &value, &old);
                }
                self.define(&self.registers[reg.index()].clone(), &value);
            }
        }
        match block.terminator {
            Terminator::Jump(target) => self.send(mask, position, target),
            Terminator::Branch { condition, then, otherwise } => {
                let condition = self.read(condition);
                let taken = self.zip(mask, &condition, |code, mask, condition| {
                    code.ins().band(mask, condition)
                });
                let rest = self.zip(mask, &condition, |code, mask, condition| {
                    code.ins().band_not(mask, condition)
                });
                self.send(&taken, position, then);
                self.send(&rest, position, otherwise);
            }
            Terminator::Return(_) | Terminator::Unreachable => {}
        }
    }

    /// Emits a masked `n += k` on ints, if that is the instruction, without the cost of a blend.
    fn masked_addition(
        &mut self,
        instruction: &Instruction,
        position: usize,
        mask: &Vectors,
    ) -> bool {
        let Op::Binary(BinaryOp::Add, reg, amount) = instruction.op else { return false };
        let fits = instruction.result == Some(reg)
            && self.function.type_of(reg) == Type::I32
            && self.schedule.is_protected(reg, position);
        if fits {
            let old = self.read(reg);
            let sum = if self.usage.constant(amount) == Some(Constant::I32(1)) {
                self.zip(&old, mask, |code, old, minus_one| code.ins().isub(old, minus_one))
            } else {
                let amount = self.read(amount);
                let amount =
                    self.zip(&amount, mask, |code, amount, mask| code.ins().band(amount, mask));
                self.zip(&old, &amount, |code, old, amount| code.ins().iadd(old, amount))
            };
            self.define(&self.registers[reg.index()].clone(), &sum);
        }
        fits
    }

    /// Adds lanes to those that wait at `target`, unless its mask is known without them.
    fn send(&mut self, lanes: &Vectors, from: usize, target: BlockId) {
        let position = self.schedule.position(target);
        let is_back_edge = position <= from;
        if self.schedule.regions[position].reconverges && !is_back_edge {
            return;
        }
        let (variables, no_lanes) = (self.waiting[position].clone(), self.no_lanes);
        let waiting = self.values(&variables);
        let all =
            self.zip(
                &waiting,
                lanes,
                |code, old, new| if old == no_lanes { new } else { code.ins().bor(old, new) },
            );
        self.define(&variables, &all);
    }

    fn instruction(&mut self, instruction: &Instruction, mask: &Vectors) -> Option<Vectors> {
        let mut operands = Vec::new();
        instruction.op.for_each_operand(|reg| operands.push(self.read(reg)));
        match instruction.op {
            Op::Poll => None,
            Op::Call(callee, _) => self.call(callee, &operands, mask),
            Op::TrapIf(..) => {
                let trapping = self.zip(mask, &operands[0], |code, mask, condition| {
                    code.ins().band(mask, condition)
                });
                let any = self.any(&trapping);
                self.abort_if(any, Abort::Trap);
                None
            }
            Op::LoadGlobal(id) => {
                let ty = self.linkage.program.globals[id.index()].ty;
                Some(self.load_uniform(ty, offset_of!(Frame, globals), id.index()))
            }
            Op::SurfaceWidth(_)
            | Op::SurfaceHeight(_)
            | Op::LoadPixel { .. }
            | Op::StorePixel { .. }
            | Op::LoadBackdrop { .. } => self.pixel_operation(instruction, &operands, mask),
            _ => self.arithmetic(instruction, &operands, mask),
        }
    }

    fn branch_on_any(&mut self, mask: &Vectors, some: ir::Block, none: ir::Block) {
        let any = self.any(mask);
        // Cranelift lays the second target out next, and its register allocator judges by the layout
        // what is in a loop.
        let is_empty = self.code.ins().icmp_imm_u(IntCC::Equal, any, 0);
        self.code.ins().brif(is_empty, none, &[], some, &[]);
    }

    fn enter(&mut self, block: ir::Block) {
        self.code.switch_to_block(block);
        self.code.seal_block(block);
    }

    fn read(&mut self, reg: Reg) -> Vectors {
        match self.usage.constant(reg) {
            Some(constant) => self.constant(constant),
            None => self.values(&self.registers[reg.index()].clone()),
        }
    }

    fn values(&mut self, variables: &[Variable]) -> Vectors {
        variables.iter().map(|&variable| self.code.use_var(variable)).collect()
    }

    fn define(&mut self, variables: &[Variable], value: &Vectors) {
        variables
            .iter()
            .zip(value.spread(variables.len()))
            .for_each(|(&variable, value)| self.code.def_var(variable, value));
    }
}
