//! Drawing commands in, encoded pictures and animations out.
//!
//! ```text
//! the program's thread      one thread, with helpers      several threads
//! Pipeline ─── orders ────▶ Studio ───── pictures ──────▶ Encoders ──▶ destinations, in order
//! ```
//!
//! Both queues are short, so memory doesn't grow with the number of shapes or frames. The steps
//! run on the program's thread until there is a full batch or a second picture, and with one job.

mod animation;
mod batch;
pub mod codes;
mod encoders;
mod ffmpeg;
mod format;
mod inspector;
mod pace;
mod reveal;
mod settings;
mod status;
mod studio;
mod worker;

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use gfxc_geometry::Viewport;
use gfxc_ir::diagnostic::Diagnostic;
use gfxc_ir::drawing::{Command, MAX_SIDE};
use gfxc_ir::runtime::{Control, Fault, Halt, Stop};
use gfxc_ir::source::Span;

use batch::Batch;
pub use ffmpeg::check_ffmpeg;
pub use format::Format;
use inspector::Inspector;
pub use settings::Settings;
use status::Status;
use studio::{Order, Studio};
use worker::Worker;

/// Takes the bytes of one finished file. Destinations are called one at a time, in the order in
/// which they were given, perhaps on another thread. An error ends the run.
pub type Destination = Box<dyn FnOnce(&mut dyn Read) -> Result<(), Stop> + Send>;

/// What [`Pipeline::finish`] has to tell.
#[derive(Debug, Default)]
pub struct Summary {
    /// Why a picture that was asked for wasn't delivered.
    pub failure: Option<Halt>,
    /// The warnings, in the order in which they arose.
    pub warnings: Vec<Diagnostic>,
    /// The time spent painting.
    pub paint: Duration,
    /// The time spent encoding, summed over threads.
    pub encode: Duration,
}

/// Paints and encodes the pictures of one run. Dropping it abandons whatever is under way.
///
/// A failure may come long after the call that caused it. It cancels the run, and
/// [`Self::finish`] gives the reason.
pub struct Pipeline {
    scale: f64,
    status: Arc<Status>,
    worker: Worker,
    inspector: Inspector,
    batch: Batch,
    /// A canvas that nothing has used yet. If it stays so, it needn't be within the limits.
    new_canvas: Option<(u32, u32, Span)>,
    output_size: (u32, u32),
    has_picture: bool,
}

impl Pipeline {
    /// A pipeline that has started no thread and holds no canvas yet.
    pub fn new(settings: Settings, control: Control) -> Self {
        let status = Arc::new(Status::new(control));
        Self {
            scale: settings.scale,
            inspector: Inspector::new(settings.reveal.is_some()),
            worker: Worker::new(settings.jobs > 1, Studio::new(settings, status.clone())),
            status,
            batch: Batch::default(),
            new_canvas: None,
            output_size: (0, 0),
            has_picture: false,
        }
    }

    /// Takes the next command. [`Command::Output`] is the caller's to act on, and is ignored.
    #[inline]
    pub fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        match command {
            Command::Output { .. } => return Ok(()),
            Command::Canvas { width, height } => {
                self.batch.clear();
                self.new_canvas = Some((width, height, span));
                return Ok(());
            }
            Command::Clear { .. } => self.batch.clear(),
            _ => self.inspector.command(&command, span),
        }
        self.batch.push(command);
        if self.batch.is_full() {
            self.flush(span)?;
            self.status.control.check()?;
        }
        Ok(())
    }

    /// Starts painting the commands that are waiting for their batch to fill.
    pub fn flush(&mut self, span: Span) -> Result<(), Stop> {
        self.worker.start_thread();
        self.send_batch(span)
    }

    /// Asks for the picture so far as PNG, JPEG or SVG.
    pub fn picture(&mut self, format: Format, span: Span, to: Destination) -> Result<(), Stop> {
        self.ask_for(Order::Picture(format, to), span)
    }

    /// Starts a GIF, APNG or MP4. It is delivered by [`Self::finish`] or when the next one starts,
    /// unless it has no frame.
    pub fn start_animation(&mut self, format: Format, to: Destination) -> Result<(), Stop> {
        self.inspector.start_animation();
        self.send(Order::StartAnimation(format, to), Span::default())
    }

    /// Adds the picture so far to the animation.
    pub fn frame(&mut self, span: Span) -> Result<(), Stop> {
        self.ask_for(Order::Frame, span)?;
        self.inspector.frame(self.output_size, span);
        Ok(())
    }

    /// Returns once the still pictures that were asked for have been delivered.
    pub fn wait(&mut self) -> Result<(), Stop> {
        self.worker.send(Order::Deliver, Span::default());
        self.worker.wait();
        self.status.result()
    }

    /// Delivers all that was asked for, also after an error, but gives up soon after a
    /// cancellation or the time limit. The canvas stays, and drawing may go on.
    pub fn finish(&mut self) -> Summary {
        self.worker.send(Order::Finish, Span::default());
        self.worker.wait();
        Summary { warnings: self.inspector.take_warnings(), ..self.status.take_summary() }
    }

    /// A way for another thread to drop the pictures under way, which a cancellation lets finish.
    pub fn abandoner(&self) -> impl Fn() + Send + use<> {
        let status = self.status.clone();
        move || status.abandon()
    }

    fn ask_for(&mut self, picture: Order, span: Span) -> Result<(), Stop> {
        self.status.expect_picture();
        if std::mem::replace(&mut self.has_picture, true) {
            self.worker.start_thread();
        }
        self.send_batch(span).inspect_err(|_| self.status.picture_done())?;
        self.send(picture, span)
    }

    fn send_batch(&mut self, span: Span) -> Result<(), Stop> {
        if let Some((width, height, span)) = self.new_canvas {
            let Some(viewport) = Viewport::new(width, height, self.scale) else {
                self.wait()?;
                self.status.fail(too_large(width, height, self.scale).into(), span);
                return Err(Stop::Cancelled);
            };
            (self.new_canvas, self.output_size) = (None, viewport.output);
            self.send(Order::Canvas(viewport), span)?;
        }
        if self.batch.is_empty() {
            return Ok(());
        }
        let is_too_heavy = self.batch.is_too_heavy_to_queue();
        let commands = self.batch.take(self.worker.spare_commands());
        self.worker.send(Order::Draw(commands), span);
        if is_too_heavy {
            self.worker.wait();
        }
        self.status.result()
    }

    fn send(&mut self, order: Order, span: Span) -> Result<(), Stop> {
        self.worker.send(order, span);
        self.status.result()
    }
}

impl Drop for Pipeline {
    fn drop(&mut self) {
        self.status.abandon();
    }
}

fn too_large(width: u32, height: u32, scale: f64) -> Fault {
    let message = format!("a canvas of {width} x {height} at scale {scale} is beyond the limit");
    Fault::new(gfxc_ir::codes::CANVAS_SIZE, message)
        .with_label(format!("expected 1 to {MAX_SIDE} pixels a side and at most 2^28 in all"))
        .with_help("choose a smaller `--scale`")
}
