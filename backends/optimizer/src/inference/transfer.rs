//! The transfer functions: where each instruction sends its operands, and what it gives.

use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, FunctionId, HostId, Instruction, Intrinsic, Kinds, Op, Reg, Type,
    UnaryOp, arithmetic,
};

use super::fact::{FOLLOWED, Fact};
use super::objects;
use super::solver::{Place, Solver};

impl Solver<'_> {
    pub fn transfer(&mut self, function: FunctionId, instruction: &Instruction) -> Fact {
        let body = &self.module.bodies[function.index()];
        let mut operands = Vec::new();
        instruction.op.for_each_operand(|reg| operands.push(self.fact(function, reg)));
        if operands.iter().any(|operand| operand.kinds.is_empty()) {
            return Fact::default();
        }
        let declared = instruction.result.map_or(Kinds::all(), |reg| body.type_of(reg).kinds());
        let made = |solver: &Self| solver.made(function, instruction.result);
        match (&instruction.op, &operands[..]) {
            (&Op::Const(constant), _) => constant.into(),
            (Op::Convert(_), &[value]) => match instruction.result.map(|reg| body.type_of(reg)) {
                Some(Type::Dyn(_)) => value,
                Some(Type::I64 | Type::F64 | Type::Bool) if declared == value.kinds => value,
                _ => declared.into(),
            },
            (Op::Require(..), &[value]) => value.within(!Kinds::UNSET),
            (&Op::HasKind(_, kinds), &[value]) => test(value, kinds, !kinds),
            (Op::Unary(UnaryOp::IsSet, _), &[value]) => test(value, !Kinds::UNSET, Kinds::UNSET),
            (Op::Unary(UnaryOp::Truthy, _), &[value]) if value.kinds == Kinds::BOOL => value,
            (Op::Unary(UnaryOp::Truthy, _), &[value]) => {
                test(value, Kinds::MAY_BE_TRUE, Kinds::MAY_BE_FALSE)
            }
            (Op::Unary(UnaryOp::Neg, _), &[value]) => (value.kinds & Kinds::NUMBER).into(),
            (&Op::Binary(op, left, _), &[x, y]) if body.type_of(left).is_dyn() => binary(op, x, y),

            (&Op::LoadGlobal(global), _) => self.get(Place::Global(global)),
            (&Op::StoreGlobal(global, _), &[value]) => self.send(Place::Global(global), value),
            (&Op::LoadCell(id, _), _) => self.get(Place::Cell(id)),
            (&Op::StoreCell { id, .. }, &[_, value]) | (&Op::NewCell(id, _), &[value]) => {
                self.add(Place::Cell(id), value);
                Kinds::CELL.into()
            }
            (&Op::LoadCapture { function, index, .. }, _) => {
                self.get(Place::Capture(function, index))
            }
            (&Op::NewClosure(function, _), captures) => {
                (0..)
                    .zip(captures)
                    .for_each(|(n, &value)| self.add(Place::Capture(function, n), value));
                made(self)
            }

            (Op::NewArray(_), elements) => {
                let array = made(self);
                (0..)
                    .zip(elements)
                    .for_each(|(n, &it)| self.store(array, Constant::I64(n).into(), it));
                array
            }
            (Op::NewHash(_), entries) => {
                let hash = made(self);
                entries.as_chunks().0.iter().for_each(|&[key, value]| self.store(hash, key, value));
                hash
            }
            (Op::Append { .. }, operands) => self.derive(Intrinsic::Append, operands, made(self)),
            (Op::SetIndex { .. }, &[target, key, value]) => {
                self.mutate(target, key, value);
                Fact::default()
            }
            (Op::GetIndex { .. }, &[target, key]) => {
                let (found, may_miss) = self.load(target, key);
                instruction.result.inspect(|&reg| self.note_found(function, reg, found.kinds));
                let is_in_bounds = instruction
                    .result
                    .is_some_and(|reg| self.in_bounds[function.index()].contains(&reg));
                if may_miss && !is_in_bounds { self.join(found, Kinds::NULL.into()) } else { found }
            }

            (&Op::Call(callee, _), arguments) => self.call(callee, arguments.iter().copied()),
            (&Op::CallHost(host, _), arguments @ [_, ..])
                if let Some(intrinsic) = self.module.program.hosts[host.index()].intrinsic
                    && objects::kind_made_by(intrinsic).is_some() =>
            {
                self.derive(intrinsic, arguments, made(self))
            }
            (&Op::CallHost(host, _), arguments) => self.call_host(host, arguments),
            (Op::CallValue(..), operands) => self.call_value(operands),
            _ => declared.into(),
        }
    }

    fn send(&mut self, place: Place, value: Fact) -> Fact {
        self.add(place, value);
        Fact::default()
    }

    /// The result of an intrinsic that makes a container, whose site is `made`.
    fn derive(&mut self, intrinsic: Intrinsic, arguments: &[Fact], made: Fact) -> Fact {
        let (first, any_index) = (arguments[0], Kinds::INT.into());
        let contents = match intrinsic {
            Intrinsic::Range => {
                let sum =
                    |kinds, bound: &Fact| arithmetic::result(BinaryOp::Sub, kinds, bound.kinds);
                arguments.iter().fold(Kinds::INT, sum).into()
            }
            Intrinsic::Keys => Kinds::KEY.into(),
            Intrinsic::Delete => self.load(first.within(Kinds::HASH), Kinds::KEY.into()).0,
            _ => self.load(first.within(Kinds::ARRAY), any_index).0,
        };
        let keys = if made.kinds == Kinds::HASH { Kinds::KEY.into() } else { any_index };
        self.store(made, keys, contents);
        match (intrinsic, arguments) {
            (Intrinsic::Append, &[_, element]) => self.store(made, any_index, element),
            (Intrinsic::Selection, _) if first.kinds.contains(Kinds::STR) => {
                return self.join(made.within(first.kinds), Kinds::STR.into());
            }
            _ => {}
        }
        made
    }

    pub fn call(&mut self, callee: FunctionId, arguments: impl Iterator<Item = Fact>) -> Fact {
        let parameters: &[Reg] = &self.module.bodies[callee.index()].blocks[0].parameters;
        parameters.iter().zip(arguments).for_each(|(&reg, fact)| self.assign(callee, reg, fact));
        self.reach(callee, BlockId(0));
        self.get(Place::Result(callee))
    }

    fn call_value(&mut self, operands: &[Fact]) -> Fact {
        let (callee, arguments) = (operands[0], &operands[1..]);
        let mut result = match callee.constant() {
            Some(Constant::Builtin(host)) => self.call_host(host, arguments),
            _ if callee.kinds.contains(Kinds::BUILTIN) => {
                arguments.iter().for_each(|&argument| self.escape(argument));
                Kinds::ANY.into()
            }
            _ => Fact::default(),
        };
        let closures = self.sites.of_kind(callee, Kinds::CLOSURE);
        for (site, function) in closures.map(|(id, site)| (id, site.function)).collect::<Vec<_>>() {
            let returned = match function {
                Some(id) if self.module.program.function(id).parameters > operands.len() => {
                    continue;
                }
                Some(id) => {
                    let closure = self.sites.only(site);
                    self.call(id, std::iter::once(closure).chain(arguments.iter().copied()))
                }
                None => {
                    (0..)
                        .zip(operands)
                        .for_each(|(n, &it)| self.add(Place::UnknownCallOperand(n), it));
                    self.get(Place::UnknownCallResult)
                }
            };
            result = self.join(result, returned);
        }
        result
    }

    fn call_host(&mut self, host: HostId, arguments: &[Fact]) -> Fact {
        let host = &self.module.program.hosts[host.index()];
        let declared = host.result.map_or(Kinds::NULL, Type::kinds) & Kinds::ANY;
        match (host.intrinsic, arguments) {
            (Some(Intrinsic::Element), &[array]) => {
                return self.load(array.within(Kinds::ARRAY), Kinds::INT.into()).0;
            }
            (Some(Intrinsic::Sequence), &[value]) if !value.kinds.contains(Kinds::HASH) => {
                return value.within(Kinds::ARRAY | Kinds::STR);
            }
            // It can't give back any of its arguments.
            (Some(_), _) if !declared.intersects(FOLLOWED) => {}
            _ => arguments.iter().for_each(|&argument| self.escape(argument)),
        }
        let converted = |from: Kinds, to: Kinds| match from - Kinds::NULL {
            rest if rest.is_empty() => from,
            rest if Kinds::NUMBER.contains(rest) => to | from & Kinds::NULL,
            _ => declared,
        };
        let difference = |left, right: Fact| arithmetic::result(BinaryOp::Sub, left, right.kinds);
        match (host.intrinsic, arguments) {
            (Some(Intrinsic::Abs), [value]) => value.kinds & Kinds::NUMBER,
            (Some(Intrinsic::ToInt), [value]) => converted(value.kinds, Kinds::INT),
            (Some(Intrinsic::ToFloat), [value]) => converted(value.kinds, Kinds::FLOAT),
            (Some(Intrinsic::Clamp), &[x, low, high]) => difference(difference(x.kinds, low), high),
            _ => declared,
        }
        .into()
    }
}

/// The result of a test that values of some kinds may pass, and values of some kinds may fail.
fn test(value: Fact, may_pass: Kinds, may_fail: Kinds) -> Fact {
    match (value.kinds.intersects(may_pass), value.kinds.intersects(may_fail)) {
        (true, true) => Kinds::BOOL.into(),
        (passes, _) => Constant::Bool(passes).into(),
    }
}

fn binary(op: BinaryOp, left: Fact, right: Fact) -> Fact {
    let method = arithmetic::only_method(op, left.kinds, right.kinds);
    if method == Some(arithmetic::Method::Equality) && !left.kinds.intersects(right.kinds) {
        return Constant::Bool(op == BinaryOp::Ne).into();
    }
    // Only a division by zero turns ints into a float.
    let like = if op == BinaryOp::Div && right.is_nonzero_int() { BinaryOp::Mul } else { op };
    arithmetic::result(like, left.kinds, right.kinds).into()
}
