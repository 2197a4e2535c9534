//! `--reveal`: a picture being drawn.
//!
//! The pace depends on how much there is to draw, so the commands are kept until the run ends.

use gfxc_codecs::EncodeError;
use gfxc_geometry::Viewport;
use gfxc_ir::drawing::{Command, Weigher};
use gfxc_ir::runtime::{Charge, Control, Fault};
use gfxc_ir::source::Span;
use gfxc_raster::{Canvas, Trail};

use super::pace::{Beginning, Cursor, Pace};
use super::progress::Progress;
use super::renderers::raster::View;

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
    weigher: Weigher,
    memory: Charge,
}

impl Recording {
    pub fn new(seconds: f64, control: &Control) -> Self {
        Self { seconds, control: control.clone(), current: None, covered: None, picture: None }
    }

    pub fn start_canvas(&mut self, viewport: Viewport) {
        let (seconds, memory) = (self.seconds, self.control.charge());
        let old = self.current.replace(DisplayList {
            viewport,
            seconds,
            commands: Vec::new(),
            weigher: Weigher::default(),
            memory,
        });
        if self.picture.is_some() && self.covered.is_none() {
            self.covered = old;
        }
    }

    pub fn extend(&mut self, commands: impl Iterator<Item = Command>) -> Result<(), Fault> {
        for command in commands {
            if let (Command::Clear { .. }, Some(list)) = (&command, &self.current) {
                self.start_canvas(list.viewport);
            }
            if let Some(DisplayList { commands, weigher, memory, .. }) = &mut self.current {
                memory.set(memory.bytes() + weigher.weigh(&command))?;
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
        mut show: impl FnMut(View) -> Result<(), EncodeError>,
    ) -> Result<(), EncodeError> {
        let check = &|| progress.check();
        let paint = |canvas: &mut Canvas, commands: &[Command]| {
            progress.time_painting(|| canvas.paint(commands, jobs, check))
        };
        let pace = Pace::new(self.viewport.canvas);
        let mut efforts = self.commands.iter().map(|command| pace.effort(command)).peekable();
        let total: f64 = efforts.clone().sum();
        let frames = ((self.seconds * fps).round() as u64).max(1);
        let mut canvas = Canvas::new(self.viewport, &progress.control)?;
        let (mut rest, mut done) = (self.commands.as_slice(), 0.0);
        // The command under way stays off the canvas, or it would be blended over its own beginning.
        let (mut trail, mut cursor) = (Trail::new(&canvas)?, Cursor::default());
        for frame in 1..frames {
            let goal = total * frame as f64 / frames as f64;
            let whole =
                std::iter::from_fn(|| efforts.next_if(|it| done + it <= goal).map(|it| done += it));
            let finished;
            (finished, rest) = rest.split_at(whole.count());
            if !finished.is_empty() {
                paint(&mut canvas, finished)?;
                trail.clear();
                cursor = Cursor::default();
            }
            let under_way = rest.first().filter(|_| efforts.peek() > Some(&1.0));
            let beginning = under_way.zip(efforts.peek()).map(|(command, &effort)| {
                pace.beginning(command, goal - done, effort, &mut cursor)
            });
            match beginning {
                Some(Beginning::Pieces(pieces)) => {
                    progress
                        .time_painting(|| pieces.iter().try_for_each(|it| trail.add(it, check)))?;
                }
                Some(Beginning::Pixels(pixels)) => paint(&mut canvas, &[pixels])?,
                Some(Beginning::Nothing) | None => {}
            }
            let trail = under_way.filter(|_| !trail.is_empty()).map(|command| (&trail, command));
            show(View { canvas: &mut canvas, trail })?;
        }
        paint(&mut canvas, rest)?;
        show(View::of(&mut canvas))
    }
}
