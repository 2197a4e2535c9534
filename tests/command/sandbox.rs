//! `--sandbox`. Everything that a program reaches for here is inside the test's own folder.

use super::{MODULE, RED, papyrus_importing};
use crate::support::Folder;

fn snapshot(name: &str) -> String {
    format!("size(1) snapshot({name:?})")
}

#[test]
fn imports_come_only_from_under_the_programs_folder() {
    let folder = Folder::with("secret.pprs", MODULE)
        .and("ann/lib/m.pprs", MODULE)
        .and("ann/good.pprs", papyrus_importing("lib/../lib/m"))
        .and("ann/bad.pprs", papyrus_importing("../secret"))
        .and("ann/probe.pprs", papyrus_importing("../missing"));
    folder.gfxc("run --sandbox ann/good.pprs").success();
    folder.gfxc("run ann/bad.pprs").success();
    for line in ["run ann/bad.pprs", "check ann/bad.pprs", "run ann/probe.pprs"] {
        folder.gfxc(&format!("{line} --sandbox")).fails(1, "the sandbox allows only");
    }
    let program = papyrus_importing("secret");
    folder.gfxc_with_input("run --sandbox --lang papyrus -", program).fails(1, "no files");
}

#[test]
fn images_come_only_from_under_the_programs_folder() {
    let mut folder = Folder::with("red.g2d", RED);
    folder.gfxc("red.g2d -o ann/own.png").success();
    folder.gfxc("red.g2d -o secret.png").success();
    let absolute = folder.path("secret.png").display().to_string();
    for (path, status) in [("own.png", 0), ("secret.png", 1), ("../secret.png", 1), (&absolute, 1)]
    {
        folder = folder.and("ann/a.g2d", format!("print(width(imageGet({path:?})))"));
        folder.gfxc("run ann/a.g2d").success();
        assert_eq!(folder.gfxc("run --sandbox ann/a.g2d").status, status, "{path}");
    }
}

#[test]
fn pictures_go_only_under_the_directory() {
    let mut folder = Folder::empty();
    let absolute = folder.path("x.png").display().to_string();
    for name in ["../x.png", "a/../../x.png", &absolute] {
        folder = folder.and("a.g2d", snapshot(name));
        folder.gfxc("run --sandbox -d out a.g2d").fails(1, "E0003");
    }
    let folder = folder.and("a.g2d", snapshot("x.sh")).and("b.g2d", snapshot("./deep/x.png"));
    folder.gfxc("run --sandbox -d out a.g2d").fails(1, "E0001");
    folder.gfxc("run --sandbox -d out b.g2d").success();
    assert_eq!(folder.files(), ["a.g2d", "b.g2d", "out/deep/x.png"]);
}

#[test]
fn ten_thousand_pictures_are_allowed_and_no_more() {
    let folder = Folder::with("a.g2d", "size(1) while (true) { snapshot() }");
    let finished = folder.gfxc("emit-svg --sandbox a.g2d -o -").fails(1, "10,000 pictures");
    assert_eq!(finished.stdout.matches("<svg").count(), 10_000);
}

#[cfg(unix)]
#[test]
fn links_are_no_way_out() {
    let folder = Folder::with("private/m.pprs", MODULE)
        .and("private/x.png", "precious")
        .and("private/notes.g2d", "a secret")
        .and("ann/a.pprs", papyrus_importing("door/m"))
        .and("ann/b.pprs", papyrus_importing("gone/../door/m"))
        .and("ann/c.g2d", snapshot("door/new.png"))
        .and("ann/x.g2d", RED);
    for (target, link) in [("", "door"), ("x.png", "x.png"), ("notes.g2d", "notes.g2d")] {
        let target = folder.path("private").join(target);
        std::os::unix::fs::symlink(target, folder.path("ann").join(link)).unwrap();
    }
    let before = folder.files();
    for program in ["a.pprs", "b.pprs", "c.g2d", "x.g2d"] {
        folder.gfxc(&format!("run --sandbox -d ann ann/{program}")).fails(1, "sandbox");
    }
    assert!(!folder.gfxc("check --sandbox ann").stderr.contains("secret"));
    assert_eq!((folder.files(), folder.read("private/x.png")), (before, b"precious".into()));
}
