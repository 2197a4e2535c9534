//! Makes a file of pictures that a run has output already, in another format.

use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Halt, Stop};
use gfxc_ir::source::Span;

use super::replay::{CHANGED, Replay};
use crate::output::FormatChoice;
use crate::pipeline::Pipeline;
use crate::{CommandSink, Format, MemorySink};

impl Replay<'_> {
    /// The file of one picture, counted from 0. That of an animation has the first `frames`
    /// instead, since the program may have no last one.
    pub fn export(&self, frame: usize, frames: usize, format: Format) -> Result<Vec<u8>, String> {
        if !format.is_animation() {
            return self.render(frame, format);
        }
        let (settings, formats) =
            (self.options.settings.clone(), FormatChoice::new(Some(format), &[]));
        let mut animator = Animator {
            pipeline: Pipeline::new(settings, formats, false, self.platform, self.control.clone()),
            sink: MemorySink::new(self.control),
            frames_left: frames,
        };
        let (error, _) = self.run(self.source.options.trace_pixels, &mut animator)?;
        let Animator { mut pipeline, mut sink, frames_left } = animator;
        if let Some(Halt::Error(error)) = pipeline.finish(&mut sink).halts.into_iter().next() {
            return Err(error.message);
        }
        let animation = sink.take().pop().filter(|_| frames_left == 0);
        animation.map(|animation| animation.bytes).ok_or(error.unwrap_or(CHANGED.into()))
    }
}

/// Renders an animation, and ends the run at the last frame that is wanted.
struct Animator {
    pipeline: Pipeline,
    sink: MemorySink,
    frames_left: usize,
}

impl CommandSink for Animator {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        let is_frame = matches!(command, Command::Output { .. });
        self.pipeline.draw(command, span, &mut self.sink)?;
        self.frames_left = self.frames_left.saturating_sub(is_frame.into());
        if self.frames_left == 0 { Err(Stop::Cancelled) } else { Ok(()) }
    }
}
