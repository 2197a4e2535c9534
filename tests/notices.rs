//! `NOTICES.txt` holds the licence of the font and of every crate that can end up in the binary.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use skrifa::MetadataProvider;
use skrifa::string::StringId;

use crate::support::repository;

const PREFACE: &str = "\
A gfxc binary contains the work of others, under the terms below. Pass this file on with it.
Where a crate offers a choice of licences that includes MIT, gfxc takes MIT.
This software is based in part on the work of the Independent JPEG Group.
";

#[test]
#[ignore = "downloads the dependencies of every platform"]
fn are_current() {
    let linked = "tree --locked -p gfxc --target all -e normal,no-proc-macro --prefix none";
    let tree = cargo(linked);
    let linked: BTreeSet<_> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --locked --format-version 1")).unwrap();

    let mut holders = BTreeMap::<String, BTreeSet<&str>>::new();
    for package in metadata["packages"].as_array().unwrap() {
        let field = |name| package[name].as_str().unwrap();
        if linked.contains(format!("{} v{}", field("name"), field("version")).as_str()) {
            let folder = Path::new(field("manifest_path")).parent().unwrap();
            for text in licence_texts(folder, field("license"), &package["authors"]) {
                holders.entry(text).or_default().insert(field("name"));
            }
        }
    }
    let mut sections: Vec<_> =
        holders.into_iter().map(|(text, names)| (Vec::from_iter(names).join(", "), text)).collect();
    sections.sort();
    sections.insert(0, ("The fonts, DejaVu Sans, Serif and Sans Mono".into(), font_licence()));
    let rule = "=".repeat(80);
    let sections = sections.iter().map(|(title, text)| format!("\n{rule}\n{title}\n\n{text}\n"));
    let current = PREFACE.to_owned() + &sections.collect::<String>();

    let path = repository().join("NOTICES.txt");
    if std::env::var_os("GFXC_UPDATE_DOCS").is_some() {
        fs::write(&path, &current).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == current, "stale; rerun with GFXC_UPDATE_DOCS=1");
}

fn cargo(words: &str) -> String {
    let mut command = Command::new(env!("CARGO"));
    let output = command.args(words.split(' ')).current_dir(repository()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn licence_texts(folder: &Path, licence: &str, authors: &Value) -> Vec<String> {
    let mut files: Vec<_> = (fs::read_dir(folder).unwrap().map(|entry| entry.unwrap()))
        .map(|entry| (entry.file_name().to_string_lossy().to_uppercase(), entry.path()))
        .filter(|(name, path)| {
            path.is_file() && ["LICEN", "COPYING", "NOTICE"].iter().any(|s| name.starts_with(s))
        })
        .collect();
    if !licence.contains("AND") && files.iter().any(|(name, _)| name.contains("MIT")) {
        files.retain(|(name, _)| name.contains("MIT") || name.contains("NOTICE"));
    }
    if files.is_empty() {
        return vec![format!("Licence: {licence}. Authors: {authors}. The crate ships no text.")];
    }
    files.iter().map(|(_, path)| tidy(&fs::read_to_string(path).unwrap())).collect()
}

fn font_licence() -> String {
    let font = skrifa::FontRef::new(dejavu::sans_mono::regular()).unwrap();
    let text = font.localized_strings(StringId::LICENSE_DESCRIPTION).english_or_first();
    tidy(&text.unwrap().to_string())
}

fn tidy(text: &str) -> String {
    text.trim().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}
