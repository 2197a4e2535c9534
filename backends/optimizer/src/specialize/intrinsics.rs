//! Calls of host functions, which are done inline for the arguments that an [`Intrinsic`] covers.

use std::f64::consts::PI;

use gfxc_ir::program::{
    BinaryOp, BlockId, Constant, HostId, Instruction, Intrinsic, Kinds, Op, Reg, Terminator, Type,
    UnaryOp,
};
use gfxc_ir::runtime::dynamic;

use super::Guards;
use super::rewriter::Rewriter;

/// The kinds that each argument must have, for each way to do it inline.
fn cases(intrinsic: Intrinsic) -> &'static [&'static [Kinds]] {
    const INT: Kinds = Kinds::INT;
    const FLOAT: Kinds = Kinds::FLOAT;
    const NUMBER: Kinds = Kinds::NUMBER;
    match intrinsic {
        Intrinsic::Unary(_) | Intrinsic::Radians | Intrinsic::Degrees => &[&[NUMBER]],
        Intrinsic::Binary(_) | Intrinsic::Choose(_) => &[&[NUMBER; 2]],
        Intrinsic::Abs | Intrinsic::Rounded(_) => &[&[FLOAT], &[INT]],
        Intrinsic::ToInt => &[&[FLOAT], &[INT], &[Kinds::NULL]],
        Intrinsic::ToFloat => &[&[NUMBER], &[Kinds::NULL]],
        Intrinsic::Clamp => &[
            &[INT; 3],
            &[FLOAT, NUMBER, NUMBER],
            &[NUMBER, FLOAT, NUMBER],
            &[NUMBER, NUMBER, FLOAT],
        ],
        Intrinsic::Lerp => &[&[NUMBER; 3]],
        Intrinsic::Distance => &[&[NUMBER; 4]],
        Intrinsic::Remap => &[&[NUMBER; 5]],
        Intrinsic::Length | Intrinsic::Sequence => &[&[const { Kinds::ARRAY.union(Kinds::STR) }]],
        Intrinsic::Append => &[const { &[Kinds::ARRAY, Kinds::all()] }],
        Intrinsic::Selection
        | Intrinsic::Element
        | Intrinsic::Range
        | Intrinsic::Keys
        | Intrinsic::Delete => &[],
    }
}

