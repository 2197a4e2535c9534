//! Runs a program again, exactly as it ran before, to get the shapes of one of its pictures.

use gfxc_frontend::Options;
use gfxc_ir::drawing::{Command, PictureName};
use gfxc_ir::runtime::{Charge, Control, Halt, Stop};
use gfxc_ir::source::{Sources, Span};

use super::Answers;
use crate::compile::Unit;
use crate::engine::Engine;
use crate::files::Files;
use crate::input::Input;
use crate::output::{Album, Formats};
use crate::pipeline::{Format, Settings};
use crate::run::{self, Easel, Painter, Transcript, World};

const CHANGED: &str = "the program has changed since it drew this picture";

/// All that decides what a run draws, but for the images that it loads.
pub(crate) struct Recipe {
    pub input: Input,
    pub sandbox: bool,
    /// The files may have been saved again since.
    pub sources: Sources,
    pub options: Options,
    pub answers: Answers,
    pub seed: u64,
    pub engine: Engine,
    pub max_memory: usize,
    pub settings: Settings,
}

/// The commands that show in one picture.
pub(super) struct Drawing {
    pub canvas: (u32, u32),
    pub commands: Vec<(Command, Span)>,
    pub sources: Sources,
    memory: Charge,
}

impl Recipe {
    /// A picture, counted from 0, with the place in the source of each pixel.
    pub(super) fn trace(&self, frame: usize, control: &Control) -> Result<Drawing, String> {
        self.record(frame, true, control)
    }

    pub(super) fn svg(&self, frame: usize, control: &Control) -> Result<Vec<u8>, String> {
        let Drawing { canvas: (width, height), commands, memory: _memory, .. } =
            self.record(frame, false, control)?;
        let mut album = Album::new(Formats::new(Some(Format::Svg), &[]), control);
        let settings = Settings { reveal: None, ..self.settings.clone() };
        let mut painter = Painter::new(settings, &mut album, control.clone());
        let mut all = [Command::Canvas { width, height }]
            .into_iter()
            .chain(commands.into_iter().map(|(command, _)| command))
            .chain([Command::Output { name: PictureName::Unnamed }]);
        all.try_for_each(|command| painter.draw(command, Span::default())).map_err(explain)?;
        let failure = painter.finish().failure;
        drop(painter);
        album.take().pop().map(|picture| picture.bytes).ok_or_else(|| explain_halt(failure))
    }

    fn record(
        &self,
        frame: usize,
        trace_pixels: bool,
        control: &Control,
    ) -> Result<Drawing, String> {
        let Input { name, language, .. } = &self.input;
        let files = Files::new(name, self.input.path(), self.sandbox).with_sources(&self.sources);
        let text = self.sources.iter().next().map_or("", |(_, file)| file.text());
        let compiled = Unit { name, text, language: *language, files: &files }
            .compile(&Options { trace_pixels, ..self.options.clone() })
            .map_err(|failure| failure.message)?;
        let executable = compiled.executable.ok_or(CHANGED)?;

        let (commands, sources, memory) = (Vec::new(), compiled.sources, control.charge());
        let drawing = Drawing { canvas: (0, 0), commands, sources, memory };
        let mut recorder = Recorder { drawing, outputs_left: frame + 1 };
        let input = self.answers.text();
        let mut console = Transcript::new(&input, control);
        let world =
            World::new(&mut console, &mut recorder, &files, control.clone(), Some(self.seed));
        let result = run::run(executable, world, self.engine).execution.result;
        match recorder.outputs_left {
            0 => Ok(recorder.drawing),
            _ => Err(explain_halt(result.err())),
        }
    }
}

/// Why the page can't have what it asked for.
pub(super) fn explain(stop: Stop) -> String {
    explain_halt(Some(stop.at(Span::default())))
}

fn explain_halt(halt: Option<Halt>) -> String {
    if let Some(Halt::Error(error)) = halt { error.message } else { CHANGED.into() }
}

/// Keeps what is on the canvas, and ends the run at the picture that is wanted.
struct Recorder {
    drawing: Drawing,
    outputs_left: usize,
}

impl Easel for Recorder {
    fn draw(&mut self, command: Command, span: Span) -> Result<(), Stop> {
        let Drawing { canvas, commands, memory, .. } = &mut self.drawing;
        if matches!(command, Command::Canvas { .. } | Command::Clear { .. }) {
            commands.clear();
            memory.set(0)?;
        }
        match command {
            Command::Canvas { width, height } => *canvas = (width, height),
            Command::Output { .. } => self.outputs_left -= 1,
            _ => {
                memory.set(memory.bytes() + weight(&command))?;
                commands.push((command, span));
            }
        }
        if self.outputs_left == 0 { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

/// The memory that keeping a command takes. An `Image` shares its pixels with the program.
fn weight(command: &Command) -> usize {
    size_of::<(Command, Span)>()
        + match command {
            Command::Fill { path, .. } | Command::Stroke { path, .. } => {
                size_of_val(path.elements())
            }
            Command::Text { text, .. } => text.len(),
            Command::Bitmap { image, .. } => image.bytes(),
            _ => 0,
        }
}
