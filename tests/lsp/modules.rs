//! Programs of several files, some open and some only on disk.

use serde_json::json;

use super::editor::{Editor, list};
use crate::support::Folder;

const DRAW: &str = "// One pixel.\npub def dot(x: int) { put(x, x, ink()); }\ndef ink(): color { return #000000ff; }";
const MAIN: &str = "import \"lib/draw\";\ndef main() { draw.‸dot(1); }";
const NONE: [&str; 0] = [];

fn project() -> Editor {
    let folder = Folder::with("lib/draw.pprs", DRAW)
        .and("more/closed.pprs", "import \"../lib/draw\" as d;\r\ndef main() { d.dot(2); }")
        .and("unrelated.pprs", "def dot(x: int) {}\ndef main() { dot(3); }");
    let mut editor = Editor::start(folder);
    editor.open("main.pprs", MAIN);
    editor
}

#[test]
fn an_importer_follows_the_unsaved_state_of_its_module() {
    let mut editor = project();
    assert_eq!(editor.errors("main.pprs"), NONE);
    editor.open("lib/draw.pprs", DRAW);
    editor.retype("lib/draw.pprs", &DRAW.replace("dot", "spot"));
    assert_eq!(editor.errors("main.pprs").len(), 1);
    editor.close("lib/draw.pprs");
    assert_eq!(editor.errors("main.pprs"), NONE);
}

#[test]
fn a_module_need_not_exist_on_disk() {
    let mut editor = Editor::with("main.pprs", MAIN);
    assert_eq!(editor.errors("main.pprs").len(), 1);
    editor.open("lib/draw.pprs", DRAW);
    assert_eq!(editor.errors("main.pprs"), NONE);
}

#[test]
fn a_modules_errors_show_once_in_its_own_file() {
    let mut editor = project();
    editor.open("second.pprs", MAIN);
    assert_eq!(editor.errors("lib/draw.pprs"), NONE);
    std::fs::write(editor.folder.path("lib/draw.pprs"), DRAW.replace("x, x", "x, nope")).unwrap();
    let change = json!({ "uri": editor.uri("lib/draw.pprs"), "type": 2 });
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [change] }));
    assert_eq!(editor.errors("lib/draw.pprs"), ["E0105 1:29-33"]);
    assert_eq!(editor.errors("main.pprs"), NONE);
    editor.close("main.pprs");
    editor.close("second.pprs");
    assert_eq!(editor.errors("lib/draw.pprs"), NONE);
}

#[test]
fn an_importer_notices_that_its_modules_folder_was_renamed() {
    let mut editor = Editor::spawn(Folder::with("lib/draw.pprs", DRAW));
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let server = editor.initialize(json!({ "workspace": watching }));
    let registered = editor.expect("client/registerCapability");
    let watchers = list(&registered["registrations"][0]["registerOptions"]["watchers"]);
    assert!(watchers.contains(&json!({ "globPattern": "**/*", "kind": 5 })));
    let renames = &server["workspace"]["fileOperations"]["didRename"]["filters"];
    assert_eq!(renames[0]["pattern"], json!({ "glob": "**/*" }));

    editor.open("main.pprs", MAIN);
    assert_eq!(editor.errors("main.pprs"), NONE);
    let (lib, old) = (editor.folder.path("lib"), editor.folder.path("old"));
    std::fs::rename(&lib, &old).unwrap();
    let rename = json!({ "oldUri": editor.uri("lib"), "newUri": editor.uri("old") });
    editor.notify("workspace/didRenameFiles", json!({ "files": [rename] }));
    assert_eq!(editor.errors("main.pprs").len(), 1);
    std::fs::rename(&old, &lib).unwrap();
    let change = json!({ "uri": editor.uri("lib"), "type": 1 });
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [change] }));
    assert_eq!(editor.errors("main.pprs"), NONE);
}

#[test]
fn importers_are_sought_in_a_folder_that_is_added_later() {
    let folder = Folder::with("lib/draw.pprs", DRAW)
        .and("[é]/main.pprs", MAIN.replace('‸', "").replace("lib", "../lib"));
    let mut editor = Editor::spawn(folder);
    editor.request("initialize", json!({ "capabilities": {} }));
    editor.open("lib/draw.pprs", &DRAW.replace("dot", "d‸ot"));
    assert_eq!(editor.references().len(), 1);
    let event = json!({ "added": [{ "uri": editor.uri("[é]"), "name": "" }], "removed": [] });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(editor.references().len(), 2);
}

#[test]
fn a_modules_public_functions_follow_its_dot() {
    let mut editor = project();
    assert!(editor.hover().contains("One pixel."));
    editor.retype("main.pprs", "import \"lib/draw\";\ndef main() { draw.‸");
    assert_eq!(editor.completions(), ["dot"]);
    editor.retype("main.pprs", "import \"lib/draw\";\ndef main() { draw.dot(‸");
    assert!(editor.signature().unwrap().0.contains("dot(x: int)"));
}

#[test]
fn definitions_lead_into_modules() {
    let mut editor = project();
    assert_eq!(editor.definition(), "lib/draw.pprs 1:8-11");
    editor.retype("main.pprs", "import \"lib/dr‸aw\";\ndef main() { draw.dot(1); }");
    assert_eq!(editor.definition(), "lib/draw.pprs 0:0-0");
    editor.retype("main.pprs", "import \"li‸b/draw\" as d;\ndef main() { d.dot(1); }");
    assert_eq!(editor.definition(), "lib/draw.pprs 0:0-0");
    editor.retype("main.pprs", "import \"lib/draw\" as d;\ndef main() { ‸d.dot(1); }");
    assert_eq!(editor.definition(), "main.pprs 0:21-22");
}

