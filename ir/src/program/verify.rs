//! Checks that a program is well formed and well typed. The engines count on it.

use std::fmt;

use super::{
    BlockId, Constant, Function, FunctionId, Instruction, Kinds, Op, Program, Reg, Terminator,
    TrapId, Type,
};

/// A fault in a program's IR, which is a bug in whatever made that IR.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError(String);

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "invalid IR: {}", self.0)
    }
}

impl std::error::Error for VerifyError {}

type Checked<T = ()> = Result<T, &'static str>;

/// Checks that every id exists, every operand and result has the right type, every register that
/// is read is written somewhere, and every loop polls.
pub fn verify(program: &Program) -> Result<(), VerifyError> {
    if program.functions.get(program.entry.index()).is_none_or(|entry| entry.parameters > 0) {
        return Err(VerifyError("the entry must be a function with no parameters".into()));
    }
    program.functions.iter().try_for_each(|function| {
        let verdict = Verifier::new(program, function).function();
        verdict.map_err(|fault| VerifyError(format!("in `{}`: {fault}", function.name)))
    })
}

struct Verifier<'a> {
    program: &'a Program,
    function: &'a Function,
    written: Vec<bool>,
}

impl<'a> Verifier<'a> {
    fn new(program: &'a Program, function: &'a Function) -> Self {
        let mut written: Vec<_> =
            (0..function.registers.len()).map(|index| index < function.parameters).collect();
        for result in function.instructions().filter_map(|instruction| instruction.result) {
            if let Some(flag) = written.get_mut(result.index()) {
                *flag = true;
            }
        }
        Self { program, function, written }
    }

    fn function(&self) -> Result<(), String> {
        let function = self.function;
        require(!function.blocks.is_empty(), "it has no blocks")?;
        require(function.parameters <= function.registers.len(), "a parameter has no register")?;
        for (index, block) in function.blocks.iter().enumerate() {
            let id = BlockId::new(index);
            for instruction in &block.instructions {
                let verdict = self.instruction(instruction);
                verdict.map_err(|fault| format!("{id}: {:?}: {fault}", instruction.op))?;
            }
            let terminator = block.terminator;
            self.terminator(terminator).map_err(|fault| format!("{id}: {terminator}: {fault}"))?;
        }
        Ok(require(self.every_loop_polls(), "a loop doesn't poll")?)
    }

    fn terminator(&self, terminator: Terminator) -> Checked {
        let targets = 1..self.function.blocks.len();
        let in_range = terminator.successors().all(|block| targets.contains(&block.index()));
        require(in_range, "it jumps to the entry or to no block")?;
        match (terminator, self.function.result) {
            (Terminator::Branch { condition, .. }, _) => self.expect(condition, Type::Bool),
            (Terminator::Return(Some(value)), Some(ty)) => self.expect(value, ty),
            (Terminator::Return(Some(_)), None) | (Terminator::Return(None), Some(_)) => {
                Err("it doesn't match the function's result")
            }
            _ => Ok(()),
        }
    }

    fn instruction(&self, instruction: &Instruction) -> Checked {
        let registers = &self.function.registers;
        let declared = instruction.result.map(|reg| item(registers, reg.index())).transpose()?;
        let op = &instruction.op;
        match (self.result_of(op, declared.copied())?, declared) {
            (None, None) => Ok(()),
            (Some(_), None) if op.is_call() || matches!(op, Op::CallHost(..)) => Ok(()),
            (Some(actual), Some(&declared)) if agree(actual, declared) => Ok(()),
            _ => Err("the result doesn't fit its register"),
        }
    }

