//! Drawing commands in, encoded pictures and animations out.
//!
//! ```text
//! the program's thread       the render thread          encoder threads
//! Pipeline ─── requests ───▶ RenderWorker ── images ──▶ EncoderPool ──▶ destinations, in order
//! ```
//!
//! Both queues are short, so memory doesn't grow with the number of shapes or frames. With one job
//! every stage runs on the program's thread, as it does anyway until there is a full batch or a
//! second picture.

mod batch;
mod encoders;
mod layout;
mod lints;
mod pace;
mod progress;
mod render_thread;
pub(crate) mod renderers;
mod reveal;
mod settings;
mod worker;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use gfxc_codecs::EncodeError;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Command, MAX_SIDE, PictureName};
use gfxc_ir::runtime::{Control, Fault, Halt, Stop};
use gfxc_ir::source::Span;

use crate::output::{Format, FormatChoice, PictureRequest, PictureSink, Slot};
use crate::{LayerLengths, Platform};
use batch::CommandBatch;
use lints::Lints;
use progress::Progress;
use render_thread::RenderThread;
pub use settings::RenderSettings;
use worker::{RenderWorker, Request};

/// What [`Pipeline::finish`] reports.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    /// Why pictures that were asked for weren't delivered.
    pub halts: Vec<Halt>,
    /// The warnings, in the order in which they arose.
    pub warnings: Vec<Diagnostic>,
    /// The layers of each plot.
    pub plots: Vec<Vec<LayerLengths>>,
    /// The time spent painting.
    pub paint: Duration,
    /// The time spent encoding, summed over threads.
    pub encode: Duration,
}

/// Paints and encodes the pictures of one run. Dropping it abandons whatever is under way.
///
/// Work on another thread may fail long after the call that asked for it. That cancels the run,
/// and the error is part of what [`Self::finish`] returns.
pub(crate) struct Pipeline {
    settings: RenderSettings,
    formats: FormatChoice,
    progress: Arc<Progress>,
    thread: RenderThread,
    lints: Lints,
    batch: CommandBatch,
    /// A canvas that nothing has used yet. If it stays so, it needn't be within the limits.
    new_canvas: Option<(u32, u32, Span)>,
    output_size: (u32, u32),
    has_picture: bool,
    /// The name of the first frame or page of each file under way.
    sequences: BTreeMap<Slot, PictureName>,
}

impl Pipeline {
    /// A pipeline that has started no thread and holds no canvas yet.
    pub fn new(
        mut settings: RenderSettings,
        formats: FormatChoice,
        has_previews: bool,
        platform: &'static dyn Platform,
        control: Control,
    ) -> Self {
        if !cfg!(feature = "threads") {
            settings.jobs = 1;
        }
        let progress = Arc::new(Progress::new(control, platform));
        let (lints, wants_thread) = (Lints::new(&settings), settings.jobs > 1);
        let worker =
            RenderWorker::new(settings.clone(), formats.possible(), has_previews, &progress);
        Self {
            settings,
            formats,
            progress,
            thread: RenderThread::new(wants_thread, worker),
            lints,
            batch: CommandBatch::default(),
            new_canvas: None,
            output_size: (0, 0),
            has_picture: false,
            sequences: BTreeMap::new(),
        }
    }

    /// Takes the next command. A picture that it outputs will go to `sink`.
    #[inline]
    pub fn draw(
        &mut self,
        command: Command,
        span: Span,
        sink: &mut dyn PictureSink,
    ) -> Result<(), Stop> {
        match command {
            Command::Output { name } => return self.output(name, span, sink),
            Command::Canvas { width, height } => {
                self.batch.clear();
                self.new_canvas = Some((width, height, span));
                return Ok(());
            }
            Command::Clear { .. } => self.batch.clear(),
            _ => self.lints.command(&command, span),
        }
        self.batch.push(command);
        if self.batch.is_full() {
            self.flush(span)?;
            self.progress.control.check()?;
        }
        Ok(())
    }

    /// Starts painting the commands that are waiting for their batch to fill.
    pub fn flush(&mut self, span: Span) -> Result<(), Stop> {
        self.thread.start();
        self.send_batch(span)
    }

    /// Returns once the still pictures that were output have been delivered.
    pub fn wait(&mut self) -> Result<(), Stop> {
        self.thread.send(Request::Drain, Span::default());
        self.thread.wait();
        self.progress.result()
    }

