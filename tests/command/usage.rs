//! Commands, options and arguments.

use super::{RED, papyrus_saving};
use crate::support::Folder;

const ECHO: &str = "print(args())";
const LINE: &str = "PROGRAM P { PEN_DOWN. MOVE(5). }";

#[test]
fn run_is_implied_before_a_file_or_an_option() {
    let folder = Folder::with("a.g2d", "print(1)");
    assert_eq!(folder.gfxc("a.g2d").success().stdout, "1");
    assert_eq!(folder.gfxc("--seed 1 a.g2d").success().stdout, "1");
    assert_eq!(folder.gfxc("-q check a.g2d").success().stdout, "");
    folder.gfxc("chekc a.g2d").fails(2, "'check'");
}

#[test]
fn options_may_precede_the_command_and_have_a_commands_name_as_their_value() {
    let folder = Folder::with("a.g2d", format!("{RED}{ECHO}"));
    assert_eq!(folder.gfxc("-d check a.g2d run").success().stdout, "[run]");
    assert!(folder.gfxc("-q help check").success().stdout.contains("Usage: gfxc check"));
    folder.gfxc("-qd watch a.g2d").success();
    folder.gfxc("--size 2x2 -dout emit-svg a.g2d").success();
    assert_eq!(folder.files(), ["a.g2d", "check/a.png", "out/a.svg", "watch/a.png"]);
}

#[test]
fn a_language_may_be_given_by_its_name_or_its_extension() {
    let folder = Folder::with("a", LINE).and("b", papyrus_saving(1));
    folder.gfxc("a --lang SVG-GER").success();
    folder.gfxc("b --lang pprs").success();
}

#[test]
fn a_name_that_is_nearly_right_gets_the_right_one() {
    let folder = Folder::with("art/spiral.g2d", RED).and("rose.g2d.txt", RED).and("b.gbc", "d");
    for line in ["art/spiral", "check art/sprial.g2d", "art/spiral.gbc", "watch art/spirl.g2d"] {
        folder.gfxc(line).fails(2, "did you mean art").fails(2, "spiral.g2d?");
    }
    folder.gfxc("b").fails(2, "did you mean b.gbc?");
    folder.gfxc("rose.g2d").fails(2, "did you mean rose.g2d.txt?");
    folder.gfxc("rose.g2d.txt").fails(2, "rename it to rose.g2d;");
    assert!(!folder.gfxc("c.gbc").fails(2, "can't read").stderr.contains("did you mean"));
}

#[test]
fn asking_for_a_picture_and_getting_none_is_pointed_out() {
    let folder = Folder::with("a.g2d", "print(1)");
    folder.gfxc("a.g2d -o a.png").fails(0, "a.g2d made no picture");
    folder.gfxc("emit-svg a.g2d").fails(0, "a.g2d made no picture");
}

#[test]
#[cfg(unix)]
fn bash_completes_codes_and_the_options_of_an_implied_run() {
    let folder = Folder::empty();
    let script = folder.gfxc("completions bash").success().stdout;
    for (before, word, expected) in
        [("a.g2d", "--sca", "--scale"), ("a.g2d -f", "j", "jpeg"), ("explain", "E0105", "E0105")]
    {
        let (count, last) = (before.split(' ').count() + 1, before.rsplit(' ').next().unwrap());
        let typing = format!(
            "COMP_WORDS=(gfxc {before} {word}) COMP_CWORD={count}; _gfxc gfxc {word} {last}"
        );
        let input = format!("{script}\n{typing}; echo ${{COMPREPLY[*]}}");
        let finished =
            crate::support::Finished::of(std::process::Command::new("bash"), input.as_bytes());
        assert_eq!(finished.success().stdout.trim(), expected);
    }
}

#[test]
fn usage_errors_obey_the_colour_option() {
    Folder::empty().gfxc("run --color always --nope").fails(2, "\x1b[");
}

#[test]
fn words_without_a_programs_extension_or_after_dashes_are_arguments() {
    let folder = Folder::with("a.g2d", ECHO);
    let finished = folder.gfxc("run a.g2d one -5 -q x.txt -- b.g2d --seed").success();
    assert_eq!(finished.stdout, "[one, -5, x.txt, b.g2d, --seed]");
    assert_eq!(folder.gfxc("run -- a.g2d b.g2d").success().stdout, "[b.g2d]");
}