    /// Checks the operands, and gives the type of the result.
    fn result_of(&self, op: &Op, declared: Option<Type>) -> Checked<Option<Type>> {
        let program = self.program;
        Ok(match *op {
            Op::Const(constant) => {
                match constant {
                    Constant::Str(id) => drop(item(&program.strings, id.index())?),
                    Constant::Builtin(id) => drop(item(&program.hosts, id.index())?),
                    _ => {}
                }
                Some(constant.ty())
            }
            Op::Convert(value) => {
                let (from, to) = (self.read(value)?, declared.ok_or("it has no result")?);
                require(to != Type::Bool || from == to || from.is_dyn(), "a number isn't a bool")?;
                Some(to)
            }
            Op::Unary(op, value) => Some(op.result(self.read(value)?).ok_or(WRONG_TYPE)?),
            Op::Binary(op, left, right) => {
                let ty = self.read(left)?;
                self.expect(right, ty)?;
                Some(op.result(ty).ok_or(WRONG_TYPE)?)
            }
            Op::Select { condition, then, otherwise } => {
                let ty = self.read(then)?;
                require(!ty.is_dyn(), WRONG_TYPE)?;
                self.expect_each(&[condition, otherwise], &[Type::Bool, ty])?;
                Some(ty)
            }
            Op::LoadGlobal(id) => Some(item(&program.globals, id.index())?.ty),
            Op::StoreGlobal(id, value) => {
                self.expect(value, item(&program.globals, id.index())?.ty)?;
                None
            }
            Op::Call(id, ref arguments) => {
                let callee = item(&program.functions, id.index())?;
                let parameters = callee.registers.get(..callee.parameters).unwrap_or_default();
                self.expect_each(arguments, parameters)?;
                callee.result
            }
            Op::CallHost(id, ref arguments) => {
                arguments.iter().try_for_each(|&argument| self.read(argument).map(drop))?;
                item(&program.hosts, id.index())?.result
            }
            Op::TrapIf(condition, trap) => {
                self.trap(trap)?;
                self.expect(condition, Type::Bool)?;
                None
            }
            Op::Poll => None,
            Op::SurfaceWidth(trap)
            | Op::SurfaceHeight(trap)
            | Op::LoadPixel { trap, .. }
            | Op::LoadBackdrop { trap, .. }
            | Op::StorePixel { trap, .. } => {
                self.trap(trap)?;
                self.expect_all(op, Type::I32)?;
                (!matches!(op, Op::StorePixel { .. })).then_some(Type::I32)
            }
            Op::InBounds { .. } => {
                self.expect_all(op, Type::I64)?;
                Some(Type::Bool)
            }
            Op::LoadElement { array, storage, index } => {
                self.expect_each(&[array, storage, index], &[Type::DYN, Type::I64, Type::I64])?;
                self.expect_kind(array, Kinds::ARRAY)?;
                Some(Type::DYN)
            }
            _ => self.result_of_dynamic(op)?,
        })
    }

    fn result_of_dynamic(&self, op: &Op) -> Checked<Option<Type>> {
        self.expect_all(op, Type::DYN)?;
        match *op {
            Op::SetIndex { .. } | Op::StoreCell { .. } => return Ok(None),
            Op::HasKind(..) => return Ok(Some(Type::Bool)),
            Op::ArrayLength(_) => return Ok(Some(Type::I64)),
            Op::Storage(array) => {
                return self.expect_kind(array, Kinds::ARRAY).map(|()| Some(Type::I64));
            }
            Op::StoreField { record, .. } => {
                return self.expect_kind(record, Kinds::HASH).map(|()| None);
            }
            Op::LoadField { record, .. } => self.expect_kind(record, Kinds::HASH)?,
            Op::Require(_, trap) => self.trap(trap)?,
            Op::NewHash(ref entries) => require(entries.len() % 2 == 0, "a key has no value")?,
            Op::NewClosure(function, _) | Op::LoadCapture { function, .. } => {
                self.closure(function)?
            }
            _ => {}
        }
        Ok(Some(Type::DYN))
    }

    fn closure(&self, id: FunctionId) -> Checked {
        let function = item(&self.program.functions, id.index())?;
        let fits = function.takes_closure && function.parameters > 0 && function.result.is_some();
        require(fits, "the function can't be a closure")
    }

    fn trap(&self, trap: TrapId) -> Checked {
        item(&self.program.traps, trap.index()).map(drop)
    }

