//! Applying the suggested fixes gives a program that passes the checks.

use std::collections::BTreeSet;

use gfxc_frontend::codes::{FOREIGN_HABIT, UNKNOWN_NAME};
use gfxc_frontend::report;

use crate::builtins;
use crate::testing::{checked, findings, fixed};

/// A fix can uncover the next mistake, as `fill(255)` is only checked once its function parses.
const MOST_ROUNDS: usize = 4;

/// Fails unless `wrong` has a fix, and applying all that are offered leaves no error.
#[track_caller]
fn is_mended(wrong: &str) {
    let mut text = fixed(wrong);
    assert_ne!(text, wrong, "no fix for {:?}", findings(wrong));
    (0..MOST_ROUNDS).for_each(|_| text = fixed(&text));
    assert_eq!(fixed(&text), text, "the fixes of `{wrong}` don't end");
    assert!(
        checked(&text, |checked| checked.can_run()),
        "`{wrong}` became `{text}`: {:?}",
        findings(&text)
    );
    assert!(
        !findings(&text).iter().any(|each| each.starts_with("W1008")),
        "`{wrong}` became `{text}`"
    );
}

/// If the one error in `text` is about a name and has a fix, that must mend it.
fn is_mended_if_offered(text: &str) -> bool {
    let is_offered = checked(text, |checked| {
        let errors: Vec<_> = checked.diagnostics.iter().filter(|each| each.is_error()).collect();
        matches!(errors[..], [error] if error.fix.is_some() && [FOREIGN_HABIT, UNKNOWN_NAME].contains(&error.code))
    });
    if is_offered {
        let mended = fixed(text);
        assert!(
            !checked(&mended, |it| report::has_errors(&it.diagnostics)),
            "`{text}` became `{mended}`"
        );
    }
    is_offered
}

/// Ways to use `name`.
fn uses_of(name: &str) -> impl Iterator<Item = String> {
    let numbers = (0..=8).map(|count| vec!["1"; count].join(", "));
    let others =
        ["\"a\"", "[1]", "\"a\", 1, 1", "imageGet(\"a\"), 1, 1", "imageGet(\"a\"), 1, 1, 1, 1"];
    let calls = numbers.chain(others.map(String::from)).map(move |list| format!("{name}({list})"));
    calls.chain([format!("print({name})"), format!("{name} = 1"), format!("{name} = \"round\"")])
}

#[test]
fn every_fix_for_a_foreign_name_works() {
    let literals = include_str!("../foreign/table.rs").split('"');
    let is_name = |word: &&str| {
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
    };
    let names: BTreeSet<_> = literals.filter(is_name).collect();
    let spellings = names.iter().flat_map(|name| [name.to_string(), format!("ctx.{name}")]);
    let texts = spellings.flat_map(|name| uses_of(&name).collect::<Vec<_>>());
    assert!(texts.filter(|text| is_mended_if_offered(text)).count() > 500);
}

#[test]
fn every_fix_for_a_misspelt_built_in_works() {
    let typos = builtins::names().map(|name| format!("{name}{}", &name[name.len() - 1..]));
    let texts = typos.flat_map(|name| uses_of(&name).collect::<Vec<_>>());
    assert!(texts.filter(|text| is_mended_if_offered(text)).count() > 200);
}

#[test]
fn older_versions_names_are_mended() {
    assert_eq!(
        fixed(
            "screensize(8) saveState() fontsize(9) rectangle(0, 0, measureText(\"a\"), 1) fill() restoreState()"
        ),
        "size(8) push() fontSize(9) rect(0, 0, textWidth(\"a\"), 1) fill() pop()"
    );
}

#[test]
fn every_other_kind_of_fix_works() {
    for wrong in [
        "print(1",
        "print(“a”, 2 × 3, 'b', \"\\q\", \"c)",
        "print(+1, .5, 1 === 1, true and false)",
        "a := [1] a[0] := 2",
        "for (let i = 0; i < 3; i++) if (i % 2) print(`odd: ${i}`);",
        "x = 1 print({key: x}, Pi)",
        "total := 0 totl = 1 if total = 1 { print(total) }",
        "i := 0 while i < 3 { i++ } switch { default { fillColor(#f00) } }",
        "f := fn() { retrun 1 } f",
        "a := [2, 1] append(a, 1) a.push(3) print(a.length, a[0.5], \"n\" + 1, 1 + 2 + \"n\")",
        "for i in 3 { circle(width / 2, height, i) fill() stroke() }",
        "clear(red) font(\"sans\", 9) image(\"a.png\", 1, 1) fillColor(\"light blue\") print(round(E, 2))",
        "p := imageGet(\"a\") c := pixel(p, 1, 1) print(p.width, c.g, {size: 1})",
        "text(42, 1, 1) rotate(90) scale(2) fillColor(9, 9, 9, 0.5)",
        "fill(255, 0, 0) stroke(0) fill(\"#fff\") fillColor(200, 100)",
    ] {
        is_mended(wrong);
    }
}

#[test]
fn a_sketch_from_p5_becomes_a_program() {
    is_mended(
        "let dots = [];
        var hue;
        function setup() {
          createCanvas(400, 400);
          noStroke();
          strokeCap(ROUND);
          for (let i = 0; i < 10; i++) {
            dots.push({x: random(width), y: Math.floor(random(height))});
          }
        }
        function draw() {
          background(220);
          for (const dot of dots) {
            hue = constrain(dot.x, 0, 255);
            fill(hue, 0, 0);
            square(dot.x, dot.y, 20);
          }
          console.log('dots: ' + dots.length);
        }",
    );
}

#[test]
fn a_script_for_html_canvas_becomes_a_program() {
    is_mended(
        "ctx.save();
        ctx.fillStyle = 'tomato';
        ctx.lineWidth = 2;
        ctx.fillRect(0, 0, 10, 10);
        ctx.beginPath();
        ctx.arc(5, 5, 4, 0, 2 * Math.PI);
        ctx.stroke();
        ctx.fillText('hi', 1, 9);
        ctx.restore();",
    );
}
