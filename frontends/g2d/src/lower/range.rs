//! `for x in range(...)`, which counts and makes no array.

use gfxc_ir::program::{BinaryOp, BlockId, Constant, Kinds, Op, Reg, Type};
use gfxc_ir::source::Span;

use super::Lowerer;
use crate::builtins::iteration::{CHECK_RANGE, RANGE};
use crate::syntax::ast::{Expr, ExprKind, For};

/// An argument of `range`.
#[derive(Clone, Copy)]
struct Bound {
    value: Reg,
    /// Its value, if it is an int literal or is left out.
    literal: Option<i64>,
}

impl Lowerer<'_, '_> {
    pub(super) fn over_range(
        &mut self,
        each: &For,
        callee: &Expr,
        arguments: &[Expr],
        header: Span,
    ) {
        if self.names.builtin(callee).is_none() {
            return self.over_shadowable_range(each, callee, arguments, header);
        }
        let given = self.given_bounds(arguments);
        let bounds = self.range_bounds(&given, each.items.span);
        self.count(bounds, each, header, |_, counter| counter);
    }

    /// Only the run can tell whether `callee` is the built-in. If it isn't, the loop counts through
    /// the positions in its result.
    fn over_shadowable_range(
        &mut self,
        each: &For,
        callee: &Expr,
        arguments: &[Expr],
        header: Span,
    ) {
        let (callee, span) = (self.copy_of(callee), each.items.span);
        let given = self.given_bounds(arguments);
        let is_range =
            self.code.at(span).binary_with(BinaryOp::Same, callee, Constant::Builtin(*RANGE));
        let items = self.code.convert(Type::DYN, callee);
        let bounds =
            [(); 3].map(|()| Bound { value: self.code.register(Type::DYN), literal: None });
        let set_bounds = |this: &mut Self, values: [Reg; 3]| {
            bounds
                .iter()
                .zip(values)
                .for_each(|(bound, value)| this.code.assign(bound.value, value));
        };
        self.either(
            |this, otherwise| this.code.continue_if(is_range, otherwise),
            |this| {
                let values = this.range_bounds(&given, span).map(|bound| bound.value);
                set_bounds(this, values);
            },
            |this| {
                let result =
                    this.call_value(callee, given.iter().map(|bound| bound.value).collect());
                this.code.assign(items, result);
                let length = this.make_indexable(items, span);
                let [zero, one] = [0, 1].map(|int| this.literal_bound(int).value);
                set_bounds(this, [zero, length, one]);
            },
        );
        self.count(bounds, each, header, |this, index| {
            let element = this.code.convert(Type::DYN, index);
            this.either(
                |this, otherwise| this.code.continue_if(is_range, otherwise),
                |_| {},
                |this| this.code.push(Some(element), Op::GetIndex { target: items, index }),
            );
            element
        });
    }

    /// The loop itself. Its variable gets what `element` makes of the counter.
    fn count(
        &mut self,
        [start, stop, step]: [Bound; 3],
        each: &For,
        header: Span,
        element: impl FnOnce(&mut Self, Reg) -> Reg,
    ) {
        let counter = self.code.convert(Type::DYN, start.value);
        let rounds = self.code.constant(Constant::I64(0));

        let this = self.open_loop(None);
        self.continue_if_before(counter, stop.value, step, this.exit);
        let element = element(self, counter);
        self.write(self.names.use_of(each.variable), element);
        self.body(&each.body, this);
        self.code.at(header);
        let add_step = |lowerer: &mut Self| {
            let next = lowerer.code.binary(BinaryOp::Add, counter, step.value);
            // A longer step can pass `stop` and wrap round.
            if !matches!(step.literal, Some(1 | -1)) {
                lowerer.continue_if_before(counter, next, step, this.exit);
            }
            lowerer.code.assign(counter, next);
        };
        if start.literal.and(step.literal).is_some() {
            add_step(self);
        } else {
            // Adding fractions would add their rounding errors too.
            self.either(
                |lowerer, otherwise| lowerer.continue_if_kind(counter, Kinds::INT, otherwise),
                add_step,
                |lowerer| {
                    lowerer.increment(rounds);
                    let rounds = lowerer.dynamic(rounds);
                    let offset = lowerer.code.binary(BinaryOp::Mul, rounds, step.value);
                    let next = Op::Binary(BinaryOp::Add, start.value, offset);
                    lowerer.code.push(Some(counter), next);
                },
            );
        }
        self.close_loop(this, header);
    }

    fn given_bounds(&mut self, arguments: &[Expr]) -> Vec<Bound> {
        let bound = |argument: &Expr| Bound {
            value: self.copy_of(argument),
            literal: if let ExprKind::Int(int) = argument.kind { Some(int) } else { None },
        };
        arguments.iter().map(bound).collect()
    }

    fn literal_bound(&mut self, int: i64) -> Bound {
        let value = self.code.constant(Constant::I64(int));
        Bound { value: self.dynamic(value), literal: Some(int) }
    }

    /// The start, the stop and the step of the `range` at `span`: all ints, or else all floats.
    fn range_bounds(&mut self, given: &[Bound], span: Span) -> [Bound; 3] {
        self.code.at(span);
        let [zero, one] = [0, 1].map(|int| self.literal_bound(int));
        let bounds = match *given {
            [start, stop, step] => [start, stop, step],
            [start, stop] => [start, stop, one],
            _ => [zero, given[0], one],
        };
        self.check_range_unless_plain(given, bounds[2], zero);
        // A bound that may be null, as an array's element may, doesn't make the others floats.
        self.either(
            |this, has_float| {
                for bound in given.iter().filter(|bound| bound.literal.is_none()) {
                    this.continue_if_kind(bound.value, Kinds::ANY - Kinds::FLOAT, has_float);
                }
            },
            |_| {},
            |this| {
                for bound in bounds {
                    let float = this.code.convert(Type::F64, bound.value);
                    this.code.assign(bound.value, float);
                }
            },
        );
        bounds
    }

    /// Ints with a step other than 0 can't fail, and anything else goes to the host.
    fn check_range_unless_plain(&mut self, given: &[Bound], step: Bound, zero: Bound) {
        self.either(
            |this, otherwise| {
                for bound in given.iter().filter(|bound| bound.literal.is_none()) {
                    this.continue_if_kind(bound.value, Kinds::INT, otherwise);
                }
                if step.literal.is_none_or(|step| step == 0) {
                    let moves = this.code.binary(BinaryOp::Ne, step.value, zero.value);
                    this.code.continue_if(moves, otherwise);
                }
            },
            |_| {},
            |this| {
                let arguments = given.iter().map(|bound| bound.value).collect();
                this.code.effect(Op::CallHost(*CHECK_RANGE, arguments));
            },
        );
    }

    /// Goes on if `left` comes before `right` in the direction of `step`.
    fn continue_if_before(&mut self, left: Reg, right: Reg, step: Bound, otherwise: BlockId) {
        let compare = |this: &mut Self, op| {
            let holds = this.code.binary(op, left, right);
            this.code.continue_if(holds, otherwise);
        };
        match step.literal {
            Some(step) => compare(self, if step > 0 { BinaryOp::Lt } else { BinaryOp::Gt }),
            None => self.either(
                |this, descends| {
                    let zero = this.code.constant(Constant::I64(0));
                    let zero = this.dynamic(zero);
                    let ascends = this.code.binary(BinaryOp::Gt, step.value, zero);
                    this.code.continue_if(ascends, descends);
                },
                |this| compare(this, BinaryOp::Lt),
                |this| compare(this, BinaryOp::Gt),
            ),
        }
    }
}