#[test]
fn references_and_rename_reach_importers_that_are_not_open() {
    let places = ["lib/draw.pprs 1:8-11", "main.pprs 1:18-21", "more/closed.pprs 1:15-18"];
    let mut editor = project();
    assert_eq!(editor.references(), places);
    editor.open("lib/draw.pprs", &DRAW.replace("dot", "d‸ot"));
    assert_eq!(editor.rename("spot").unwrap(), places);
}

#[test]
fn rename_uses_unsaved_importers_even_if_they_are_broken() {
    let mut editor = project();
    editor.open("more/closed.pprs", "import \"../lib/draw\" as d;\n\ndef main() { d.dot(2, ");
    editor.open("lib/draw.pprs", &format!("\n{}\ndef", DRAW.replace("dot", "d‸ot")));
    let places = ["lib/draw.pprs 2:8-11", "main.pprs 1:18-21", "more/closed.pprs 2:15-18"];
    assert_eq!(editor.rename("spot").unwrap(), places);
}

#[test]
fn an_alias_can_be_renamed_but_not_a_files_name() {
    let mut editor = project();
    editor.retype("main.pprs", "import \"lib/draw\";\ndef main() { dr‸aw.dot(1); }");
    assert_eq!(editor.rename("pen").unwrap_err(), "`draw` can't be renamed");
    editor.retype("main.pprs", "import \"lib/draw\" as d;\ndef main() { ‸d.dot(1); }");
    assert_eq!(editor.rename("pen").unwrap(), ["main.pprs 0:21-22", "main.pprs 1:13-14"]);
}

#[cfg(unix)]
#[test]
fn a_buffer_is_found_through_a_link() {
    let mut editor = project();
    std::os::unix::fs::symlink("lib", editor.folder.path("link")).unwrap();
    assert_eq!(editor.errors("main.pprs"), NONE);
    editor.open("link/draw.pprs", &DRAW.replace("dot", "spot"));
    assert_eq!(editor.errors("main.pprs").len(), 1);
}

const SHAPES: &str = "// How many so far.\ndrawn := 0\ndot := fn(x) { drawn += x }";

fn g2d_project(main: &str) -> Editor {
    let folder = Folder::with("lib/shapes.g2d", SHAPES)
        .and("closed.g2d", "print(import(\"lib/shapes\")[\"drawn\"])");
    let mut editor = Editor::start(folder);
    editor.open("main.g2d", &format!("s := import(\"lib/shapes\")\n{main}"));
    editor
}

#[test]
fn a_g2d_modules_bindings_follow_its_dot() {
    assert_eq!(g2d_project("s.‸").completions(), ["drawn", "dot"]);
    assert!(g2d_project("for i in range(3) { s.dot(‸").signature().unwrap().0.contains("dot(x)"));
    let mut editor = g2d_project("print(s.dr‸awn)");
    assert!(editor.hover().contains("How many so far."));
    assert_eq!(editor.definition(), "lib/shapes.g2d 1:0-5");
    editor.open("lib/shapes.g2d", &SHAPES.replace("drawn", "count"));
    assert_eq!(editor.errors("main.g2d"), ["E0105 1:8-13"]);
}

#[test]
fn a_g2d_modules_variable_is_renamed_in_every_file() {
    let places =
        ["closed.g2d 0:28-33", "lib/shapes.g2d 1:0-5", "lib/shapes.g2d 2:15-20", "main.g2d 1:8-13"];
    assert_eq!(g2d_project("print(s.dr‸awn)").rename("count").unwrap(), places);
    assert_eq!(
        g2d_project("print(s.dr‸awn, s)").rename("count").unwrap_err(),
        "`drawn` can't be renamed"
    );
}

#[test]
fn a_g2d_loop_variable_is_a_symbol() {
    let mut editor = g2d_project("for i in range(3) { ‸i += 1  s.dot(i) }");
    assert_eq!(
        editor.rename("k").unwrap(),
        ["main.g2d 1:20-21", "main.g2d 1:34-35", "main.g2d 1:4-5"]
    );
}

#[cfg(unix)]
#[test]
fn a_module_outlives_the_link_that_it_was_opened_through() {
    let mut editor = Editor::start(Folder::with("lib/draw.pprs", DRAW));
    std::os::unix::fs::symlink("lib", editor.folder.path("link")).unwrap();
    editor.open("link/draw.pprs", DRAW);
    editor.open("main.pprs", MAIN);
    assert_eq!(editor.definition(), "link/draw.pprs 1:8-11");
    std::fs::remove_file(editor.folder.path("link")).unwrap();
    editor.close("link/draw.pprs");
    assert_eq!(editor.errors("main.pprs"), NONE);
    assert_eq!(editor.definition(), "lib/draw.pprs 1:8-11");
}

#[cfg(unix)]
#[test]
fn an_import_may_climb_out_of_a_link() {
    let mut editor = Editor::start(Folder::with("lib/draw.pprs", DRAW).and("lib/demos/keep", ""));
    std::os::unix::fs::symlink("lib/demos", editor.folder.path("link")).unwrap();
    editor.open("link/main.pprs", &MAIN.replace("lib", ".."));
    let uri = editor.ask("definition")["uri"].take();
    assert!(uri.as_str().unwrap().ends_with("/lib/draw.pprs"), "{uri}");
}
