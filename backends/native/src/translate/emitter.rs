//! Cranelift's builder, with the memory accesses and control flow that every translation uses.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    AliasRegion, AliasRegionData, Block, BlockArg, FuncRef, InstBuilder, MemFlagsData, Type, Value,
    types,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};

use crate::compile::Links;

/// Cranelift's time grows with the square of the number of jumps to one block.
const JUMPS_TO_ONE_FAILURE: usize = 128;

/// Kinds of memory that never overlap, so that a store to one leaves loads from the others valid.
#[derive(Clone, Copy)]
pub enum Region {
    Fields,
    Operands,
    Globals,
    Pixels,
    /// The fields of the heap's cells, and tables.
    Headers,
    /// The values inside objects.
    Contents,
    Roots,
}

pub struct Emitter<'a> {
    pub code: FunctionBuilder<'a>,
    pub links: &'a Links<'a>,
    pub module: &'a mut JITModule,
    /// The function's first parameter, if it is one of the program's.
    pub depth_left: Option<Value>,
    /// The heap's address, in a function that uses it.
    pub(super) heap: Option<Variable>,
    /// The blocks that return with the failure flag set, and how many jumps lead to them in all.
    failures: Vec<Block>,
    jumps_to_failure: usize,
    callees: Vec<(FuncId, FuncRef)>,
    regions: Vec<AliasRegion>,
}

impl<'a> Emitter<'a> {
    /// Starts in the entry block.
    pub fn new(
        mut code: FunctionBuilder<'a>,
        module: &'a mut JITModule,
        links: &'a Links<'a>,
    ) -> Self {
        let entry = code.create_block();
        code.append_block_params_for_function_params(entry);
        code.switch_to_block(entry);
        code.seal_block(entry);
        let region = |user_id| AliasRegionData { user_id, description: "".into() };
        let regions = (0..=Region::Roots as u32)
            .map(|id| code.func.dfg.alias_regions.insert(region(id)))
            .collect();
        Self {
            code,
            links,
            module,
            depth_left: None,
            heap: None,
            failures: Vec::new(),
            jumps_to_failure: 0,
            callees: Vec::new(),
            regions,
        }
    }

    pub fn finish(mut self) {
        for failure in std::mem::take(&mut self.failures) {
            self.code.switch_to_block(failure);
            let returns = self.code.func.signature.returns.clone();
            let ones: Vec<_> =
                returns.iter().map(|returned| self.number(returned.value_type, 1)).collect();
            self.code.ins().return_(&ones);
        }
        self.code.seal_all_blocks();
        self.code.finalize(self.module.target_config());
    }

    /// The parameters of the current block.
    pub fn parameters(&self) -> Vec<Value> {
        self.code
            .current_block()
            .map(|block| self.code.block_params(block).to_vec())
            .unwrap_or_default()
    }

    pub fn callee(&mut self, id: FuncId) -> FuncRef {
        let recent = self.callees.iter().rev().take(32).find(|(known, _)| *known == id);
        recent.map(|&(_, reference)| reference).unwrap_or_else(|| {
            let reference = self.module.declare_func_in_func(id, self.code.func);
            self.callees.push((id, reference));
            reference
        })
    }

    pub fn number(&mut self, ty: Type, value: i64) -> Value {
        match ty {
            types::F32 => self.code.ins().f32const(value as f32),
            types::F64 => self.code.ins().f64const(value as f64),
            _ => self.code.ins().iconst(ty, value & (u64::MAX >> (64 - ty.bits())) as i64),
        }
    }

    pub fn address(&mut self, address: usize) -> Value {
        self.number(types::I64, address as i64)
    }

    /// The address of something that outlives the code.
    pub fn address_of<T: ?Sized>(&mut self, place: &T) -> Value {
        self.address(std::ptr::from_ref(place).expose_provenance())
    }

    pub fn load(&mut self, ty: Type, region: Region, base: Value, offset: usize) -> Value {
        let flags = self.flags(region);
        self.code.ins().load(ty, flags, base, offset as i32)
    }

