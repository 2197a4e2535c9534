//! Chooses the best form of each operation for what is known of its operands.

use gfxc_ir::program::{
    BinaryOp, Constant, FunctionId, HostId, Intrinsic, Kinds, Op, Reg, TrapId, Type, UnaryOp,
};
use gfxc_ir::runtime::dynamic;

use super::Guards;
use super::fact::Identity;
use super::rewrite::Rewriter;
use super::transfer::is_nonzero_int;

impl Rewriter<'_> {
    /// Emits an old operation. If a `result` is wanted, gives it, as that type or a narrower one.
    pub fn operation(&mut self, op: &Op, result: Option<Type>) -> Option<Reg> {
        let special = match *op {
            Op::Convert(value) => Some(self.read(value)),
            Op::Require(value, _) if !self.fact(value).kinds.contains(Kinds::UNSET) => {
                Some(self.read(value))
            }
            Op::Unary(op, value) if self.was_dynamic(value) => self.unary(op, value),
            Op::Binary(op, left, right) if self.was_dynamic(left) => self.binary(op, left, right),
            Op::LoadGlobal(global) => {
                Some(self.code.value(self.summary.global_type(global.index()), op.clone()))
            }
            Op::StoreGlobal(global, value) => {
                let value = self.read_as(value, self.summary.global_type(global.index()));
                self.code.effect(Op::StoreGlobal(global, value));
                return None;
            }
            Op::Call(function, ref arguments) => return self.call(function, arguments),
            Op::CallHost(host, ref arguments) => return self.call_host(host, arguments, result),
            Op::CallValue(callee, ref arguments) => {
                let fact = self.fact(callee);
                if let Some(function) = self.summary.direct_callee(fact, arguments.len()) {
                    return self.call(function, &[&[callee], &**arguments].concat());
                }
                if let Some(Identity::Builtin(host)) = fact.certain() {
                    return self.call_host(host, arguments, result);
                }
                None
            }
            _ => None,
        };
        special.or_else(|| {
            let mut op = op.clone();
            op.map_operands(|old| {
                if self.was_dynamic(old) { self.read_as(old, Type::DYN) } else { self.read(old) }
            });
            self.emit(op, result)
        })
    }

    fn emit(&mut self, op: Op, result: Option<Type>) -> Option<Reg> {
        let result = result.map(|ty| self.code.register(ty));
        self.code.push(result, op);
        result
    }

    fn unary(&mut self, op: UnaryOp, old: Reg) -> Option<Reg> {
        let fact = self.fact(old);
        let nothing = Kinds::UNSET | Kinds::NULL;
        let verdict = match op {
            UnaryOp::Neg if fact.is(Kinds::INT) || fact.is(Kinds::FLOAT) => {
                let value = self.read(old);
                return Some(self.code.unary(op, value));
            }
            UnaryOp::Truthy if fact.is(Kinds::BOOL) => return Some(self.read(old)),
            UnaryOp::Truthy if fact.is(!(nothing | Kinds::BOOL)) => true,
            UnaryOp::IsSet if fact.is(!Kinds::UNSET) => true,
            _ => return None,
        };
        Some(self.code.constant(Constant::Bool(verdict)))
    }

    fn binary(&mut self, op: BinaryOp, left: Reg, right: Reg) -> Option<Reg> {
        let (x, y) = (self.fact(left), self.fact(right));
        let both = |kinds| x.is(kinds) && y.is(kinds);
        let has_float = x.is(Kinds::FLOAT) || y.is(Kinds::FLOAT);
        let ty = match op {
            BinaryOp::Div if both(Kinds::INT) && !is_nonzero_int(y) => return None,
            _ if both(Kinds::INT) => Type::I64,
            BinaryOp::Same if !both(Kinds::FLOAT) && !both(Kinds::BOOL) => return None,
            _ if both(Kinds::NUMBER) && has_float => Type::F64,
            BinaryOp::Eq | BinaryOp::Ne | BinaryOp::Same if both(Kinds::BOOL) => Type::Bool,
            BinaryOp::Eq | BinaryOp::Ne if y.is(Kinds::NULL) => {
                let kinds = if op == BinaryOp::Eq { Kinds::NULL } else { !Kinds::NULL };
                let value = self.read_as(left, Type::DYN);
                return Some(self.code.value(Type::Bool, Op::HasKind(value, kinds)));
            }
            _ => return None,
        };
        let (left, right) = (self.read_as(left, ty), self.read_as(right, ty));
        if op == BinaryOp::Rem && ty == Type::I64 && !is_nonzero_int(y) {
            let is_zero = self.code.binary_with(BinaryOp::Eq, right, Constant::I64(0));
            self.code.effect(Op::TrapIf(is_zero, TrapId::new(self.traps.len())));
            self.traps.push(dynamic::remainder_by_zero());
        }
        Some(self.code.binary(if op == BinaryOp::Same { BinaryOp::Eq } else { op }, left, right))
    }

    fn call(&mut self, function: FunctionId, arguments: &[Reg]) -> Option<Reg> {
        let summary = self.summary;
        let types = (0..summary.program.function(function).parameters)
            .map(|n| summary.parameter_type(function, n));
        let arguments =
            arguments.iter().zip(types).map(|(&old, ty)| self.read_as(old, ty)).collect();
        self.emit(Op::Call(function, arguments), summary.result_type(function))
    }

    fn call_host(&mut self, host: HostId, arguments: &[Reg], result: Option<Type>) -> Option<Reg> {
        let intrinsic = self.summary.program.hosts[host.index()].intrinsic;
        let Some((intrinsic, ty)) = intrinsic.zip(result) else {
            return self.plain_host_call(host, arguments, result);
        };
        // The kinds that each argument must have, for each way to do it inline.
        let cases: &[&[Kinds]] = match intrinsic {
            Intrinsic::Unary(_) | Intrinsic::ToFloat => &[&[Kinds::NUMBER]],
            Intrinsic::Binary(_) | Intrinsic::Choose(_) => &[&[Kinds::NUMBER; 2]],
            Intrinsic::Abs | Intrinsic::ToInt | Intrinsic::Rounded(_) => {
                &[&[Kinds::FLOAT], &[Kinds::INT]]
            }
            Intrinsic::Clamp => &[
                &[Kinds::INT; 3],
                &[Kinds::FLOAT, Kinds::NUMBER, Kinds::NUMBER],
                &[Kinds::NUMBER, Kinds::FLOAT, Kinds::NUMBER],
                &[Kinds::NUMBER, Kinds::NUMBER, Kinds::FLOAT],
            ],
            Intrinsic::Distance => &[&[Kinds::NUMBER; 4]],
            Intrinsic::Length => &[&[Kinds::ARRAY]],
            Intrinsic::Append => &[const { &[Kinds::ARRAY, Kinds::all()] }],
        };
        let cases = cases.iter().filter(|case| case.len() == arguments.len());
        let is_certain =
            |case: &[Kinds]| arguments.iter().zip(case).all(|(&old, &it)| self.fact(old).is(it));
        if let Some(case) = cases.clone().find(|case| is_certain(case)) {
            return Some(self.intrinsic(intrinsic, case[0], arguments, ty));
        }
        let (value, done) = (self.code.register(ty), self.code.new_block());
        for case in cases {
            let mut doubts: Vec<_> = arguments.iter().copied().zip(case.iter().copied()).collect();
            doubts.retain(|&(old, kinds)| !self.fact(old).is(kinds));
            let is_possible =
                doubts.iter().all(|&(old, kinds)| self.fact(old).kinds.intersects(kinds));
            if is_possible && self.guards == Guards::With {
                let otherwise = self.code.new_block();
                for (old, kinds) in doubts {
                    let argument = self.read(old);
                    let fits = self.code.value(Type::Bool, Op::HasKind(argument, kinds));
                    self.code.continue_if(fits, otherwise);
                }
                let fast = self.intrinsic(intrinsic, case[0], arguments, ty);
                self.code.assign(value, fast);
                self.code.jump(done);
                self.code.switch_to(otherwise);
            }
        }
        let slow = self.plain_host_call(host, arguments, result)?;
        self.code.assign(value, slow);
        self.code.continue_in(done);
        Some(value)
    }

    fn plain_host_call(
        &mut self,
        host: HostId,
        arguments: &[Reg],
        result: Option<Type>,
    ) -> Option<Reg> {
        let op = Op::CallHost(host, arguments.iter().map(|&old| self.read(old)).collect());
        match self.summary.program.hosts[host.index()].result {
            Some(Type::Dyn(_)) => self.emit(op, result),
            Some(ty) => self.emit(op, result.and(Some(ty))),
            None => {
                self.code.effect(op);
                result.map(|_| self.code.value(Type::Dyn(Kinds::NULL), Op::Const(Constant::Null)))
            }
        }
    }

    /// An intrinsic on arguments that fit it, the first being of the kinds `case`.
    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        case: Kinds,
        arguments: &[Reg],
        result: Type,
    ) -> Reg {
        let ty = match case {
            Kinds::INT => Type::I64,
            Kinds::ARRAY => Type::DYN,
            _ => Type::F64,
        };
        let first = self.read_as(arguments[0], ty);
        match intrinsic {
            Intrinsic::Unary(op) => self.code.unary(op, first),
            Intrinsic::Binary(op) => {
                let second = self.read_as(arguments[1], ty);
                self.code.binary(op, first, second)
            }
            Intrinsic::Choose(comparison) => {
                let second = self.read_as(arguments[1], ty);
                let wins = self.code.binary(comparison, second, first);
                self.code.select(wins, second, first)
            }
            Intrinsic::Append => {
                let element = self.read_as(arguments[1], ty);
                self.code.value(result, Op::Append { array: first, element })
            }
            Intrinsic::Abs => self.code.unary(UnaryOp::Abs, first),
            Intrinsic::ToInt if case == Kinds::FLOAT => {
                let rounded = self.code.unary(UnaryOp::Round, first);
                self.code.convert(Type::I64, rounded)
            }
            Intrinsic::Rounded(op) if case == Kinds::FLOAT => {
                // A finite float less itself is 0, and any other gives NaN.
                let zero = self.code.binary(BinaryOp::Sub, first, first);
                let is_not_finite = self.code.binary(BinaryOp::Ne, zero, zero);
                self.code.effect(Op::TrapIf(is_not_finite, TrapId::new(self.traps.len())));
                self.traps.push(dynamic::not_finite());
                let rounded = self.code.unary(op, first);
                self.code.convert(Type::I64, rounded)
            }
            Intrinsic::ToInt | Intrinsic::ToFloat | Intrinsic::Rounded(_) => first,
            Intrinsic::Clamp => {
                [(BinaryOp::Lt, 1), (BinaryOp::Gt, 2)].iter().fold(first, |x, &(passes, end)| {
                    let end = self.read_as(arguments[end], ty);
                    let is_outside = self.code.binary(passes, x, end);
                    self.code.select(is_outside, end, x)
                })
            }
            Intrinsic::Distance => {
                let [across, down] = [0, 1].map(|axis| {
                    let [from, to] = [axis, axis + 2].map(|n| self.read_as(arguments[n], ty));
                    let step = self.code.binary(BinaryOp::Sub, to, from);
                    self.code.binary(BinaryOp::Mul, step, step)
                });
                let sum = self.code.binary(BinaryOp::Add, across, down);
                self.code.unary(UnaryOp::Sqrt, sum)
            }
            Intrinsic::Length => self.code.value(Type::I64, Op::ArrayLength(first)),
        }
    }
}