#[test]
fn svgger_takes_a_size_and_the_other_two_take_nothing() {
    let folder = Folder::with("a.svgger", LINE).and("b.pprs", papyrus_saving(1)).and("c.gbc", "d");
    folder.gfxc("run a.svgger 30 20").success();
    assert_eq!(folder.picture("a.png").size(), (30, 20));
    folder.gfxc("run a.svgger 30").fails(2, "a width and a height");
    folder.gfxc("run a.svgger 30 wide").fails(2, "`wide`");
    folder.gfxc("run b.pprs 30 20").fails(2, "Papyrus takes none");
    folder.gfxc("run c.gbc 30").fails(2, "GBC takes none");
}

#[test]
fn size_scale_and_background_shape_the_picture() {
    let folder = Folder::with("a.g2d", "circle(0, 0, 1) fill()");
    folder.gfxc("run a.g2d --size 10x6 --scale 2 --background rebeccapurple").success();
    let picture = folder.picture("a.png");
    assert_eq!((picture.size(), picture.pixel(19, 11)), ((20, 12), [102, 51, 153, 255]));
}

#[test]
fn impossible_values_are_usage_errors() {
    let folder = Folder::with("a.g2d", RED);
    let options = "--scale=0 --scale=nan --size=0x1 --size=40000x1 --background=#é1 --quality=0 \
        --fps=-1 --timeout=0 --max-memory=lots --jobs=0 --seed=x --lang=c --format=bmp --nope";
    for option in options.split_whitespace() {
        folder.gfxc(&format!("run a.g2d {option}")).fails(2, "error");
    }
    folder.gfxc("run").fails(2, "required");
    folder.gfxc("run a.g2d --reveal 1 -o a.png").fails(2, "makes an animation");
    assert_eq!(folder.files(), ["a.g2d"]);
}

#[test]
fn a_programs_exit_status_is_passed_on() {
    for (given, status) in [(0, 0), (7, 7), (-1, 255), (256, 1)] {
        let folder = Folder::with("a.g2d", format!("exit({given})"));
        assert_eq!(folder.gfxc("a.g2d").status, status);
    }
}

#[test]
fn a_fresh_seed_is_reported_and_repeats_the_run() {
    let folder = Folder::with("a.g2d", "print(randi(1000000000))").and("b.g2d", "print(1)");
    let first = folder.gfxc("a.g2d").success();
    let seed = first.stderr.strip_prefix("seed ").unwrap().split(':').next().unwrap();
    let again = folder.gfxc(&format!("a.g2d --seed {seed}")).success();
    assert_eq!((again.stdout, &*again.stderr), (first.stdout, ""));
    assert_eq!(folder.gfxc("b.g2d").success().stderr, "");
}

#[test]
fn standard_output_carries_only_printing_and_quiet_silences_the_rest() {
    let folder = Folder::with("a.g2d", format!("{RED} print(1)"));
    let finished = folder.gfxc("a.g2d").success();
    assert_eq!((&*finished.stdout, &*finished.stderr), ("1", "wrote a.png\n"));
    assert_eq!(folder.gfxc("-q a.g2d").success().stderr, "");
}

#[test]
fn timings_name_each_phase() {
    let stderr = Folder::with("a.g2d", RED).gfxc("a.g2d --timings --engine interpret").stderr;
    for phase in ["read", "compile", "optimise", "run (interpreted)", "paint", "encode", "total"] {
        assert!(stderr.contains(&format!("\n  {phase} ")), "{stderr}");
    }
}

#[test]
fn check_and_emit_ir_write_no_file() {
    let folder = Folder::with("a.g2d", format!("{RED}print(\"ran\")"));
    assert_eq!(folder.gfxc("check a.g2d").success().stdout, "");
    for line in ["emit-ir a.g2d", "emit-ir --optimized a.g2d"] {
        assert!(folder.gfxc(line).success().stdout.contains("clear"));
    }
    let drawing = folder.gfxc("emit-ir --drawing a.g2d").success();
    assert!(drawing.stdout.contains("clear #ff0000ff  ; a.g2d:1:"), "{}", drawing.stdout);
    assert_eq!(drawing.stderr, "ran");
    assert_eq!(folder.files(), ["a.g2d"]);
}

#[test]
fn help_has_examples_and_every_shell_has_completions() {
    let folder = Folder::empty();
    for command in ["", "run", "emit-svg", "check", "emit-ir", "watch"] {
        let help = folder.gfxc(&format!("{command} --help")).success().stdout;
        assert!(help.contains(&format!("Examples:\n  gfxc {command}")), "{help}");
    }
    assert!(folder.gfxc("--version").success().stdout.starts_with("gfxc "));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.gfxc(&format!("completions {shell}")).success().stdout.contains("sandbox"));
    }
}
