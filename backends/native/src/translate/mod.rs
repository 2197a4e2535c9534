//! From the program IR to Cranelift's, one function at a time.

pub mod abi;
mod allocation;
mod arithmetic;
mod calls;
mod dynamic;
mod emitter;
mod heap;
mod objects;
mod pixel_loops;
mod pixels;
mod registers;
mod values;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, TrapCode};
use gfxc_ir::program::{
    BlockId, Cfg, Dominators, Function, Instruction, Kinds, LoopTree, Memory, Op, Terminator, Type,
    UnaryOp,
};

pub use emitter::Emitter;
use emitter::Region;
use heap::{Position, Slot};
use pixels::Surface;
use registers::Registers;
use values::{Operand, VALUE_SIZE};

/// Unless the function `repeats`, only its loops do.
pub fn function(emitter: &mut Emitter, function: &Function, repeats: bool) {
    let (cfg, hosts) = (Cfg::new(function), &emitter.links.program.hosts);
    let dominators = Dominators::new(&cfg);
    let loops = LoopTree::new(&cfg, &dominators);
    let mut registers = Registers::new(function, &cfg, &dominators, hosts);
    let parameters = emitter.start_function(function);
    registers.write_parameters(emitter, parameters);
    let effects = |instruction: &Instruction| instruction.op.effects(&function.registers, hosts);
    let uses_surface =
        |each| effects(each).reads.contains(Memory::SURFACE) && !effects(each).allocates;
    let surface = function.instructions().any(uses_surface).then(|| Surface::new(emitter));
    if function.registers.iter().any(|ty| ty.kinds().intersects(Kinds::OBJECT)) {
        emitter.track_heap();
    }
    let blocks: Vec<ir::Block> =
        function.blocks.iter().map(|_| emitter.code.create_block()).collect();
    emitter.code.ins().jump(blocks[0], &[]);
    let ids = (0..blocks.len()).map(BlockId::new);
    let mut jumps_due: Vec<_> = ids.map(|id| cfg.predecessors(id).len()).collect();
    emitter.code.seal_block(blocks[0]);
    let candidates = emitter.links.pixel_loops.candidates_in(function, emitter.links.program);
    for &id in cfg.order() {
        let block = &function.blocks[id.index()];
        emitter.code.switch_to_block(blocks[id.index()]);
        let is_failing = block.terminator == Terminator::Unreachable;
        if is_failing {
            emitter.code.set_cold_block(blocks[id.index()]);
        }
        let repeats = !is_failing && (repeats || loops.depth(id) > 0);
        if let Some((_, pixel_loop)) = candidates.iter().find(|(header, _)| *header == id) {
            pixel_loops::offer(emitter, &mut registers, pixel_loop);
        }
        for instruction in &block.instructions {
            let mut operands = Vec::new();
            instruction.op.for_each_operand(|reg| operands.push(registers.read(emitter, reg)));
            let result_type = instruction.result.map(|reg| function.type_of(reg));
            let site = Site { instruction, operands: &operands, result: result_type, repeats };
            let value = translate(emitter, site, surface);
            if let Some((reg, value)) = instruction.result.zip(value) {
                registers.write(emitter, reg, value);
            }
            if effects(instruction).writes.contains(Memory::SURFACE) {
                surface.inspect(|surface| surface.refresh(emitter));
            }
        }
        match block.terminator {
            Terminator::Jump(target) => drop(emitter.code.ins().jump(blocks[target.index()], &[])),
            Terminator::Branch { condition, then, otherwise } => {
                let condition = registers.read(emitter, condition).bits;
                emitter.branch(condition, blocks[then.index()], blocks[otherwise.index()]);
            }
            Terminator::Return(value) => {
                let value = value.map(|reg| registers.read(emitter, reg));
                emitter.succeed(value.zip(function.result));
            }
            Terminator::Unreachable => drop(emitter.code.ins().trap(TrapCode::unwrap_user(1))),
        }
        // Sealed any later, a loop would take what it never changes for a variable.
        for target in block.terminator.successors() {
            jumps_due[target.index()] -= 1;
            if jumps_due[target.index()] == 0 {
                emitter.code.seal_block(blocks[target.index()]);
            }
        }
    }
}

/// An instruction, with its operands read.
#[derive(Clone, Copy)]
struct Site<'a> {
    /// Generated code names the instruction by this address.
    instruction: &'a Instruction,
    operands: &'a [Operand],
    result: Option<Type>,
    /// Whether it may run more than once. If not, the shortest code is the best.
    repeats: bool,
}

