//! `sort(array, key)`. A host function can't call back into the program, so the loop that calls
//! `key` is written out where `sort` is called.

use gfxc_ir::program::{BinaryOp, Constant, Op, Reg, Type};

use super::Lowerer;
use crate::builtins;

impl Lowerer<'_, '_> {
    pub(super) fn sort_with_key(&mut self, array: Reg, key: Reg) -> Reg {
        let elements = self.call_host(builtins::host("beginSort"), [array, key].into());
        let keys = self.code.value(Type::DYN, Op::NewArray([].into()));
        let count = self.code.value(Type::I64, Op::ArrayLength(elements));
        let position = self.code.constant(Constant::I64(0));

        let (header, done) = (self.code.new_block(), self.code.new_block());
        self.code.continue_in(header);
        let has_more = self.code.binary(BinaryOp::Lt, position, count);
        self.code.continue_if(has_more, done);
        let index = self.dynamic(position);
        let element = self.code.value(Type::DYN, Op::GetIndex { target: elements, index });
        let element = self.code.value(Type::DYN, Op::CallValue(key, [element].into()));
        self.code.push(Some(keys), Op::Append { array: keys, element });
        let next = self.code.binary_with(BinaryOp::Add, position, Constant::I64(1));
        self.code.assign(position, next);
        self.code.loop_back(header);

        self.code.switch_to(done);
        self.call_host(builtins::host("finishSort"), [elements, keys].into())
    }

    /// A call of a value that may turn out to be `sort`.
    pub(super) fn call_maybe_sort(&mut self, callee: Reg, first: Reg, second: Reg) -> Reg {
        let result = self.code.register(Type::DYN);
        let (other, done) = (self.code.new_block(), self.code.new_block());
        let sort = Constant::Builtin(builtins::host("sort"));
        let is_sort = self.code.binary_with(BinaryOp::Same, callee, sort);
        self.code.continue_if(is_sort, other);
        let sorted = self.sort_with_key(first, second);
        self.code.assign(result, sorted);
        self.code.jump(done);
        self.code.switch_to(other);
        self.code.push(Some(result), Op::CallValue(callee, [first, second].into()));
        self.code.continue_in(done);
        result
    }
}
