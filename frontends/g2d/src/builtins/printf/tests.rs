use gfxc_ir::runtime::Value::{self, Bool, Float, Int};

use crate::builtins::tests::{Bench, record};
use crate::codes::BAD_FORMAT;

fn sprintf(bench: &mut Bench, pattern: &str, values: &[Value]) -> String {
    let arguments = [&[bench.string(pattern)], values].concat();
    let string = bench.try_call("sprintf", &arguments).unwrap();
    bench.text_of(string)
}

/// Formats one value with each of the directives that `|` separates.
fn each(bench: &mut Bench, pattern: &str, value: Value) -> String {
    sprintf(bench, pattern, &vec![value; pattern.split('|').count()])
}

#[test]
fn ints() {
    record(|bench| {
        assert_eq!(each(bench, "%.4d|%6.4d|%06.4d|%-05d", Int(-42)), "-0042| -0042| -0042|-42  ");
        assert_eq!(each(bench, "%#06x|%#X|%#b|%#.3o", Int(10)), "0x00000a|0XA|0b1010|012");
        assert_eq!(each(bench, "%.0d|%2.d|%#o|%+v", Int(0)), "|  |0|0");
        assert_eq!(each(bench, "%x", Int(i64::MIN)), "-8000000000000000");
        assert_eq!(each(bench, "%c|%q|%+q|%3c", Int(233)), "é|'é'|'\\u00e9'|  é");
        assert_eq!(each(bench, "%c", Int(-1)), "\u{fffd}");
    });
}

#[test]
fn floats() {
    record(|bench| {
        assert_eq!(each(bench, "%g|%v|%.7g|%G", Float(1e6)), "1e+06|1e+06|1000000|1E+06");
        assert_eq!(each(bench, "%g|%.2g|%#g|%#.0f", Float(120.0)), "120|1.2e+02|120.000|120.");
        assert_eq!(each(bench, "%g|%.1g|%.0e", Float(0.000_125_1)), "0.0001251|0.0001|1e-04");
        assert_eq!(each(bench, "%.2g|%.1f|%+09.1e", Float(99.99)), "1e+02|100.0|+01.0e+02");
        assert_eq!(each(bench, "%g|%e|%.1f", Float(-0.0)), "-0|-0.000000e+00|-0.0");
        assert_eq!(each(bench, "%f|%06.2f|% g", Float(f64::INFINITY)), "+Inf|  +Inf| Inf");
        assert_eq!(each(bench, "%f|%+e|%05v", Float(-f64::NAN)), "NaN|+NaN|  NaN");
    });
}

#[test]
fn strings_and_other_values() {
    record(|bench| {
        let string = bench.string("é\t\u{1}");
        assert_eq!(each(bench, "%3.1s|%03.1s|%q", string), r#"  é|00é|"é\t\x01""#);
        assert_eq!(each(bench, "%x|% #.2X", string), "c3a90901|0XC3 0XA9");
        let array = bench.array(&[Int(1), Float(1e6)]);
        assert_eq!(sprintf(bench, "%v %-5t|", &[array, Bool(true)]), "[1, 1000000] true |");
        assert_eq!(sprintf(bench, "%*.*f|", &[Int(-5), Int(1), Int(2)]), "2.0  |");
    });
}

#[test]
fn a_precision_may_be_far_more_than_a_float_has() {
    record(|bench| {
        assert!(each(bench, "%.70000f", Float(0.5)) == "0.5".to_owned() + &"0".repeat(69_999));
        assert_eq!(each(bench, "%.70000g", Float(0.5)), "0.5");
    });
}

#[test]
fn a_pattern_that_does_not_fit_is_an_error() {
    record(|bench| {
        let huge = "%99999999999999999999d";
        for pattern in ["", "%d %d", "%s", "%t", "%", "%d%", "%y", "%é", "%1000001d", huge, "%*d"]
        {
            let arguments = [bench.string(pattern), Int(1)];
            let fault = bench.try_call("sprintf", &arguments).unwrap_err();
            assert_eq!(fault.code(), BAD_FORMAT, "{pattern}");
        }
    });
}
