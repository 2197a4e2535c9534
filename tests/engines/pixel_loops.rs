//! Vector lanes and threads change no result, in generated pixel loops that alias, trap, break and
//! go off the canvas. They are forced on, since these loops are too small to earn them.

use std::borrow::Cow;

use gfxc_ir::runtime::{
    Control, LoopMode, LoopReport, MAX_CALL_DEPTH, Machine, Parallelism, Recorder,
};

use super::grammar::{Grammar, generate};
use super::{compile, seeds};

#[rustfmt::skip]
const GRAMMAR: Grammar = &[
    ("program", &["
        def pick(i: int, u: float): float { if (i % 3 == 0) { return u; } if (u > 2.0) { return sin(u); } return u * i; }
        def steps(n: int, u: float): int { for (k in range(n % 7)) { u = u * u - 0.3; if (u > 4.0) { return k; } } return -1; }
        def tree(n: int, x: int): int { if (n <= 0) { return x; } return tree(n - 1 - abs(x % 2), x * 3 + 1) + tree(n - 2, x / 2); }
        def show(x: int, y: int, i: int) { put(x, y, rgba(i % 256, i / 256 % 256, i / 65536 % 256, -i / 16777216 + 128)); }
        def shade(x: int, y: int): int { «locals» «statements» return «int» + i + j + int(u * 99.0); }
        def main() {
            create_canvas(9, 7);
            for (p in range(63)) { show(p % 9, p / 9, p * 1103515245); }
            «canvas» «loop» «loop» save_canvas();
        }"]),
    ("canvas", &["18×create_canvas(37, 21);", "", "create_canvas(0, 5);"]),
    ("loop", &[
        "3×for (y in range(«rows»)) { for (x in range(«columns»)) { «body» } }",
        "for (x in range(«columns»)) { for (y in range(x % 5, «length»)) { «body» } }",
        "2×for (p in range(-3, 230)) { x: int = p % 37; y: int = p / 37; «body» }",
        "{ p: int = 200; while (p != 3) { x: int = p % 41; y: int = p / 41; p -= 1; «body» } }",
        "{ t: float = 0.0; y: int = 3; while (t < 30.0) { t += 0.37; y = (y * 5 + 1) % 23; x: int = int(t); «body» } show(0, 0, y + int(t)); }",
        "{ x: int; y: int; while (true) { x += 1; if (x == 37) { x = 0; y += 1; } if (y == 5) { break; } «body» } show(1, 0, x); }",
        "{ sum: int; for (x in range(40)) { y: int = 2; sum += red(sample_below(x, 1)) + x; «body» } show(2, 0, sum); }",
    ]),
    ("rows", &["3×height()", "-2, 23", "20, -1, -1", "0, 70, 3"]),
    ("columns", &["3×width()", "-3, 40", "36, 0, -2"]),
    ("length", &["21", "x"]),
    ("body", &["«locals» «statements» «exit» «put» «more»"]),
    ("more", &["2×", "«statement» «exit» «put»"]),
    ("locals", &["i: int = x * «literal» + y; j: int = «literal»; u: float = x * 0.3 - y * 0.45; b: bool = x < y;"]),
    ("exit", &["6×", "if («test») { continue; }", "if (x + y * 3 == 45) { break; }", "if (x == 20 && y == 19) { save_canvas(); return; }"]),
    ("put", &[
        "6×show(x, y, «int» + i + j);", "3×show(x, y, shade(x, y));", "2×put(x, y, «color»);", "2×show(«place», «place», «int»);",
        "if («test») { show(x / 2, y / 2, i); }", "for (k«#» in range(x % 3)) { show(x + k«#», y - k«#», «int»); }",
    ]),
    ("statements", &["«statement»", "«statement» «statement»", "«statement» «statement» «statements»"]),
    ("statement", &[
        "3×«name» = «int»;", "2×u = «float»;", "b = «test»;", "2×if («test») { «statement» }",
        "2×if («test») { «statement» } else if («test») { «statement» } else { «name» += 1; }",
        "3×for (k«#» in range(«trips»)) { i += k«#»; «jump» «statement» «jump» }",
        "{ w«#»: int = abs(«int» % 50); while (w«#» > 1) { w«#» /= 2; j += w«#»; «jump» } }",
    ]),
    ("trips", &["3", "x % 4", "y % 3, 4", "9, x % 7, -2 - abs(y % 2)"]),
    ("jump", &["2×", "if («test») { break; }", "if («test») { j -= 3; continue; }"]),
    ("int", &[
        "6×«name»", "2×x", "2×y", "3×«literal»", "6×(«int» «ring» «int»)", "2×(«int» «division» «divisor»)",
        "(«int» «division» («int» * 2 + 1))", "3×int(«float» * 1000.0)", "floor(«float»)", "2×red(«color»)", "abs(«int»)",
        "min(«int», «int»)", "(«int» ^ abs(y % 4))", "steps(«int», «float»)", "tree(x % 5, «int»)", "width()", "«risky»",
    ]),
    ("risky", &["4×param(\"n\", 7)", "(i / (x + y * 37 - 700))", "(j % (x - 30))"]),
    ("float", &[
        "5×u", "2×«real»", "4×(«float» «operator» «float»)", "(«float» % «float»)", "2×float(«int»)", "-(«float»)", "(«float» ^ 3)",
        "3×«function»(«float»)", "2×«function of two»(«float», «float»)", "pick(«int», «float»)",
    ]),
    ("color", &[
        "rgb(x * 7, y * 11, i)", "2×sample(x, y)", "sample(x + 1, y + 1)", "sample(«place», «place»)", "sample_below(x % 11, y - 1)",
        "hsl(«float» * 50.0, 80.0, 50.0)", "mix(«color», #80ff0001, «float»)",
    ]),
    ("test", &["2×i % 3 == 0", "b", "x < 11", "y > 4", "«int» «order» «int»", "2×«float» «order» «float»", "!(«test»)", "(«test» && «test»)", "(«test» || «test»)", "(b == («test»))"]),
    ("place", &["x", "y", "x - 1", "y - 1", "3", "(«int» % 40)"]),
    ("name", &["i", "j"]),
    ("literal", &["1", "0", "5", "-1", "-77", "300", "16777217", "2147483647", "-2147483648"]),
    ("real", &["0.0", "0.1", "2.0", "-2.5", "3000000000.0"]),
    ("divisor", &["1", "2", "7", "256", "-1", "-8", "1000003", "1073741824", "-2147483648"]),
    ("division", &["/", "%"]),
    ("ring", &["+", "-", "*"]),
    ("operator", &["+", "-", "*", "/", "^"]),
    ("order", &["<", "<=", ">", ">=", "==", "!="]),
    ("function", &["sin", "cos", "sqrt", "tan", "asin", "acos", "exp", "log", "fract", "abs"]),
    ("function of two", &["atan2", "min", "max", "noise"]),
];

/// How a run ended and what it drew, as text, and how its loops were run. Without `threads` it is interpreted.
fn run(source: &str, optimized: bool, threads: Option<usize>) -> (String, Vec<LoopReport>) {
    let mut executable = compile(&gfxc_papyrus::Papyrus, source)
        .unwrap_or_else(|errors| panic!("{source}\n{errors}"));
    if optimized {
        executable.program = super::optimize(executable.program);
    }
    let (mut runtime, mut recorder) = ((executable.new_runtime)(), Recorder::default());
    let mut machine = Machine::new(&mut recorder, Control::default());
    let (result, reports) = match threads {
        Some(threads) => {
            machine.parallelism = Parallelism { threads, ignores_cost: true };
            let program = Cow::Borrowed(&executable.program);
            let mut native = gfxc_native::Native::compile(program, &mut machine).unwrap();
            (native.run(&mut *runtime, &mut machine, MAX_CALL_DEPTH), native.loop_reports())
        }
        None => {
            (gfxc_interpreter::run(&executable.program, &mut *runtime, &mut machine), Vec::new())
        }
    };
    // After an error the canvas makes no picture, but it shows that nothing was put out of turn.
    let surface = machine.surface.take();
    (format!("{result:?} {surface:?} {recorder:?}"), reports)
}

#[track_caller]
fn agree(source: &str) -> (String, Vec<LoopReport>) {
    let (expected, _) = run(source, false, None);
    let [_, reports] = [(false, 1), (true, 3)].map(|(optimized, threads)| {
        let (found, reports) = run(source, optimized, Some(threads));
        assert!(
            found == expected,
            "optimised: {optimized}\n{source}\n\n{found}\n\nexpected {expected}"
        );
        reports
    });
    (expected, reports)
}

#[test]
fn generated_loops_agree_with_the_interpreter() {
    let (mut parallel, mut conflicting, mut failed) = (0, 0, 0);
    // Each program is compiled four times over, so fewer seeds are tried than for a language.
    let seeds = || seeds().step_by(2);
    for seed in seeds() {
        let (outcome, reports) = agree(&generate(GRAMMAR, seed));
        let modes = || reports.iter().map(|report| &report.mode);
        // The first loop, which paints the backdrop, is always parallel.
        parallel += usize::from(
            modes().filter(|mode| matches!(mode, LoopMode::Parallel { .. })).count() > 1,
        );
        conflicting += usize::from(modes().any(
            |mode| matches!(mode, LoopMode::Serial { reason, .. } if reason.starts_with("reads")),
        ));
        failed += usize::from(outcome.starts_with("Err"));
    }
    let count = seeds().count();
    assert!(
        parallel * 2 >= count && conflicting * 50 >= count && failed * 50 >= count,
        "of {count} programs {parallel} were parallel, {conflicting} conflicted and {failed} failed"
    );
}

#[test]
fn an_iteration_that_is_never_reached_may_loop_for_ever() {
    let source = "def main() {
        create_canvas(40, 1);
        for (x in range(40)) {
            while (x == 1) { }
            put(x, 0, rgb(100 / x, 0, 0));
        }
    }";
    assert!(agree(source).0.contains("division by zero"));
}

#[test]
fn the_call_depth_limit_counts_the_calls_round_a_loop() {
    for (outer, fails) in [(99_950, false), (99_970, true)] {
        let source = format!(
            "def inner(n: int): int {{ if (n == 0) {{ return 0; }} return inner(n - 1) + 1; }}
            def outer(n: int) {{
                if (n > 0) {{ outer(n - 1); return; }}
                for (x in range(40)) {{ put(x, 0, rgb(inner(x), 0, 0)); }}
            }}
            def main() {{ create_canvas(40, 1); outer({outer}); }}"
        );
        assert_eq!(agree(&source).0.contains("call depth"), fails);
    }
}
