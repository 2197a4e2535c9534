//! The frontend as a whole, from text to trees, reports, IR and index.

use gfxc_frontend::index::Target;
use gfxc_frontend::{NoImports, testing};
use gfxc_ir::drawing::Color;
use gfxc_ir::program::{Function, Op, Program, verify};

use super::*;

fn with_source<T>(text: &str, run: impl FnOnce(FileId, &mut Sources) -> T) -> T {
    let mut sources = Sources::default();
    run(sources.add("test.gbc", text), &mut sources)
}

fn analyze(text: &str) -> Analysis {
    with_source(text, |file, sources| Gbc.analyze(file, sources, &NoImports))
}

fn lowered(text: &str) -> Program {
    let compile =
        |file, sources: &mut _| Gbc.compile(file, sources, &NoImports, &Options::default());
    let Compilation { executable, diagnostics } = with_source(text, compile);
    let program = executable.unwrap_or_else(|| panic!("{diagnostics:?}")).program;
    verify(&program).unwrap();
    program
}

#[track_caller]
fn groups(text: &str, expected: &str) {
    let (items, diagnostics) = with_source(text, |file, sources| read(file, sources));
    assert!(!report::has_errors(&diagnostics), "{diagnostics:?}");
    assert_eq!(items.iter().map(grouping::of_node).collect::<Vec<_>>().join("; "), expected);
}

/// Each report is its code and the text that it points at.
#[track_caller]
fn reports(text: &str, expected: &[&str]) {
    assert_eq!(testing::findings(text, &analyze(text).diagnostics), expected, "{text}");
}

#[track_caller]
fn fixes(text: &str, expected: &str) {
    let fixed = testing::fixed(text, &analyze(text).diagnostics);
    assert_eq!(fixed, expected);
    assert!(!report::has_errors(&analyze(&fixed).diagnostics));
}

#[test]
fn each_space_after_an_operand_closes_one_prefix() {
    groups("sa0+1", "s(a(0 + 1))");
    groups("sa0 +1", "s(a(0) + 1)");
    groups("sa0\t\n+1", "s(a(0)) + 1");
    groups("sa0     +1", "s(a(0)) + 1");
    groups("&1,2 +&3,4", "&(1, 2) + &(3, 4)");
    groups("q1,an2  ,an1", "q(1, a(n(2)), a(n(1)))");
}

#[test]
fn space_closes_nothing_where_an_operand_is_due_or_outside_its_block() {
    groups("a  0,  n 1+  2", "a(0, n(1 + 2))");
    groups("n(1   )+2", "n(1 + 2)");
    groups("nU 1  2  )+3", "n(U[1; 2] + 3)");
    groups("! \ns1", "!s(1)");
}

#[test]
fn an_operand_or_a_statement_starts_the_next_item() {
    groups("L20a0,a0 *2)", "L[20; a(0, a(0) * 2)]");
    groups("a1,\"a0a2,3dp1,nn2P", "a(1, \"(a(0))); a(2, 3); d; p(1, n(n(2))); P");
    groups("{1 2 3.)", "{[1; 2; 3]");
}

#[test]
fn infixes_group_to_the_left() {
    groups("1+2*3^4", "((1 + 2) * 3) ^ 4");
}

#[test]
fn spare_brackets_decide_what_t_means() {
    groups("T1 T2", "T(1); T(2)");
    groups("T1 T2))", "T[1; T[2]]");
    groups("T( T1)!T2)", "T[T(1); !T(2)]");
    groups("L2T1)", "L[2; T(1)]");
    reports("a0,T0 5)+T1d z", &["E4005 T", "E0102 z"]);
    reports("pT0 5),T1d", &["E4005 T"]);
    reports("a0,T1))", &["E4001 )"]);
}

#[test]
fn each_mistake_gives_one_error() {
    let cases = [
        ("p1z2,3d", "E0102 z"),
        ("c255,0,0d", "E0102 c"),
        ("pé,1d", "E0102 é"),
        ("p5−1,1d", "E0102 −"),
        ("p1.2.3,4", "E0104 ."),
        ("p.,4", "E0104 ."),
        ("L1p1,2+)", "E0101 )"),
        ("p1,d", "E0101 d"),
        ("p1,2 +3", "E0101 +"),
        ("Ld)", "E0101 L"),
        ("L3L4d)", "E4001 L"),
        ("L3r(1+2 d)", "E4001 ("),
        ("L3p(1+2,3d)", "E4001 ("),
        ("L3a0,(1 a1,2)", "E4001 ("),
        ("L3H(s1,2,3d)", "E4001 ("),
        ("L3rU1 2d)", "E4001 U"),
        ("L3q@d)r(1)", "E4001 L"),
        ("l3d)", "E0102 l"),
        ("ps1,2", "E4002 s1,2"),
        ("pa0,1", "E4002 pa0,1"),
        ("C1 ,2,3", "E4003 ,"),
        ("p(1,2)", "E4003 ,"),
        ("p!\\4 ,1", "E4004 !"),
        ("L2@;))", "E4006 ;"),
        ("rU1dP)", "E4007 d"),
        ("r(1 2)", "E4008 2"),
        ("r()", "E4008 ("),
        ("for i in range(9):\n d", "E0108 for"),
        ("let x = 5\nd", "E0108 let"),
    ];
    for (text, expected) in cases {
        reports(text, &[expected]);
    }
}

#[test]
fn independent_mistakes_are_all_reported() {
    reports("p1,z\nC1,2\n;r1+)", &["E0102 z", "E4002 C1,2", "E4006 ;", "E0101 )", "E4001 )"]);
}

