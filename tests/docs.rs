//! The programs in the README, the docs and the gallery run, and the docs' tables are current.

use std::fs;
use std::path::PathBuf;

use gfxc::internal::FRONTENDS;
use gfxc_frontend::builtin::Builtin;
use walkdir::WalkDir;

use crate::support::markdown::{Role, examples};
use crate::support::{Finished, Folder, assert_none, repository};

const TABLE_START: &str = "<!-- builtins -->";
const TABLE_END: &str = "<!-- /builtins -->";

fn files(folder: &str, extension: &str, depth: usize) -> Vec<PathBuf> {
    let walk = WalkDir::new(repository().join(folder)).max_depth(depth).sort_by_file_name();
    (walk.into_iter().map(|entry| entry.unwrap().into_path()))
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

#[test]
fn code_blocks_run() {
    let mut complaints = Vec::new();
    for page in [files("", "md", 1), files("docs", "md", usize::MAX)].concat() {
        let examples = examples(&fs::read_to_string(&page).unwrap());
        for example in &examples {
            let finished = example.run(&examples);
            if finished.is_clean() == (example.role == Role::Wrong) {
                complaints.push(format!("{}:{}: {finished:?}", page.display(), example.line));
            }
        }
    }
    assert_none(complaints);
}

#[test]
fn every_example_renders_without_a_warning() {
    let mut complaints = Vec::new();
    for language in FRONTENDS {
        let programs =
            files(&format!("examples/{}", language.id()), language.extension(), usize::MAX);
        let mut rendered = 0;
        for program in programs {
            let out = Folder::empty();
            let gfxc = |words: &[&str]| {
                let mut command = out.command(words);
                command.arg("--deny-warnings").arg(&program);
                Finished::of(command, b"")
            };
            let (checked, ran) = (gfxc(&["check"]), gfxc(&["run", "--seed", "1", "-o", "{n}.png"]));
            let is_module = checked.status == 0 && ran.stderr.contains("`main`");
            if checked.status == 0 && ran.status == 0 && !out.files().is_empty() {
                let picture = out.picture(&format!("{}.png", out.files().len()));
                assert!(
                    picture.pixels.iter().any(|p| *p != picture.pixels[0]),
                    "{program:?} is blank"
                );
                rendered += 1;
            } else if !is_module {
                complaints.push(format!("{}: {checked:?} {ran:?}", program.display()));
            }
        }
        if rendered < 4 {
            complaints.push(format!("{} has only {rendered} examples", language.name()));
        }
    }
    assert_none(complaints);
}

#[test]
fn tables_of_builtins_are_current() {
    let mut complaints = Vec::new();
    for language in FRONTENDS {
        let path = repository().join(format!("docs/{}.md", language.id()));
        let page = fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
        let Some(((before, _), (_, after))) =
            page.split_once(TABLE_START).zip(page.split_once(TABLE_END))
        else {
            complaints.push(format!("{} has no place for its table", path.display()));
            continue;
        };
        let current =
            format!("{before}{TABLE_START}\n{}\n{TABLE_END}{after}", tables(&language.builtins()));
        if std::env::var_os("GFXC_UPDATE_DOCS").is_some() {
            fs::write(&path, current).unwrap();
        } else if page != current {
            complaints.push(format!("{} is stale; rerun with GFXC_UPDATE_DOCS=1", path.display()));
        }
    }
    assert_none(complaints);
}

/// A table for each group, in the order in which the groups first appear.
fn tables(builtins: &[Builtin]) -> String {
    let mut groups = Vec::new();
    for builtin in builtins {
        if !groups.contains(&builtin.group) {
            groups.push(builtin.group);
        }
    }
    let mut text = String::new();
    for group in groups {
        text += &format!("\n### {group}\n\n| form | meaning |\n| --- | --- |\n");
        for Builtin { signature, summary, is_addition, .. } in
            builtins.iter().filter(|b| b.group == group)
        {
            let (open, close) =
                if signature.text.contains('`') { ("`` ", " ``") } else { ("`", "`") };
            let [form, summary] = [&signature.text, *summary].map(|cell| cell.replace('|', "\\|"));
            let mark = if *is_addition { " †" } else { "" };
            text += &format!("| {open}{form}{close}{mark} | {summary} |\n");
        }
    }
    text
}
