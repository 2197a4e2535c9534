//! Pairs of runs of gfxc in which a small change to a program could cost far more than it should.

use crate::contender::{Contender, race};
use crate::gfxc;

/// Start-up varies by more than the shortest runs take.
const GRACE_SECONDS: f64 = 0.02;

/// A g2D program, and the words that follow its name.
type Run = (String, &'static str);

/// Prints a table, and says whether each first run takes at most its multiple of the second.
pub fn measure() -> bool {
    println!("\n| cliff | s | beside, s | at most, times |\n{}|", "| --- ".repeat(4));
    let mut all_met = true;
    for (name, runs, most) in cliffs() {
        let scratch = tempfile::tempdir().unwrap();
        let mut contenders = [0, 1].map(|side| {
            let (path, (source, words)) = (scratch.path().join(format!("{side}.g2d")), &runs[side]);
            std::fs::write(&path, source).unwrap();
            Contender::new(gfxc(&path, words))
        });
        race(&mut contenders);
        let [first, second] = contenders.map(|contender| contender.seconds);
        all_met &= first <= most * second + GRACE_SECONDS;
        println!("| {name} | {first:.3} | {second:.3} | {most} |");
    }
    all_met
}

fn cliffs() -> [(&'static str, [Run; 2], f64); 6] {
    let points = joined(2_000, ", ", |n| format!("[{n}, {}]", n + 1));
    let table = format!("t := [{points}] c := 0 for p in t {{ c += p[0] }} print(c)");
    let functions = |count| {
        let calls =
            joined(count, "\n", |n| format!("f{n} := fn(x) {{ x + {n} }} c += f{n}(c) % 7"));
        (format!("c := 1\n{calls} for i in range(2) {{ print(c) }}"), "")
    };
    let choice = |body: String| {
        let calls = "c := 0 for i in range(10000000) { c += f(i % 8) } print(c)";
        (format!("f := fn(x) {{ {body} }} {calls}"), "")
    };
    let cases = joined(8, " ", |n| format!("case {n} {{ {} }}", 3 * n));
    let tests = joined(8, " else ", |n| format!("if x == {n} {{ {} }}", 3 * n));
    let mirror = |letter| {
        let text = format!("s := \"\" for i in range(30000) {{ s += \"{letter}\" }}");
        (text + " c := 0 for i in range(30000) { if s[i] == s[29999 - i] { c += 1 } } print(c)", "")
    };
    let deletions = |count| {
        let each = format!("for i in range({count})");
        (format!("h := {{}} {each} {{ h[i] = i }} {each} {{ h = delete(h, i) }} print(len(h))"), "")
    };
    let spiral = "size(400) for i in range(200000) { r := i / 1100.0 \
        lineTo(200 + r * cos(i * 0.002), 200 + r * sin(i * 0.002)) } stroke()";
    [
        (
            "a table, beside the interpreter",
            [(table.clone(), ""), (table, "--engine interpret")],
            2.0,
        ),
        ("1,000 functions, beside 100", [functions(1_000), functions(100)], 15.0),
        ("`switch`, beside `if`", [choice(format!("switch x {{ {cases} }}")), choice(tests)], 2.0),
        ("indexing `é`, beside `e`", [mirror("é"), mirror("e")], 3.0),
        ("100,000 deletions, beside 10,000", [deletions(100_000), deletions(10_000)], 15.0),
        (
            "`--reveal` of one path, beside its picture",
            [(spiral.into(), "--reveal 4 -o a.apng"), (spiral.into(), "")],
            15.0,
        ),
    ]
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}
