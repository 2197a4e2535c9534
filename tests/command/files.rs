//! Files are written whole or not at all, and never over what was read.

use super::{MODULE, RED, papyrus_importing};
use crate::support::Folder;

#[test]
fn pictures_before_an_error_stay() {
    let folder = Folder::with("a.g2d", "size(2) snapshot() snapshot() print(1) print(1 % len([]))");
    assert_eq!(folder.gfxc("a.g2d").fails(1, "E0201").stdout, "1");
    assert_eq!(folder.files(), ["a.g2d", "a_0001.png", "a_0002.png"]);
    folder.gfxc("a.g2d -o b.gif").fails(1, "E0201");
    assert!(folder.read("b.gif").starts_with(b"GIF89a"));
}

#[test]
fn an_only_picture_replaces_an_old_file_even_if_an_error_follows() {
    let folder = Folder::with("a.g2d", "size(2) snapshot() print(1 % len([]))").and("b.png", "old");
    folder.gfxc("a.g2d -o b.png").fails(1, "E0201");
    assert_eq!(folder.picture("b.png").width, 2);
}

#[test]
fn a_place_that_cannot_be_written_is_named_with_the_cause() {
    let program = r#"size(2) snapshot("first.png") snapshot("file/second.png") while (true) { }"#;
    let folder = Folder::with("a.g2d", program).and("file", "");
    folder.gfxc("a.g2d").fails(2, "can't write file/second.png: ");
    assert_eq!(folder.files(), ["a.g2d", "file", "first.png"]);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::with("a.g2d", RED).and("a.png", "precious");
    let mut permissions = folder.path("a.png").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("a.png"), permissions).unwrap();
    folder.gfxc("a.g2d").fails(2, "can't write a.png: the file is read-only");
    assert_eq!(folder.read("a.png"), b"precious");
}

#[test]
fn a_source_file_is_never_overwritten() {
    let folder =
        Folder::with("odd.png", RED).and("a.pprs", papyrus_importing("m")).and("m.pprs", MODULE);
    folder.gfxc("run --lang g2d odd.png").fails(2, "source file");
    folder.gfxc("run a.pprs -f png -o ./m.pprs").fails(2, "source file");
    assert_eq!((folder.read("odd.png"), folder.read("m.pprs")), (RED.into(), MODULE.into()));
}

#[test]
fn a_default_name_does_not_overwrite_an_image_that_the_program_read() {
    let folder =
        Folder::with("red.g2d", RED).and("cat.g2d", r#"imageAt(imageGet("cat.png"), 1, 1)"#);
    folder.gfxc("red.g2d -o cat.png").success();
    folder.gfxc("cat.g2d").fails(2, "the program reads that image");
    assert_eq!(folder.picture("cat.png").width, 4);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::process::Command;

    use super::super::{RED, THREE};
    use crate::support::{Finished, Folder};

    /// Runs gfxc from a shell, after `setup`.
    fn gfxc_after(folder: &Folder, setup: &str, line: &str) -> Finished {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{setup}; exec \"$0\" {line}"), env!("CARGO_BIN_EXE_gfxc")]);
        shell.current_dir(folder.path(""));
        Finished::of(shell, b"")
    }

    #[test]
    fn a_new_file_follows_the_umask_and_an_old_one_keeps_its_permissions() {
        let folder = Folder::with("a.g2d", RED);
        let mode = || folder.path("a.png").metadata().unwrap().permissions().mode() & 0o777;
        gfxc_after(&folder, "umask 002", "a.g2d").success();
        assert_eq!(mode(), 0o664);
        fs::set_permissions(folder.path("a.png"), Permissions::from_mode(0o640)).unwrap();
        folder.gfxc("a.g2d").success();
        assert_eq!(mode(), 0o640);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_limit_on_address_space_costs_threads_and_at_worst_gives_an_error() {
        let add = |folder: Folder, n| folder.and(format!("in/{n}.g2d"), "print(1)");
        let folder = (0..20).fold(Folder::empty(), add);
        assert_eq!(gfxc_after(&folder, "ulimit -v 2000000", "in -j 20").success().stdout.len(), 20);
        gfxc_after(&folder, "ulimit -v 250000", "in").fails(2, "address space");
    }

    #[test]
    fn running_out_of_room_leaves_earlier_pictures_and_no_part_of_a_file() {
        let program = r#"size(2) snapshot("small.png") size(300) i := 0
            while (i < 300) { circle(randi(300), randi(300), 40) stroke() i = i + 1 }
            snapshot("large.png")"#;
        let folder = Folder::with("a.g2d", program).and("large.png", "old");
        gfxc_after(&folder, "ulimit -f 8", "a.g2d")
            .fails(2, "can't write large.png: File too large");
        assert_eq!(folder.files(), ["a.g2d", "large.png", "small.png"]);
        assert_eq!(
            (folder.picture("small.png").width, folder.read("large.png")),
            (2, b"old".into())
        );
    }

    #[test]
    fn a_link_is_written_through_unless_it_leads_to_a_source() {
        let folder = Folder::with("a.g2d", RED).and("elsewhere/b.png", "old");
        symlink("elsewhere/b.png", folder.path("b.png")).unwrap();
        symlink("a.g2d", folder.path("a.png")).unwrap();
        folder.gfxc("a.g2d -o b.png").success();
        assert!(folder.path("b.png").is_symlink() && folder.picture("elsewhere/b.png").width == 4);
        folder.gfxc("a.g2d").fails(2, "source file");
    }

    #[test]
    fn a_named_pipe_takes_every_picture_and_stays_a_pipe() {
        let folder = Folder::with("a.g2d", THREE);
        let pipe = folder.path("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn(move || fs::read_to_string(pipe).unwrap());
        folder.gfxc("emit-svg a.g2d -o pipe").success();
        assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap().matches("<svg").count(), 3);
        assert_eq!(folder.files(), ["a.g2d", "pipe"]);
    }
}