    fn read(&self, reg: Reg) -> Checked<Type> {
        require(*item(&self.written, reg.index())?, "an operand is never written")?;
        Ok(self.function.type_of(reg))
    }

    fn expect(&self, reg: Reg, ty: Type) -> Checked {
        require(agree(self.read(reg)?, ty), WRONG_TYPE)
    }

    fn expect_kind(&self, reg: Reg, kind: Kinds) -> Checked {
        require(self.read(reg)? == Type::Dyn(kind), "an operand may be of the wrong kind")
    }

    fn expect_each(&self, regs: &[Reg], types: &[Type]) -> Checked {
        require(regs.len() == types.len(), "the number of arguments is wrong")?;
        regs.iter().zip(types).try_for_each(|(&reg, &ty)| self.expect(reg, ty))
    }

    fn expect_all(&self, op: &Op, ty: Type) -> Checked {
        let mut verdict = Ok(());
        op.for_each_operand(|reg| verdict = verdict.and(self.expect(reg, ty)));
        verdict
    }

    /// Whether the blocks that don't poll form no cycle: peeling off sources must use them all up.
    fn every_loop_polls(&self) -> bool {
        let blocks = &self.function.blocks;
        let edges = |index: usize| {
            let polls = blocks[index].instructions.iter().any(|each| matches!(each.op, Op::Poll));
            blocks[index].terminator.successors().filter(move |_| !polls).map(BlockId::index)
        };
        let mut incoming = vec![0_usize; blocks.len()];
        (0..blocks.len()).flat_map(edges).for_each(|target| incoming[target] += 1);
        let mut sources: Vec<_> = (0..blocks.len()).filter(|&index| incoming[index] == 0).collect();
        while let Some(source) = sources.pop() {
            for target in edges(source) {
                incoming[target] -= 1;
                sources.extend((incoming[target] == 0).then_some(target));
            }
        }
        incoming.iter().all(|&count| count == 0)
    }
}

const WRONG_TYPE: &str = "an operand has the wrong type";

/// Dynamic types agree whatever their kinds: those are facts that the optimiser has proved.
fn agree(a: Type, b: Type) -> bool {
    a == b || (a.is_dyn() && b.is_dyn())
}

fn require(holds: bool, fault: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(fault) }
}

fn item<T>(table: &[T], index: usize) -> Checked<&T> {
    table.get(index).ok_or("an id is out of range")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{BinaryOp, FunctionBuilder};

    fn verdict(build: impl FnOnce(&mut FunctionBuilder)) -> String {
        let mut builder = FunctionBuilder::new("main", &[], None);
        build(&mut builder);
        builder.ret(None);
        let program = Program { functions: vec![builder.finish()], ..Program::default() };
        verify(&program).map_or_else(|error| error.to_string(), |()| "valid".into())
    }

    #[test]
    fn operands_must_be_of_one_type() {
        let add = |right| {
            verdict(|builder| {
                let left = builder.constant(Constant::I32(1));
                builder.binary_with(BinaryOp::Add, left, right);
            })
        };
        assert_eq!(add(Constant::I32(2)), "valid");
        assert!(add(Constant::F32(2.0)).ends_with(WRONG_TYPE));
    }

    #[test]
    fn a_register_must_be_written() {
        let text = verdict(|builder| {
            let unwritten = builder.register(Type::I32);
            builder.convert(Type::F32, unwritten);
        });
        assert!(text.ends_with("an operand is never written"));
    }

    #[test]
    fn ids_must_exist() {
        let text = verdict(|builder| builder.effect(Op::Call(FunctionId(7), Box::new([]))));
        assert!(text.ends_with("an id is out of range"));
    }

    #[test]
    fn a_loop_must_poll() {
        let endless = |close: fn(&mut FunctionBuilder, BlockId)| {
            verdict(|builder| {
                let header = builder.new_block();
                builder.continue_in(header);
                close(builder, header);
            })
        };
        assert_eq!(endless(FunctionBuilder::loop_back), "valid");
        assert!(endless(FunctionBuilder::jump).ends_with("a loop doesn't poll"));
    }
}
