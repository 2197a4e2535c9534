//! `gfxc explain`, and the examples in its explanations.

use std::collections::HashSet;

use gfxc::internal::{FRONTENDS, catalogs};
use gfxc_frontend::codes::TOO_DEEP;
use gfxc_frontend::report::has_errors;
use gfxc_frontend::{NoImports, testing};
use gfxc_ir::source::Sources;

use crate::support::markdown::{Role, examples};
use crate::support::{Folder, assert_none};

/// Only a broken machine brings these about, so no program shows them.
const WITHOUT_EXAMPLE: [&str; 2] = ["E0054", "W0090"];

/// Each explanation, with its code.
fn sections() -> Vec<(&'static str, &'static str)> {
    catalogs()
        .flat_map(|catalog| catalog.explanations.trim_start_matches("## ").split("\n## "))
        .map(|section| (section.split(':').next().unwrap(), section))
        .collect()
}

#[test]
fn every_code_has_one_explanation() {
    let mut codes: Vec<_> = catalogs().flat_map(|all| all.codes).map(|code| code.0).collect();
    let mut explained: Vec<_> = sections().into_iter().map(|(code, _)| code).collect();
    codes.sort_unstable();
    explained.sort_unstable();
    assert_eq!(codes, explained);
    assert_eq!(codes.iter().collect::<HashSet<_>>().len(), codes.len(), "a code is used twice");
}

#[test]
fn wrong_examples_give_their_code_and_right_ones_are_clean() {
    let mut complaints = Vec::new();
    for (code, section) in
        sections().into_iter().filter(|&(code, _)| !WITHOUT_EXAMPLE.contains(&code))
    {
        let examples = examples(section);
        if ![Role::Wrong, Role::Right].iter().all(|role| examples.iter().any(|e| e.role == *role)) {
            complaints.push(format!("{code} needs a wrong and a right example"));
        }
        for example in examples.iter().filter(|example| !matches!(example.role, Role::File(_))) {
            let finished = example.run(&examples);
            let is_as_told = match example.role {
                Role::Wrong => finished.stderr.contains(&format!("[{code}]")),
                _ => finished.is_clean(),
            };
            if !is_as_told {
                complaints.push(format!("{code}, line {}: {finished:?}", example.line));
            }
        }
    }
    assert_none(complaints);
}

#[test]
fn the_fixes_for_wrong_examples_give_programs_that_pass() {
    let (mut mended, mut complaints) = (0, Vec::new());
    // Deep nesting needs the command's large stack, and has no fix.
    for (code, section) in sections().into_iter().filter(|&(code, _)| code != TOO_DEEP.0) {
        let examples = examples(section);
        let has_files = examples.iter().any(|example| matches!(example.role, Role::File(_)));
        for example in examples.iter().filter(|example| example.role == Role::Wrong && !has_files) {
            let language = FRONTENDS.iter().find(|it| it.extension() == example.extension).unwrap();
            let check = |text: &str| {
                let mut sources = Sources::default();
                let file = sources.add("example", text);
                language.check(file, &mut sources, &NoImports)
            };
            let before = check(&example.text);
            if before.iter().any(|each| each.code.0 == code && each.fix.is_some()) {
                mended += 1;
                let text = testing::fixed(&example.text, &before);
                // A fix can uncover a second mistake, which must have a fix too.
                let text = testing::fixed(&text, &check(&text));
                let after = check(&text);
                if has_errors(&after) || after.iter().any(|each| each.code.0 == code) {
                    complaints.push(format!("{code} became\n{text}\n{after:?}"));
                }
            }
        }
    }
    assert_none(complaints);
    assert!(mended >= 15, "only {mended} examples have a fix");
}

#[test]
fn explain_shows_one_code_in_any_letter_case_or_lists_them_all() {
    let folder = Folder::empty();
    insta::assert_snapshot!(folder.gfxc("explain e0003").success().stdout);
    assert_eq!(folder.gfxc("explain").success().stdout.lines().count(), sections().len());
    folder.gfxc("explain E9999").fails(2, "there is no error or warning `E9999`");
}