#[test]
fn habits_from_other_languages_have_fixes() {
    fixes("i1==2d)i1>=2d)i1!=2d)r2**3", "i1=2d)i1g2d)i1x2d)r2^3");
    fixes("p-1,2D // a dot", "p(n1),2d ");
    fixes("{1d}q1", "{1d)q1");
    fixes("if1p(sin(pi)),cos(sqrt(2))d)", "i1p(s((!on1))),o(\\(2))d)");
    fixes("# a comment\n# t1,1/* more\n*/d", "\n# t1,1d");
    fixes("p1 ,2L3d", "p1,2L3d)");
}

#[test]
fn dropped_values_are_warned_of_but_effects_and_results_are_not() {
    reports("a0,a0  +1", &["W4001 a0,a0  +1"]);
    reports("ia0 <5d)", &["W4001 5"]);
    reports("{1 2 3)q1", &["W4001 2"]);
    reports("&a0 ,a0,1 Tq@1) 2) (a0,2)", &[]);
}

#[test]
fn arithmetic_that_was_meant_for_a_variables_value_is_warned_of() {
    fixes("a0,a0*2", "a0,a0 *2");
    fixes("{1an1-1+an2 +3)q1,5,6", "{1an1-1+an2  +3)q1,5,6");
    fixes("{1an1-1)q1,5", "{1an1  -1)q1,5");
    reports("a0,a(0*2) a1,a1/3,a1/3 ra1 ra0+a0", &[]);
}

#[test]
fn names_are_unused_only_if_no_computed_name_could_reach_them() {
    reports("a7,1{8d)q9", &["W0101 7", "W0101 8", "W4002 q9"]);
    reports("a7,1{8d)qaa0", &[]);
    reports("{a0 d)q9", &[]);
    reports("L2;dP)", &["W0102 dP"]);
}

#[test]
fn constant_names_never_reach_the_runtime() {
    let indirect = |text| {
        let program = lowered(text);
        let instructions = program.functions.iter().flat_map(Function::instructions);
        instructions.filter(|it| matches!(it.op, Op::CallHost(..) | Op::CallValue(..))).count()
    };
    assert_eq!(indirect("an1 ,a2*3 {1+1an1) q2,5 q@1)"), indirect(""));
    assert_eq!(indirect("a1,@2) qa1"), indirect(""));
    assert_eq!(indirect("aa0 ,1"), indirect("") + 1);
}

#[test]
fn every_operation_lowers_to_valid_ir() {
    for operation in Operation::ALL {
        let (symbol, count) = (operation.symbol(), *operation.arity().start());
        for value in ["(a0)", "(a0 >1)"] {
            let item = match operation.form() {
                operation::Form::Bare => symbol.into(),
                operation::Form::Prefix => format!("{symbol}{}", vec![value; count].join(",")),
                operation::Form::Infix => format!("{value}{symbol}{value}"),
                operation::Form::Block => format!("{symbol}{value})"),
            };
            assert!(lowered(&format!("{{1L2{item}))")).functions.len() > 1);
        }
    }
}

#[test]
fn long_chains_work_and_deep_nests_are_refused() {
    let run = || {
        assert!(lowered(&format!("r(a0){}", "+1".repeat(100_000))).functions[0].size() > 100_000);
        reports(&format!("r{}1", "n".repeat(256)), &[]);
        for opener in ["n", "(", "L1", "z$", "@"] {
            let diagnostics = analyze(&opener.repeat(200_000)).diagnostics;
            assert!(diagnostics.iter().any(|found| found.code == gfxc_frontend::codes::TOO_DEEP));
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_note_names_the_operation_and_shows_its_grouping_even_in_broken_code() {
    let notes = analyze("L3 rsa0 +1*2 p1,").index.notes;
    let note = notes.iter().find(|note| note.span.start == 8).unwrap();
    assert!(note.text.starts_with("**Plus**"));
    assert!(note.text.ends_with("`` a(0) + 1 `` in `` r(s((a(0) + 1) * 2)) ``"), "{}", note.text);
}

#[test]
fn constant_names_and_colours_are_indexed() {
    let text = "ra2-1 a1,5{1C255,2*64,0)q1Ca1 ,0,0";
    let index = analyze(text).index;
    let symbols: Vec<_> =
        index.symbols.iter().map(|it| (&*it.signature.text, it.definition.start)).collect();
    assert_eq!(symbols, [("variable 1", 7), ("function 1", 11)]);
    let uses: Vec<_> =
        index.references.iter().map(|it| (&text[it.span.range()], it.target)).collect();
    assert_eq!(
        uses,
        [("2-1", Target::Symbol(0)), ("1", Target::Symbol(0)), ("1", Target::Symbol(1))]
    );
    let [color] = &index.colors[..] else { panic!("expected one colour") };
    assert_eq!(
        (&text[color.span.range()], color.color),
        ("C255,2*64,0", Color::new(255, 128, 0, 255))
    );
    assert_eq!((color.spell)(Color::new(1, 2, 3, 4)), "C1,2,3,4");
    let colors = analyze("K0,255,255,0 H0,255,127.5,9 K1,2,3").index.colors;
    let colors: Vec<_> = colors.iter().map(|literal| literal.color).collect();
    assert_eq!(colors, [Color::new(255, 0, 0, 255), Color::new(255, 0, 0, 9)]);
}

#[test]
fn a_half_typed_prefix_is_a_call_that_reaches_past_its_comma() {
    let [call] = &analyze("C255,").index.calls[..] else { panic!("expected one call") };
    assert_eq!((call.builtin, call.span.range(), &call.argument_ends[..]), ("C", 1..5, &[4][..]));
}
