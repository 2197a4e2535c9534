//! Papyrus: what programs compute and draw, and how their errors read.

use crate::support::{Folder, picture, report};

/// Checks that each of the conditions is true when it runs, with `definitions` in scope.
#[track_caller]
fn all_hold(definitions: &str, conditions: &[&str]) {
    let mut source =
        format!("{definitions}\ndef main() {{ create_canvas({}, 1);\n", conditions.len());
    for (x, condition) in conditions.iter().enumerate() {
        source += &format!("if ({condition}) {{ put({x}, 0, #ffffffff); }}\n");
    }
    let picture = picture("a.pprs", &(source + "save_canvas(); }"));
    let results = conditions.iter().zip(&picture.pixels);
    let failed: Vec<_> = results.filter(|(_, pixel)| **pixel != [255; 4]).collect();
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn ints_wrap_and_floats_round_to_32_bits() {
    all_hold(
        "def nan(): float { return 0.0 / 0.0; }",
        &[
            "2147483647 + 1 == -2147483648",
            "-2147483648 / -1 == -2147483648 && -2147483648 % -1 == 0",
            "-7 / 2 == -3 && -7 % 2 == -1",
            "16777216.0 + 1 == 16777216.0",
            "7 / 2 * 2.0 == 6.0",
            "nan() != nan() && !(nan() <= nan()) && int(nan()) == 0",
            "floor(-1.0 / 0.0) == -2147483648 && ceil(1.0 / 0.0) == 2147483647",
            "2 ^ 3 ^ 2 == 64 && -2 ^ 2 == 4 && -(2) ^ 2 == -4",
            "rgba(-1, 256, 7, 128) == #00ff0780",
        ],
    );
}

#[test]
fn literal_exponents_agree_with_computed_ones() {
    let definitions = "
        def same(a: float, b: float): bool { return a == b && 1 / a == 1 / b || a != a && b != b; }
        def agrees(x: float): bool {
            return same(x ^ 0.5, x ^ (1.0 / 2)) && same(x ^ 1, x ^ (0 + 1))
                && same(x ^ 2.0, x ^ (1 + 1)) && same(x ^ 3, x ^ (1 + 2)) && same(x ^ 4, x ^ (2 + 2));
        }
        def agrees(n: int): bool { return n ^ 1 == n ^ (0 + 1) && n ^ 13 == n ^ (6 + 7); }
        def sweep(): bool {
            n: int = -500;
            while (n < 500 && agrees(n) && agrees(n / 7.0)) { n = n + 1; }
            return n == 500;
        }";
    all_hold(definitions, &["sweep()", "agrees(-0.0)", "agrees(-1.0 / 0)", "agrees(0.0 / 0)"]);
}

#[test]
fn conditions_and_values_short_circuit_alike() {
    // Each call appends its digit to a number that is kept in a scratch canvas's width.
    let definitions = "
        def t(digit: int, bits: int): bool {
            resize(width() * 5 + digit, 0);
            return bits / 2 ^ (digit - 1) % 2 == 1;
        }
        def by_jumps(n: int): int {
            subcanvas(0, 0, 0, 0) {
                if (t(1, n) && t(2, n) || t(3, n) && (t(4, n) || t(1, n)) || t(2, n)) { return width(); }
                return -width();
            }
        }
        def by_value(n: int): int {
            subcanvas(0, 0, 0, 0) {
                b: bool = t(1, n) && t(2, n) || t(3, n) && (t(4, n) || t(1, n)) || t(2, n);
                if (b) { return width(); }
                return -width();
            }
        }
        def alike(n: int): bool { return n < 0 || by_jumps(n) == by_value(n) && alike(n - 1); }";
    all_hold(
        definitions,
        &["alike(15)", "by_jumps(3) == 1 * 5 + 2", "by_jumps(0) == -(25 + 15 + 2)"],
    );
}

#[test]
fn return_closes_every_subcanvas_after_computing_its_value() {
    let source = "
        def draw(): int {
            subcanvas(1, 0, 3, 1) { subcanvas(1, 0, 1, 1) { fill(#ff000001); return width(); } }
        }
        def main() {
            create_canvas(4, 1);
            subcanvas(2147483647, -2147483648, 2, 2) { fill(#ffffffff); }
            put(draw() - 1, 0, rgb(width(), 0, 0));
            save_canvas();
        }";
    assert_eq!(picture("a.pprs", source).pixels, [[4, 0, 0, 255], [0; 4], [255, 0, 0, 1], [0; 4]]);
}

#[test]
fn a_range_visits_each_int_once_even_at_the_ends_of_the_ints() {
    let definitions = "
        def count(start: int, stop: int, step: int): int {
            n: int;
            for (i in range(start, stop, step)) { n += 1; stop = i; step = 0; }
            return n;
        }
        def digits(): int {
            n: int;
            for (i in range(9, -1, -1)) { if (i % 2 == 0) { continue; } if (i < 3) { break; } n = n * 10 + i; }
            return n;
        }";
    all_hold(
        definitions,
        &[
            "count(0, 10, 3) == 4 && count(0, 9, 3) == 3 && count(10, 0, -3) == 4",
            "count(5, 5, 1) == 0 && count(5, 0, 2) == 0 && count(0, 5, -1) == 0",
            "count(2147483640, 2147483647, 5) == 2",
            "count(-2147483648, 2147483647, 1073741824) == 4",
            "count(2147483647, -2147483648, -2147483648) == 2",
            "digits() == 9753",
        ],
    );
}

#[test]
fn added_built_ins_compute_what_their_summaries_say() {
    all_hold(
        "const ROOT: float = sqrt(HALF * 8); const HALF: float = 0.5; def abs(x: int): int { return 7; }",
        &[
            "ROOT == 2.0 && abs(-1) == 7 && abs(-1.5) == 1.5",
            "clamp(9, 0, 5) == 5 && clamp(-1.0, 0.5, 2.0) == 0.5 && min(1, 2) < max(1, 2)",
            "-7.5 % 2.0 == -1.5 && fract(-0.25) == 0.75 && mix(2.0, 4.0, 1.5) == 5.0",
            "exp(1.0) == 2.7182817 && log(1.0) == 0.0 && atan2(1.0, 0.0) == asin(1.0)",
            "acos(-1.0) == 3.1415927 && tan(0.7853982) == 1.0",
            "mix(#00ff0a00, #ff0014ff, 0.5) == #80800f80 && mix(#101010ff, #f0f0f0ff, 9.0) == #ffffffff",
            "hsl(120.0, 100.0, 25.0) == #008000ff",
            "random() != random() && random() < 1.0 && noise(0.5, 2.0) == noise(0.5, 2.0, 0.0)",
            "param(\"n\", 3, 1, 9) == 3 && param(\"x\", HALF + 1) == 1.5 && param(\"on\", true)",
        ],
    );
}

#[test]
fn break_and_continue_close_only_the_subcanvases_that_they_leave() {
    let source = "def main() {
        create_canvas(4, 1);
        subcanvas(1, 0, 3, 1) {
            for (x in range(3)) {
                subcanvas(x, 0, 1, 1) { fill(#ff0000ff); if (x == 0) { continue; } break; }
            }
            put(2, 0, rgb(width(), 0, 0));
        }
        save_canvas();
    }";
    let red = [255, 0, 0, 255];
    assert_eq!(picture("a.pprs", source).pixels, [[0; 4], red, red, [3, 0, 0, 255]]);
}

#[test]
fn an_image_is_found_beside_the_module_that_loads_it() {
    let folder =
        Folder::with("art/a.pprs", "import \"lib/b\"; def main() { b.open(); save_canvas(); }")
            .and("art/lib/b.pprs", "pub def open() { load_canvas(\"dot.png\"); }")
            .and("dot.pprs", "def main() { create_canvas(3, 2); fill(#ff000080); save_canvas(); }");
    folder.gfxc("run art/a.pprs").fails(1, "dot.png");
    folder.gfxc("run dot.pprs -o art/lib/dot.png").success();
    folder.gfxc("run --sandbox art/a.pprs -o a.png").success();
    assert_eq!(folder.picture("a.png").pixels, [[255, 0, 0, 128]; 6]);
}

#[test]
fn nesting_256_deep_runs() {
    let sum = format!("{}0{} == 256", "(1 + ".repeat(256), ")".repeat(256));
    let blocks = format!("{} return true; {}", "if (true) {".repeat(256), "}".repeat(256));
    all_hold(&format!("def deep(): bool {{ {blocks} return false; }}"), &[&sum, "deep()"]);
}

#[test]
fn a_module_is_checked_but_not_run() {
    let folder = Folder::with("a.pprs", "pub def f() { }");
    assert!(folder.gfxc("check a.pprs").is_clean());
    folder.gfxc("run a.pprs").fails(1, "this file is a module");
}

#[test]
fn canvases_keep_to_the_limits() {
    let run = |body| {
        Folder::with(
            "a.pprs",
            format!("def main() {{ create_canvas(1, 1); {body} save_canvas(); }}"),
        )
        .gfxc("run --max-memory 32M a.pprs")
    };
    run("resize(32768, 1);").fails(1, "E0209");
    run("subcanvas(0, 0, 20000, 20000) { }").fails(1, "E0209");
    run("while (width() >= 0) { create_canvas(0, 0); }").fails(1, "E0207");
}

#[test]
fn an_unsaved_canvas_is_reported_once() {
    let in_loop = "n: int; while (n < 3) { create_canvas(1, 1); n = n + 1; } save_canvas();";
    for body in ["create_canvas(1, 1);", in_loop] {
        let folder = Folder::with("a.pprs", format!("def main() {{ {body} }}"));
        let stderr = folder.gfxc("run a.pprs").success().stderr;
        assert_eq!(stderr.matches("never saved").count(), 1, "{stderr}");
    }
}

#[cfg(feature = "native")]
#[test]
fn timings_say_which_loops_took_lanes_and_what_stopped_the_others() {
    let source = "def wave(x: int): color { return rgb(int(sin(x * 0.1) * 99), 0, 0); }
def main() {
create_canvas(400, 400);
for (i in range(160000)) { put(i % 400, i / 400, wave(i)); }
for (i in range(160000)) {
put(i % 400, i / 400, wave(red(sample(i % 400 - 1, i / 400)))); }
for (i in range(160000)) {
put(i % 400, i / 400, wave(int(random() * 9))); }
n: int; for (i in range(160000)) { put(n % 400, 0, wave(i));
n += red(sample(0, i)); }
for (i in range(160000)) { put(n, 1, wave(i));
if (red(sample(0, i)) > 9) { n = 2; } }
save_canvas(); }";
    let folder = Folder::with("a.pprs", source);
    let stderr = folder.gfxc("run a.pprs --seed 1 --timings -j 2").success().stderr;
    let rows: Vec<_> = stderr.lines().skip_while(|line| *line != "pixel loops:").skip(1).collect();
    assert_eq!(
        rows,
        [
            "  a.pprs:4:11  16 lanes, 2 threads",
            "  a.pprs:5:11  serial: a.pprs:6:32 reads a pixel that the loop has written",
            "  a.pprs:7:11  serial: a.pprs:8:32 calls `random`",
            "  a.pprs:9:19  serial: a.pprs:10:3 computes a value that the next iteration needs",
            "  a.pprs:11:11  serial: a.pprs:12:23 computes a value that the next iteration needs",
        ]
    );
    folder.gfxc("run a.pprs --seed 1 --engine interpret -o b.png").success();
    assert_eq!(folder.read("a.png"), folder.read("b.png"));
}

#[test]
fn a_time_limit_stops_a_parallel_loop() {
    let source = "def main() {
        create_canvas(9, 9);
        for (i in range(2000000000)) { x: float = 0.0; while (x < 2.0) { x = sin(x + i); } put(i, 0, rgb(int(x), 0, 0)); }
        save_canvas();
    }";
    Folder::with("a.pprs", source).gfxc("run a.pprs --timeout 0.3 -j 2").fails(1, "time limit");
}

macro_rules! reports {
    ($($name:ident: $source:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(report("a.pprs", $source));
        }
    )*};
}

reports! {
    syntax_errors: "\
def main() {
    create_canvas(8, 8)
    fill(#f80);
    if (width() > 4 {
        put(1, 2 +, #000000ff);
    }
    save_canvas();
",
    foreign_habits: "\
void main() {
    int n = 0;
    let m = 1;
    n += m + 1;
    for (i = 0; i < n; i++) { }
}",
    type_errors: "\
def half(x: float): float {
    if (x > 0) { return x / 2; }
}

def main() {
    size: int = half(9);
    create_canvas(size);
    fill(sise);
}",
    overloads_and_imports: "\
import \"shapes\";

def mean(a: int, b: int): int { return (a + b) / 2; }
def mean(a: float, b: float): float { return (a + b) / 2; }

def main() {
    shapes.dot(mean(1, 2.0));
}",
    warnings: "\
def spare() { }

def main() {
    side: int = 8;
    create_canvas(8, 8);
    return;
    fill(#000000ff);
}",
    forgotten_step: "\
def main() {
    create_canvas(8, 8);
    x: int = 0;
    while (x < width()) {
        put(x, x, #000000ff);
    }
    save_canvas();
}",
    run_time_error: "\
def column(n: int): int {
    return width() / n;
}

def main() {
    create_canvas(8, 8);
    put(column(0), 0, #000000ff);
    save_canvas();
}",
}
