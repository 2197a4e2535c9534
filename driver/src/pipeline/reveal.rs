//! `--reveal`: a picture being drawn.
//!
//! The pace depends on how much there is to draw, so the commands are kept until the run ends.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::Command;
use gfxc_ir::runtime::{Charge, Control, Fault};
use gfxc_ir::source::Span;
use gfxc_raster::Canvas;

use super::batch::weight;
use super::pace::Pace;
use super::progress::Progress;

/// The commands of the canvas, and of the last picture that was output.
pub(super) struct Recording {
    seconds: f64,
    control: Control,
    current: Option<DisplayList>,
    /// The list of the last picture, if something has covered it since.
    covered: Option<DisplayList>,
    /// How many commands the last picture has, and where it was output.
    picture: Option<(usize, Span)>,
}

/// The commands since the canvas was last blank.
pub(super) struct DisplayList {
    viewport: Viewport,
    seconds: f64,
    commands: Vec<Command>,
    memory: Charge,
}

impl Recording {
    pub fn new(seconds: f64, control: &Control) -> Self {
        Self { seconds, control: control.clone(), current: None, covered: None, picture: None }
    }

    pub fn start_canvas(&mut self, viewport: Viewport) {
        let (seconds, memory) = (self.seconds, self.control.charge());
        let old =
            self.current.replace(DisplayList { viewport, seconds, commands: Vec::new(), memory });
        if self.picture.is_some() && self.covered.is_none() {
            self.covered = old;
        }
    }

    pub fn extend(&mut self, commands: impl Iterator<Item = Command>) -> Result<(), Fault> {
        for command in commands {
            if let (Command::Clear { .. }, Some(list)) = (&command, &self.current) {
                self.start_canvas(list.viewport);
            }
            if let Some(DisplayList { commands, memory, .. }) = &mut self.current {
                memory.set(memory.bytes() + weight(&command))?;
                commands.push(command);
            }
        }
        Ok(())
    }

    /// Makes the picture so far the one to reveal.
    pub fn mark(&mut self, span: Span) {
        self.covered = None;
        self.picture = self.current.as_ref().map(|list| (list.commands.len(), span));
    }

    pub fn take_picture(&mut self) -> Option<(DisplayList, Span)> {
        let (length, span) = self.picture.take()?;
        let mut list = self.covered.take().or_else(|| self.current.take())?;
        list.commands.truncate(length);
        Some((list, span))
    }
}

impl DisplayList {
    /// Shows each frame. The last is the whole picture.
    pub fn play(
        &self,
        fps: f64,
        jobs: usize,
        progress: &Progress,
        mut show: impl FnMut(&Canvas) -> Result<(), EncodeError>,
    ) -> Result<(), EncodeError> {
        let paint = |canvas: &mut Canvas, commands: &[Command]| {
            progress.time_painting(|| canvas.paint(commands, jobs, &|| progress.check()))
        };
        let pace = Pace::new(self.viewport.canvas);
        let total: f64 = self.commands.iter().map(|command| pace.effort(command)).sum();
        let frames = ((self.seconds * fps).round() as u64).max(1);
        let mut canvas = Canvas::new(self.viewport, &progress.control)?;
        let (mut rest, mut done) = (self.commands.as_slice(), 0.0);
        for frame in 1..frames {
            let goal = total * frame as f64 / frames as f64;
            let efforts = rest.iter().map(|command| pace.effort(command));
            let whole = efforts.take_while(|it| (done + it <= goal).then(|| done += it).is_some());
            let finished;
            (finished, rest) = rest.split_at(whole.count());
            paint(&mut canvas, finished)?;
            match rest.first().and_then(|command| pace.beginning(command, goal - done)) {
                // On a copy, so that the whole command isn't blended over its own beginning.
                Some(beginning) => {
                    let mut copy = canvas.try_clone()?;
                    paint(&mut copy, &[beginning])?;
                    show(&copy)?;
                }
                None => show(&canvas)?,
            }
        }
        paint(&mut canvas, rest)?;
        show(&canvas)
    }
}
