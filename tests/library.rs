//! The library, beyond the tour in its doc tests.

use std::ops::ControlFlow;

use gfxc::{Format, RunOptions, Severity, Source};

use crate::support::{Folder, Picture};

fn run(name: &str, text: &str, options: &RunOptions) -> gfxc::Output {
    Source::new(name, text).compile().unwrap().run(options)
}

#[test]
fn pictures_are_the_bytes_that_the_command_writes() {
    let text = "size(40) circle(randi(40), 20, 15) fill()";
    let folder = Folder::with("a.g2d", text);
    folder.gfxc("a.g2d --seed 3 --scale 2 --background red -f jpeg --quality 50").success();
    let options = RunOptions::new().seed(3).scale(2.0).background([255, 0, 0, 255]).quality(50);
    let output = run("a.g2d", text, &options.format(Format::Jpeg));
    assert!(output.pictures[0].bytes == folder.read("a.jpg"));
}

#[test]
fn names_pick_formats_and_an_animation_gathers_frames() {
    let text = r#"size(2) snapshot("../a.svg") snapshot()"#;
    let pictures = run("a.g2d", text, &RunOptions::new()).pictures;
    let kinds: Vec<_> = pictures.iter().map(|each| (each.name.as_deref(), each.format)).collect();
    assert_eq!(kinds, [(Some("../a.svg"), Format::Svg), (None, Format::Png)]);
    assert_eq!(run("a.g2d", text, &RunOptions::new().format(Format::Gif)).pictures.len(), 1);
}

#[test]
fn a_program_gets_its_size_arguments_and_input_and_gives_its_exit_code() {
    let source = Source::new("a.g2d", "print(size(), args(), input()) exit(3)");
    let program = source.size(3, 2).arguments(["x"]).compile().unwrap();
    let output = program.run(&RunOptions::new().input("y\r\nz"));
    assert_eq!((&*output.printed, output.exit_code, output.seed), ("[3, 2][x]y", Some(3), None));
}

#[test]
fn files_are_read_only_under_the_folder_given() {
    let folder = Folder::with("in/m.pprs", "pub def side(): int { return 7; }");
    let text = "import \"m\"; def main() { create_canvas(m.side(), 1); save_canvas(); }";
    let source = Source::new("a.pprs", text);
    assert!(source.compile().is_err());
    let output = source.folder(folder.path("in")).compile().unwrap().run(&RunOptions::new());
    assert_eq!(Picture::decode(&output.pictures[0].bytes).width, 7);
}

#[test]
fn modules_and_images_come_from_memory_before_the_folder() {
    let folder = Folder::with("lib/m.pprs", "pub def side(): int { return 1; }")
        .and("lib/n.pprs", "pub def side(): int { return 3; }");
    let text = "import \"lib/m\"; def main() { create_canvas(m.side(), 1); save_canvas(); }";
    let module = "import \"n\"; pub def side(): int { return 2 * n.side(); }";
    let source = Source::new("a.pprs", text).file("./lib/m.pprs", module).folder(folder.path(""));
    let png = &source.compile().unwrap().run(&RunOptions::new()).pictures[0].bytes;

    let source = Source::new("a.g2d", "print(width(imageGet(\"p.png\")))").file("p.png", png);
    assert_eq!(source.compile().unwrap().run(&RunOptions::new()).printed, "6");
}

#[test]
fn one_program_runs_on_many_threads_and_each_run_starts_afresh() {
    let text = "n := 0 while (n < 99) { n = n + 1 } print(n, size(), randi(99999)) size(n)";
    let program = Source::new("a.g2d", text).compile().unwrap();
    let printed = |seed| program.clone().run(&RunOptions::new().seed(seed)).printed;
    let in_parallel = std::thread::scope(|scope| {
        [1, 2, 1, 2].map(|seed| scope.spawn(move || printed(seed))).map(|run| run.join().unwrap())
    });
    let afresh = [1, 2, 1, 2].map(|seed| run("a.g2d", text, &RunOptions::new().seed(seed)).printed);
    assert_eq!(in_parallel, afresh);
    assert_ne!(afresh[0], afresh[1]);
}

#[test]
fn streamed_pictures_arrive_during_the_run_and_hold_no_memory() {
    let text = "size(1) i := 0 while (i < 9999) { snapshot() i = i + 1 } while (true) { }";
    let program = Source::new("a.g2d", text).compile().unwrap();
    for threads in [1, 3] {
        let mut pictures = 0;
        let output =
            program.stream(&RunOptions::new().max_memory(1 << 19).threads(threads), |_| {
                pictures += 1;
                if pictures < 9999 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        assert_eq!((pictures, output.into_result().unwrap().pictures.len()), (9999, 0));
    }
}

#[test]
fn kept_text_and_pictures_count_against_the_memory_limit() {
    for text in ["while (true) { print(\"0123456789\") }", "size(1) while (true) { snapshot() }"] {
        let output = run("a.g2d", text, &RunOptions::new().max_memory(1 << 20));
        assert_eq!(output.error.unwrap().diagnostics()[0].code(), "E0207");
    }
}

#[test]
fn warnings_come_with_the_program() {
    let program = Source::new("a.g2d", "f := fn() { idle := 1 } f()").compile().unwrap();
    let [warning] = program.warnings() else { panic!("{program:?}") };
    assert_eq!((warning.severity(), warning.file()), (Severity::Warning, "a.g2d"));
    assert_eq!((warning.start().column, warning.end().column), (13, 17));
}

#[test]
fn impossible_requests_are_errors() {
    assert!(Source::new("a.txt", "").compile().unwrap_err().to_string().contains(".g2d"));
    assert!(Source::new("a.gbc", "").size(40_000, 1).compile().is_err());
    assert!(run("a.g2d", "", &RunOptions::new().scale(f64::NAN)).error.is_some());
}

#[test]
fn deep_programs_need_no_large_stack_of_the_caller() {
    let text = format!("print({}1{})", "(".repeat(250), ")".repeat(250));
    let program = Source::new("a.g2d", &text);
    let small = std::thread::Builder::new().stack_size(64 << 10);
    let output = small.spawn(move || program.compile().unwrap().run(&RunOptions::new()));
    assert_eq!(output.unwrap().join().unwrap().printed, "1");
}

#[test]
fn compiling_stops_cleanly_wherever_its_memory_runs_out() {
    let sources = [
        (
            "a.g2d",
            "f := fn(n) { for i in range(n) { if i > 1 && n < 5 { print(i / n) } } } f(3) ",
            "",
        ),
        (
            "a.pprs",
            "const N#: int = 7 / 2 + 1; def f#(n: int): bool { return n / N# > 1 && n < 5; }",
            "def main() { }",
        ),
        ("a.svgger", "FUNCTION F#(n) { GO_TO(n / 2, n). }", "PROGRAM A { F1(2). }"),
        ("a.gbc", "L9a1,a0 /2pa0 ,a1 )", ""),
    ];
    for (name, part, main) in sources {
        let text: String = (0..40).map(|n| part.replace('#', &n.to_string())).collect();
        let source = Source::new(name, format!("{main}{text}"));
        let compile = |kib: usize| source.compile_within(&RunOptions::new().max_memory(kib << 10));
        let errors: Vec<_> = (0..4096).step_by(8).map_while(|kib| compile(kib).err()).collect();
        assert!((9..512).contains(&errors.len()), "{name}: {:?}", errors.last());
        assert!(errors.iter().all(|it| matches!(it.diagnostics(), [one] if one.code() == "E0207")));
    }
}
