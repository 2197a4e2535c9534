use gfxc_ir::diagnostic::{Call, Code};
use gfxc_ir::source::FileId;
use proptest::prelude::*;

use super::*;

fn span(range: std::ops::Range<usize>) -> Span {
    Span::new(FileId(0), range)
}

fn error(range: std::ops::Range<usize>) -> Diagnostic {
    Diagnostic::new(Code("E0000"), span(range), "something is wrong").with_label("this")
}

fn render(format: ReportFormat, color: bool, text: &str, diagnostic: &Diagnostic) -> String {
    let mut sources = Sources::default();
    sources.add("a", text);
    sources.add("b", "one\ntwo");
    Reporter { format, color }.diagnostics(std::slice::from_ref(diagnostic), &sources)
}

fn human(text: &str, diagnostic: &Diagnostic) -> String {
    render(ReportFormat::Human, false, text, diagnostic)
}

#[test]
fn related_places_are_quoted_with_their_true_line_numbers() {
    let text = format!("first\n{}near\n\n\tlast one\n", "\n".repeat(997));
    let diagnostic = (error(1015..1018).with_related(span(1003..1007), "near"))
        .with_related(span(0..5), "far")
        .with_related(Span::new(FileId(1), 4..7), "elsewhere")
        .with_help("do better");
    insta::assert_snapshot!(human(&text, &diagnostic));
}

#[test]
fn a_long_line_is_quoted_only_around_the_mark() {
    let text = format!("\n{}HERE{}", "é ".repeat(5_000), " z".repeat(5_000));
    insta::assert_snapshot!(human(&text, &error(15_001..15_005)));
}

#[test]
fn marks_at_the_ends_of_lines_and_across_lines_are_drawn() {
    let text = "ab\ncd\nef\ngh\nij\n";
    let reports = [2..2, 15..15, 1..4, 1..14].map(|range| human(text, &error(range)));
    insta::assert_snapshot!(reports.concat() + &human("", &error(0..0)));
}

#[test]
fn colour_changes_nothing_else() {
    let (text, diagnostic) = ("\n".repeat(20) + "ab\ncd", error(21..24).with_help("do better"));
    let colored = render(ReportFormat::Human, true, &text, &diagnostic);
    let mut pieces = colored.split('\x1b');
    let mut plain = pieces.next().unwrap().to_string();
    plain.extend(pieces.map(|piece| piece.split_once('m').unwrap().1));
    assert!(plain.lines().map(str::trim_end).eq(human(&text, &diagnostic).lines()), "{plain}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_spans_in_any_text_give_a_harmless_report(
        text in "([a é😀\t\n\x1b\x0c\u{85}\u{2028}]|x{150}){0,12}",
        ends in prop::array::uniform4(0..400_usize),
    ) {
        let diagnostic = error(ends[0]..ends[1] % 40).with_related(span(ends[2] % 40..ends[3]), &text);
        for format in [ReportFormat::Human, ReportFormat::Short, ReportFormat::Json] {
            let report = render(format, false, &text, &diagnostic);
            prop_assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
        }
        prop_assert!(human(&text, &diagnostic).contains(" this\n"));
    }

    #[test]
    fn a_folded_trace_is_short_and_counts_every_call(
        stretches in prop::collection::vec((prop::collection::vec(0..4_usize, 1..9), 1..50_usize), 0..9),
    ) {
        let call = |at: usize| Call { function: "f".into(), span: span(at..at), times: at + 1 };
        let calls: Vec<_> =
            stretches.iter().flat_map(|(cycle, times)| cycle.repeat(*times)).map(call).collect();
        let steps = trace::fold(&calls);
        prop_assert!(steps.len() <= 12);
        let depth: usize = steps.iter().map(trace::Step::depth).sum();
        prop_assert_eq!(depth, calls.iter().map(|call| call.times).sum::<usize>());
    }
}