    /// Delivers all that was output, also after an error, but gives up soon after a cancellation
    /// or the time limit. The canvas stays, and drawing may go on.
    pub fn finish(&mut self, sink: &mut dyn PictureSink) -> Summary {
        self.sequences.clear();
        self.thread.send(Request::Finish, Span::default());
        self.thread.wait();
        let mut summary = self.progress.take_summary();
        summary.warnings.splice(..0, self.lints.take_warnings());
        if let Err(stop) = sink.finish(&mut summary.warnings) {
            summary.halts.push(stop.at(Span::default()));
        }
        summary
    }

    /// Draws commands that no program is making, and gives the reasons if a picture is missing.
    pub fn render(
        mut self,
        commands: impl IntoIterator<Item = Command>,
        sink: &mut dyn PictureSink,
    ) -> Vec<Halt> {
        let drawn = commands.into_iter().try_for_each(|it| self.draw(it, Span::default(), sink));
        let mut halts = self.finish(sink).halts;
        halts.extend(drawn.err().map(|stop| stop.at(Span::default())));
        halts
    }

    fn output(
        &mut self,
        name: PictureName,
        span: Span,
        sink: &mut dyn PictureSink,
    ) -> Result<(), Stop> {
        let format = self.formats.of(&name)?;
        let picture = PictureRequest { name: &name, format, span };
        let slot = self.formats.slot(&name);
        let to = match self.sequences.get(&slot) {
            Some(first) if self.formats.continues(first, &name) => {
                sink.add_frame(picture, *first != name)?;
                None
            }
            _ => Some(sink.open(picture)?),
        };
        if let Some(to) = sink.preview() {
            self.send_picture(Request::Still(Format::Png, to), span)?;
        }
        if let Some(to) = to {
            if !sink.gathers(format) {
                return self.send_picture(Request::Still(format, to), span);
            }
            self.sequences.insert(slot, name);
            if format.is_animation() {
                self.lints.start_animation();
            }
            self.send(Request::StartSequence(slot, format, to), Span::default())?;
        }
        self.send_picture(Request::Frame(slot), span)?;
        if format.is_animation() {
            self.lints.frame(format, self.output_size, span);
        }
        Ok(())
    }

    fn send_picture(&mut self, request: Request, span: Span) -> Result<(), Stop> {
        self.progress.expect_picture();
        if std::mem::replace(&mut self.has_picture, true) {
            self.thread.start();
        }
        self.send_batch(span).inspect_err(|_| self.progress.picture_done())?;
        self.send(request, span)
    }

    fn send_batch(&mut self, span: Span) -> Result<(), Stop> {
        if let Some((width, height, span)) = self.new_canvas {
            let Some(viewport) = self.settings.viewport((width, height)) else {
                self.wait()?;
                self.progress.fail(too_large(width, height, self.settings.scale).into(), span);
                return Err(Stop::Cancelled);
            };
            (self.new_canvas, self.output_size) =
                (None, self.settings.page_pixels(viewport.output));
            // The first frame may be a long way off. Later ones are cut to its size.
            if let Some(format) = self.formats.forced().filter(|_| self.sequences.is_empty())
                && let Err(why) = format.check_size(self.output_size)
            {
                self.progress.fail(EncodeError::Failed(why), span);
            }
            self.send(Request::Canvas(viewport), span)?;
        }
        if self.batch.is_empty() {
            return Ok(());
        }
        let is_too_heavy = self.batch.is_too_heavy_to_queue();
        let commands = self.batch.take(self.thread.spare_commands());
        self.thread.send(Request::Draw(commands), span);
        if is_too_heavy {
            self.thread.wait();
        }
        self.progress.result()
    }

    fn send(&mut self, request: Request, span: Span) -> Result<(), Stop> {
        self.thread.send(request, span);
        self.progress.result()
    }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        self.progress.abandon();
    }
}

fn too_large(width: u32, height: u32, scale: f64) -> Fault {
    let message = format!("a canvas of {width} x {height} at scale {scale} is beyond the limit");
    Fault::new(gfxc_ir::codes::CANVAS_SIZE, message)
        .with_label(format!("expected 1 to {MAX_SIDE} pixels a side and at most 2^28 in all"))
        .with_help("choose a smaller `--scale`")
}
