//! MP4, with the real ffmpeg where there is one, and with none and a failing one everywhere.

use std::process::Command;

use super::{BLUE, GREY, RED, THREE_COLOURS};
use crate::support::{Finished, Folder};

fn has_ffmpeg() -> bool {
    let is_installed = Command::new("ffmpeg").arg("-version").output().is_ok();
    assert!(is_installed || std::env::var_os("CI").is_none(), "CI must have ffmpeg");
    is_installed
}

/// Runs the program with only the folder's `bin` on the PATH.
fn run_with_own_path(folder: &Folder) -> Finished {
    let mut command = folder.command(["run", "a.g2d", "-o", "a.mp4"]);
    command.env("PATH", folder.path("bin"));
    Finished::of(command, b"")
}

/// A folder with a program, and a shell script as `bin/ffmpeg`.
#[cfg(unix)]
fn with_ffmpeg(source: &str, script: &str) -> Folder {
    let folder = Folder::with("a.g2d", source).and("script", format!("#!/bin/sh\n{script}\n"));
    // A file that this process had open for writing could be busy when another test forks.
    let install = "mkdir bin && cp script bin/ffmpeg && chmod +x bin/ffmpeg";
    Command::new("sh").args(["-c", install]).current_dir(folder.path("")).status().unwrap();
    folder
}

#[cfg(unix)]
#[test]
fn without_libx264_the_program_does_not_start() {
    let folder = with_ffmpeg("print(1) clear()", "echo ' V..... libx264rgb'; echo ' V..... mpeg4'");
    assert_eq!(run_with_own_path(&folder).fails(2, "needs the encoder libx264").stdout, "");
}

#[cfg(unix)]
#[test]
fn a_frame_that_is_too_large_for_h264_is_refused() {
    let folder = with_ffmpeg("size(16385, 2) clear()", "echo libx264");
    run_with_own_path(&folder).fails(2, "at most 16384 pixels a side");
    let unfinished =
        with_ffmpeg("size(16385, 2) while (true) { line(0, 0, 1, 1) stroke() }", "echo libx264");
    run_with_own_path(&unfinished).fails(2, "at most 16384 pixels a side");
    let paper = Folder::with("a.g2d", "print(1) clear()");
    assert_eq!(paper.gfxc("run a.g2d --paper 60x1in -f mp4").fails(2, "18000 x 300").stdout, "");
}

#[test]
fn a_video_is_padded_h264_with_the_right_colours() {
    if !has_ffmpeg() {
        return eprintln!("skipped: ffmpeg isn't installed");
    }
    let source = format!("{THREE_COLOURS} fillColor(0, 0, 0, 0) clear() snapshot()");
    let folder = Folder::with("a.g2d", source);
    assert!(folder.gfxc("run a.g2d -o a.mp4 --fps 10").is_clean());
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.arg("-i").arg(folder.path("a.mp4")).args(["-f", "rawvideo", "-pix_fmt", "rgba", "-"]);
    let decoded = ffmpeg.output().unwrap();
    let said = String::from_utf8_lossy(&decoded.stderr);
    for fact in ["h264", "yuv420p", "16x10", "10 fps", "bt709/bt709/iec61966-2-1"] {
        assert!(said.contains(fact), "no {fact} in {said}");
    }
    let frames = decoded.stdout.chunks(16 * 10 * 4);
    assert_eq!(frames.len(), 4);
    for (frame, expected) in frames.zip([GREY, RED, BLUE, [255; 4]]) {
        let pixel = &frame[(2 * 16 + 4) * 4..][..4];
        assert!(pixel.iter().zip(expected).all(|(a, b)| a.abs_diff(b) < 12), "{pixel:?}");
    }
}

#[test]
fn without_ffmpeg_the_program_does_not_start() {
    let folder = Folder::with("a.g2d", format!("print(1) {THREE_COLOURS}"));
    assert_eq!(run_with_own_path(&folder).fails(2, "MP4 needs `ffmpeg`").stdout, "");
}

#[cfg(unix)]
#[test]
fn a_failure_of_ffmpeg_is_quoted_and_leaves_no_file() {
    let script = "[ $2 = -encoders ] && echo libx264 && exit\necho 'No space left' >&2\nexit 1";
    // The larger video is more than a pipe holds, so it fails while writing and not at the end.
    for source in [THREE_COLOURS, "size(400) clear() snapshot() snapshot() snapshot()"] {
        let folder = with_ffmpeg(source, script);
        run_with_own_path(&folder).fails(2, "No space left");
        assert_eq!(folder.files(), ["a.g2d", "bin/ffmpeg", "script"]);
    }
}

#[cfg(unix)]
#[test]
fn a_missing_temporary_folder_is_named() {
    if !has_ffmpeg() {
        return eprintln!("skipped: ffmpeg isn't installed");
    }
    let folder = Folder::with("a.g2d", THREE_COLOURS);
    let mut command = folder.command(["run", "a.g2d", "-o", "a.mp4"]);
    command.env("TMPDIR", "nowhere");
    Finished::of(command, b"").fails(2, "can't write in nowhere");
}
