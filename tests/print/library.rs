//! The library gives the same bytes as the command.

use gfxc::{Format, Program, RunOptions, Source};

use crate::support::Folder;

const TEXT: &str =
    "size(50) line(0, randi(50), 50, 9) stroke() print(randi(99)) snapshot() snapshot()";

fn program() -> Program {
    Source::new("a.g2d", TEXT).compile().unwrap()
}

fn written(options: &str, name: &str) -> Vec<u8> {
    let folder = Folder::with("a.g2d", TEXT);
    folder.gfxc(&format!("run a.g2d {options}")).success();
    folder.read(name)
}

#[test]
fn paper_plots_and_plays() {
    let seeded = RunOptions::new().seed(3);
    let on_paper = seeded.clone().paper("a7".parse().unwrap()).margin(5.0).dpi(40);
    for (options, words, name) in [
        (on_paper.clone(), "--paper a7 --margin 5mm --dpi 40", "a_0001.png"),
        (on_paper.format(Format::Pdf), "--paper a7 --margin 5mm --dpi 40 -f pdf", "a.pdf"),
        (seeded.clone().plot(), "--plot", "a_0001.svg"),
        (seeded.clone().format(Format::Gif).plays(2), "--loop 2 -f gif", "a.gif"),
    ] {
        let output = program().run(&options).into_result().unwrap();
        assert!(output.pictures[0].bytes == written(&format!("--seed 3 {words}"), name), "{words}");
    }
    let plots = program().run(&seeded.plot()).plots;
    assert_eq!((plots.len(), &*plots[0][0].label, plots[0][0].paths), (2, "1 #000000", 1));
}

#[test]
fn options_that_contradict_each_other_are_an_error() {
    let a4 = RunOptions::new().paper("a4".parse().unwrap());
    let plot_as_png = RunOptions::new().plot().format(Format::Png);
    for options in [a4.clone().scale(2.0), a4.clone().margin(f64::NAN), a4.dpi(0), plot_as_png] {
        let output = program().run(&options);
        assert!(output.error.is_some() && output.printed.is_empty(), "{options:?}");
    }
    assert!(program().sheet([], &RunOptions::new()).error.is_some());
}

#[test]
fn seeds_and_sheets() {
    let options = RunOptions::new().threads(3);
    let outputs = program().run_seeds(4..=8, &options);
    assert_eq!(Vec::from_iter(outputs.iter().flat_map(|it| it.seed)), [4, 5, 6, 7, 8]);
    assert!(outputs[2].pictures[1].bytes == written("--seed 6", "a_0002.png"));
    let sheet = program().sheet(4..=8, &options).into_result().unwrap();
    assert!(sheet.pictures[0].bytes == written("--seed 4..8 --sheet", "a.png"));
    assert_eq!(sheet.printed, String::from_iter(outputs.iter().map(|it| &*it.printed)));
}
