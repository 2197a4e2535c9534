//! `while`, `for`, `break` and `continue`.
//!
//! A `for` tests the kinds of what it goes over, and takes a plain path for ints and for arrays.
//! Where the optimiser knows the kinds it drops the other paths, which leaves a `while` loop's code.

use gfxc_ir::program::{BinaryOp, BlockId, Constant, Kinds, Op, Reg, Type};
use gfxc_ir::source::Span;

use super::Lowerer;
use crate::builtins::iteration::{CHECK_RANGE, INDEXABLE, LEN};
use crate::syntax::ast::{Arm, Expr, ExprKind, For};

/// Where the jumps in a loop's body go.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    header: BlockId,
    /// Moves on to the next iteration.
    pub latch: BlockId,
    pub exit: BlockId,
    /// What takes the loop's value, if that is used.
    result: Option<Reg>,
}

/// An argument of `range`.
#[derive(Clone, Copy)]
struct Bound {
    value: Reg,
    /// Its value, if it is an int literal or is left out.
    literal: Option<i64>,
}

impl Lowerer<'_, '_> {
    pub(super) fn while_loop(&mut self, arm: &Arm, span: Span, result: Option<Reg>) {
        self.block_into(&[], result);
        let this = self.open_loop(result);
        self.continue_if(&arm.condition, this.exit);
        self.body(&arm.body, this);
        self.close_loop(this, Span { end: arm.condition.span.end, ..span });
    }

    pub(super) fn for_loop(&mut self, each: &For, span: Span) {
        let header = Span { end: each.items.span.end, ..span };
        match self.names.range_arguments(&each.items) {
            Some(arguments) => self.over_range(each, arguments, header),
            None => self.over_elements(each, header),
        }
    }

    /// `break` or `continue`. The checker has refused one that is outside a loop.
    pub(super) fn leave_body(&mut self, target: fn(Loop) -> BlockId) {
        if let Some(innermost) = self.frame.innermost_loop {
            self.block_into(&[], innermost.result);
            self.code.jump(target(innermost));
        }
    }

    fn open_loop(&mut self, result: Option<Reg>) -> Loop {
        let [header, latch, exit] = [(); 3].map(|()| self.code.new_block());
        self.code.continue_in(header);
        Loop { header, latch, exit, result }
    }

    /// Lowers the body, and goes on in the latch.
    fn body(&mut self, body: &[Expr], this: Loop) {
        let outer = self.frame.innermost_loop.replace(this);
        self.block_into(body, this.result);
        self.frame.innermost_loop = outer;
        self.code.continue_in(this.latch);
    }

    /// A timeout points at `span`.
    fn close_loop(&mut self, this: Loop, span: Span) {
        self.code.at(span).loop_back(this.header);
        self.code.switch_to(this.exit);
    }

    fn over_elements(&mut self, each: &For, header: Span) {
        let items = self.copy_of(&each.items);
        let count = self.code.at(each.items.span).constant(Constant::I64(0));
        self.either(
            |this, otherwise| this.continue_if_kind(items, Kinds::ARRAY, otherwise),
            |this| this.code.push(Some(count), Op::ArrayLength(items)),
            |this| {
                let indexable = this.call_host(*INDEXABLE, [items].into());
                // That has failed for any other kind, but the optimiser can't know.
                this.either(
                    |this, otherwise| {
                        this.continue_if_kind(items, Kinds::HASH | Kinds::STR, otherwise)
                    },
                    |this| {
                        this.code.assign(items, indexable);
                        let length = this.call_host(*LEN, [items].into());
                        this.code.assign(count, length);
                    },
                    |_| {},
                );
            },
        );
        let position = self.code.constant(Constant::I64(0));

        let this = self.open_loop(None);
        let has_more = self.code.binary(BinaryOp::Lt, position, count);
        self.code.continue_if(has_more, this.exit);
        let index = self.dynamic(position);
        let element = self.code.value(Type::DYN, Op::GetIndex { target: items, index });
        self.write(self.names.use_of(each.variable), element);
        self.body(&each.body, this);
        self.increment(position);
        self.close_loop(this, header);
    }

    fn over_range(&mut self, each: &For, arguments: &[Expr], header: Span) {
        let [start, stop, step] = self.range_bounds(arguments, each.items.span);
        let counter = self.code.convert(Type::DYN, start.value);
        let rounds = self.code.constant(Constant::I64(0));

        let this = self.open_loop(None);
        self.continue_if_before(counter, stop.value, step, this.exit);
        self.write(self.names.use_of(each.variable), counter);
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
                    lowerer
                        .code
                        .push(Some(counter), Op::Binary(BinaryOp::Add, start.value, offset));
                },
            );
        }
        self.close_loop(this, header);
    }

    /// The start, the stop and the step of the `range` at `span`: all ints, or else all floats.
    fn range_bounds(&mut self, arguments: &[Expr], span: Span) -> [Bound; 3] {
        let given: Vec<_> = (arguments.iter())
            .map(|argument| Bound {
                value: self.copy_of(argument),
                literal: if let ExprKind::Int(int) = argument.kind { Some(int) } else { None },
            })
            .collect();
        self.code.at(span);
        let [zero, one] = [0, 1].map(|int| {
            let value = self.code.constant(Constant::I64(int));
            Bound { value: self.dynamic(value), literal: Some(int) }
        });
        let bounds = match given[..] {
            [start, stop, step] => [start, stop, step],
            [start, stop] => [start, stop, one],
            _ => [zero, given[0], one],
        };
        self.check_range_unless_plain(&given, bounds[2], zero);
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

    /// Runs `then` if `test` goes on, and `otherwise` if it jumps to the block that it is given.
    fn either(
        &mut self,
        test: impl FnOnce(&mut Self, BlockId),
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (fails, done) = (self.code.new_block(), self.code.new_block());
        test(self, fails);
        then(self);
        self.code.jump(done);
        self.code.switch_to(fails);
        otherwise(self);
        self.code.continue_in(done);
    }

    fn continue_if_kind(&mut self, value: Reg, kinds: Kinds, otherwise: BlockId) {
        let has_kind = self.code.value(Type::Bool, Op::HasKind(value, kinds));
        self.code.continue_if(has_kind, otherwise);
    }

    /// The value of `expr` in a register of its own, since the body may change a variable's.
    fn copy_of(&mut self, expr: &Expr) -> Reg {
        let value = self.typed_value(expr);
        self.code.convert(Type::DYN, value)
    }

    fn increment(&mut self, counter: Reg) {
        let one = self.code.constant(Constant::I64(1));
        self.code.push(Some(counter), Op::Binary(BinaryOp::Add, counter, one));
    }
}
