//! Rounding, sequences, sorting, randomness and colours.

use crate::support::{Folder, printed};

#[track_caller]
fn shows(expressions: &str, expected: &str) {
    assert_eq!(printed("a.g2d", &format!("print(join([{expressions}], \" \"))")), expected);
}

#[test]
fn rounding_gives_ints_and_refuses_what_is_not_finite() {
    shows("floor(-0.5), ceil(-0.5), round(-2.5), floor(7), floor(7.9) / 2", "-1 0 -3 7 3");
    shows("floor(9007199254740993)", "9007199254740993");
    for call in ["floor(x / 0)", "ceil(-x / 0)", "round(log(-x))", "[floor, x][0](x / 0)"] {
        let source = format!("x := 1.0 while (x < 3) {{ print({call}) x = x + 1 }}");
        for engine in ["auto", "interpret"] {
            let folder = Folder::with("a.g2d", &source);
            folder.gfxc(&format!("run --engine {engine} a.g2d")).fails(1, "E0220");
        }
    }
}

#[test]
fn clamp_gives_an_int_only_for_three_ints_whatever_is_known_of_them() {
    let numbers = ["-4", "0.5", "3", "7.0", "0 / 0"];
    let mut direct = String::new();
    for (x, low, high) in (0..125).map(|n| (numbers[n / 25], numbers[n / 5 % 5], numbers[n % 5])) {
        direct += &format!("show(clamp({x}, {low}, {high}))\n");
    }
    let run = |body: &str| {
        let list = numbers.join(", ");
        printed(
            "a.g2d",
            &format!("show := fn(v) {{ print(type(v), v, \" \") }} _n := [{list}] {body}"),
        )
    };
    let looped = |callee: &str| {
        run(&format!(
            "i := 0 while (i < 125) {{
                show({callee}(_n[i / 25], _n[i / 5 % 5], _n[i % 5])) i = i + 1 }}"
        ))
    };
    let expected = looped("[clamp, sin][0]");
    assert!(expected.starts_with("int-4 float-4 int-4 float-4 float-4 float-4 float0.5 float0.5"));
    assert_eq!([run(&direct), looped("clamp")], [&*expected; 2]);
}

#[test]
fn slices_clamp_and_count_characters() {
    shows("slice([1, 2, 3], -2), slice([1, 2, 3], 2, 1), slice([1, 2], -9, 9)", "[2, 3] [] [1, 2]");
    shows(r#"slice("añob", 1, -1), reverse("añ"), slice("abc", 0.6), slice("a", 5)"#, "ño ña bc ");
}

#[test]
fn strings_are_split_and_joined() {
    shows(
        r#"split("añb", ""), split("a--b--", "--"), len(split("", ","))"#,
        "[a, ñ, b] [a, b, ] 1",
    );
    shows(r#"len(split("", "")), join([1.0, null, ["a"]], "/"), join([], "x")"#, "0 1/null/[a] ");
}

#[test]
fn sorting_is_stable_exact_and_leaves_its_argument_alone() {
    shows("sort([0 / 0, 2, -1.5, 0, -0.0, -1 / 0])", "[-Inf, -1.5, 0, -0, 2, NaN]");
    shows("sort([9007199254740993, 9007199254740992.0])", "[9007199254740992, 9007199254740993]");
    shows(
        r#"sort(split("e b a d c g f", " ")), sort([-3, 1, -1], abs)"#,
        "[a, b, c, d, e, f, g] [1, -1, -3]",
    );
    shows(r#"sort(["b2", "a9", "b1", "a3", "b0"], fn(s) { s[0] })"#, "[a9, a3, b2, b1, b0]");
    let source = "a := [3, 1, 2] print(sort(a, fn(x) { a[2] = 9  x }), a)";
    assert_eq!(printed("a.g2d", source), "[1, 2, 3][3, 1, 9]");
}

#[test]
fn sort_takes_a_key_when_it_is_passed_as_a_value() {
    let source = "apply := fn(f) { f([1, 3, 2], fn(x) { -x }) }
        print(apply(sort), apply(fn(a, _) { len(a) }), apply(append)[0])";
    assert_eq!(printed("a.g2d", source), "[3, 2, 1]31");
}

#[test]
fn the_new_random_functions_are_fixed_for_a_seed() {
    let body = r#"printf("%.6f %.6f %v %v %.6f", randn(), randn(10, 2), choose([1, 2, 3, 4, 5]),
        shuffle([1, 2, 3, 4, 5]), noise(1.5, -2.25))"#;
    let expected = "0.158644 7.146493 5 [4, 2, 1, 5, 3] 0.377709";
    assert_eq!(Folder::with("a.g2d", body).gfxc("run --seed 7 a.g2d").success().stdout, expected);
    assert_eq!(printed("a.g2d", &format!("randf() noise(1) randomSeed(7) {body}")), expected);
}

#[test]
fn randn_has_its_mean_and_deviation_and_shuffle_is_fair() {
    let source = r#"randomSeed(1) sum := 0 squares := 0 orders := {} i := 0
        while (i < 30000) {
            x := randn(5, 2) sum = sum + x squares = squares + (x - 5) * (x - 5)
            order := str(shuffle([1, 2, 3]))
            orders[order] = if orders[order] { orders[order] + 1 } else { 1 }
            i = i + 1
        }
        printf("%.1f %.1f ", sum / i, sqrt(squares / i))
        print(len(orders), " ", round(orders["[1, 2, 3]"] / 1000.0))"#;
    assert_eq!(printed("a.g2d", source), "5.0 2.0 6 5");
}

#[test]
fn colours_convert_between_their_forms() {
    shows(
        r#"rgb([1.5, 2, 3]), rgb(1, 2, 3, 4), rgb("f00")"#,
        "[2, 2, 3, 255] [1, 2, 3, 4] [255, 0, 0, 255]",
    );
    shows(
        "hsl(-120, 100, 50, 300), hsl(36000000060, 100, 50)",
        "[0, 0, 255, 255] [255, 255, 0, 255]",
    );
    shows(r#"lerpColor("red", [0, 0, 255], 0.5)"#, "[140, 83, 162, 255]");
}

#[test]
fn large_results_count_against_the_memory_limit() {
    let big = r#"s := "ab" while (len(s) < 1000000) { s = s + s }"#;
    for call in [r#"split(s, "")"#, "join(split(slice(s, 0, 999), \"a\"), s)"] {
        let folder = Folder::with("a.g2d", format!("{big} print(len({call}))"));
        folder.gfxc("run --max-memory 16M a.g2d").fails(1, "E0207");
    }
}