    pub fn store(&mut self, value: Value, region: Region, base: Value, offset: usize) {
        let flags = self.flags(region);
        self.code.ins().store(flags, value, base, offset as i32);
    }

    /// Loads one of the mailbox's [`Fields`](crate::context::Fields).
    pub fn field(&mut self, ty: Type, offset: usize) -> Value {
        let fields = self.address_of(&*self.links.mailbox.fields);
        self.load(ty, Region::Fields, fields, offset)
    }

    /// `base + index * size`, for an unsigned index.
    pub fn element(&mut self, base: Value, mut index: Value, size: usize) -> Value {
        if self.code.func.dfg.value_type(index) != types::I64 {
            index = self.code.ins().uextend(types::I64, index);
        }
        let offset = self.code.ins().imul_imm_u(index, size as i64);
        self.code.ins().iadd(base, offset)
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.code.create_block();
        self.code.set_cold_block(block);
        block
    }

    pub fn is_cold(&self) -> bool {
        self.code.current_block().is_some_and(|block| self.code.func.layout.is_cold(block))
    }

    /// Where to jump in order to fail.
    pub fn failure(&mut self) -> Block {
        let index = self.jumps_to_failure / JUMPS_TO_ONE_FAILURE;
        self.jumps_to_failure += 1;
        if index == self.failures.len() {
            let block = self.cold_block();
            self.failures.push(block);
        }
        self.failures[index]
    }

    /// Goes on in a block that nothing more will jump to.
    pub fn enter(&mut self, block: Block) {
        self.code.switch_to_block(block);
        self.code.seal_block(block);
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        let arguments: Vec<_> = arguments.iter().copied().map(BlockArg::Value).collect();
        self.code.ins().jump(target, &arguments);
    }

    /// Cranelift places a branch's second target next, and `then` is the one that should be.
    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        let fails = self.code.ins().icmp_imm_u(IntCC::Equal, condition, 0);
        self.code.ins().brif(fails, otherwise, &[], then, &[]);
    }

    /// Goes on only if `condition` isn't zero.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.branch(condition, next, otherwise);
        self.enter(next);
    }

    /// Goes on only if `condition` is zero.
    pub fn reject(&mut self, condition: Value, otherwise: Block) {
        let next = self.next_block();
        self.code.ins().brif(condition, otherwise, &[], next, &[]);
        self.enter(next);
    }

    /// Goes on only if `index` is below `bound`, both unsigned.
    pub fn require_below(&mut self, index: Value, bound: Value, otherwise: Block) {
        let is_below = self.code.ins().icmp(IntCC::UnsignedLessThan, index, bound);
        self.require(is_below, otherwise);
    }

    /// Emits `body` out of line, to run if `condition` isn't zero.
    pub fn rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let (rare, next) = (self.cold_block(), self.next_block());
        self.code.ins().brif(condition, rare, &[], next, &[]);
        self.enter(rare);
        body(self);
        self.jump(next, &[]);
        self.enter(next);
    }

    /// Emits `body` out of line, to run on the way to failing if `condition` isn't zero.
    pub fn fail_if(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        if self.is_cold() {
            // Cranelift stops hoisting out of a loop once it has met a block that only leaves the
            // loop, and it would meet this one before the place where the cold path rejoins.
            self.rarely(condition, body);
            let failure = self.failure();
            return self.reject(condition, failure);
        }
        let (rare, next, failure) = (self.cold_block(), self.next_block(), self.failure());
        self.code.ins().brif(condition, rare, &[], next, &[]);
        self.enter(rare);
        body(self);
        self.jump(failure, &[]);
        self.enter(next);
    }

    /// A block that is as cold as the current one.
    fn next_block(&mut self) -> Block {
        if self.is_cold() { self.cold_block() } else { self.code.create_block() }
    }

    pub fn flags(&self, region: Region) -> MemFlagsData {
        MemFlagsData::trusted().with_alias_region(Some(self.regions[region as usize]))
    }
}
