//! MP4, through the user's `ffmpeg`.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};

use gfxc_codecs::EncodeError;
use gfxc_driver::VideoEncoder;
use gfxc_ir::drawing::Image;
use gfxc_ir::failure::describe;
use tempfile::NamedTempFile;

use super::atomic::Temporary;

const INPUT: &str = "-hide_banner -loglevel error -y -f rawvideo -pixel_format rgba";
/// Players guess at colours that aren't tagged. From 7.1, ffmpeg takes the tags from the frames and
/// not from the options, hence `setparams`. `bitexact` keeps version numbers out of the file.
const OUTPUT: &str = "-i - -vf scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p,\
    setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 \
    -c:v libx264 -preset veryfast -crf 18 \
    -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 \
    -fflags +bitexact -movflags +faststart -f mp4";
/// How much of what ffmpeg says is quoted.
const MOST_QUOTED_BYTES: u64 = 1000;

/// Fails, with a message for the user, if MP4 can't be made on this machine.
pub fn check_ffmpeg() -> Result<(), String> {
    let listing = Command::new("ffmpeg").args(["-hide_banner", "-encoders"]).output();
    let listing = listing.map_err(|error| unavailable(&error))?;
    if !listing.status.success() {
        return Err(failure(listing.status, &listing.stderr));
    }
    if !String::from_utf8_lossy(&listing.stdout).split_whitespace().any(|it| it == "libx264") {
        return Err("MP4 needs the encoder libx264, which this `ffmpeg` was built without; \
            install another build, or write a GIF or an APNG"
            .into());
    }
    Ok(())
}

/// Quotes the first line of what a failed ffmpeg `said`.
fn failure(status: ExitStatus, said: &[u8]) -> String {
    match String::from_utf8_lossy(said).trim().lines().next() {
        Some(line) => format!("ffmpeg failed ({status}): {line}"),
        None => format!("ffmpeg failed ({status})"),
    }
}

fn unavailable(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => {
            "MP4 needs `ffmpeg`, which isn't on the PATH; install it, or write a GIF or an APNG"
                .into()
        }
        _ => format!("MP4 needs `ffmpeg`, which can't be started: {}", describe(error)),
    }
}

/// A running encoder. Dropping it ends the process.
pub(super) struct Ffmpeg {
    process: Process,
    /// MP4's index is written last and moved to the front, so a pipe won't do.
    video: Temporary,
    log: File,
}

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Ffmpeg {
    pub fn start((width, height): (u32, u32), fps: f64) -> Result<Self, EncodeError> {
        let (log, video) =
            (tempfile::tempfile()?, Temporary::new(|| NamedTempFile::with_prefix("gfxc-"))?);
        let mut command = Command::new("ffmpeg");
        command
            .args(INPUT.split_whitespace())
            .args(["-video_size", &format!("{width}x{height}"), "-framerate", &fps.to_string()])
            .args(OUTPUT.split_whitespace())
            .arg(video.file.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log.try_clone()?);
        // Ctrl-C must not reach it, or the frames so far would be lost.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        #[cfg(windows)]
        {
            const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
            std::os::windows::process::CommandExt::creation_flags(
                &mut command,
                CREATE_NEW_PROCESS_GROUP,
            );
        }
        let child = command.spawn().map_err(|error| EncodeError::Failed(unavailable(&error)))?;
        Ok(Self { process: Process(child), video, log })
    }

    /// Closes the input, and waits for the process to end.
    fn wait(&mut self) -> Result<(), EncodeError> {
        let status = self.process.0.wait()?;
        if status.success() {
            return Ok(());
        }
        let mut said = Vec::new();
        self.log.rewind()?;
        (&self.log).take(MOST_QUOTED_BYTES).read_to_end(&mut said)?;
        Err(EncodeError::Failed(failure(status, &said)))
    }
}

impl VideoEncoder for Ffmpeg {
    fn write(&mut self, frame: &Image) -> Result<(), EncodeError> {
        let Some(input) = &mut self.process.0.stdin else { return Ok(()) };
        let bytes: Vec<u8> = frame.pixels.iter().flat_map(|pixel| pixel.to_le_bytes()).collect();
        input.write_all(&bytes).or_else(|_| {
            self.wait()?;
            Err(EncodeError::Failed("ffmpeg ended before it had read every frame".into()))
        })
    }

    fn finish(mut self: Box<Self>) -> Result<Box<dyn Read>, EncodeError> {
        self.wait()?;
        if self.video.file.as_file().metadata()?.len() == 0 {
            return Err(EncodeError::Failed("ffmpeg wrote nothing".into()));
        }
        Ok(Box::new(self.video))
    }
}
