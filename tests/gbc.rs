//! GBC, beyond the conformance cases.

use insta::assert_snapshot;

use crate::support::{Folder, picture, report};

const BLACK: [u8; 4] = [0, 0, 0, 255];

/// The drawing commands of a program, but for the first and the last. Both engines must agree.
#[track_caller]
fn drawn(source: &str) -> Vec<String> {
    let folder = Folder::with("a.gbc", source);
    let draw =
        |engine| folder.gfxc(&format!("emit-ir --drawing --engine {engine} a.gbc")).success();
    let (interpreted, default) = (draw("interpret").stdout, draw("auto").stdout);
    assert_eq!(interpreted, default);
    let is_paint = |line: &&str| line.contains("pixel");
    interpreted.lines().filter(is_paint).map(String::from).collect()
}

/// Runs `setup`, and then checks that each condition holds.
#[track_caller]
fn holds(setup: &str, conditions: &[&str]) {
    let test = |(column, condition)| format!("i({condition})p{column},0d)\n");
    let tests: String = conditions.iter().enumerate().map(test).collect();
    let dots = drawn(&format!("{setup}\n{tests}"));
    for (column, condition) in conditions.iter().enumerate() {
        assert!(dots.iter().any(|dot| dot.contains(&format!("({column}, 0)"))), "{condition}");
    }
}

#[test]
fn computed_and_constant_numbers_name_the_same_variables() {
    holds(
        "L5 aa0 +10,a0 *3 a0,a0 +1) a20,7 a1,20 a2,n1 aa2 ,9 a3,0/0 aa3 ,4 a4,n0",
        &["a12 =6", "aa1  =7", "an1  =9", "a0/0 =4", "aa4  =5", "aa1 +1 =0"],
    );
}

#[test]
fn a_computed_assignment_is_seen_in_the_middle_of_a_loop() {
    holds("L100 aa0 %2+1,a1 +(a2)+1 a0,a0 +1 ia0 =5;))", &["a1 =12", "a2 =7"]);
}

#[test]
fn variables_work_as_a_large_array() {
    let fill = "a0,10 L30000 aa0 ,a0 ana0  ,1 a0,a0 +1)";
    let sum = "a0,10 L30000 a1,a1 +(aa0)+(ana0) a0,a0 +1)";
    holds(&format!("{fill} {sum}"), &["a1 =450315000"]);
}

#[test]
fn computed_and_constant_numbers_name_the_same_functions() {
    holds(
        "a0,3 {3 10) {a0 +1 20) a1,q3 {a0 30) a2,@40) {a2 50) a3,q@60)",
        &["a1 =10", "q4 =20", "qa0 +1 =20", "q3 =30", "qa2  =50", "a3 =60"],
    );
}

#[test]
fn a_call_through_a_variable_follows_what_it_holds() {
    holds("{0 5) L2 a1,a2 a2,qa3 a3,@7))", &["a1 =5", "a2 =7"]);
    holds("{1 8) an1 ,@7) {2 qan1) a1,q2,1", &["a1 =8"]);
    holds("{1 8) a3,@7) a0,3 aa0 ,1", &["qa3  =8"]);
    Folder::with("a.gbc", "L2 qa3 a3,@7))").gfxc("run a.gbc").fails(1, "function 0 is not defined");
}

#[test]
fn functions_under_computed_numbers_survive_garbage_collection() {
    holds("a0,7 {a0 +.5 42) L300000 {a0 1))", &["qa0 +.5 =42"]);
}

#[test]
fn an_operand_keeps_the_value_that_it_had_when_it_was_evaluated() {
    holds("a0,1 a1,(a0)+(a0,5)+(a0) {1a0,9) a2,U(a0)q1(a0))", &["a1 =11", "a2 =23"]);
}

