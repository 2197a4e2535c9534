use gfxc_ir::drawing::Color;

use super::*;
use crate::testing::checked;

fn index(text: &str) -> Index {
    checked(text, |checked| build(&checked.modules))
}

#[test]
fn references_follow_scopes_even_in_half_typed_code() {
    let index = index("n := 1 area := fn(w, h) { n := n * w circle(n, ");
    let symbols: Vec<_> =
        index.symbols.iter().map(|each| (&each.signature.text[..], each.parent)).collect();
    let local = |name| (name, Some(1));
    assert_eq!(symbols, [("n", None), ("area(w, h)", None), local("w"), local("h"), local("n")]);
    let targets: Vec<_> = index.references.iter().map(|reference| reference.target).collect();
    let [outer, w, inner] = [0, 2, 4].map(Target::Symbol);
    assert_eq!(targets, [outer, w, Target::Builtin("circle"), inner]);
}

#[test]
fn a_function_that_is_still_open_reaches_the_end_of_the_text() {
    let open = "f := fn(a) {\n  if a { q := 1 }\n  ";
    assert!(index(open).symbols.iter().all(|each| each.scope.end as usize == open.len()));
    assert_eq!(index("f := fn(a) { a }\n  ").symbols[1].scope.end, 16);
}

#[test]
fn variables_that_share_a_use_cannot_be_renamed() {
    let index = index("n := 1 fn(c) { if c { n := 2 } n }");
    let can_rename: Vec<_> = index.symbols.iter().map(|symbol| symbol.can_rename).collect();
    assert_eq!(can_rename, [false, true, false]);
}

#[test]
fn colours_are_found_in_every_form() {
    let text =
        r##"p := ["#f00", "bad"] fillColor("0f0") strokeColor(1, 2, 3, 4) fillColor(p, 1, 1)"##;
    let found: Vec<_> = (index(text).colors.iter())
        .map(|literal| (&text[literal.span.range()], (literal.spell)(literal.color)))
        .map(|(old, new)| format!("{old} is {new}"))
        .collect();
    assert_eq!(
        found,
        [r##""#f00" is "#ff0000""##, r##""0f0" is "#00ff00""##, "1, 2, 3, 4 is 1, 2, 3, 4"]
    );
}

#[test]
fn a_css_name_is_a_colour_only_where_one_is_due() {
    let text = r#"print("tan", "rgb(1 2 3)") radialGradient(1, 2, 3, ["red", [1, [4, 5, 6]]])"#;
    let found: Vec<_> = index(text).colors.iter().map(|it| &text[it.span.range()]).collect();
    assert_eq!(found, ["\"rgb(1 2 3)\"", "\"red\"", "4, 5, 6"]);
}

#[test]
fn a_colour_spelled_for_pencolor_reads_back_the_same() {
    for level in 0..=u8::MAX {
        let color = Color::new(level, 0, 255, level);
        assert_eq!(
            index(&format!("pencolor({})", colors::spell_fractions(color))).colors[0].color,
            color
        );
    }
}
