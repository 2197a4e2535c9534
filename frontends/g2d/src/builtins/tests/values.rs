use gfxc_ir::codes::OUT_OF_MEMORY;
use gfxc_ir::runtime::Value::{self, Float, Int};
use gfxc_ir::runtime::{Runtime, Stop, dynamic};

use super::{record, record_within};
use crate::builtins::ECHO;

#[test]
fn printing_takes_any_depth() {
    const DEPTH: usize = 200_000;
    record_within(1 << 30, |bench| {
        let nested = (0..DEPTH).fold(Int(7), |inner, _| bench.array(&[inner]));
        assert!(bench.text_of(nested) == "[".repeat(DEPTH) + "7" + &"]".repeat(DEPTH));
    });
}

#[test]
fn only_a_value_inside_itself_is_left_out() {
    record(|bench| {
        let shared = bench.array(&[Int(1)]);
        let outer = bench.array(&[shared, shared, Value::Null]);
        dynamic::set_index(outer, Int(2), outer, &mut bench.machine.heap).unwrap();
        assert_eq!(bench.text_of(outer), "[[1], [1], [...]]");
    });
}

#[test]
fn an_enormous_text_meets_the_memory_limit_or_the_end_of_the_run() {
    record_within(1 << 20, |bench| {
        let doubled = (0..80).fold(Int(1), |inner, _| bench.array(&[inner, inner]));
        assert_eq!(bench.try_call("str", &[doubled]).unwrap_err().code(), OUT_OF_MEMORY);
        bench.machine.control.cancel();
        assert_eq!(bench.runtime.call(ECHO, &[doubled], &mut bench.machine), Err(Stop::Cancelled));
    });
}

#[test]
fn echo_quotes_a_string_and_passes_over_null() {
    let recorder = record(|bench| {
        for value in [bench.string("a\n"), Value::Null, Float(2.0)] {
            bench.runtime.call(ECHO, &[value], &mut bench.machine).unwrap();
        }
    });
    assert_eq!(recorder.printed, "\"a\\n\"\n2\n");
}

#[test]
fn int_saturates_as_the_intrinsic_does() {
    record(|bench| {
        let floats = [1e300, f64::NEG_INFINITY, f64::NAN, 0.499_999_999_999_999_94, -0.5];
        let ints = floats.map(|float| bench.with("int", &[float]));
        assert_eq!(ints, [i64::MAX, i64::MIN, 0, 0, -1].map(Int));
    });
}
