//! Chooses the best form of each operation for what is known of its operands.

use gfxc_ir::program::arithmetic::{self, Method};
use gfxc_ir::program::{
    BinaryOp, Constant, FunctionId, Instruction, Kinds, Op, Reg, Type, UnaryOp,
};
use gfxc_ir::runtime::dynamic;

use super::rewriter::Rewriter;

impl Rewriter<'_> {
    /// Emits an old instruction, and gives its result in whatever type comes naturally.
    pub fn operation(&mut self, instruction: &Instruction) -> Option<Reg> {
        let was_dynamic = |old: Reg| self.old.type_of(old).is_dyn();
        let special = match instruction.op {
            Op::Convert(value) => {
                let ty = self.old.type_of(instruction.result?);
                Some(if ty.is_dyn() { self.read(value) } else { self.read_as(value, ty) })
            }
            Op::Require(value, _) if !self.kinds(value).contains(Kinds::UNSET) => {
                Some(self.read(value))
            }
            Op::Unary(op, value) if was_dynamic(value) => self.unary(op, value, instruction),
            Op::Binary(op, left, right) if was_dynamic(left) => {
                self.binary(op, left, right, instruction)
            }
            Op::LoadGlobal(global) => Some(
                self.value(self.module.program.globals[global.index()].ty, Op::LoadGlobal(global)),
            ),
            Op::StoreGlobal(global, value) => {
                let value = self.read_to_fit(value, self.module.program.globals[global.index()].ty);
                return self.emit(None, Op::StoreGlobal(global, value));
            }
            Op::GetIndex { target, index } => return self.get_index(target, index, instruction),
            Op::SetIndex { target, index, value } => {
                return self.set_index(target, index, value, instruction);
            }
            Op::Call(function, ref arguments) => return self.call(function, arguments),
            Op::CallHost(host, ref arguments) => {
                return self.call_host(host, arguments, instruction);
            }
            Op::CallValue(callee, ref arguments) => {
                return self.call_value(callee, arguments, instruction);
            }
            _ => None,
        };
        special.or_else(|| self.unchanged(instruction))
    }

    /// Emits the same operation, on the new registers.
    pub fn unchanged(&mut self, instruction: &Instruction) -> Option<Reg> {
        let mut op = instruction.op.clone();
        op.map_operands(|old| self.read_as(old, self.old.type_of(old)));
        self.emit(self.result_type(instruction), op)
    }

    /// The old type of the result, less the kinds that it never has.
    pub fn result_type(&self, instruction: &Instruction) -> Option<Type> {
        let old = instruction.result?;
        let declared = self.old.type_of(old);
        Some(if declared.is_dyn() { Type::Dyn(self.fact(old).kinds) } else { declared })
    }

    fn unary(&mut self, op: UnaryOp, old: Reg, instruction: &Instruction) -> Option<Reg> {
        if op == UnaryOp::Neg {
            self.guard(instruction, &[(old, Kinds::NUMBER)]);
        }
        let value = self.read(old);
        match (op, self.new.type_of(value)) {
            (UnaryOp::Neg, ty @ (Type::I64 | Type::F64)) => {
                Some(self.value(ty, Op::Unary(op, value)))
            }
            (UnaryOp::Truthy, Type::Bool) => Some(value),
            _ => None,
        }
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: Reg,
        right: Reg,
        instruction: &Instruction,
    ) -> Option<Reg> {
        let [lefts, rights] = arithmetic::accepted(op, self.kinds(left), self.kinds(right));
        self.guard(instruction, &[(left, lefts), (right, rights)]);
        let (x, y) = (self.kinds(left), self.kinds(right));
        let has_safe_divisor = self.fact(right).is_nonzero_int();
        // Converting an int to a float changes nothing of how it compares with a small one.
        let is_small = |old| {
            matches!(self.fact(old).constant(), Some(Constant::I64(-0xffff_ffff..=0xffff_ffff)))
        };
        let compares_numbers = op.is_comparison() && op != BinaryOp::Same;
        let method = arithmetic::only_method(op, x, y).or_else(|| {
            let is_exact =
                compares_numbers && x | y == Kinds::NUMBER && (is_small(left) || is_small(right));
            is_exact.then_some(Method::Floats)
        });
        let ty = match method? {
            Method::Equality if x | y == Kinds::BOOL => Type::Bool,
            Method::Equality if y == Kinds::NULL => {
                let kinds = if op == BinaryOp::Ne { !Kinds::NULL } else { Kinds::NULL };
                let value = self.read_as(left, Type::DYN);
                return Some(self.value(Type::Bool, Op::HasKind(value, kinds)));
            }
            _ if !Kinds::NUMBER.contains(x | y) => return None,
            Method::Ints if op != BinaryOp::Div || has_safe_divisor => Type::I64,
            Method::Floats => Type::F64,
            _ => return None,
        };
        let (left, right) = (self.read_as(left, ty), self.read_as(right, ty));
        if op == BinaryOp::Rem && ty == Type::I64 && !has_safe_divisor {
            let zero = self.constant(Constant::I64(0));
            let is_zero = self.typed_binary(BinaryOp::Eq, right, zero);
            self.trap_if(is_zero, dynamic::remainder_by_zero());
        }
        Some(self.typed_binary(if op == BinaryOp::Same { BinaryOp::Eq } else { op }, left, right))
    }

    fn call_value(
        &mut self,
        callee: Reg,
        arguments: &[Reg],
        instruction: &Instruction,
    ) -> Option<Reg> {
        if let Some(Constant::Builtin(host)) = self.fact(callee).constant() {
            return self.call_host(host, arguments, instruction);
        }
        self.guard(instruction, &[(callee, Kinds::CLOSURE | Kinds::BUILTIN)]);
        match self.facts.only_function(self.fact(callee)) {
            Some(function)
                if self.kinds(callee) == Kinds::CLOSURE
                    && arguments.len() + 1 >= self.module.program.function(function).parameters =>
            {
                self.call(function, &[&[callee], arguments].concat())
            }
            _ => self.unchanged(instruction),
        }
    }

    fn call(&mut self, function: FunctionId, arguments: &[Reg]) -> Option<Reg> {
        let (callee, facts) = (&self.module.bodies[function.index()], self.facts);
        let parameters = callee.blocks[0].parameters.iter();
        let types = parameters.map(|&reg| facts.of(function, reg).narrow(callee.type_of(reg)));
        let arguments =
            arguments.iter().zip(types).map(|(&old, ty)| self.read_to_fit(old, ty)).collect();
        self.emit(self.module.program.function(function).result, Op::Call(function, arguments))
    }
}
