//! g2D's hints for the run-time errors of dynamic operations.

use gfxc_ir::diagnostic::Cause;

pub fn hint(cause: Cause) -> &'static str {
    match cause {
        Cause::NullOperand => {
            "null comes from a missing key, an index out of range, or a call with no result"
        }
        Cause::StringAddition => "`str(x)` turns any value into a string",
        Cause::StoreOutOfRange => "assignment doesn't lengthen an array; `append` does",
        Cause::FloatIndex => "`floor(x)` rounds a float down to a whole number",
    }
}
