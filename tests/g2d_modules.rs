//! g2D programs of several files.

use crate::support::Folder;

const COUNTER: &str = "print(\"loaded \")\ncount := 0\nnext := fn() { count += 1  count }";

fn project(main: &str) -> Folder {
    Folder::with("main.g2d", main).and("lib/counter.g2d", COUNTER)
}

/// What the program prints on both engines, with no warning.
#[track_caller]
fn printed(folder: &Folder) -> String {
    let [interpreted, native] = ["interpret", "native"].map(|engine| {
        folder.gfxc(&format!("run --deny-warnings --engine {engine} main.g2d")).success().stdout
    });
    assert_eq!(interpreted, native);
    native
}

#[test]
fn a_module_runs_once_when_its_first_import_is_reached() {
    let main = "f := fn() { import(\"lib/counter\").next() }
        print(\"start \") print(f(), f(), import(\"lib/outer\").inner.count)";
    let folder = project(main).and("lib/outer.g2d", "inner := import(\"../lib/counter\")");
    assert_eq!(printed(&folder), "start loaded 122");
}

#[test]
fn a_module_that_is_passed_round_shares_its_variables() {
    let main = "c := import(\"lib/counter\")
        bump := fn(m) { m.count += 10  m.next() }
        print(bump(c), \" \", c.count, \" \", keys(c), [c][0][\"co\" + \"unt\"])
        c.count = 0
        print(c.next())";
    assert_eq!(printed(&project(main)), "loaded 11 11 [count, next]111");
}

#[test]
fn each_file_has_its_own_names_and_keywords() {
    let folder =
        project("count := 5 break := 1 m := import(\"m\") print(m.f(), m.count, count + break)")
            .and("m.g2d", "count := 1 f := fn() { for i in range(9) { break } abs(-2) }\nreturn\n");
    assert_eq!(printed(&folder), "216");
}

#[test]
fn a_module_paints_with_the_programs_pen_and_path() {
    let folder = project("size(2) fillColor(\"#f00\") rect(0, 0, 2, 2) import(\"paint\")")
        .and("paint.g2d", "fill()");
    assert_eq!(printed(&folder), "");
    assert_eq!(folder.picture("main.png").pixel(1, 1), [255, 0, 0, 255]);
}

#[test]
fn errors_point_into_the_file_that_has_them() {
    for (main, module, place) in [
        ("import(\"m\")", "\nnope", "m.g2d:2:1: error[E0105]"),
        ("import(\"m\").f(0)", "f := fn(n) {\n1 % n }", "m.g2d:2:3: error[E0201]"),
        ("import(\"m\").late", "if false { late := 1 }", "main.g2d:1:13: error[E1002]"),
        ("import(\"m\").cont", "count := 1", "main.g2d:1:13: error[E0105]"),
        (
            "import(\"m\")",
            "import(\"main\")",
            "m.g2d:1:9: error[E1012]: imports form a cycle: main.g2d -> m.g2d -> main.g2d",
        ),
        ("import(\"none\")", "", "main.g2d:1:9: error[E1010]"),
        ("import(\"m\" + \"\")", "", "main.g2d:1:1: error[E0101]"),
    ] {
        project(main)
            .and("m.g2d", module)
            .gfxc("run --diagnostic-format short main.g2d")
            .fails(1, place);
    }
}

#[test]
fn the_sandbox_confines_imports() {
    let folder =
        Folder::with("inner/main.g2d", "import(\"../outside\")").and("outside.g2d", "print(1)");
    assert_eq!(folder.gfxc("run inner/main.g2d").success().stdout, "1");
    folder.gfxc("run --sandbox inner/main.g2d").fails(1, "E1010");
}

#[test]
fn what_a_library_offers_is_not_unused() {
    let folder = Folder::with("lib.g2d", "side := 2\nbox := fn() { rect(0, 0, 2, 2) }");
    assert!(folder.gfxc("check lib.g2d").is_clean());
    assert!(folder.gfxc("run .").is_clean());
    folder.gfxc("run --deny-warnings lib.g2d").fails(1, "W0101");
}

#[test]
fn a_session_keeps_a_module_from_one_entry_to_the_next() {
    let input = "a := import(\"lib/counter\")\na.next()\nimport(\"lib/counter\").next()\na.count\n";
    assert_eq!(project("").gfxc_with_input("repl", input).success().stdout, "loaded 1\n2\n2\n");
}