fn translate(emitter: &mut Emitter, site: Site, surface: Option<Surface>) -> Option<Operand> {
    let operand = |index: usize| site.operands[index];
    let globals = |emitter: &mut Emitter| emitter.address(emitter.links.mailbox.globals_address);
    let on_dynamic = site.operands.first().is_some_and(|first| first.is_dynamic);
    Some(match site.instruction.op {
        Op::Const(constant) => emitter.constant(constant),
        Op::Convert(_) => emitter.convert(operand(0), site.result?),
        Op::Unary(UnaryOp::Truthy, _) => emitter.truthy(operand(0)),
        Op::Unary(UnaryOp::IsSet, _) => Operand::bool(emitter.has_kind(operand(0), !Kinds::UNSET)),
        Op::HasKind(_, kinds) => Operand::bool(emitter.has_kind(operand(0), kinds)),
        Op::Unary(..) if on_dynamic => emitter.dynamic_negate(site),
        Op::Unary(op, _) => emitter.unary(op, operand(0), &site.instruction.op),
        Op::Binary(op, ..) if on_dynamic => emitter.dynamic_binary(op, site),
        Op::Binary(op, ..) => emitter.binary(op, operand(0), operand(1), &site.instruction.op),
        Op::Select { .. } => {
            let bits = emitter.code.ins().select(operand(0).bits, operand(1).bits, operand(2).bits);
            Operand::typed(operand(1).ty, bits)
        }
        Op::LoadGlobal(id) => {
            let globals = globals(emitter);
            emitter.load_value(site.result?, Region::Globals, globals, id.index() * VALUE_SIZE)
        }
        Op::StoreGlobal(id, _) => {
            let (globals, offset) = (globals(emitter), id.index() * VALUE_SIZE);
            if emitter.links.program.globals[id.index()].ty.is_dyn() {
                emitter.store_value(operand(0), Region::Globals, globals, offset);
            } else {
                // A typed global has had its tag from the start.
                emitter.store_payload(operand(0), Region::Globals, globals, offset);
            }
            return None;
        }
        Op::Call(function, _) => return emitter.call(function, site),
        Op::CallValue(..) => emitter.call_value(site),
        Op::CallHost(..) => emitter.call_host(site),
        Op::TrapIf(_, trap) => {
            emitter.trap_if(operand(0).bits, trap, site);
            return None;
        }
        Op::Require(_, trap) => {
            let is_unset = emitter.has_kind(operand(0), Kinds::UNSET);
            emitter.trap_if(is_unset, trap, site);
            operand(0)
        }
        Op::Poll => {
            emitter.poll(site);
            return None;
        }
        Op::SurfaceWidth(trap) | Op::SurfaceHeight(trap) => {
            emitter.surface_side(surface?, trap, site)
        }
        Op::LoadPixel { trap, .. } | Op::StorePixel { trap, .. } => {
            emitter.pixel(surface?, trap, site)
        }
        Op::LoadBackdrop { trap, .. } => emitter.load_backdrop(trap, site),
        Op::NewArray(_)
        | Op::Append { .. }
        | Op::NewHash(_)
        | Op::NewCell(..)
        | Op::NewClosure(..) => emitter.allocate(site),
        Op::GetIndex { .. } | Op::SetIndex { .. } => emitter.index(site),
        Op::ArrayLength(_) => emitter.array_length(operand(0)),
        Op::InBounds { .. } => Operand::bool(emitter.code.ins().icmp(
            IntCC::UnsignedLessThan,
            operand(0).bits,
            operand(1).bits,
        )),
        Op::Storage(_) => emitter.storage(site),
        Op::LoadElement { .. } => {
            let slot = Slot::new(operand(1).bits, Position::Computed(operand(2).bits));
            return transfer(emitter, slot, site);
        }
        Op::LoadField { position, .. } | Op::StoreField { position, .. } => {
            let slot = emitter.field_slot(operand(0), position);
            return transfer(emitter, slot, site);
        }
        Op::LoadCell(..) | Op::StoreCell { .. } => {
            let slot = emitter.capture_slot(operand(0), 0);
            return transfer(emitter, slot, site);
        }
        Op::LoadCapture { index, .. } => {
            let slot = emitter.capture_slot(operand(0), index);
            return transfer(emitter, slot, site);
        }
    })
}

/// Loads the result from a slot, or if there is no result, stores the last operand there.
fn transfer(emitter: &mut Emitter, slot: Slot, site: Site) -> Option<Operand> {
    let Some(ty) = site.result else {
        emitter.store_slot(*site.operands.last()?, slot);
        return None;
    };
    Some(emitter.load_slot(ty, slot))
}
