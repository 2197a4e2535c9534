//! Files as people save them, standard input, and folders.

use super::{MODULE, RED, papyrus_importing};
use crate::support::Folder;

/// One text, saved in every way that must mean the same.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut variants = vec![
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replacen("// first line", "#!/usr/bin/env gfxc", 1).into(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ];
    for text in [text, &marked] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            variants.push(text.encode_utf16().flat_map(order).collect());
        }
    }
    variants
}

#[test]
fn encodings_and_line_ends_give_the_same_text() {
    for bytes in variants("// first line\nprint(\"é€\nz\")\n") {
        assert_eq!(Folder::with("a.g2d", bytes).gfxc("a.g2d").success().stdout, "é€\nz");
    }
}

#[test]
fn encodings_and_line_ends_give_the_same_places() {
    for bytes in variants("// first line\n\nprint(\"é€\", nope)\n") {
        let finished = Folder::with("a.g2d", bytes).gfxc("check --diagnostic-format short a.g2d");
        assert!(finished.stdout.starts_with("a.g2d:3:13: error[E0105]: "), "{finished:?}");
    }
}

#[test]
fn modules_are_decoded_too() {
    for bytes in variants(&format!("// first line\n// é\n{MODULE}\n")) {
        Folder::with("a.pprs", papyrus_importing("m"))
            .and("m.pprs", bytes)
            .gfxc("a.pprs")
            .success();
    }
}

#[test]
fn the_extension_in_any_case_or_lang_picks_the_language() {
    let folder =
        Folder::with("A.G2D", "print(1)").and("b.txt", "print(2)").and("c.gbc", "print(3)");
    assert_eq!(folder.gfxc("A.G2D").success().stdout, "1");
    assert_eq!(folder.gfxc("b.txt --lang g2d").success().stdout, "2");
    assert_eq!(folder.gfxc("c.gbc --lang G2D").success().stdout, "3");
    folder.gfxc("b.txt").fails(2, "--lang");
    folder.gfxc("missing.g2d").fails(2, "can't read missing.g2d");
}

#[test]
fn standard_input_takes_its_language_imports_and_stem_from_its_name() {
    let folder = Folder::with("art/m.pprs", MODULE);
    folder.gfxc_with_input("run - --stdin-name art/a.pprs", papyrus_importing("m")).success();
    assert_eq!(folder.picture("a.png").width, 7);
    folder.gfxc_with_input("- --lang g2d", RED).success();
    assert_eq!(folder.picture("stdin.png").width, 4);
    folder.gfxc_with_input("check - --stdin-name x.g2d", "nope").fails(1, "x.g2d:1:1");
    folder.gfxc_with_input("run -", RED).fails(2, "--lang");
}

#[test]
fn input_lines_lose_their_line_ends_however_long_they_are() {
    let folder = Folder::with("a.g2d", "print([len(input()), input(), input(), input()])");
    let lines = format!("{}\r\né\nlast", "x".repeat(200_000));
    assert_eq!(folder.gfxc_with_input("a.g2d", lines).success().stdout, "[200000, é, last, ]");
}

#[test]
fn a_folder_stands_for_its_programs_but_not_its_modules_or_hidden_files() {
    let folder = Folder::with("class/b/two.g2d", "print(2)")
        .and("class/a.g2d", "print(1)")
        .and("class/notes.txt", "nope")
        .and("class/.git/x.g2d", "nope")
        .and("class/._a.g2d", "nope")
        .and("class/scene.pprs", papyrus_importing("m"))
        .and("class/m.pprs", MODULE)
        .and("empty/notes.txt", "");
    let finished = folder.gfxc("run class").success();
    assert_eq!((&*finished.stdout, &*finished.stderr), ("12", "wrote scene.png\n"));
    folder.gfxc("check class").success();
    folder.gfxc("run class/m.pprs").fails(1, "main");
    folder.gfxc("run empty").fails(2, "no programs under empty");
}

#[test]
fn images_are_found_in_the_working_directory_and_then_beside_the_program() {
    let folder = Folder::with("art/a.g2d", "print(width(imageGet(\"i.png\")))").and("red.g2d", RED);
    folder.gfxc("art/a.g2d").fails(1, "E0210");
    folder.gfxc("red.g2d -o art/i.png").success();
    assert_eq!(folder.gfxc("art/a.g2d").success().stdout, "4");
    folder.gfxc("red.g2d -o i.png --scale 2").success();
    assert_eq!(folder.gfxc("art/a.g2d").success().stdout, "8");
}

#[test]
fn a_picture_can_be_read_as_soon_as_it_is_output() {
    let program = "size(900) clear() snapshot(\"b.png\") print(width(imageGet(\"b.png\")))";
    assert_eq!(Folder::with("a.g2d", program).gfxc("a.g2d -j 4").success().stdout, "900");
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_dangle_do_no_harm() {
    let folder = Folder::with("class/a.g2d", "print(1)");
    for (target, link) in [(".", "again"), ("nowhere", "gone.g2d"), ("self.g2d", "self.g2d")] {
        std::os::unix::fs::symlink(target, folder.path("class").join(link)).unwrap();
    }
    assert_eq!(folder.gfxc("run class").success().stdout, "1");
}

#[cfg(target_os = "linux")]
#[test]
fn names_and_arguments_need_not_be_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use crate::support::Finished;

    let name = OsStr::from_bytes;
    let folder = Folder::with(name(b"\xff/caf\xe9.pprs"), papyrus_importing("m"))
        .and(name(b"\xff/m.pprs"), MODULE)
        .and("a.g2d", "print(args())");
    Finished::of(folder.command([name(b"\xff/caf\xe9.pprs")]), b"").success();
    assert!(folder.path(name(b"caf\xe9.png")).exists());
    let finished = Finished::of(folder.command([name(b"a.g2d"), name(b"\xff")]), b"");
    assert_eq!(finished.success().stdout, "[\u{fffd}]");
}