impl Rewriter<'_> {
    pub fn call_host(
        &mut self,
        host: HostId,
        arguments: &[Reg],
        instruction: &Instruction,
    ) -> Option<Reg> {
        let intrinsic = self.module.program.hosts[host.index()].intrinsic;
        let Some((intrinsic, ty)) = intrinsic.zip(self.result_type(instruction)) else {
            return self.plain_host_call(host, arguments, instruction);
        };
        let mut cases = cases(intrinsic).to_vec();
        cases.retain(|case| case.len() == arguments.len());
        if !cases.is_empty() {
            let takes_null = |n: usize| cases.iter().any(|case| case[n].contains(Kinds::NULL));
            let refusing = arguments.iter().enumerate().filter(|&(n, _)| !takes_null(n));
            let needs: Vec<_> = refusing.map(|(_, &old)| (old, !Kinds::NULL)).collect();
            self.guard(instruction, &needs);
        }
        // What each argument can still be once the earlier cases have been ruled out.
        let mut kinds: Vec<_> = arguments.iter().map(|&old| self.kinds(old)).collect();
        let is_certain =
            |case: &[Kinds], kinds: &[Kinds]| case.iter().zip(kinds).all(|(a, &b)| a.contains(b));
        if let Some(case) = cases.iter().find(|case| is_certain(case, &kinds)) {
            return Some(self.intrinsic(intrinsic, case, arguments, ty));
        }
        if self.guards == Guards::Without {
            return self.plain_host_call(host, arguments, instruction);
        }

        let (done, result) = (self.new_block(), self.new.add_register(ty.unboxed()));
        self.new[done].parameters.push(result);
        let mut last = None;
        for case in cases {
            if is_certain(case, &kinds) {
                last = Some(self.intrinsic(intrinsic, case, arguments, ty));
                break;
            }
            if case.iter().zip(&kinds).all(|(a, &b)| a.intersects(b)) {
                let otherwise = self.new_block();
                for (&old, &needed) in arguments.iter().zip(case) {
                    if !needed.contains(self.kinds(old)) {
                        let argument = self.read_as(old, Type::DYN);
                        let fits = self.value(Type::Bool, Op::HasKind(argument, needed));
                        self.continue_if(fits, otherwise);
                    }
                }
                let value = self.intrinsic(intrinsic, case, arguments, ty);
                self.jump_with(done, value, ty.unboxed());
                self.block = otherwise;
                if let [only] = &mut kinds[..] {
                    *only -= case[0];
                }
            }
        }
        let value = last.or_else(|| self.plain_host_call(host, arguments, instruction))?;
        self.jump_with(done, value, ty.unboxed());
        self.block = done;
        Some(result)
    }

    fn jump_with(&mut self, target: BlockId, value: Reg, ty: Type) {
        let argument = self.fit(value, ty);
        self.new[self.block].arguments.push(argument);
        self.new[self.block].terminator = Terminator::Jump(target);
    }

    fn plain_host_call(
        &mut self,
        host: HostId,
        arguments: &[Reg],
        instruction: &Instruction,
    ) -> Option<Reg> {
        let op = Op::CallHost(host, arguments.iter().map(|&old| self.read(old)).collect());
        match self.module.program.hosts[host.index()].result {
            Some(Type::Dyn(_)) => self.emit(self.result_type(instruction), op),
            Some(ty) => self.emit(instruction.result.and(Some(ty)), op),
            None => {
                self.emit(None, op);
                instruction.result.map(|_| self.constant(Constant::Null))
            }
        }
    }

    /// An intrinsic on old arguments that fit a case.
    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        case: &[Kinds],
        arguments: &[Reg],
        result: Type,
    ) -> Reg {
        let ty = match case[0] {
            Kinds::NULL => return self.constant(Constant::Null),
            Kinds::INT => Type::I64,
            Kinds::FLOAT | Kinds::NUMBER => Type::F64,
            _ => Type::DYN,
        };
        let argument = |(&old, &kinds): (&Reg, &Kinds)| {
            let value = self.read_to_fit(old, Type::Dyn(kinds & self.kinds(old)).unboxed());
            self.convert(value, ty)
        };
        let values: Vec<_> = arguments.iter().zip(case).map(argument).collect();
        let first = values[0];
        match intrinsic {
            Intrinsic::Unary(op) => self.value(ty, Op::Unary(op, first)),
            Intrinsic::Binary(op) => self.typed_binary(op, first, values[1]),
            Intrinsic::Choose(comparison) => {
                let wins = self.typed_binary(comparison, values[1], first);
                self.value(ty, Op::Select { condition: wins, then: values[1], otherwise: first })
            }
            Intrinsic::Abs => self.value(ty, Op::Unary(UnaryOp::Abs, first)),
            Intrinsic::ToInt if ty == Type::F64 => self.round(UnaryOp::Round, first),
            Intrinsic::Rounded(op) if ty == Type::F64 => {
                // A finite float less itself is 0, and any other gives NaN.
                let zero = self.typed_binary(BinaryOp::Sub, first, first);
                let is_not_finite = self.typed_binary(BinaryOp::Ne, zero, zero);
                self.trap_if(is_not_finite, dynamic::not_finite());
                self.round(op, first)
            }
            Intrinsic::Clamp => {
                let ends = [(BinaryOp::Lt, values[1]), (BinaryOp::Gt, values[2])];
                ends.into_iter().fold(first, |x, (passes, end)| {
                    let is_outside = self.typed_binary(passes, x, end);
                    self.value(ty, Op::Select { condition: is_outside, then: end, otherwise: x })
                })
            }
            Intrinsic::Distance => {
                let [across, down] = [0, 1].map(|axis| {
                    let step = self.typed_binary(BinaryOp::Sub, values[axis + 2], values[axis]);
                    self.typed_binary(BinaryOp::Mul, step, step)
                });
                let sum = self.typed_binary(BinaryOp::Add, across, down);
                self.value(ty, Op::Unary(UnaryOp::Sqrt, sum))
            }
            Intrinsic::Lerp => self.lerp(first, values[1], values[2]),
            Intrinsic::Remap => {
                let [part, whole] =
                    [first, values[2]].map(|x| self.typed_binary(BinaryOp::Sub, x, values[1]));
                let amount = self.typed_binary(BinaryOp::Div, part, whole);
                self.lerp(values[3], values[4], amount)
            }
            Intrinsic::Radians => self.scale(first, [PI, 180.0]),
            Intrinsic::Degrees => self.scale(first, [180.0, PI]),
            Intrinsic::Length => self.value(Type::I64, Op::ArrayLength(first)),
            Intrinsic::Append => {
                self.value(result, Op::Append { array: first, element: values[1] })
            }
            // The argument is what it should become already.
            _ => first,
        }
    }

    fn lerp(&mut self, start: Reg, stop: Reg, amount: Reg) -> Reg {
        let whole = self.typed_binary(BinaryOp::Sub, stop, start);
        let part = self.typed_binary(BinaryOp::Mul, whole, amount);
        self.typed_binary(BinaryOp::Add, start, part)
    }

    fn scale(&mut self, float: Reg, ratio: [f64; 2]) -> Reg {
        let [factor, divisor] = ratio.map(|term| self.constant(Constant::F64(term)));
        let product = self.typed_binary(BinaryOp::Mul, float, factor);
        self.typed_binary(BinaryOp::Div, product, divisor)
    }

    fn round(&mut self, op: UnaryOp, float: Reg) -> Reg {
        let rounded = self.value(Type::F64, Op::Unary(op, float));
        self.convert(rounded, Type::I64)
    }
}