#[test]
fn folding_and_running_agree() {
    let values = ["0", "(n0)", "2.5", "(n7)", "(1/0)", "(0/0)"];
    let setup: String =
        values.iter().enumerate().map(|(n, value)| format!("a{n},{value} ")).collect();
    let mut conditions = Vec::new();
    for form in ["$%#", "$~#", "$^#", "$g#", "$x#", "\\$,#", "X$,#", "(!Y$)+E#"] {
        for (x, y) in (0..values.len()).flat_map(|x| (0..values.len()).map(move |y| (x, y))) {
            let fill = |x: &str, y: &str| format!("({})", form.replace('$', x).replace('#', y));
            let (folded, run) =
                (fill(values[x], values[y]), fill(&format!("(a{x})"), &format!("(a{y})")));
            conditions.push(format!("|({folded}={run}),&({folded}x{folded}),({run}x{run})"));
        }
    }
    holds(&setup, &conditions.iter().map(String::as_str).collect::<Vec<_>>());
}

#[test]
fn nan_is_true_and_empty_blocks_have_values() {
    holds("a0,0/0", &["a0", "(Na0)=0", "Ia0 ,1,0", "Aa0)", "0=T)", "1=A)", "0=U)"]);
}

#[test]
fn recursion_can_go_deep() {
    holds("a0,1 {1 ian1 a1,a1 +1 qa0 ,an1  -1)) q1,90000", &["a1 =90000"]);
}

#[test]
fn the_size_can_be_chosen() {
    let folder = Folder::with("a.gbc", "p599,9d");
    folder.gfxc("run --size 600x10 a.gbc").success();
    let picture = folder.picture("a.png");
    assert_eq!((picture.size(), picture.pixel(599, 9)), ((600, 10), BLACK));
}

#[test]
fn an_empty_program_gives_an_empty_picture() {
    let picture = picture("a.gbc", "");
    assert_eq!(picture.size(), (500, 500));
    assert!(picture.pixels.iter().all(|pixel| *pixel == [0; 4]));
}

#[test]
fn whatever_grows_stops_at_a_limit() {
    for (source, code) in [
        ("L1/0t1,1r1)", "E0207"),
        ("L1/0a0,a0 +1aa0 ,1)", "E0207"),
        ("L1/0a0,a0 +1ana0  ,1)", "E0207"),
        ("L1/0a0,a0 +1{a0))", "E0207"),
        ("{1q1)q1", "E0206"),
    ] {
        Folder::with("a.gbc", source).gfxc("run --max-memory 16M a.gbc").fails(1, code);
    }
    Folder::with("a.gbc", "L1/0)").gfxc("run --timeout 0.1 a.gbc").fails(1, "E0208");
}

#[test]
fn reports_of_tuples() {
    assert_snapshot!(report("a.gbc", "pa0,10d\nps1,2d\np10 ,20d\np(1,2)d\nC255,0"));
}

#[test]
fn reports_of_tokens() {
    assert_snapshot!(report("a.gbc", "c255,0,0\np1.2.3,.\nr!_2\nr5×2\nr4+"));
}

#[test]
fn reports_of_blocks() {
    assert_snapshot!(report("a.gbc", "L2{1;))\nr(1 2)\nrU1d)\nid)\nL3d"));
}

#[test]
fn report_of_an_ambiguous_t() {
    assert_snapshot!(report("a.gbc", "pT0 5),T1d"));
}

#[test]
fn reports_of_habits() {
    assert_snapshot!(report("a.gbc", "// dots\np-1,2\ni1>=2d)\n{1d}"));
}

#[test]
fn warnings() {
    assert_snapshot!(report("a.gbc", "a0,a0  +1\nia0 <5d)\na7,1\nL2;d)\ni0q3)"));
}

#[test]
fn warnings_of_a_first_attempt() {
    assert_snapshot!(report("a.gbc", "a1=5\nL9\n  a0,a0+1\n  pa0 ,9\n)"));
}

#[test]
fn report_of_an_undefined_function() {
    assert_snapshot!(report("a.gbc", "{1qan1)\nq@q1,2.5)"));
}
