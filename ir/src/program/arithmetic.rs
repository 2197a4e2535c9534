//! The rules of binary operators on dynamic values. The run time, the optimiser's inference and the
//! frontends' checks all read this one table.

use super::{BinaryOp, Kinds};

/// How an operator works on a pair of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// As on `I64`, but that a division by zero is one of floats, and a remainder by zero an error.
    Ints,
    /// As on `F64`, an int being converted first.
    Floats,
    /// On two texts: `+` joins them, and they are ordered by code point.
    Strings,
    /// Values of different kinds are unequal. Arrays and hashes are compared by content.
    Equality,
}

/// Some operators, what they take on the left and on the right, and how they work on that.
struct Rule(Operators, Kinds, Kinds, Method);

/// A bit for each [`BinaryOp`].
type Operators = u64;

const fn operators(ops: &[BinaryOp]) -> Operators {
    match ops {
        [first, rest @ ..] => 1 << *first as u32 | operators(rest),
        [] => 0,
    }
}

/// No two rules with different methods apply to one pair. A pair without a rule is an error.
const RULES: [Rule; 9] = {
    use BinaryOp::*;
    use Method::*;
    let (int, float, string) = (Kinds::INT, Kinds::FLOAT, Kinds::STR);
    let (number, other) = (Kinds::NUMBER, Kinds::NUMBER.complement());
    let numeric = operators(&[Add, Sub, Mul, Div, Rem, Lt, Le, Gt, Ge, Eq, Ne]);
    let (same, equality) = (operators(&[Same]), operators(&[Eq, Ne, Same]));
    [
        Rule(numeric | same, int, int, Ints),
        Rule(numeric | same, float, float, Floats),
        Rule(numeric, int, float, Floats),
        Rule(numeric, float, int, Floats),
        Rule(operators(&[Add, Lt, Le, Gt, Ge]), string, string, Strings),
        Rule(equality, other, Kinds::all(), Equality),
        Rule(equality, number, other, Equality),
        Rule(same, int, float, Equality),
        Rule(same, float, int, Equality),
    ]
};

#[inline(always)]
fn rules(op: BinaryOp, left: Kinds, right: Kinds) -> impl Iterator<Item = &'static Rule> {
    RULES.iter().filter(move |Rule(operators, lefts, rights, _)| {
        operators >> op as u32 & 1 != 0 && lefts.intersects(left) && rights.intersects(right)
    })
}

/// How `op` works on two values of one kind each, or `None` if that is an error.
#[inline(always)]
pub fn method(op: BinaryOp, left: Kinds, right: Kinds) -> Option<Method> {
    rules(op, left, right).next().map(|&Rule(.., method)| method)
}

/// The method for all the pairs of these kinds that `op` takes, if it is the same for them all.
pub fn only_method(op: BinaryOp, left: Kinds, right: Kinds) -> Option<Method> {
    method(op, left, right).filter(|&first| rules(op, left, right).all(|rule| rule.3 == first))
}

/// Of these kinds of left and right operand, those that `op` takes with some of the other's.
pub fn accepted(op: BinaryOp, left: Kinds, right: Kinds) -> [Kinds; 2] {
    rules(op, left, right).fold([Kinds::empty(); 2], |[lefts, rights], rule| {
        [lefts | left & rule.1, rights | right & rule.2]
    })
}

/// Everything that `op` can give for operands of these kinds; nothing if it is certain to fail.
pub fn result(op: BinaryOp, left: Kinds, right: Kinds) -> Kinds {
    let result = |&Rule(.., method): &Rule| match method {
        _ if op.is_comparison() => Kinds::BOOL,
        Method::Ints if op == BinaryOp::Div => Kinds::NUMBER,
        Method::Ints => Kinds::INT,
        Method::Floats => Kinds::FLOAT,
        Method::Strings => Kinds::STR,
        Method::Equality => Kinds::BOOL,
    };
    rules(op, left, right).map(result).collect()
}

/// Whether `op` fails for some operands of these kinds.
pub fn may_fail(op: BinaryOp, left: Kinds, right: Kinds) -> bool {
    let takes = |left| rules(op, left, right).map(|rule| rule.2).collect::<Kinds>().contains(right);
    !left.iter().all(takes) || op == BinaryOp::Rem && (left & right).contains(Kinds::INT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_do_not_contradict_each_other() {
        use BinaryOp::*;
        for op in [Add, Sub, Mul, Div, Rem, Lt, Le, Gt, Ge, Eq, Ne, Same] {
            for left in Kinds::all() {
                for right in Kinds::all() {
                    assert_eq!(only_method(op, left, right), method(op, left, right));
                    let is_equality = matches!(op, Eq | Ne | Same);
                    assert!(!is_equality || !may_fail(op, left, right), "{left:?} {right:?}");
                }
            }
        }
    }
}
